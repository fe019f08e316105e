// In the kernel's worker: the other half of files.js.

const ROOT = "/drive";

// Returns a function that sends back whatever Python has written since it was last called.
export function mirrorDrive({ FS }) {
  const known = new Map();
  const stamp = (path) => {
    const { mtime, size } = FS.stat(path);
    return `${Number(mtime)} ${size}`;
  };
  let entered = false;
  FS.mkdirTree(ROOT);
  addEventListener("message", ({ data }) => {
    if (!data?.gdFiles) return;
    for (const { path, bytes } of data.gdFiles) {
      const full = `${ROOT}/${path}`;
      FS.mkdirTree(bytes ? full.slice(0, full.lastIndexOf("/")) : full);
      if (!bytes) continue;
      FS.writeFile(full, bytes);
      known.set(full, stamp(full));
    }
    if (entered) return;
    entered = true;
    FS.mkdirTree(`${ROOT}/${data.folder}`);
    FS.chdir(`${ROOT}/${data.folder}`);
  });

  function* written(folder) {
    for (const name of FS.readdir(folder).filter((name) => !name.startsWith(".") && name !== "__pycache__")) {
      const full = `${folder}/${name}`;
      const { mode } = FS.lstat(full);
      if (FS.isDir(mode)) yield* written(full);
      if (!FS.isFile(mode) || known.get(full) === stamp(full)) continue;
      known.set(full, stamp(full));
      yield { path: full.slice(ROOT.length + 1), bytes: FS.readFile(full) };
    }
  }
  return () => postMessage({ gdWritten: [...written(ROOT)] });
}
