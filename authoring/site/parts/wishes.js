// A wish is where the reader has put a figure's controls.
//   stops: each control's stop, or the nearest to it; -1 if none is near
//   own:   by name, a slider's number or a box's text that is on no stop
//   at:    by name, a handle's place, in the form that Python is asked; with none, it is wherever its stop was recorded

const plainWish = (stops) => ({ stops, own: {}, at: {} });
const without = (object, name) => Object.fromEntries(Object.entries(object).filter(([key]) => key !== name));
const numbersIn = (text) => text.split(",").map((part) => Number(part.trim().replace("∞", "Infinity") || NaN));
const isNear = (a, b) => a.length === b.length && a.every((x, i) => Math.abs(x - b[i]) <= 1e-5 * Math.abs(x));
const shownValue = (dials, wish, i) => String(wish.own[dials[i].name] ?? dials[i].texts[wish.stops[i]]);

// Where a handle is drawn, as shares of its axes.
function sharesOf({ box: [left, bottom, right, top] }, [x, y]) {
  return [(x - left) / (right - left), (y - bottom) / (top - bottom)];
}

// A limit such as μ ≤ L is the one way in which a control moves another.
function withinLimits(dials, wish) {
  const number = (i) => numbersIn(shownValue(dials, wish, i))[0];
  dials.forEach((dial, i) => {
    const limit = dial.ceilings ? number(dials.findIndex(({ name }) => name === dial.ceilings.by)) : Infinity;
    if (!dial.ceilings || number(i) <= limit) return;
    const stop = dial.texts.findLastIndex((text) => numbersIn(text)[0] <= limit);
    wish = { ...wish, stops: wish.stops.with(i, stop), own: without(wish.own, dial.name) };
  });
  return wish;
}

// The wish that a frame has met, with its handles' exact places.
function fulfilled(dials, wish, frame) {
  const met = { ...wish, stops: [...wish.stops], at: {} };
  for (const handle of frame.handles) {
    const i = dials.findIndex(({ name }) => name === handle.name);
    if (met.stops[i] < 0) met.stops[i] = dials[i].texts.findIndex((text) => isNear(numbersIn(text), handle.value));
    met.at[handle.name] = { value: handle.value, view: handle.view, seen: sharesOf(handle, [handle.x, handle.y]) };
  }
  return met;
}

// In another view a recorded place has another value. That will do only if the handle would be out of sight.
function keepsHandles(frame, wish) {
  return frame.handles.every(({ name, value, view }) => {
    const wanted = wish.at[name];
    if (!wanted?.value || wanted.keepsItsSpot || isNear(wanted.value, value)) return true;
    return wanted.value.some((x, axis) => x < Math.min(...view[axis]) || x > Math.max(...view[axis]));
  });
}

function forPython(dials, { stops, own, at }) {
  const asked = dials.map((dial, i) => {
    if (dial.kind === "text") return { text: own[dial.name] ?? dial.typed[stops[i]] };
    if (dial.kind !== "point") return dial.name in own ? { number: own[dial.name] } : { stop: stops[i] };
    const isNamed = stops[i] < dial.named;
    return at[dial.name] ?? { value: isNamed ? dial.places[stops[i]] : numbersIn(dial.texts[stops[i]]), keepsItsSpot: !isNamed };
  });
  return Object.fromEntries(dials.map((dial, i) => [dial.name, asked[i]]));
}
