// Saves one notebook soon after each change, and never over work that it has not seen.
import { NewerFormat } from "./drive.js";
import { work } from "./notebooks.js";

const SAVE_AFTER = 800; // milliseconds from the first unsaved change

export class Keeper {
  state = "saved"; // or "untouched", "saving", or a failure: "full", "refused", "newer"
  original = null; // the site's notebook at this path

  // `tell.state()` is called when the state changes, and `tell.otherTab(copy)` when another tab has written here.
  constructor(context, drive, base, tell) {
    Object.assign(this, { context, drive, base, tell, queue: Promise.resolve() });
    this.seen = work(this.notebook); // what this tab last read from the storage, or wrote to it
    this.ready = this.queue = this.readOriginal();
    context.save = () => this.save(); // Lab's own would offer to overwrite the other tab's work
    context.model.contentChanged.connect(() => this.changed());
    context.pathChanged.connect(() => (this.original = null));
    document.addEventListener("visibilitychange", () => this.save());
    addEventListener("focus", () => this.save());
    addEventListener("beforeunload", (event) => {
      if (!this.atRisk) return;
      this.save();
      event.preventDefault();
    });
  }

  get notebook() {
    return this.context.model.toJSON();
  }

  get failed() {
    return ["full", "refused", "newer"].includes(this.state);
  }

  get atRisk() {
    const now = work(this.notebook);
    if (now === this.downloaded || this.isOriginal(now)) return false;
    return now !== this.seen || Boolean(this.drive.trouble);
  }

  isOriginal(written) {
    return Boolean(this.original) && written === work(this.original);
  }

  async readOriginal() {
    const { path } = this.context;
    const kept = await this.drive.kept(path).catch(() => null);
    try {
      if (await this.drive.isPublished(path)) {
        const address = new URL(`files/${path.split("/").map(encodeURIComponent).join("/")}`, this.base);
        this.original = await (await fetch(address, { cache: "no-cache" })).json();
      }
    } catch {
      this.original = kept ? null : this.notebook; // offline: a correction can wait for the next visit
    }
    const cameFromAnOldCache = !kept && this.original && work(this.notebook) === this.seen && !this.isOriginal(this.seen);
    if (cameFromAnOldCache) this.show(this.original);
    this.become(kept ? "saved" : "untouched");
  }

  show(notebook) {
    this.context.model.fromJSON(structuredClone(notebook));
    this.seen = work(this.notebook);
  }

  become(state) {
    this.state = this.drive.trouble || state;
    this.tell.state();
  }

  changed() {
    this.timer ??= setTimeout(() => this.save(), SAVE_AFTER);
    if (!this.failed && this.state !== "saving" && (this.state === "saved" || work(this.notebook) !== this.seen)) this.become("saving");
  }

  // It never rejects: the state says how it went.
  save() {
    clearTimeout(this.timer);
    this.timer = undefined;
    const write = () => this.write();
    const alone = () => navigator.locks?.request(`gdlib ${this.base}`, write).catch(write) ?? write();
    return (this.queue = this.queue.then(alone));
  }

  async write() {
    try {
      const { path } = this.context;
      const kept = await this.drive.kept(path);
      const notebook = this.notebook;
      const mine = work(notebook);
      if (kept && ![this.seen, mine].includes(work(kept))) {
        if (mine === this.seen) {
          this.show(kept);
          this.tell.otherTab();
          return this.become("saved");
        }
        this.tell.otherTab(await this.keepCopy(kept, "other tab"));
      }
      // With nothing of the student's in it, the site's own notebook serves, and its corrections arrive by themselves.
      const untouched = !kept && this.isOriginal(mine);
      if (!untouched) await this.put(path, notebook);
      this.seen = mine;
      this.context.model.dirty = false;
      this.become(this.timer && work(this.notebook) !== mine ? "saving" : untouched ? "untouched" : "saved");
    } catch (error) {
      this.become(error instanceof NewerFormat ? "newer" : /quota/i.test(error?.name) ? "full" : "refused");
    }
  }

  put(path, content) {
    return this.drive.save(path, { type: "notebook", format: "json", content });
  }

  // The paths of this notebook's copies: "hw2 (why).ipynb", "hw2 (why 2).ipynb" and so on.
  copyPath(why, number) {
    return this.context.path.replace(/( \([^/]*\))?\.ipynb$/, ` (${why}${number > 1 ? ` ${number}` : ""}).ipynb`);
  }

  async copies(why) {
    const found = [];
    for (let number = 1; ; number++) {
      const path = this.copyPath(why, number);
      const notebook = await this.drive.kept(path);
      if (!notebook) return { found, free: path };
      found.push({ path, notebook });
    }
  }

  async keepCopy(notebook, why) {
    const { free } = await this.copies(why);
    await this.put(free, notebook);
    return free;
  }
}
