// The code of this page's notebook, and the reader's edits to it, which are kept in the browser.

const notebookIn = (node) => JSON.parse(node?.dataset.notebook ?? '{"cells": []}');
const NOTEBOOK = notebookIn(document.querySelector("[data-notebook]"));
const EDITS_FORMAT = 1;
const EDITS_KEY = `gdlib edits ${location.pathname.replace(/\.html$/, "")}`; // two sites on one host have two paths

// Stored as {format, cells: [{original, text}]}. An edit goes by its cell's own code, so it survives a new cell above.
const edits = {
  read() {
    let stored;
    try {
      stored = JSON.parse(localStorage.getItem(EDITS_KEY));
    } catch {
      return { cells: [] };
    }
    if (stored?.format > EDITS_FORMAT) return { cells: [], isNewer: true };
    return { cells: Array.isArray(stored?.cells) ? stored.cells : [] };
  },

  // Returns whether it is kept. It reads afresh, since another tab may have edited another cell.
  keep(original, text) {
    const { cells, isNewer } = this.read();
    const others = cells.filter((cell) => cell.original !== original);
    const all = text === original ? others : [...others, { original, text }];
    try {
      if (!isNewer) localStorage.setItem(EDITS_KEY, JSON.stringify({ format: EDITS_FORMAT, cells: all }));
      return !isNewer;
    } catch {
      return false;
    }
  },
};
