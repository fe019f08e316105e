// A setting that the prose names in bold can be pressed there.

const settingsIn = (node) => [...node.querySelectorAll(".gd-setting")];

// The nearest figure above that has such a setting, or else the nearest below.
function figureNamedBy(words, figures) {
  const having = figures.filter((figure) => settingsIn(figure).some((button) => button.textContent === words.textContent));
  return having.findLast((figure) => figure.compareDocumentPosition(words) & Node.DOCUMENT_POSITION_FOLLOWING) ?? having[0];
}

function isInSight(node) {
  const { top, bottom, height } = node.getBoundingClientRect();
  return Math.min(bottom, innerHeight) - Math.max(top, 0) > 0.95 * Math.min(height, innerHeight);
}

function offerWayBack(figure, link) {
  document.querySelector(".gd-back")?.remove();
  const back = element("button", "gd-back", figure, { type: "button", textContent: "Back to the text" });
  back.onclick = () => {
    link.scrollIntoView({ block: "center" });
    link.focus({ preventScroll: true });
    back.remove();
  };
  back.focus({ preventScroll: true });
  let hasArrived = false;
  new IntersectionObserver(([{ isIntersecting }], watcher) => {
    hasArrived ||= isIntersecting;
    if (isIntersecting || !hasArrived) return;
    watcher.disconnect(); // the reader has moved on
    back.remove();
  }).observe(figure);
}

function press(link, recorded) {
  // If the reader has run the figure's cell, their own figure stands in its place.
  const candidates = settingsIn(recorded.closest(".cell") ?? recorded).filter((button) => button.textContent === link.textContent);
  const button = candidates.find((each) => each.offsetParent);
  const figure = button?.closest(".gd-figure");
  if (!button) return recorded.closest(".cell")?.scrollIntoView();
  button.click();
  if (isInSight(figure.querySelector(".gd-stage"))) return;
  const fits = figure.offsetHeight <= innerHeight;
  (fits ? figure : figure.querySelector(".gd-stage")).scrollIntoView({ block: fits ? "nearest" : "start" });
  offerWayBack(figure, link);
}

function linkSettings(figures) {
  for (const words of document.querySelectorAll("article strong")) {
    const figure = figureNamedBy(words, figures);
    if (!figure || words.closest("a, summary")) continue;
    const link = Object.assign(document.createElement("button"), { type: "button", className: "gd-named", title: "Show this in the figure" });
    link.append(...words.childNodes);
    link.onclick = () => press(link, figure);
    words.append(link);
  }
}
