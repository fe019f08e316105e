// Every code cell of a lesson can be edited, run and reset. Its new output takes the place of the recorded one.

const KEYS = "Shift+Enter runs it. Escape and then Tab leaves the box.";
const NOT_KEPT = "This browser will not keep your edit, so copy it before you leave.";
const QUEUED = "Your new code will run when this run ends.";
const cells = [];

class CodeCell {
  constructor(node, number) {
    Object.assign(this, { node, number, original: NOTEBOOK.cells[number], recorded: node.querySelector(".cell_output") });
    this.input = node.querySelector(".cell_input");
    this.listing = this.input.firstElementChild;
    const row = element("div", "gd-cell-tools", this.input);
    const button = (textContent, onclick) => element("button", "", row, { type: "button", textContent, onclick });
    this.runButton = button("Run", () => this.run());
    this.editButton = button("Edit", () => this.edit().focus());
    this.resetButton = Object.assign(button("Reset", () => this.reset()), { hidden: true });
    this.hint = element("span", "gd-hint", row, { role: "status" });
    this.listing.ondblclick = () => this.edit().focus();

    const below = element("div", "gd-result", node);
    if (this.recorded) this.recorded.before(below);
    this.note = element("p", "gd-stale", below, { hidden: true });
    element("span", "", this.note, { textContent: "The output below is from before your changes to the code. " });
    element("button", "", this.note, { type: "button", textContent: "Bring it up to date", onclick: () => this.run() });
    const progress = new Progress(below, () => python.end("stopped", "Stopped.", this.listener));
    this.output = element("div", "gd-output", below, { ariaLive: "polite" });
    this.listener = {
      progress,
      begun: () => {
        progress.say("Running…");
        this.clear(); // it begins again if it needed another package
      },
      outputs: (outputs) => outputs.forEach((output) => this.add(output)),
    };
    this.ranWith = NOTEBOOK.cells.slice(0, number + 1);
  }

  get text() {
    return this.editor?.value ?? this.original;
  }

  get request() {
    const texts = NOTEBOOK.cells.slice(0, this.number + 1).map((original, i) => cells[i]?.text ?? original);
    return { folder: NOTEBOOK.folder, cells: texts, edited: [...texts.keys()].filter((i) => texts[i] !== NOTEBOOK.cells[i]) };
  }

  get packages() {
    return this.text.includes("gd.live") ? ["matplotlib"] : [];
  }

  unfold() {
    this.input.closest("details")?.setAttribute("open", "");
  }

  edit(text = this.original, unasked = false) {
    const changed = () => {
      this.hint.textContent = edits.keep(this.original, this.text) ? KEYS : NOT_KEPT;
      markStale();
    };
    this.editor ??= buildEditor(this.input, { text, label: "Python code", run: () => this.run(), changed });
    this.listing.before(this.editor);
    this.listing.hidden = this.editButton.hidden = true;
    this.resetButton.hidden = false;
    this.hint.textContent = unasked ? "This is your edit, from an earlier visit." : KEYS;
    if (unasked) this.unfold(); // or an old edit would change results from out of sight
    else python.prepare(null, this.packages);
    return this.editor;
  }

  reset() {
    if (this.node.ariaBusy === "true") python.end("stopped", "", this.listener);
    const discarded = this.text;
    this.editor?.remove();
    this.editor = null;
    edits.keep(this.original, this.original);
    this.output.replaceChildren();
    if (this.recorded) this.recorded.hidden = false;
    this.listing.hidden = this.editButton.hidden = false;
    this.resetButton.hidden = true;
    this.ranWith = NOTEBOOK.cells.slice(0, this.number + 1);
    this.hint.replaceChildren();
    if (discarded !== this.original) {
      const onclick = () => this.edit(discarded).dispatchEvent(new Event("input"));
      element("button", "", this.hint, { type: "button", textContent: "Undo", onclick });
    }
    this.editButton.focus();
    markStale();
  }

  clear() {
    this.output.replaceChildren();
    if (this.recorded) this.recorded.hidden = true;
    this.resetButton.hidden = false;
  }

  async run() {
    if (this.node.ariaBusy === "true") {
      this.runsAgain = String(this.request.cells) !== String(this.running.cells);
      if (this.runsAgain) this.hint.textContent = QUEUED;
      return;
    }
    const request = (this.running = this.request);
    this.node.ariaBusy = "true";
    this.note.hidden = true;
    try {
      const { reply } = await python.ask(request, this.packages, this.listener);
      this.ranWith = request.cells;
      if (reply.error) this.addError(reply);
      if (!this.output.hasChildNodes()) element("p", "gd-hint", this.output, { textContent: "It ran, and printed nothing." });
    } catch ({ kind, message }) {
      this.runsAgain = false;
      if (kind !== "broken" && !this.resetButton.hidden) this.ranWith = request.cells;
      if (kind === "broken") this.output.querySelector(".gd-error")?.remove();
      if (message) this.addError({ error: message });
      this.resetButton.hidden &&= !message;
    }
    this.listener.progress.hide();
    this.node.ariaBusy = "false";
    markStale();
    if (this.hint.textContent === QUEUED) this.hint.textContent = KEYS;
    if (this.runsAgain) {
      this.runsAgain = false;
      this.run();
    }
  }

  add({ text, formula, picture, width, sentence, figure, place }) {
    const { output } = this;
    if (text) {
      const last = output.lastElementChild;
      (last?.matches(".gd-printed") ? last : element("pre", "gd-printed mathjax_ignore", output, { tabIndex: 0 })).append(text);
    } else if (formula) {
      element("div", "math", output).append(MathJax.tex2svg(formula));
    } else if (picture) {
      const still = element("div", "gd-still", element("div", "gd-figure", output));
      element("img", "", element("div", "gd-picture", still), { src: `data:image/png;base64,${picture}`, width, alt: sentence || "The figure that your code drew" });
      element("p", "gd-caption", still, { textContent: sentence ?? "" });
    } else if (figure) {
      const node = element("div", "gd-figure gd-live", output, { ariaLive: "off" });
      new Player(node, new Reel("", figure, new Uint16Array()), { ...this.running, place });
    }
  }

  addError({ error, cell = this.number }) {
    const line = element("p", "gd-error", this.output, { role: "alert" });
    if (cell !== this.number) {
      const onclick = () => {
        cells[cell].unfold();
        cells[cell].edit().focus();
      };
      element("button", "", line, { type: "button", textContent: "Go to that cell", onclick });
    }
    line.prepend(cell === this.number ? error : `A cell above failed. ${error} `);
  }
}

// What is shown under a cell belongs to the code that it was run with.
function markStale() {
  for (const cell of cells.filter(Boolean)) {
    const hasOutput = cell.recorded || cell.output.hasChildNodes();
    const isStale = cell.request.cells.some((text, i) => text !== cell.ranWith[i]);
    cell.note.hidden = !(hasOutput && isStale) || cell.node.ariaBusy === "true";
  }
}

// An edit to code that the lesson no longer has is not thrown away.
function showOrphan({ original, text }) {
  const fold = Object.assign(document.createElement("details"), { className: "gd-result" });
  element("summary", "", fold, { textContent: "You edited a cell that has since been corrected. Here is your version." });
  element("pre", "gd-printed mathjax_ignore", fold, { textContent: text, tabIndex: 0 });
  const onclick = () => edits.keep(original, original) && fold.remove();
  element("button", "", fold, { type: "button", textContent: "Forget it", onclick });
  document.querySelector("[data-notebook]").after(fold);
}

for (const node of document.querySelectorAll(".cell[class*=tag_gd-cell-]")) {
  const number = Number(node.className.match(/tag_gd-cell-(\d+)/)[1]);
  node.classList.add("gd-cell");
  cells[number] = new CodeCell(node, number);
}
for (const edit of cells.length ? edits.read().cells : []) {
  const cell = cells.find((each) => each?.original === edit.original);
  if (cell) cell.edit(edit.text, true);
  else showOrphan(edit);
}
markStale();
