// A text box for a few lines of Python: it grows, keeps the indentation, and runs on Shift+Enter.

const INDENT = "    ";

function buildEditor(parent, { text, label, run, changed }) {
  const box = element("textarea", "gd-editor", parent, { value: text, ariaLabel: label, spellcheck: false, wrap: "off" });
  for (const name of ["autocapitalize", "autocorrect", "autocomplete"]) box.setAttribute(name, "off");
  const fit = () => (box.rows = box.value.split("\n").length + 1);
  // Unlike setting the value, this can be undone.
  const insert = (words) => document.execCommand(words ? "insertText" : "delete", false, words);
  let tabLeaves = false;

  function shiftLines(outwards) {
    const start = box.value.lastIndexOf("\n", box.selectionStart - 1) + 1;
    const isOneSpot = box.selectionStart === box.selectionEnd;
    if (isOneSpot && !outwards) return insert(INDENT);
    const before = box.value.slice(start, box.selectionEnd);
    const after = outwards ? before.replace(/^ {1,4}/gm, "") : before.replace(/^(?=.)/gm, INDENT);
    if (after === before) return;
    box.selectionStart = start;
    insert(after);
    if (!isOneSpot) box.selectionStart = start;
  }

  box.onkeydown = (event) => {
    const leaves = tabLeaves;
    tabLeaves = event.key === "Escape" || (leaves && event.key === "Shift");
    if (event.isComposing || !["Enter", "Tab"].includes(event.key) || (event.key === "Tab" && leaves)) return;
    event.preventDefault();
    if (event.key === "Tab") return shiftLines(event.shiftKey);
    if (event.shiftKey || event.ctrlKey || event.metaKey) return run();
    const line = box.value.slice(0, box.selectionStart).split("\n").at(-1);
    insert(`\n${line.match(/^ */)[0]}${/:\s*$/.test(line) ? INDENT : ""}`);
  };
  box.onfocus = () => (tabLeaves = true); // so that Tab passes through a box that is not being typed in
  box.onpointerup = () => (tabLeaves = false);
  box.oninput = () => {
    fit();
    changed();
  };
  fit();
  return box;
}
