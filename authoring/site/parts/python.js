// The page's one Python, in a worker that starts when it is first needed. The build puts WORKER above this line.

const SITE = new URL("..", document.currentScript.src);
const DECLINED = "Python is not loaded, to save your data.";

// Why a request got no answer. `kind` is "stopped", "crashed", or "broken" if Python cannot be had.
class NoAnswer extends Error {
  constructor(kind, message) {
    super(message);
    this.kind = kind;
  }
}

function standingObstacle() {
  if (!WORKER) return "This copy of the site was built without Python.";
  if (location.protocol === "file:") return "Python cannot start in a page that was opened from a file.";
  return window.Worker && window.WebAssembly ? "" : "This browser is too old to run Python.";
}

class Python {
  constructor() {
    Object.assign(this, { pending: new Map(), count: 0, failure: "", allowed: !navigator.connection?.saveData });
    this.impossible = standingObstacle();
  }

  get obstacle() {
    return this.impossible || this.failure;
  }

  get isRunning() {
    return Boolean(this.worker);
  }

  // Ahead of need, so never at the cost of a question.
  async prepare(request, expected) {
    if (this.obstacle || !this.allowed) return false;
    return this.ask(request, expected, {}).then((answer) => !answer.reply.error, () => false);
  }

  // `listener` may have progress, begun() and outputs(list). `expected` are packages that will surely be needed.
  async ask(request, expected, listener) {
    if (this.impossible) throw new NoAnswer("broken", this.impossible);
    this.allowed ||= await listener.progress.consent();
    this.failure = this.allowed ? "" : DECLINED;
    if (this.failure) throw new NoAnswer("broken", this.failure);
    this.worker ??= this.startWorker();
    const id = ++this.count;
    if (this.pending.size || !this.hasAnswered) listener.progress?.say(this.pending.size ? this.status : "");
    this.worker.postMessage({ id, request, expected });
    return new Promise((resolve, reject) => this.pending.set(id, { resolve, reject, listener }));
  }

  startWorker() {
    const worker = new Worker(new URL(WORKER, SITE), { type: "module" });
    worker.onmessage = ({ data }) => this.receive(data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.end("broken", "Python could not be loaded. Check your connection; if that is not the cause, reload the page.");
    };
    return worker;
  }

  receive({ id, status, begun, outputs, broken, crashed, ...answer }) {
    const request = this.pending.get(id);
    if (status) this.tellAll(status);
    else if (broken) this.end("broken", `Python could not be loaded. ${broken}`);
    else if (crashed) this.end("crashed", "Python stopped, most likely for want of memory or from a recursion too deep.", request?.listener);
    else if (outputs) request?.listener.outputs?.(outputs);
    else if (begun) {
      this.tellAll("Waiting for other code on this page…");
      request?.listener.begun?.();
    } else if (request) {
      this.pending.delete(id);
      this.hasAnswered = true;
      request.resolve(answer);
    }
  }

  tellAll(status) {
    this.status = status;
    for (const { listener } of this.pending.values()) listener.progress?.say(status);
  }

  // A static host cannot send the headers that would let Python be interrupted, so the worker is ended.
  end(kind, message, culprit) {
    this.worker?.terminate();
    this.worker = this.hasAnswered = null;
    if (kind === "broken") this.failure = message;
    for (const { reject, listener } of this.pending.values()) {
      const isOwn = Boolean(listener.progress) && listener.progress === culprit?.progress;
      reject(Object.assign(new NoAnswer(kind, message), { isOwn }));
    }
    this.pending.clear();
  }
}

const python = new Python();

// A line that says what Python is doing, with a button to stop it, or asks before fetching it.
class Progress {
  constructor(parent, stop) {
    this.node = element("div", "gd-progress", parent, { hidden: true });
    this.words = element("span", "", this.node, { role: "status" });
    this.buttons = element("span", "gd-progress-buttons", this.node);
    this.stop = Object.assign(document.createElement("button"), { type: "button", textContent: "Stop", onclick: stop });
  }

  say(text) {
    this.words.textContent = text || "Starting Python…";
    if (!this.stop.isConnected) this.buttons.replaceChildren(this.stop);
    this.node.hidden = false;
  }

  hide() {
    this.node.hidden = true;
  }

  consent() {
    this.words.textContent = "This needs Python, which is a download of 20 to 40 MB, once. Your browser asks to save data.";
    this.buttons.replaceChildren();
    this.node.hidden = false;
    return new Promise((resolve) => {
      element("button", "", this.buttons, { type: "button", textContent: "Load Python", onclick: () => resolve(true) });
      element("button", "", this.buttons, { type: "button", textContent: "Not now", onclick: () => resolve(false) });
    });
  }
}
