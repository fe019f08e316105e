// The frames that Python draws for one figure. The latest are kept, and the next are drawn while it is idle.

const MOST_DRAWN = 16;

class DrawnFrames {
  // `code` is the request that makes the figure.
  constructor(code, dials, stage) {
    Object.assign(this, { code, dials, stage, frames: new Map(), waiting: [] });
    this.packages = dials.some(({ kind }) => kind === "text") ? ["matplotlib", "sympy"] : ["matplotlib"];
  }

  // Whether Python can draw this figure at once.
  get isReady() {
    return Boolean(this.worker) && this.worker === python.worker;
  }

  async prepare() {
    if (this.isReady || this.preparing) return;
    this.preparing = true;
    const worker = (await python.prepare(this.code, this.packages)) && python.worker;
    Object.assign(this, { preparing: false, worker });
  }

  asked(wish, width = this.stage.pictureWidth()) {
    return { controls: forPython(this.dials, wish), width, stacked: this.stage.isStacked };
  }

  kept(wish) {
    return this.frames.get(JSON.stringify(this.asked(wish)));
  }

  // Gives a frame, or else Python's reason. The reader's own request ends the drawing ahead.
  async draw(wish, listener, width) {
    const asked = this.asked(wish, width);
    const key = JSON.stringify(asked);
    this.waiting = [];
    if (this.underWay?.key !== key) return this.request(asked, listener);
    Object.assign(this.underWay.listener, listener);
    listener.begun();
    return this.underWay.frame;
  }

  async drawAhead(wishes) {
    this.waiting = wishes;
    while (this.waiting.length && this.isPure && this.isReady && !this.underWay && !python.pending.size) {
      const asked = this.asked(this.waiting.shift());
      const [key, listener] = [JSON.stringify(asked), {}];
      if (this.frames.has(key)) continue;
      this.underWay = { key, listener, frame: this.request(asked, listener) };
      await this.underWay.frame.catch(() => {}); // a real move there will tell of it
      this.underWay = null;
    }
  }

  async request(asked, listener) {
    let known = this.background?.stacked === asked.stacked ? this.background : null;
    const { reply, data, background } = await python.ask({ ...this.code, ...asked, background: known?.name }, this.packages, listener);
    if (!reply.operations) return reply;
    Object.assign(this, { worker: python.worker, isPure: reply.isPure });
    if (background.length) known = { name: reply.background, stacked: asked.stacked, ...(await readBackground(background, reply.panels)) };
    this.background = known;
    const frame = { ...readFrame({ ...reply, data }), picture: known.picture, panels: known.panels, isDrawn: true };
    if (this.isPure) this.frames.set(JSON.stringify(asked), frame);
    if (this.frames.size > MOST_DRAWN) this.frames.delete(this.frames.keys().next().value);
    return frame;
  }
}
