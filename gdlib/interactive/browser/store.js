// The frames that a kernel has sent, kept under the stops of the controls. They all belong to one epoch.

const MOST_FRAMES = 600;
const MOST_BACKGROUNDS = 24; // each takes megabytes once it is decoded

class Store {
  constructor(onDecoded) {
    Object.assign(this, { onDecoded, frames: new Map(), backgrounds: new Map(), epoch: null });
  }

  // The frame, joined to its background. That has no `bitmap` until it is decoded.
  withBackground(frame, bytes) {
    if (!this.backgrounds.has(frame.background) && bytes?.byteLength) {
      const fresh = {};
      this.backgrounds.set(frame.background, fresh);
      createImageBitmap(new Blob([bytes], { type: "image/png" })).then((bitmap) => {
        fresh.bitmap = bitmap;
        this.onDecoded();
      });
    }
    const background = this.backgrounds.get(frame.background);
    if (this.backgrounds.size > MOST_BACKGROUNDS) {
      const [oldest] = this.backgrounds.keys();
      this.backgrounds.delete(oldest);
      for (const [key, kept] of this.frames) if (kept.background === oldest) this.frames.delete(key);
    }
    return { ...frame, picture: background };
  }

  enter(epoch) {
    if (epoch !== this.epoch) this.frames.clear();
    this.epoch = epoch;
  }

  keep(frame) {
    if (frame.epoch !== this.epoch || frame.error || !frame.picture) return;
    this.frames.set(String(frame.stops), frame);
    if (this.frames.size > MOST_FRAMES) this.frames.delete(this.frames.keys().next().value);
  }

  get(stops) {
    const frame = this.frames.get(String(stops));
    // Moved to the end, so that the frames unused for longest go first.
    if (frame && this.frames.delete(String(stops))) this.frames.set(String(stops), frame);
    return frame;
  }
}
