// Whatever is too wide for the page says that it scrolls, and can be reached by the keyboard. Nothing else does.

const MAY_SCROLL = "div.math, .table-wrapper, .highlight pre, .gd-picture";

function isTooWide(node) {
  if (!node.matches("span.math")) return node.scrollWidth > node.clientWidth + 1;
  const line = node.closest("p, li, dd, summary, .gd-formula");
  if (!line || node.closest("table") || !node.querySelector("svg")) return false;
  return (node.matches(".gd-scrolls") ? node.scrollWidth : node.offsetWidth) > line.clientWidth + 1;
}

function markWhatScrolls() {
  const nodes = [...document.querySelectorAll(`article :is(${MAY_SCROLL}, span.math)`)];
  const changed = nodes.filter((node) => isTooWide(node) !== node.classList.contains("gd-scrolls"));
  for (const node of changed) {
    const scrolls = node.classList.toggle("gd-scrolls");
    Object.assign(node, { role: scrolls ? "group" : null, ariaLabel: scrolls ? "Scrolls sideways" : null });
    if (scrolls) node.tabIndex = 0;
    else node.removeAttribute("tabindex");
    node.onscroll = () => node.classList.toggle("gd-at-end", node.scrollLeft + node.clientWidth > node.scrollWidth - 2);
  }
}

// The article's size changes when the window's does, when a fold opens, and when its formulas are typeset.
new ResizeObserver(() => requestAnimationFrame(markWhatScrolls)).observe(document.querySelector("article"));
window.MathJax?.startup?.promise?.then(markWhatScrolls);
