// A bar above any notebook whose figures are stills, with one button that runs it. Nothing runs unasked.
// It is written by hand in the form that JupyterLab loads, so it needs no build: see the end of the file.
(() => {
  const STILL = "The figures below are still pictures until the notebook runs.";
  const OUT_OF_ORDER = "That cell needs the cells above it. This runs them all, and brings the figure back.";
  const STOPPED = "The figures have stopped: their kernel is gone, or busy with a cell.";
  const NO_KERNEL = "No kernel could be started. On Binder, download your work and open its link again.";
  const FAILED = "A cell failed, so the figures after it are still pictures. Mend it, and press again.";
  const RUNNING = "Running the notebook…";
  const RUN_ALL = ["notebook:run-all-cells", "notebook:restart-run-all"];
  const STYLE = `
    .gd-start { display: flex; align-items: center; gap: 12px; min-height: 46px; padding: 0 12px; box-sizing: border-box;
      background: var(--jp-layout-color1) linear-gradient(#e69f0026, #e69f0026); color: var(--jp-ui-font-color1);
      border-bottom: 1px solid var(--jp-border-color2); font-size: 14px; line-height: 1.2; }
    .gd-start button { flex: none; padding: 7px 16px; border: 0; border-radius: 4px; font: inherit; font-weight: 600;
      background: #1565c0; color: white; cursor: pointer; }
    .gd-start button:disabled { opacity: 0.5; cursor: wait; }`;

  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const codeCells = (panel) => panel.content.widgets.filter((cell) => cell.model.type === "code");
  const figureCell = (panel) => codeCells(panel).find((cell) => /^@gd\.live\b/m.test(cell.model.sharedModel.getSource()));
  const failedCell = (panel) => codeCells(panel).find((cell) => cell.model.outputs.toJSON().some((o) => o.output_type === "error"));

  async function showFirstFigure(panel) {
    const cell = failedCell(panel) ?? figureCell(panel);
    panel.content.activeCellIndex = panel.content.widgets.indexOf(cell);
    panel.content.deselectAll();
    await panel.content.scrollToItem(panel.content.activeCellIndex, "start");
    const painted = () => cell.node.querySelector(".gd-canvas[width], .jp-RenderedText[data-mime-type*=err]");
    for (let tries = 0; tries < 30 && !painted(); tries++) await pause(100);
    // From the top, and only as far down as need be, so that the question stays in sight where there is room.
    await panel.content.scrollToItem(0, "start");
    await pause(100);
    cell.node.scrollIntoView({ block: "nearest" });
    (cell.node.querySelector(".gd-live") ?? cell.node).scrollIntoView({ block: "nearest" });
  }

  class StartBar {
    constructor(panel, { Widget, NotebookActions }, services) {
      Object.assign(this, { panel, NotebookActions, services, widget: new Widget(), running: false, waiting: false });
      this.widget.addClass("gd-start");
      this.button = Object.assign(document.createElement("button"), { textContent: "▶ Make it live", onclick: () => this.start() });
      this.words = Object.assign(document.createElement("span"), { role: "status" });
      this.widget.node.append(this.button, this.words);
      panel.contentHeader.addWidget(this.widget);
      this.say(STILL);
      // Lab lays its header out by minimum heights, and on a phone the words wrap.
      new ResizeObserver(() => {
        this.widget.node.style.minHeight = `${Math.max(46, this.words.offsetHeight + 12)}px`;
        panel.contentHeader.fit();
      }).observe(this.words);

      const { sessionContext: session } = panel;
      panel.node.addEventListener("gd-live", () => this.running || this.words.textContent === FAILED || this.say(""));
      panel.node.addEventListener("gd-stopped", () => this.say(STOPPED));
      session.kernelChanged.connect((_, { oldValue }) => oldValue && this.stopped());
      session.statusChanged.connect((_, status) => /restarting|terminating|dead/.test(status) && this.stopped());
      NotebookActions.executed.connect((_, { notebook, cell, success, error }) => {
        const isLast = notebook === panel.content && cell === codeCells(panel).at(-1);
        if (isLast && success && this.words.textContent === FAILED) this.say("");
        if (notebook === panel.content && this.waiting && error?.errorName === "NameError") this.say(OUT_OF_ORDER);
      }, this.widget);
    }

    stopped() {
      this.giveUp?.(); // a run that loses its kernel has not failed, and may never end
      if (!this.waiting && !this.running) this.say(STOPPED);
    }

    say(text) {
      this.waiting = Boolean(text);
      this.words.textContent = text;
      this.widget.setHidden(!text);
    }

    async start() {
      const { content, sessionContext: session } = this.panel;
      this.running = this.button.disabled = true;
      this.say(RUNNING);
      try {
        await session.ready;
        await this.services.sessions.refreshRunning(); // Lab may not yet know that its kernel has gone
        if (!session.session?.kernel) await session.changeKernel({ name: content.model.defaultKernelName });
        const stopped = new Promise((resolve) => (this.giveUp = () => resolve(STOPPED)));
        const succeeded = await Promise.race([stopped, this.NotebookActions.runCells(content, codeCells(this.panel), session)]);
        if (succeeded === STOPPED) return this.say(STOPPED);
        this.say(succeeded ? "" : FAILED);
        await showFirstFigure(this.panel);
      } catch {
        this.say(NO_KERNEL);
      } finally {
        this.running = this.button.disabled = false;
      }
    }
  }

  function activate(app, lab) {
    document.head.append(Object.assign(document.createElement("style"), { textContent: STYLE }));
    const bars = new WeakMap();
    app.docRegistry.addWidgetExtension("Notebook", {
      createNew(panel, context) {
        context.ready.then(() => figureCell(panel) && bars.set(panel, new StartBar(panel, lab, app.serviceManager)));
      },
    });
    // Run All ends at the foot of the page. That suits homework, whose summary is there, but not the start of a lesson.
    app.commands.commandExecuted.connect(async (_, { id, result }) => {
      const panel = app.shell.currentWidget;
      if (!RUN_ALL.includes(id) || !bars.get(panel)?.waiting) return;
      if (codeCells(panel).some((cell) => cell.model.getMetadata("nbgrader"))) return;
      if (await result) showFirstFigure(panel);
    });
  }

  // JupyterLab hands each extension its own modules in `init`, and asks for the plugin with `get`.
  let shared;
  const load = async (name) => (await Object.values(shared[name])[0].get())();
  (window._JUPYTERLAB ??= {})["gdlib-start"] = {
    init: (scope) => void (shared = scope),
    async get() {
      const [{ Widget }, { NotebookActions }] = await Promise.all(["@lumino/widgets", "@jupyterlab/notebook"].map(load));
      const plugin = { id: "gdlib-start:plugin", autoStart: true, activate: (app) => activate(app, { Widget, NotebookActions }) };
      return () => ({ __esModule: true, default: plugin });
    },
  };
})();
