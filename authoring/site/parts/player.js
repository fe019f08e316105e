// Brings a figure to life, from recorded frames where there are any, and otherwise from Python.
// The controls stay where the reader put them. Until their frame is there, the picture is marked as old.

const BEFORE_A_MOVE = 90_000; // bytes that a figure may fetch on the chance that it will be moved
const AFTER_A_MOVE = 600_000; // for each control that the reader turns to
const OLD_AFTER = 250; // milliseconds
const ARROW_STEP = 1 / 50; // of the axes, for a handle that is free of its grid
// Stops from a control's own, in the order that Python draws them when idle: before it moves, and as it goes along.
const NEIGHBOURS = [1, -1];
const ONWARDS = [1, 2, 3, 4, -1];
const SAVED_SCALE = 2; // as the backgrounds are recorded
const FAILED = "This is a still picture, because the figure's frames could not be loaded. ";
const NOT_THE_LINK = "The link's setting cannot be had here, so this is the nearest that can.";

class Player {
  // `code` is the request that makes this figure in Python.
  constructor(figure, reel, code) {
    Object.assign(this, { figure, reel, code, wish: plainWish(reel.opening), remark: "", allowance: BEFORE_A_MOVE });
    const body = element("div", "gd-body", figure);
    this.controls = buildControls(body, reel, {
      move: (i, stop) => this.move(i, stop),
      type: (i, text) => this.type(i, text),
      attend: (i) => this.attend(i),
      prepare: () => this.prepare(),
      jump: (stops) => this.jump(plainWish(stops)),
    });
    const moves = { drag: (handle) => this.place(handle), arrow: (handle, to) => this.place(handle, to) };
    this.stage = new PanelStage(body, reel.size, moves, figure.dataset.description || reel.description);
    this.drawn = new DrawnFrames(code, reel.dials, this.stage);
    reel.isStacked = this.stage.isStacked;
    this.stage.onResize(() => this.resized());
    for (const type of ["pointerover", "focusin"]) {
      this.stage.node.addEventListener(type, ({ target }) => {
        for (const [name, { node }] of this.stage.handles) if (node === target) this.attend(this.dialOf(name));
      });
    }
    const progress = new Progress(this.stage.node, () => python.end("stopped", "Stopped.", this.listener));
    this.listener = { progress, begun: () => progress.say("Drawing…") };
    this.tell = buildTools(figure, body, {
      setting: () => settingInLink(reel, this.met ?? this.wish, this.met && this.shown.isDrawn),
      picture: () => this.sharpPicture(),
    });
    addEventListener("hashchange", () => this.followLink());
    if (!this.followLink()) this.update();
  }

  dialOf(name) {
    return this.reel.dials.findIndex((dial) => dial.name === name);
  }

  attend(i) {
    if (python.isRunning) this.prepare();
    this.drawAhead(i, NEIGHBOURS);
    this.fetchAlong(i);
  }

  fetchAlong(i) {
    if (this.reel.numberOf(this.wish) === undefined) return;
    const bytes = this.hasMoved ? AFTER_A_MOVE : this.allowance;
    this.allowance -= this.reel.fetchAlong(this.wish.stops, i, bytes);
  }

  drawAhead(i, offsets) {
    const { wish, reel } = this;
    const heading = this.lastStep < 0 ? -1 : 1;
    const { kind, name, texts } = reel.dials[i];
    if (kind === "point" || kind === "text" || wish !== this.met) return;
    const stops = offsets.map((offset) => wish.stops[i] + heading * offset).filter((stop) => stop in texts);
    const wishes = stops.map((stop) => withinLimits(reel.dials, { ...wish, stops: wish.stops.with(i, stop), own: without(wish.own, name) }));
    this.drawn.drawAhead(wishes.filter((next) => this.shown.isDrawn || reel.numberOf(next) === undefined));
  }

  prepare() {
    this.drawn.prepare();
  }

  get isExact() {
    return this.drawn.isReady;
  }

  place(handle, arrow) {
    const { shown } = handle;
    const i = this.dialOf(shown.name);
    const dial = this.reel.dials[i];
    const now = this.wish.stops[i];
    const pending = this.wish.at[dial.name]?.to;
    const from = pending ?? sharesOf(shown, [shown.x, shown.y]);
    const stepped = arrow && from.map((share, axis) => Math.min(1, Math.max(0, share + arrow[axis] * ARROW_STEP)));
    if (this.isExact || !this.reel.count) return this.move(i, -1, { to: stepped ?? sharesOf(shown, handle.at) });
    // A place that a setting names keeps its value, and so not its spot on the page, when the view changes.
    const first = this.reel.oneView ? 0 : dial.named;
    const start = now < first ? from.slice(0, dial.shares[0].length) : dial.shares[now];
    const stop = chosenPlace(dial, first, handle, arrow && { from: start, to: arrow });
    if (stop !== undefined && stop !== now) this.move(i, stop, { to: arrow ? dial.shares[stop] : sharesOf(shown, handle.at) });
    else handle.answered = this.figure.ariaBusy === "false";
  }

  move(i, stop, place) {
    const { name } = this.reel.dials[i];
    const { stops, own, at } = this.wish;
    this.lastStep = stop - stops[i];
    this.want({ stops: stops.with(i, stop), own: without(own, name), at: place ? { ...at, [name]: place } : at }, i);
  }

  type(i, text) {
    const { name, typed } = this.reel.dials[i];
    if (typed.includes(text)) return this.move(i, typed.indexOf(text));
    this.want({ ...this.wish, stops: this.wish.stops.with(i, -1), own: { ...this.wish.own, [name]: text } }, i);
  }

  want(wish, moving) {
    if (moving !== this.moving) this.remark = "";
    // Pyodide's matplotlib may set the axes a pixel or two apart from the recorded ones, and a drag should not shake.
    wish.staysDrawn = moving === this.moving && this.shown?.isDrawn && this.isExact;
    Object.assign(this, { wish: withinLimits(this.reel.dials, wish), moving });
    this.update();
  }

  jump(wish, remark = "") {
    this.figure.dispatchEvent(new Event("gd-jump"));
    Object.assign(this, { wish, remark, moving: -1 });
    this.update();
  }

  followLink() {
    const link = linkedWish(this.figure, this.reel);
    if (!link) return false;
    this.linked = link.wish;
    this.jump(link.wish, link.exact ? "" : NOT_THE_LINK);
    return true;
  }

  update() {
    const { wish } = this;
    const number = this.reel.numberOf(wish);
    if (number === undefined || (wish.staysDrawn && this.isExact)) return this.askPython();
    const frame = this.reel.frame(number);
    if (frame instanceof Promise) return this.await(frame);
    if (keepsHandles(frame, wish)) this.show(frame);
    else this.askPython();
  }

  await(file) {
    const { wish } = this;
    const stillWanted = (then) => () => wish === this.wish && then();
    this.setBusy(true);
    file.then(stillWanted(() => this.update()), stillWanted(() => fail(this.figure, () => this.update())));
  }

  setBusy(busy) {
    this.figure.ariaBusy = String(busy);
    if (busy) {
      this.ageing ??= setTimeout(() => this.figure.classList.add("gd-old"), OLD_AFTER);
      return;
    }
    this.ageing = clearTimeout(this.ageing);
    if (this.figure.classList.contains("gd-old")) this.figure.classList.remove("gd-old");
  }

  async askPython() {
    const kept = this.drawn.kept(this.wish);
    if (kept) return this.show(kept);
    if (python.obstacle) return this.snap();
    const opening = !this.shown && this.reel.count ? this.reel.frame(0) : null;
    if (opening instanceof Promise) return this.await(opening);
    this.figure.classList.toggle("gd-ready", true);
    if (opening) this.paint(opening);
    if (!this.isExact) this.figure.classList.add("gd-old");
    this.setBusy(true);
    this.controls.show(this.wish, this.shown);
    this.reveal();
    if (this.drawing) return; // the newest wish is asked for when that frame is back
    const { wish } = this;
    this.drawing = true;
    const frame = await this.drawn.draw(wish, this.listener).catch((error) => error);
    this.drawing = false;
    this.listener.progress.hide();
    if (this.figure.ariaBusy === "false") return; // a recorded frame has been shown meanwhile
    if (!this.figure.isConnected) return; // its cell has been run again, or reset
    if (frame instanceof NoAnswer) return this.unanswered(frame);
    if (wish === this.wish) return frame.operations ? this.show(frame) : this.refused(frame);
    if (frame.operations) {
      this.setBusy(false);
      this.paint(frame, false);
    }
    this.update();
  }

  unanswered({ kind, message, isOwn }) {
    if (kind === "broken" || !isOwn) return this.update(); // which snaps, or starts Python again
    if (this.met) return this.jump(this.met, `${message} The controls are back at the last picture.`);
    if (this.reel.count) return this.jump(plainWish(this.reel.opening), message);
    this.refused({ error: message });
  }

  refused({ unreadable, error }) {
    const { dials } = this.reel;
    const { stops, own } = this.wish;
    if (unreadable) {
      // As in a notebook, the box keeps the reader's text, and the figure keeps the last that could be read.
      const [name, reason] = unreadable;
      const [i, last] = [this.dialOf(name), this.met ?? plainWish(this.reel.opening)];
      const kept = name in last.own ? { ...own, [name]: last.own[name] } : without(own, name);
      this.controls.object(i, own[name], reason);
      this.wish = { ...this.wish, stops: stops.with(i, last.stops[i]), own: kept };
      return this.update();
    }
    const offItsStops = dials.find(({ kind, name }) => kind === "slider" && name in own);
    if (offItsStops) return this.jump({ ...this.wish, own: without(own, offItsStops.name) }, NOT_THE_LINK);
    this.setBusy(false);
    this.figure.classList.add("gd-old");
    this.stage.say({ error });
  }

  // With no Python, the nearest recorded state. A menu never changes by itself.
  snap() {
    const { reel, wish } = this;
    const { dials } = reel;
    if (!reel.count) return this.refused({ error: python.obstacle });
    const last = (this.met?.stops ?? reel.opening).map((stop, i) => (stop < 0 ? reel.opening[i] : stop));
    const stops = wish.stops.map((stop, i) => {
      const value = wish.at[dials[i].name]?.value;
      return stop >= 0 ? stop : value ? nearestStop(dials[i], value) : last[i];
    });
    const found = reel.stops(reel.nearest(stops, this.moving) ?? reel.nearest(last) ?? 0);
    const isTyped = (i) => dials[i].kind === "text" && dials[i].name in wish.own;
    for (const i of [...dials.keys()].filter(isTyped)) this.controls.object(i, wish.own[dials[i].name], "This needs Python.");
    const nudged = [...dials.keys()].filter((i) => !isTyped(i) && (found[i] !== wish.stops[i] || dials[i].name in wish.own));
    const names = nudged.map((i) => dials[i].label).join(" and ");
    const moved = names && `So ${names} moved to the nearest setting that was recorded.`;
    const remark = `${python.obstacle} ${this.linked ? NOT_THE_LINK : moved}`;
    const retry = () => {
      python.failure = "";
      this.jump(wish);
    };
    Object.assign(this, { wish: plainWish(found), remark, nudged, retry: !python.impossible && retry });
    this.update();
  }

  show(frame) {
    const { dials } = this.reel;
    const leavesTheLink = this.linked === this.wish && frame.handles.some(({ name, value }) => {
      const wanted = this.wish.at[name];
      return wanted?.typed && !wanted.keepsItsSpot && !isNear(wanted.value, value);
    });
    const newlyMoved = this.met && String(this.met.stops) !== String(this.wish.stops) && (!this.hasMoved || this.nudged);
    this.met = this.wish = fulfilled(dials, this.wish, frame);
    this.shown = frame;
    if (this.moving >= 0 && Math.abs(this.lastStep) <= 2) this.drawAhead(this.moving, ONWARDS); // a leap foretells nothing
    this.setBusy(false);
    this.figure.classList.toggle("gd-ready", true);
    this.figure.classList.toggle("gd-drawn", Boolean(frame.isDrawn));
    this.controls.show(this.wish, frame, this.nudged);
    if (leavesTheLink) this.remark = NOT_THE_LINK;
    this.tell(this.remark, this.retry);
    this.paint(frame);
    this.reveal();
    this.nudged = this.retry = this.linked = null;
    if (newlyMoved) {
      this.hasMoved = true;
      setTimeout(() => this.moving >= 0 && this.fetchAlong(this.moving), 30);
    }
  }

  // Once for each link.
  reveal() {
    if (!this.linked || this.revealed === this.linked) return;
    this.revealed = this.linked;
    Promise.resolve(window.MathJax?.startup?.promise).then(() => this.figure.scrollIntoView({ block: "start", behavior: "instant" }));
  }

  resized() {
    if (!this.stage.screenPixels) return; // it is hidden
    const hasNewLayout = this.reel.isStacked !== this.stage.isStacked;
    this.reel.isStacked = this.stage.isStacked;
    if (!this.shown) return;
    const error = this.figure.classList.contains("gd-old") && this.figure.ariaBusy === "false" && this.stage.words.data;
    this.paint(this.shown);
    const isBlurred = this.shown.isDrawn && this.shown.picture.width < 0.95 * this.stage.pictureWidth();
    if (error) this.stage.say({ error });
    else if ((hasNewLayout || (isBlurred && this.isExact)) && !this.drawing) this.update();
  }

  paint(frame, answered = true) {
    this.shown = frame;
    if (this.stage.screenPixels) this.stage.show(frame, answered);
  }

  // The picture on show, whole and in its light colours, on a canvas of its own.
  async sharpPicture() {
    const width = SAVED_SCALE * this.shown.size[0];
    const isSharp = this.shown.picture.width >= width;
    const frame = isSharp ? this.shown : await this.drawn.draw(this.met, this.listener, width);
    this.listener.progress.hide();
    return painted(frame, width);
  }
}

function fail(figure, retry) {
  figure.classList.remove("gd-ready");
  figure.ariaBusy = "false";
  figure.dispatchEvent(new Event("gd-failed"));
  const note = Object.assign(figure.querySelector(".gd-still-note"), { role: "alert", textContent: FAILED });
  element("button", "", note, { type: "button", textContent: "Try again", onclick: retry });
}
