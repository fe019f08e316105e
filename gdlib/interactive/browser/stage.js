// A figure's picture, handles and sentence, the same in a notebook and on the site.

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

function element(tag, className, parent, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }, properties));
}

// A handle sits where its frame drew it, except while it is led: then it goes with the reader, ahead of the frames.
class Handle {
  constructor(stage, { drag, arrow }) {
    this.stage = stage;
    const node = (this.node = element("div", "gd-handle", stage.node, { tabIndex: 0, role: "application" }));
    node.onpointerdown = (event) => {
      event.preventDefault();
      node.setPointerCapture(event.pointerId);
      node.focus({ preventScroll: true });
      this.held = true;
    };
    node.onpointermove = (event) => {
      if (!this.held) return;
      const box = stage.node.getBoundingClientRect();
      const shares = [(event.clientX - box.left) / box.width, (box.bottom - event.clientY) / box.height];
      this.lead(...stage.inFigure(shares, this.shown));
      drag(this);
    };
    node.onlostpointercapture = () => {
      this.held = false;
      this.place();
    };
    node.onkeydown = (event) => {
      const direction = ARROWS[event.key];
      if (!direction) return;
      event.preventDefault();
      arrow(this, this.shown.free ? direction : [direction[0] + direction[1], 0]);
    };
  }

  lead(x, y) {
    const [left, bottom, right, top] = this.shown.box;
    this.led = [Math.min(Math.max(x, left), right), Math.min(Math.max(y, bottom), top)];
    this.answered = false;
    this.place();
  }

  show(shown, answered) {
    if (shown.label !== this.shown?.label) this.node.ariaLabel = this.node.title = shown.label;
    Object.assign(this, { shown, answered });
    this.place();
  }

  get at() {
    return [this.led?.[0] ?? this.shown.x, this.led && this.shown.free ? this.led[1] : this.shown.y];
  }

  place() {
    if (this.answered && !this.held) this.led = null;
    const [x, y] = this.at;
    const [left, bottom] = this.stage.onStage([x, y], this.shown);
    this.node.style.left = `${100 * left}%`;
    this.node.style.bottom = `${100 * bottom}%`;
    this.node.classList.toggle("gd-led", Math.hypot(x - this.shown.x, y - this.shown.y) > 4);
  }
}

class Stage {
  // `moves` has drag(handle) and arrow(handle, [dx, dy]).
  constructor(parent, size, moves, description) {
    Object.assign(this, { size, moves, description, handles: new Map() });
    this.notice = element("p", "gd-notice", parent, { role: "alert", hidden: true });
    this.node = element("div", "gd-stage", element("div", "gd-scroller", parent));
    this.canvas = element("canvas", "gd-canvas", this.node, { role: "img" });
    this.sentence = element("p", "gd-sentence", parent, { role: "status" });
    this.words = this.sentence.appendChild(new Text()); // edited in place, which spares the page a restyle
    parent.style.setProperty("--gd-width", `${size[0]}px`);
    parent.style.setProperty("--gd-shape", size[0] / size[1]);
    // Drawn on the processor: a few thin paths are quicker there than through the compositor.
    this.context = this.canvas.getContext("2d", { willReadFrequently: true, alpha: false });
    // The sentence's box only grows, until its width changes, so the page does not bounce as its length does.
    let width;
    this.grown = new ResizeObserver(([{ contentRect }]) =>
      requestAnimationFrame(() => {
        if (width !== (width = contentRect.width)) this.sentence.style.minHeight = "";
        this.sentence.style.minHeight = `${this.sentence.offsetHeight}px`;
      }),
    );
    this.grown.observe(this.sentence);
  }

  // From the figure's pixels to shares of the stage, and back.
  onStage([x, y]) {
    return [x / this.size[0], y / this.size[1]];
  }

  inFigure([x, y]) {
    return [x * this.size[0], y * this.size[1]];
  }

  get screenPixels() {
    return Math.round(this.node.getBoundingClientRect().width * devicePixelRatio);
  }

  onResize(callback) {
    this.resized = new ResizeObserver(callback);
    try {
      this.resized.observe(this.node, { box: "device-pixel-content-box" });
    } catch {
      this.resized.observe(this.node); // Safari
    }
  }

  // One pixel of the canvas for each pixel of the screen keeps the ticks sharp.
  fit() {
    const exact = this.canvas.width === this.screenPixels;
    this.canvas.style.width = exact ? `${this.canvas.width / devicePixelRatio}px` : "100%";
  }

  say({ sentence, error }) {
    this.canvas.ariaLabel = this.description || sentence || "figure";
    this.words.data = error || sentence;
    this.sentence.classList.toggle("gd-problem", Boolean(error));
  }

  warn(text) {
    Object.assign(this.notice, { textContent: text, hidden: !text });
  }

  // `answered` says that this frame is the answer to the last move of a handle.
  paint(frame, background, answered = true) {
    this.resize(background.width, background.height);
    this.context.drawImage(background, 0, 0);
    replay(this.context, frame.operations, frame.paths, background.width / this.size[0]);
    this.showDetails(frame, answered);
  }

  resize(width, height) {
    const { canvas } = this;
    if (canvas.hasAttribute("width") && canvas.width === width && canvas.height === height) return;
    Object.assign(canvas, { width, height });
    this.fit();
  }

  showDetails(frame, answered) {
    this.say(frame);
    for (const handle of frame.handles) {
      if (!this.handles.has(handle.name)) this.handles.set(handle.name, new Handle(this, this.moves));
      this.handles.get(handle.name).show(handle, answered);
    }
  }

  close() {
    this.grown.disconnect();
    this.resized?.disconnect();
  }
}
