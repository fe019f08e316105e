// A link to a setting, as in #figure-headline?t=0.2&L=10. Its text is only ever parsed.

// Where the view can change, a link gives a handle by the place that has its spot in the opening view, unless it says this.
const BY_VALUE = "exact";

// What follows the figure's name in a link. For a recorded frame it names the stops, so that it opens with no Python.
function settingInLink(reel, wish, isDrawn) {
  const pairs = reel.dials.map((dial, i) => {
    const text = dial.kind === "point" && isDrawn ? wish.at[dial.name].value.join() : shownValue(reel.dials, wish, i);
    return `${encodeURIComponent(dial.name)}=${encodeURIComponent(text).replaceAll("%2C", ",")}`;
  });
  if (isDrawn && !reel.oneView && reel.dials.some(({ kind }) => kind === "point")) pairs.push(BY_VALUE);
  return pairs.join("&");
}

function nearestStop(dial, numbers) {
  const gaps = dial.texts.map((text) => apart(numbersIn(text), numbers) || 0);
  return gaps.indexOf(Math.min(...gaps));
}

// Each gives a control's stop, with `own` or `at` if it is off that. With nothing, the text cannot be met.
const READERS = {
  slider(dial, text) {
    const [number, ...more] = numbersIn(text);
    if (more.length || !Number.isFinite(number)) return null;
    const stops = dial.texts.map((its) => numbersIn(its)[0]);
    const stop = nearestStop(dial, [number]);
    const isOnTheTrack = stops[0] <= number && number <= stops.at(-1) && (Number.isInteger(number) || !dial.whole);
    return stops[stop] === number ? { stop } : isOnTheTrack ? { stop, own: number } : { stop, unmet: true };
  },

  point(dial, text, byPlace) {
    const value = numbersIn(text);
    if (value.length !== dial.shares[0].length || !value.every(Number.isFinite)) return null;
    const stop = dial.texts.findIndex((its) => isNear(numbersIn(its), value));
    const isNamed = 0 <= stop && stop < dial.named;
    return { stop, at: { value: isNamed ? dial.places[stop] : value, typed: !isNamed, keepsItsSpot: byPlace && !isNamed } };
  },

  text: (dial, text) => (dial.typed.includes(text) ? { stop: dial.typed.indexOf(text) } : { stop: -1, own: text }),
};

// The wish that the page's address has for this figure, if any, and whether it is all that the address says.
function linkedWish(figure, reel) {
  const [, id, query] = location.hash.match(/^#([^?]*)\?(.*)$/s) ?? [];
  if (!figure.id || id !== encodeURI(figure.id)) return null;
  const { dials } = reel;
  const asked = new URLSearchParams(query.replaceAll("+", "%2B")); // in a formula, a plus is a plus
  const isRecorded = (dial) => (dial.kind === "text" ? dial.texts.includes(asked.get(dial.name)) : asked.has(dial.name));
  const byPlace = !reel.oneView && !asked.has(BY_VALUE) && dials.every(isRecorded);
  const wish = plainWish([...reel.opening]);
  let exact = [...asked.keys()].every((name) => name === BY_VALUE || dials.some((dial) => dial.name === name));
  dials.forEach((dial, i) => {
    const text = asked.get(dial.name);
    if (text === null) return;
    const named = dial.kind === "point" ? -1 : dial.texts.findIndex((its) => its === text || its === text.replaceAll("+", " "));
    const read = named >= 0 ? { stop: named } : READERS[dial.kind]?.(dial, text, byPlace);
    exact &&= Boolean(read) && !read.unmet;
    if (read) wish.stops[i] = read.stop;
    if (read?.own !== undefined) wish.own[dial.name] = read.own;
    if (read?.at) wish.at[dial.name] = read.at;
  });
  const allowed = withinLimits(dials, wish);
  return { wish: allowed, exact: exact && allowed === wish };
}
