// One figure's recorded frames: which states there are, which is nearest to a wish, and the files that hold them.

const MOST_PACKS = 80; // kept unpacked at once
const PATIENCE = 20000; // milliseconds, for a file

// A page opened from a file may load scripts and nothing else, so each file is a call of gdLoaded.
const awaited = new Map();
window.gdLoaded = (name, content) => awaited.get(name)?.(content);

function loadFile(folder, file) {
  const name = `${folder.split("/").at(-1)}/${file}`;
  const script = element("script", "", document.head);
  return new Promise((resolve, reject) => {
    awaited.set(name, resolve);
    script.onload = script.onerror = () => reject(new Error(`${name} did not load`)); // too late, if it has resolved
    setTimeout(script.onerror, PATIENCE);
    script.src = `${folder}/${file}.js`;
  }).finally(() => {
    awaited.delete(name);
    script.remove();
  });
}

function fromBase64(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  return bytes;
}

const readBackground = async (bytes, panels) => ({ picture: await createImageBitmap(new Blob([bytes])), panels });
const isScale = (dial) => dial.kind === "slider" || dial.kind === "point";
const apart = (a, b) => Math.hypot(a[0] - b[0], (a[1] ?? 0) - (b[1] ?? 0));

class Reel {
  static async open(folder) {
    const index = await loadFile(folder, "index");
    return new Reel(folder, index, new Uint16Array((await inflate(fromBase64(index.states))).buffer));
  }

  // A figure that the reader's own code has made has an empty table.
  constructor(folder, index, table) {
    Object.assign(this, index, { folder, table, files: new Map(), rows: [], isStacked: false });
    this.opening ??= this.stops(0);
  }

  // A figure with a panel too wide for a phone is recorded a second time, narrower.
  get layout() {
    return (this.isStacked && this.layouts.narrow) || this.layouts.wide;
  }

  // States are known by their numbers. Number 0 is the opening.
  stops(number) {
    return this.dials.map((_, i) => this.table[i * this.count + number]);
  }

  numbersWith(i, stop) {
    if (!this.rows[i]) {
      this.rows[i] = this.dials[i].texts.map(() => []);
      for (let number = 0; number < this.count; number++) this.rows[i][this.table[i * this.count + number]].push(number);
    }
    return this.rows[i][stop] ?? [];
  }

  numberWith(stops) {
    if (!stops.length) return 0; // a figure with no controls
    const isIt = (number) => stops.every((stop, i) => this.table[i * this.count + number] === stop);
    return this.numbersWith(0, stops[0]).find(isIt);
  }

  numberOf({ stops, own }) {
    return Object.keys(own).length ? undefined : this.numberWith(stops);
  }

  // The recorded state that differs least from these stops, with the same menus. The dial that was `moved` counts most.
  nearest(stops, moved = -1) {
    const costs = this.dials.map((dial, i) => (stop) => {
      if (stop === stops[i]) return 0;
      if (!isScale(dial)) return Infinity;
      return (i === moved ? 1000 : 1) * (0.02 + dial.weight * apart(dial.shares[stop], dial.shares[stops[i]]));
    });
    let [best, least] = [undefined, Infinity];
    for (let number = 0; number < this.count; number++) {
      const cost = costs.reduce((sum, of, i) => sum + of(this.table[i * this.count + number]), 0);
      if (cost < least) [best, least] = [number, cost];
    }
    return best;
  }

  // The promise of a file's contents, which has them as `ready` once it is kept. A failure is forgotten, to be tried again.
  file(name, read) {
    let promise = this.files.get(name);
    this.files.delete(name);
    if (!promise) {
      promise = loadFile(this.folder, name).then(read);
      promise.then((contents) => (promise.ready = contents), () => this.files.delete(name));
    }
    this.files.set(name, promise);
    if (this.files.size > MOST_PACKS) this.files.delete(this.files.keys().next().value);
    return promise;
  }

  packOf(number) {
    return this.layout.packs.findLastIndex((pack) => pack.from <= number);
  }

  pack(at) {
    return this.file(this.layout.prefix + at, (text) => readPack(fromBase64(text)));
  }

  // The frame with its background, or else a promise that it is worth asking again.
  frame(number) {
    const at = this.packOf(number);
    const pack = this.pack(at);
    if (!pack.ready) return pack;
    const frame = pack.ready[number - this.layout.packs[at].from];
    const background = this.file(frame.background, ([text, panels]) => readBackground(fromBase64(text), panels));
    return background.ready ? { ...frame, ...background.ready, size: this.layout.size } : background;
  }

  // Fetch what lies along one dial, nearest first, up to so many bytes.
  fetchAlong(stops, i, bytes) {
    const { shares } = this.dials[i];
    const { prefix, packs } = this.layout;
    const order = [...shares.keys()].sort((a, b) => apart(shares[a], shares[stops[i]]) - apart(shares[b], shares[stops[i]]));
    const seen = new Set();
    let spent = 0;
    for (const stop of order) {
      const at = this.packOf(this.numberWith(capped(this.dials, stops.with(i, stop))));
      if (at < 0 || seen.has(at)) continue;
      if (seen.add(at).size > MOST_PACKS / 3) break;
      if (this.files.has(prefix + at)) continue;
      if (spent + packs[at].bytes > bytes) break;
      spent += packs[at].bytes;
      this.pack(at);
    }
    return spent;
  }
}
