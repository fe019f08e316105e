// What a student is told about their work, and what they can do with it.
import { Bar } from "./bar.js";
import { Keeper } from "./keeper.js";
import { areTheSame, edition, homework, isNotebook, title, untrusted, withAnswers, work } from "./notebooks.js";

const HERE_ONLY = "Your work is kept in this browser only, and is sent nowhere. Download it to keep it safe.";
const RESCUE = "Download your work before you close this tab, or it will be lost.";
const STATES = {
  untouched: ["No changes yet.", "Your work will save itself, in this browser only. Download it to keep it safe."],
  saving: ["Saving…", HERE_ONLY],
  saved: ["Saved.", HERE_ONLY],
  full: ["NOT SAVED: this browser's storage is full.", RESCUE],
  refused: ["NOT SAVED: this browser refuses to store anything for this site.", RESCUE],
  newer: [
    "NOT SAVED: the work in this browser was kept by a newer version of this site.",
    "It is left untouched. Download anything that you do here, and reload the page to get the newer version.",
  ],
};
const STOPPED = "Stopped. In a browser that means restarting Python, so its variables are gone. What you typed is safe: mend the cell, and run the notebook again from the top.";
const STARTING = "Python is starting. The first visit downloads about 40\u00a0MB; you can read and type meanwhile.";
const NO_PYTHON = "Python could not start, because its download broke off or this browser cannot run it. You can still type, save and download. Check your connection, and try again.";
const SLOW = "Python is taking a long time to start. If your connection has dropped, try again.";
const SLOW_AFTER = 90_000; // milliseconds

const fileName = (path) => path.split("/").at(-1);

function hand(notebook, name) {
  const href = URL.createObjectURL(new Blob([`${JSON.stringify(notebook, null, 1)}\n`], { type: "application/x-ipynb+json" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export class Desk {
  constructor(panel, drive, base, Widget) {
    Object.assign(this, { panel, drive, base });
    this.ready = panel.context.ready.then(() => {
      const isHomework = homework(panel.model.toJSON());
      this.bar = new Bar(panel, Widget, {
        label: isHomework ? "Download to hand in" : "Download",
        download: () => this.download(),
        carryOn: (file) => this.carryOn(file),
        files: `${base}tree/index.html`,
      });
      this.keeper = new Keeper(panel.context, drive, base, {
        state: () => this.bar.status(this.keeper.state, STATES[this.keeper.state], this.keeper.failed),
        otherTab: (copy) => this.otherTab(copy),
      });
      this.keeper.ready.then(() => this.offerCorrection());
    });
  }

  linkTo(path) {
    return [`Open ${fileName(path)}`, `${this.base}notebooks/index.html?path=${encodeURIComponent(path)}`];
  }

  // From the editor and not from the storage, so it has the last keystroke, and works when saving does not.
  download() {
    const { notebook, original } = this.keeper;
    const set = homework(notebook);
    const name = set ? `${set}.ipynb` : fileName(this.panel.context.path);
    // Ordinary Jupyter has no kernel by JupyterLite's name.
    const kernelspec = original?.metadata.kernelspec ?? { name: "python3", display_name: "Python 3", language: "python" };
    hand({ ...notebook, metadata: { ...notebook.metadata, kernelspec } }, name);
    this.keeper.downloaded = work(notebook);
    const next = set ? " Nothing has been sent: submit that file as your instructor asked." : "";
    this.bar.notice("file", `Look for ${name} in your downloads.${next}`);
  }

  async carryOn(file) {
    const { keeper, bar } = this;
    const refuse = (why) => bar.notice("file", `${file.name} ${why} Nothing was changed.`, { alarming: true });
    const theirs = await file.text().then(JSON.parse).catch(() => null);
    if (!isNotebook(theirs)) return refuse("is not a notebook, or is damaged.");
    const mine = keeper.original ?? keeper.notebook;
    if (!areTheSame(theirs, mine)) {
      return refuse(`is ${title(theirs) ? `“${title(theirs)}”` : "another notebook"}, and this is “${title(mine) ?? fileName(this.panel.context.path)}”.`);
    }
    await keeper.save();
    const before = keeper.notebook;
    let [aside, link] = [""];
    if (work(before) !== work(theirs) && !keeper.isOriginal(work(before))) {
      const copy = keeper.failed ? null : await keeper.keepCopy(before, "earlier").catch(() => null);
      const name = fileName(copy ?? keeper.copyPath("earlier", 1));
      if (copy) link = this.linkTo(copy);
      else hand(before, name);
      aside = ` What was here before is ${copy ? "kept" : "in your downloads,"} as ${name}.`;
    }
    this.panel.model.fromJSON(untrusted(theirs));
    await keeper.save();
    bar.notice("file", `You are now working on what was in ${file.name}. Run the notebook again from the top.${aside}`, { link });
    await this.offerCorrection();
  }

  otherTab(copy) {
    const text = copy
      ? `This notebook was also changed in another tab. That tab's version is kept as ${fileName(copy)}. Work in one tab only.`
      : "This notebook was changed in another tab, and now shows those changes. Work in one tab only.";
    this.bar.notice("tabs", text, copy ? { link: this.linkTo(copy), alarming: true } : {});
  }

  async offerCorrection() {
    const { keeper, bar } = this;
    const { original } = keeper;
    bar.clear("correction");
    if (!original || edition(original) === edition(keeper.notebook)) return;
    const carryOnThere = (path) => bar.notice("correction", `This is your copy from before a correction. Carry on in ${fileName(path)}, and download from there.`, { link: this.linkTo(path) });
    const { found } = await keeper.copies("corrected");
    const begun = found.findLast(({ notebook }) => edition(notebook) === edition(original));
    if (begun) return carryOnThere(begun.path);
    const make = async () => {
      // After an earlier correction, the latest answers are in that one's copy.
      const corrected = withAnswers(original, found.at(-1)?.notebook ?? keeper.notebook);
      const path = keeper.failed ? null : await keeper.keepCopy(corrected, "corrected").catch(() => null);
      if (path) {
        carryOnThere(path);
        return open(this.linkTo(path)[1]);
      }
      const name = fileName(keeper.copyPath("corrected", 1));
      hand(corrected, name);
      bar.notice("correction", `This browser cannot keep another notebook, so the corrected one is in your downloads, as ${name}.`);
    };
    const source = found.length ? ` from ${fileName(found.at(-1).path)}` : "";
    const carried = `${homework(original) ? "your answers and " : ""}any cells that you added${source}`;
    bar.notice("correction", `This notebook has been corrected since you began. The new one opens as a copy, with ${carried}. This one stays as it is.`, {
      action: ["Open the corrected notebook", make],
    });
  }

  async pythonStarts(kernel) {
    const again = ["Try again", () => this.panel.sessionContext.restartKernel().catch(() => {})];
    const outcome = kernel.ready.then(() => true, (reason) => void console.warn(reason));
    await this.ready;
    this.panel.removeClass("gd-no-python");
    this.bar.notice("python", this.started ? "Python is starting again." : STARTING, { lasting: true });
    const slow = setTimeout(() => kernel.isDisposed || this.bar.notice("python", SLOW, { action: again, lasting: true }), SLOW_AFTER);
    const started = await outcome;
    clearTimeout(slow);
    if (kernel.isDisposed) return;
    this.started ||= started;
    if (started) return this.bar.clear("python");
    this.panel.addClass("gd-no-python");
    this.bar.notice("python", NO_PYTHON, { action: again, alarming: true, lasting: true });
  }

  async stop() {
    const { sessionContext } = this.panel;
    if (sessionContext.session?.kernel?.status === "idle") return;
    this.bar.notice("stop", STOPPED);
    await sessionContext.restartKernel();
  }
}
