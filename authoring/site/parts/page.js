// Starts the page's figures, and looks after its list of contents and its printing.

async function start(figure) {
  const { frames, cell, place } = figure.dataset;
  const { folder, cells: code } = figure.closest("[data-notebook]") ? notebookIn(figure.closest("[data-notebook]")) : NOTEBOOK;
  const request = { folder, cells: code.slice(0, Number(cell) + 1), edited: [], place: Number(place) };
  if (figure.matches(".gd-live")) figure.querySelector(".gd-still-note").textContent = "This is a still picture. Its controls are loading…";
  try {
    new Player(figure, await Reel.open(frames), request);
  } catch {
    fail(figure, () => start(figure));
  }
}

const linkedFigure = () => slides.all.find((figure) => encodeURI(`#${figure.id}`) === location.hash.split("?")[0]);

if (KIND_OF_PAGE === "embed") {
  const figure = linkedFigure() ?? (location.hash ? null : slides.all[0]);
  for (const other of slides.all.filter((each) => each !== figure)) other.remove();
  if (figure) slides.show(figure);
  else element("p", "gd-error", document.querySelector("article"), { role: "alert", textContent: "This lesson has no figure of that name." });
  addEventListener("hashchange", () => linkedFigure() || location.reload());
} else if (KIND_OF_PAGE === "lecture") {
  slides.show(linkedFigure() ?? slides.all[0]);
}
const figures = [...document.querySelectorAll(".gd-figure[data-frames]")];
Promise.all(figures.map(start)).then(() => linkSettings(figures));

const contents = document.getElementById("gd-contents");
contents?.addEventListener("toggle", () => contents.querySelector("[aria-current]")?.scrollIntoView({ block: "center", behavior: "instant" }));
contents?.addEventListener("focusout", ({ relatedTarget }) => {
  const hasLeft = relatedTarget && !contents.contains(relatedTarget) && !relatedTarget.popoverTargetElement;
  if (hasLeft) contents.hidePopover(); // or it would hide what has the focus
});

// Paper cannot be unfolded, so answers and proofs are printed open. Code stays as the reader has it.
addEventListener("beforeprint", () => {
  const folded = [...document.querySelectorAll("article details:not([open], .gd-code)")];
  for (const fold of folded) fold.open = true;
  addEventListener("afterprint", () => folded.forEach((fold) => (fold.open = false)), { once: true });
});
