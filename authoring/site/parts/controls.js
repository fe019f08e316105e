// The browser's own sliders, menus, tick boxes and buttons, for a figure on the site.

const PLAY_EVERY = 700; // milliseconds
const A_SWIPE = 8; // pixels that a finger moves before its direction counts
let sliderCount = 0;

// Each builder adds a control to `node`, and calls `move` with the stop that the reader chose.
// It returns how to set the control, from its stop, its value if that is on no stop, and the frame on show.
const BUILDERS = {
  slider(node, dial, { move }) {
    const label = element("label", "gd-slider", node);
    element("span", "gd-label", label, { textContent: dial.label });
    const track = element("span", "gd-track", label);
    const input = element("input", "", track, { type: "range", min: 0, max: dial.texts.length - 1, ariaLabel: dial.label });
    const rail = element("span", "gd-rail", track, { ariaHidden: "true" });
    const readout = element("span", "gd-readout", label, { ariaHidden: "true" }).appendChild(new Text());
    input.name = dial.name;
    unlessScrolling(input, move);
    const spoken = element("span", "", node, { id: `gd-marks-${++sliderCount}`, hidden: true }).appendChild(new Text());
    input.setAttribute("aria-describedby", spoken.parentNode.id);
    sizeSlider(node, dial.texts.length);
    if (dial.play) addPlayButton(node, input, dial, move);
    return (stop, own, frame) => {
      input.value = stop;
      input.setAttribute("aria-valuetext", (readout.data = own ?? dial.texts[stop]));
      const marks = frame?.marks[dial.name];
      if (!marks) return;
      showMarks(rail, marks);
      spoken.data = marks.map(([text, share]) => `${text} is near ${dial.texts[Math.round(share * input.max)]}.`).join(" ");
    };
  },

  menu(node, dial, { move }) {
    const label = element("label", "", node);
    element("span", "gd-label", label, { textContent: dial.label });
    const select = element("select", "", label, { name: dial.name, ariaLabel: dial.label });
    for (const text of dial.texts) select.add(new Option(text || "(nothing)", text));
    select.oninput = () => move(select.selectedIndex);
    return (stop) => (select.selectedIndex = stop);
  },

  text(node, dial, { move, type, prepare }) {
    node.classList.add(dial.texts.length > 1 ? "gd-whole-row" : "gd-half-row", "gd-text");
    const label = element("label", "", node);
    element("span", "gd-label", label, { textContent: dial.label });
    const input = element("input", "", label, { type: "text", name: dial.name, spellcheck: false, enterKeyHint: "go" });
    for (const name of ["autocapitalize", "autocorrect", "autocomplete"]) input.setAttribute(name, "off");
    const menu = element("select", "", node, { name: dial.name, ariaLabel: `examples for ${dial.label}`, hidden: dial.texts.length < 2 });
    for (const text of dial.texts) menu.add(new Option(text || "(nothing)", text));
    const theirs = Object.assign(new Option("your own"), { disabled: true });
    const problem = element("span", "gd-problem", node, { role: "alert" });
    let shown; // the text is set only when it changes, so that a frame never undoes what is being typed
    const object = (reason) => {
      problem.textContent = reason;
      input.ariaInvalid = String(Boolean(reason));
    };
    const afresh = () => object((shown = ""));
    input.onfocus = prepare;
    input.onchange = () => {
      afresh();
      type(input.value);
    };
    menu.oninput = () => {
      afresh();
      move(menu.selectedIndex);
    };
    node.closest(".gd-live").addEventListener("gd-jump", afresh);
    node.addEventListener("gd-unreadable", ({ detail: { text, reason } }) => {
      input.value = text;
      object(`${reason.replace(/\.?$/, ".")} The figure shows the last text that could be read.`);
    });
    return (stop, own) => {
      const text = own ?? dial.typed[stop];
      if (text !== shown && !problem.textContent) input.value = shown = text;
      if (own === undefined) theirs.remove();
      else menu.add(theirs);
      menu.selectedIndex = own === undefined ? stop : menu.length - 1;
    };
  },

  toggle(node, dial, { move }) {
    const label = element("label", "", node);
    const input = element("input", "", label, { type: "checkbox", name: dial.name });
    element("span", "", label, { textContent: dial.label });
    input.oninput = () => move(Number(input.checked));
    return (stop) => (input.checked = Boolean(stop));
  },
};

// A finger that lands on a slider may mean to scroll the page. Only a tap or a sideways swipe moves it.
function unlessScrolling(input, move) {
  let finger;
  const release = () => finger.stop !== undefined && move((input.value = finger.stop));
  input.onpointerdown = ({ pointerType, clientX, clientY }) => {
    finger = pointerType === "touch" ? { x: clientX, y: clientY, from: input.value } : null;
  };
  input.addEventListener("touchmove", ({ touches: [{ clientX, clientY }] }) => {
    if (!finger || finger.way) return;
    const [across, down] = [Math.abs(clientX - finger.x), Math.abs(clientY - finger.y)];
    if (Math.max(across, down) > A_SWIPE) finger.way = across > down ? "across" : "down";
    if (finger.way === "across") release();
  }, { passive: true });
  input.addEventListener("pointercancel", () => finger && (finger.way ??= "down"));
  input.addEventListener("touchcancel", () => (finger = null));
  input.addEventListener("touchend", () => {
    if (finger && !finger.way) release();
    finger = null;
  });
  input.oninput = () => {
    if (!finger || finger.way === "across") return move(input.valueAsNumber);
    finger.stop = input.valueAsNumber;
    input.value = finger.from;
  };
}

function addPlayButton(node, input, dial, move) {
  const button = element("button", "gd-play", node, { type: "button" });
  let timer;
  function playing(on) {
    clearInterval(timer);
    timer = on && setInterval(step, PLAY_EVERY);
    button.ariaLabel = `${on ? "Pause" : "Play"} ${dial.label}`;
    button.dataset.sign = on ? "❚❚" : "▶\ufe0e";
  }
  function step() {
    if (node.closest(".gd-live").ariaBusy === "true") return; // or the steps would pass unseen while Python starts
    const stop = (input.valueAsNumber + 1) % dial.texts.length;
    move(stop);
    if (stop === dial.texts.length - 1) playing(false);
  }
  button.onclick = () => {
    playing(!timer);
    if (timer) step();
  };
  input.addEventListener("input", () => playing(false));
  for (const type of ["gd-jump", "gd-failed"]) node.closest(".gd-live").addEventListener(type, () => playing(false));
  playing(false);
}

// Returns how to show a wish on the controls, pointing out any that were nudged, and how to object to a box's text.
function buildControls(parent, reel, { move, type, attend, prepare, jump }) {
  const row = element("div", "gd-controls", parent);
  const built = reel.dials.map((dial, i) => {
    if (!BUILDERS[dial.kind]) return null; // a handle, which is on the picture
    const node = element("div", "gd-control", row);
    for (const event of ["pointerenter", "focusin"]) node.addEventListener(event, () => attend(i));
    const actions = { move: (stop) => move(i, stop), type: (text) => type(i, text), prepare };
    return { node, set: BUILDERS[dial.kind](node, dial, actions) };
  });
  alignLabels(row, reel.dials.filter((dial) => dial.kind === "slider").map((dial) => dial.label));
  const buttons = element("div", "gd-buttons", row);
  const button = (className, textContent, stops) =>
    element("button", className, buttons, { type: "button", textContent, onclick: () => jump(stops) });
  const settings = reel.settings.map(([name, stops]) => [button("gd-setting", name, stops), String(stops)]);
  button("gd-reset", "Reset", reel.opening);
  row.hidden = !reel.dials.length;

  return {
    show({ stops, own }, frame, nudged) {
      built.forEach((control, i) => control?.set(stops[i], own[reel.dials[i].name], frame));
      for (const i of matchMedia("(prefers-reduced-motion)").matches ? [] : (nudged ?? [])) built[i]?.node.animate({ backgroundColor: ["#e69f0066", "#e69f0000"] }, 1200);
      for (const [node, its] of settings) node.setAttribute("aria-pressed", its === String(stops) && !Object.keys(own).length);
    },
    object: (i, text, reason) => built[i].node.dispatchEvent(new CustomEvent("gd-unreadable", { detail: { text, reason } })),
  };
}

// The place of a handle that is nearest to the pointer, or the next one in the direction of an arrow key.
function chosenPlace(dial, first, handle, arrow) {
  const [left, bottom, right, top] = handle.shown.box;
  const pixels = ([x, y]) => [left + x * (right - left), y === undefined ? 0 : bottom + y * (top - bottom)];
  const [fromX, fromY] = arrow ? pixels(arrow.from) : [handle.at[0], handle.shown.free ? handle.at[1] : 0];
  let [best, least] = [undefined, Infinity];
  for (let stop = first; stop < dial.shares.length; stop++) {
    const [x, y] = pixels(dial.shares[stop]);
    const [dx, dy] = [x - fromX, y - fromY];
    const along = arrow && dx * arrow.to[0] + dy * arrow.to[1];
    const across = arrow && Math.abs(dx * arrow.to[1] - dy * arrow.to[0]);
    const cost = !arrow ? Math.hypot(dx, dy) : along > 0.5 ? along + 3 * across : Infinity;
    if (cost < least) [best, least] = [stop, cost];
  }
  return best;
}
