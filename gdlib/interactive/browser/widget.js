// A figure in a notebook: follows the ipywidgets that control it, and paints the frames that its kernel sends.

const ASK_AFTER = 30; // milliseconds

class NotebookFigure {
  constructor(model, el, controls, signal) {
    Object.assign(this, { model, el, controls, signal, ahead: model.get("ahead") });
    this.store = new Store(() => this.paint());
    this.trail = []; // the states that the controls have had since the one on show
    this.seen = 0; // the serial number of the last frame drawn ahead
    this.arriving = Promise.resolve();
    this.attended = -1; // which control is hovered, focused or held
    this.heading = 0;
    const moves = {
      drag: (handle) => this.drag(handle),
      arrow: (handle, [dx, dy]) => {
        const [left, bottom, right, top] = handle.shown.box;
        handle.lead(handle.at[0] + (dx * (right - left)) / 50, handle.at[1] + (dy * (top - bottom)) / 50);
        this.drag(handle);
      },
    };
    this.stage = new Stage(el, model.get("size"), moves, model.get("description"));
    this.stage.onResize(() => this.resized());
    this.listen(model, "change:frame", () => this.received());
    this.listen(model, "msg:custom", (message, buffers) => this.receivedAhead(message, buffers));
    if (this.ahead) {
      // A moment later, since a widget cannot be set from inside its own change.
      const moved = (_model, _value, options) => queueMicrotask(() => this.moved(Boolean(options?.updated_view)));
      for (const c of controls.stepped) this.listen(c.widget, `change:${c.trait}`, moved);
      for (const c of controls.others) this.listen(c.widget, "change:value", () => (this.outdated = this.store.epoch));
    }
    this.received(true);
  }

  listen(model, event, callback) {
    model.on(event, callback);
    this.signal.addEventListener("abort", () => model.off(event, callback));
  }

  send(name, value) {
    this.model.set(name, value);
    this.model.save_changes(); // keeps only the newest value while the kernel is busy
  }

  drag(handle) {
    this.lastDrag = performance.now();
    this.outdated = this.store.epoch;
    this.send("drag", { name: handle.shown.name, to: handle.led, at: this.lastDrag });
  }

  // False from a drag or an edit until the kernel has answered it.
  get storeIsCurrent() {
    return this.outdated !== this.store.epoch;
  }

  moved(byTheReader) {
    if (byTheReader) this.controls.cap(); // the kernel's own moves come one by one, and a limit may be the next
    const { stops } = this.controls;
    const before = this.trail.at(-1)?.split(",") ?? this.frame.stops;
    this.heading = Math.sign(stops[this.attended] - before[this.attended]) || this.heading;
    if (this.trail.at(-1) !== String(stops)) this.trail = [...this.trail.slice(-1000), String(stops)];
    const frame = this.storeIsCurrent && this.store.get(stops);
    if (frame) this.offer(frame);
    this.askAhead();
  }

  received(first = false) {
    this.heard?.();
    const sent = this.model.get("frame");
    const frame = this.store.withBackground(readFrame(sent), this.model.get("background"));
    this.store.enter(sent.epoch);
    this.latest = sent;
    if (!this.ahead || first) this.show(frame);
    if (!this.ahead) return;
    this.store.keep(frame);
    this.offer(frame);
    this.askAhead();
  }

  async receivedAhead({ stops, backgrounds, epoch, serial }, [packed, ...pictures] = []) {
    this.heard?.();
    if (!packed) return;
    // In order, since a background comes only with the first frames that need it.
    const frames = await (this.arriving = this.arriving.then(() => readPack(packed)));
    this.seen = serial;
    frames.forEach((unpacked, i) => {
      const picture = pictures[backgrounds.indexOf(unpacked.background)];
      this.store.keep(this.store.withBackground({ ...unpacked, stops: stops[i], epoch }, picture));
    });
    const newest = this.storeIsCurrent && this.trail.findLast((key) => this.store.frames.has(key));
    if (newest) this.offer(this.store.get(newest));
  }

  // The kernel hears of each control apart, so it may draw a mixture that the controls never had. That is not shown.
  offer(frame) {
    const key = String(frame.stops);
    const place = key === String(this.controls.stops) ? this.trail.length : this.trail.lastIndexOf(key);
    if (place < 0) return;
    this.trail = place < this.trail.length ? this.trail.slice(place) : [key];
    if (["stops", "epoch", "error"].some((part) => String(frame[part] ?? "") !== String(this.frame[part] ?? ""))) this.show(frame);
  }

  show(frame) {
    this.frame = frame;
    this.paint();
  }

  paint() {
    const { frame, stage } = this;
    if (frame.picture?.bitmap) stage.paint(frame, frame.picture.bitmap, !this.lastDrag || this.latest.drag === this.lastDrag);
    else if (frame.error) stage.say(frame);
    if (!this.figure) this.adopt();
    if (!this.figure) return;
    for (const { name, number } of this.controls.stepped) {
      const track = frame.marks[name] && this.figure.querySelector(`.gd-control-${number} :is(${TRACK})`);
      if (track) showMarks(track, frame.marks[name]);
    }
    this.figure.querySelectorAll(".gd-setting").forEach((button, i) => {
      const pressed = String(String(this.latest.settings[i]) === String(frame.stops));
      if (button.ariaPressed !== pressed) button.ariaPressed = pressed;
    });
  }

  attend(node) {
    const i = this.controls.under(node);
    const focused = this.figure.contains(document.activeElement) ? this.controls.under(document.activeElement) : -1;
    if (this.attended !== (this.attended = i < 0 ? focused : i)) this.heading = 0;
    this.askAhead();
  }

  // After a moment, so that a real move goes first, and a pointer that only passes over asks for nothing.
  askAhead() {
    this.asking ||= this.ahead && setTimeout(() => this.ask(), ASK_AFTER);
  }

  ask() {
    this.asking = null;
    if (this.signal.aborted || this.attended < 0 || !this.storeIsCurrent) return;
    const { stops } = this.controls;
    const { epoch, frames, backgrounds } = this.store;
    // The kernel is asked once for each row of stops, and again if the hand turns, or outruns what was sent.
    const row = `${epoch} ${this.heading} ${stops.with(this.attended, "*")}`;
    const outrun = !frames.has(String(stops)) && performance.now() - this.askedAt > 300;
    if (row === this.askedFor && !outrun) return;
    const ahead = this.controls.along(this.attended, this.heading).slice(1).filter((state) => !frames.has(String(state)));
    [this.askedFor, this.askedAt] = [row, performance.now()];
    try {
      if (ahead.length) this.model.send({ ahead, epoch, seen: this.seen, backgrounds: [...backgrounds.keys()] });
    } catch {
      // The kernel is gone, which the watchdog reports.
    }
  }

  resized() {
    if (!this.figure && this.frame) this.paint();
    this.stage.fit();
    clearTimeout(this.resizing);
    const ask = () => {
      const pixels = this.stage.screenPixels;
      if (pixels > 50 && pixels !== this.model.get("pixels")) this.send("pixels", pixels);
    };
    this.resizing = setTimeout(ask, this.stage.canvas.hasAttribute("width") ? 150 : 0);
  }

  // Once ipywidgets has put the controls on the page.
  adopt() {
    const figure = this.el.closest(".gd-live");
    if (!figure?.isConnected || !figure.querySelector(".gd-reset")) return;
    this.figure = figure;
    const { signal } = this;
    mendControls(figure, this.controls, signal);
    if (!figure.closest(".jp-OutputArea-child")) hideStill(this.model.get("still"), figure, signal);
    this.heard = watchKernel(this.model, figure, this.stage, signal);
    for (const type of ["pointerover", "focusin"]) figure.addEventListener(type, (e) => this.attend(e.target), { signal });
    for (const type of ["pointerleave", "focusout"]) figure.addEventListener(type, () => this.attend(null), { signal });
    // A key goes to the focused control, wherever the pointer rests.
    figure.addEventListener("keydown", (e) => this.attend(e.target), { signal });
    figure.dispatchEvent(new CustomEvent("gd-live", { bubbles: true }));
  }
}

async function render({ model, el, host }) {
  // anywidget has `host` from 0.11, and means to withdraw `widget_manager`.
  const find = (id) => (host?.getModel ? host.getModel(`anywidget:${id}`) : model.widget_manager.get_model(id));
  const follow = async (control) => ({ ...control, widget: await find(control.model) });
  const described = model.get("controls");
  const controls = new Controls(model.get("ahead") ? await Promise.all(described.map(follow)) : described);
  const closing = new AbortController();
  const figure = new NotebookFigure(model, el, controls, closing.signal);
  return () => {
    closing.abort();
    figure.stage.close();
  };
}

export default { render };
