// Python's view of the drive. Every file but the notebooks is copied in before a cell runs, and what it writes is copied out.

const isShared = (path) => !path.endsWith(".ipynb");

function bytesOf({ format, content }) {
  if (format === "base64") return Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0));
  return new TextEncoder().encode(format === "json" ? JSON.stringify(content) : content);
}

function modelOf(bytes) {
  try {
    return { type: "file", format: "text", content: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes) };
  } catch {
    return { type: "file", format: "base64", content: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")) };
  }
}

export class Files {
  changes = 0;

  constructor(drive, base) {
    this.drive = drive;
    const tabs = new BroadcastChannel(`gdlib files ${base}`); // uploads happen in the tab with the list of files
    tabs.onmessage = () => this.changes++;
    drive.fileChanged.connect((_, { newValue, oldValue }) => {
      if (!isShared((newValue ?? oldValue).path)) return;
      this.changes++;
      tabs.postMessage("changed");
    });
  }

  async list(path = "") {
    const { content } = await this.drive.get(path, { content: true });
    const within = await Promise.all(content.filter(({ type }) => type === "directory").map((folder) => this.list(folder.path)));
    return [...content.filter((entry) => isShared(entry.path)), ...within.flat()];
  }

  async keep({ path, bytes }) {
    if (!isShared(path)) return; // only the keeper writes notebooks
    const folders = path.split("/").slice(0, -1).map((_, at, parts) => parts.slice(0, at + 1).join("/"));
    for (const folder of folders) await this.drive.get(folder).catch(() => this.drive.save(folder, { type: "directory", format: "json" }));
    await this.drive.save(path, modelOf(bytes));
  }

  // Returns a function that brings a kernel's worker up to date. Its other half is in disk.js.
  shareWith(worker, folder) {
    const sent = new Map();
    let [known, writing] = [-1, Promise.resolve()];
    worker.addEventListener("message", ({ data }) => {
      for (const file of data?.gdWritten ?? []) writing = writing.then(() => this.keep(file)).catch(console.warn);
    });
    const read = async ({ path, type, last_modified: when }) => {
      if (sent.get(path) === when) return [];
      const bytes = type === "directory" ? null : bytesOf(await this.drive.get(path, { content: true }));
      return [{ path, bytes, when }];
    };
    const news = async () => {
      await writing;
      const { changes } = this;
      if (known === changes) return [];
      const files = (await Promise.all((await this.list()).map(read))).flat();
      for (const { path, when } of files) sent.set(path, when);
      known = changes;
      return files;
    };
    // A cell that needs no file must still run offline. One that does will say which it misses.
    const gather = () => news().catch((error) => (console.warn(error), []));
    let early = gather(); // while Python starts
    return async () => {
      const first = (await early) ?? [];
      early = null;
      worker.postMessage({ gdFiles: [...first, ...(await gather())], folder });
    };
  }
}
