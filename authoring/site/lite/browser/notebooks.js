// Questions about notebooks, as JSON.

const text = (cell) => [cell.source].flat().join("");
const marking = (cell) => cell.metadata?.nbgrader ?? {};
const isCell = (cell) => ["code", "markdown", "raw"].includes(cell?.cell_type) && [cell.source].flat().every((line) => typeof line === "string");
const isAdded = (cell) => !marking(cell).grade_id && !/^[0-9a-f]{12}$/.test(cell.id); // the course's ids have this form

export const isNotebook = (value) => value?.nbformat === 4 && Array.isArray(value.cells) && value.cells.length > 0 && value.cells.every(isCell);
export const edition = (notebook) => notebook.metadata?.gdlib?.cells;
export const title = (notebook) => notebook.cells.map((cell) => cell.cell_type === "markdown" && /^# (.+)/.exec(text(cell))?.[1]).find(Boolean);
export const homework = (notebook) => notebook.cells.map((cell) => /^(.+)_setup$/.exec(marking(cell).grade_id)?.[1]).find(Boolean);

// What a person wrote, as a text to compare. Running a notebook does not change it, though that may add an empty cell.
export function work(notebook) {
  const cells = notebook.cells.map((cell) => [cell.cell_type, text(cell), Object.entries(cell.attachments ?? {})]);
  return JSON.stringify(cells.filter(([, source, attachments]) => source || attachments.length));
}

export function areTheSame(one, other) {
  if (homework(one) || homework(other)) return homework(one) === homework(other);
  return [edition, title].some((mark) => mark(one) && mark(one) === mark(other));
}

// A file from elsewhere must not say for itself that its outputs may run scripts.
export const untrusted = (notebook) => ({
  ...notebook,
  metadata: notebook.metadata ?? {},
  cells: notebook.cells.map((cell) => ({ ...cell, metadata: { ...cell.metadata, trusted: false } })),
});

// The corrected notebook, with the student's answers and the cells that they added.
export function withAnswers(corrected, theirs) {
  const cells = structuredClone(corrected.cells);
  const key = (cell) => marking(cell).grade_id ?? cell.id;
  let last = 0;
  for (const cell of theirs.cells) {
    const at = cells.findIndex((other) => key(other) === key(cell));
    if (at >= 0) last = at;
    else if (isAdded(cell)) cells.splice(++last, 0, cell);
    if (at >= 0 && marking(cells[at]).solution) {
      Object.assign(cells[at], { source: cell.source }, cell.attachments && { attachments: cell.attachments });
    }
  }
  return { ...corrected, cells };
}
