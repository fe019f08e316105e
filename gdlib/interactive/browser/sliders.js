// How sliders are limited, laid out and marked, the same in a notebook and on the site.

// The stops of some controls, with each slider's `at_most` obeyed.
function capped(controls, stops) {
  const result = [...stops];
  controls.forEach(({ ceilings }, i) => {
    const limit = ceilings && controls.findIndex(({ name }) => name === ceilings.by);
    if (ceilings) result[i] = Math.min(result[i], ceilings.stops[result[limit]]);
  });
  return result;
}

// Two to a row, or one if it has so many stops that a mouse could not hit them all in half the width.
function sizeSlider(node, count) {
  node.classList.add(count > 80 ? "gd-whole-row" : "gd-half-row");
}

function alignLabels(figure, labels) {
  figure.style.setProperty("--gd-label", `${0.85 * Math.max(0, ...labels.map((label) => label.length))}ch`);
}

// Names under the track, such as 1/L and 2/L. Each comes with the frame, as [text, share of the track].
function showMarks(track, marks) {
  const shown = JSON.stringify(marks);
  let row = track.querySelector(".gd-marks");
  if (row?.dataset.shown === shown) return;
  row ??= element("div", "gd-marks", track);
  row.dataset.shown = shown;
  row.replaceChildren();
  const inOrder = [...marks].sort((a, b) => a[1] - b[1]);
  const near = (a, b) => a && b && b[1] - a[1] < 0.014 * (a[0].length + b[0].length) + 0.02;
  inOrder.forEach((mark, i) => {
    const node = element("span", "gd-mark", row);
    node.style.left = `${100 * mark[1]}%`;
    // Names that would touch lean away from each other.
    const lean = Number(Boolean(near(inOrder[i - 1], mark))) - Number(Boolean(near(mark, inOrder[i + 1])));
    element("span", "", node, { textContent: mark[0] }).style.translate = `${50 * (lean - 1)}%`;
  });
}
