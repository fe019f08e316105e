// Says why when JupyterLite itself cannot open, where there would be a blank page or a spinner for ever.
(() => {
  const FROM_A_FILE =
    "Python cannot run in a page that was opened from a file. Open the course's web link instead. " +
    "If you built this site, run: python run.py serve";
  const BROKEN = "The notebook could not be opened, because part of it did not download. Check your connection, and reload this page. Work that you saved is safe.";
  const SLOW = "This is taking a long time. If nothing appears, check your connection, and reload this page. Work that you saved is safe.";
  let open = false;

  function say(text, lasting = true) {
    if (open) return;
    if (!document.body) return addEventListener("DOMContentLoaded", () => say(text, lasting));
    if (document.querySelector(".gd-cannot-open.gd-lasting")) return;
    document.querySelector(".gd-cannot-open")?.remove();
    const note = Object.assign(document.createElement("p"), { className: "gd-cannot-open", role: "alert", textContent: text });
    note.classList.toggle("gd-lasting", lasting);
    note.style = "position: fixed; inset: 0; z-index: 99999; margin: 0; padding: 20vh max(24px, 50vw - 18em); background: white; color: #222; font: 18px/1.5 system-ui, sans-serif";
    document.body.append(note);
  }

  if (location.protocol === "file:") return say(FROM_A_FILE);
  // A link from one notebook to another leads to the list of files, which would load whole before passing it on.
  if (/\/tree\/(index\.html)?$/.test(location.pathname) && new URLSearchParams(location.search).get("path")?.endsWith(".ipynb")) {
    return location.replace(`../notebooks/index.html${location.search}${location.hash}`);
  }
  const isDownload = (reason) => /ChunkLoad|Loading chunk|dynamically imported|module script|fetch|NetworkError/i.test(`${reason?.name} ${reason?.message}`);
  addEventListener("error", ({ target }) => target instanceof HTMLScriptElement && say(BROKEN), true);
  addEventListener("unhandledrejection", ({ reason }) => isDownload(reason) && say(BROKEN));
  addEventListener("gd-broken", () => say(BROKEN));
  addEventListener("gd-open", () => {
    open = true;
    document.querySelector(".gd-cannot-open:not(.gd-lasting)")?.remove();
  });
  setTimeout(say, 60_000, SLOW, false);
})();
