// Brings each figure of a page to life. The picture, the sentence and the values shown change together, or not at all.

const BEFORE_A_MOVE = 90_000; // bytes that a figure may fetch on the chance that it will be moved
const AFTER_A_MOVE = 600_000; // for each control that the reader turns to
const FAILED = "This is a still picture, because the figure's frames could not be loaded. ";

class Player {
  constructor(figure, reel) {
    Object.assign(this, { figure, reel, wanted: 0, nudged: [], remark: "", allowance: BEFORE_A_MOVE });
    const body = element("div", "gd-body", figure);
    this.showControls = buildControls(body, reel, {
      move: (i, stop) => this.move(i, stop),
      attend: (i) => this.attend(i),
      jump: (stops) => this.jump(stops),
    });
    this.stage = new Stage(body, reel.size, {
      drag: (handle) => this.place(handle),
      arrow: (handle, to) => this.place(handle, to),
    });
    this.stage.onResize(() => this.shown && this.paint());
    for (const type of ["pointerover", "focusin"]) {
      this.stage.node.addEventListener(type, ({ target }) => {
        for (const [name, { node }] of this.stage.handles) if (node === target) this.attend(this.dialOf(name));
      });
    }
    this.tell = buildTools(figure, body, () => linkTo(figure, reel.dials, reel.stops(this.shown.number)));
    addEventListener("hashchange", () => this.followLink());
    if (!this.followLink()) this.update();
  }

  dialOf(name) {
    return this.reel.dials.findIndex((dial) => dial.name === name);
  }

  attend(i) {
    const bytes = this.hasMoved ? AFTER_A_MOVE : this.allowance;
    this.allowance -= this.reel.fetchAlong(this.reel.stops(this.wanted), i, bytes);
  }

  place(handle, to) {
    const i = this.dialOf(handle.shown.name);
    const dial = this.reel.dials[i];
    const now = this.reel.stops(this.wanted)[i];
    // A place that a setting names keeps its value, and so not its spot on the page, when the view changes.
    const first = this.reel.oneView ? 0 : dial.named;
    const [left, bottom, right, top] = handle.shown.box;
    const seen = [(handle.shown.x - left) / (right - left), (handle.shown.y - bottom) / (top - bottom)];
    const from = now < first ? seen.slice(0, dial.shares[now].length) : dial.shares[now];
    const stop = chosenPlace(dial, first, handle, to && { from, to });
    if (stop !== undefined && stop !== now) this.move(i, stop);
    else handle.answered = this.shown.number === this.wanted;
  }

  move(i, stop) {
    const { reel } = this;
    const wish = capped(reel.dials, reel.stops(this.wanted).with(i, stop));
    this.wanted = reel.nearest(wish, i) ?? this.wanted;
    const stops = reel.stops(this.wanted);
    const nudged = [...stops.keys()].filter((j) => stops[j] !== wish[j]);
    if (i !== this.moving) this.remark = "";
    this.nudged = [...new Set([...this.nudged, ...nudged])];
    this.moving = i;
    this.update();
  }

  jump(stops, remark = "") {
    this.figure.dispatchEvent(new Event("gd-jump"));
    Object.assign(this, { wanted: this.reel.nearest(stops), nudged: [], remark, moving: -1 });
    this.update();
  }

  followLink() {
    const { reel } = this;
    const link = linkedStops(this.figure, reel.dials, reel.stops(0));
    if (!link) return false;
    const exact = link.exact && String(reel.stops(reel.nearest(link.stops))) === String(link.stops);
    this.linked = true;
    this.jump(link.stops, exact ? "" : "The link's setting was not recorded, so this is the nearest that was.");
    return true;
  }

  update() {
    const number = this.wanted;
    const frame = this.reel.frame(number);
    this.figure.ariaBusy = String(frame instanceof Promise);
    if (frame instanceof Promise) {
      const stillWanted = (then) => () => number === this.wanted && then();
      return void frame.then(stillWanted(() => this.update()), stillWanted(() => fail(this.figure, () => this.update())));
    }
    const stops = this.reel.stops(number);
    // In another view, two of a handle's places can be one spot.
    const labelOf = (its, i) => its?.handles.find(({ name }) => name === this.reel.dials[i].name)?.label;
    this.nudged = this.nudged.filter((i) => !labelOf(frame, i) || labelOf(frame, i) !== labelOf(this.shown, i));
    if (this.nudged.length) {
      const names = this.nudged.map((i) => this.reel.dials[i].label).join(" and ");
      this.remark = `Not every combination was recorded, so ${names} moved to the nearest that was.`;
    }
    this.figure.classList.toggle("gd-ready", true);
    const newlyMoved = this.shown && this.shown.number !== number && (!this.hasMoved || this.nudged.length);
    this.shown = { ...frame, number };
    this.showControls(stops, frame, this.nudged.splice(0));
    this.tell(this.remark);
    this.paint();
    if (newlyMoved) {
      this.hasMoved = true;
      setTimeout(() => this.moving >= 0 && this.attend(this.moving), 30);
    }
    if (this.linked) {
      this.linked = false;
      Promise.resolve(window.MathJax?.startup?.promise).then(() => this.figure.scrollIntoView({ block: "start", behavior: "instant" }));
    }
  }

  paint() {
    const { picture } = this.shown;
    const width = Math.min(this.stage.screenPixels, 4000);
    if (!width) return;
    if (this.scaled?.from !== picture || this.scaled.width !== width) {
      this.scaled = Object.assign(document.createElement("canvas"), { from: picture, width });
      this.scaled.height = Math.round((width * picture.height) / picture.width);
      const context = this.scaled.getContext("2d", { willReadFrequently: true, alpha: false });
      context.imageSmoothingQuality = "high";
      context.drawImage(picture, 0, 0, width, this.scaled.height);
    }
    this.stage.paint(this.shown, this.scaled);
  }
}

function fail(figure, retry) {
  figure.classList.remove("gd-ready");
  figure.ariaBusy = "false";
  figure.dispatchEvent(new Event("gd-failed"));
  const note = Object.assign(figure.querySelector(".gd-still-note"), { role: "alert", textContent: FAILED });
  element("button", "", note, { type: "button", textContent: "Try again", onclick: retry });
}

function start(figure) {
  figure.querySelector(".gd-still-note").textContent = "This is a still picture. Its controls are loading…";
  Reel.open(figure.dataset.frames)
    .then((reel) => new Player(figure, reel))
    .catch(() => fail(figure, () => start(figure)));
}

document.querySelectorAll(".gd-live[data-frames]").forEach(start);
