// On the search page, after Sphinx's own script: lessons come first, and an excerpt's formulas are typeset.

const EXCERPT = 260; // letters

Scorer.score = ([page, , , , score]) => score + (/^notebooks\/(?!homework|data)/.test(page) ? 100 : page === "api" ? 0 : 50);

Search.makeSearchSummary = (html, words, anchor) => {
  const page = new DOMParser().parseFromString(html, "text/html");
  const part = (anchor && page.getElementById(anchor.slice(1))) || page.querySelector("article");
  const paragraphs = [...part.querySelectorAll("p")].filter((each) => !each.closest(".gd-figure, .gd-aside, .no-search"));
  const hasAWord = (node) => [...words].some((word) => node.textContent.toLowerCase().includes(word));
  const pieces = [...(paragraphs.find(hasAWord) ?? paragraphs[0] ?? page.createElement("p")).childNodes];
  const summary = Object.assign(document.createElement("p"), { className: "context" });
  const first = Math.max(0, pieces.findIndex(hasAWord) - 4);
  if (first) summary.append("… ");
  for (const piece of pieces.slice(first)) {
    if (summary.textContent.length > EXCERPT) {
      summary.append(" …");
      break;
    }
    summary.append(piece.matches?.(".math") ? piece : piece.textContent.replace(/\\[()]/g, ""));
  }
  MathJax.startup.promise.then(() => MathJax.typesetPromise([summary]));
  return summary;
};
