// The ipywidgets that control a figure in a notebook.

const MOST_ASKED = 120; // stops of one control, nearest first

// ipywidgets 8, then 7.
const THUMB = ".noUi-handle, .ui-slider-handle";
const TRACK = ".noUi-target, .ui-slider";

// The sliders, menus and tick boxes as the browser has them, which may be well ahead of the kernel.
class Controls {
  constructor(described) {
    this.stepped = described.filter((control) => control.count);
    this.others = described.filter((control) => !control.count);
  }

  get stops() {
    return this.stepped.map((control) => Math.round(control.widget.get(control.trait))); // Colab's are not quite whole
  }

  // The kernel would do the same, a round trip later.
  cap() {
    const { stops } = this;
    capped(this.stepped, stops).forEach((stop, i) => {
      if (stop === stops[i]) return;
      this.stepped[i].widget.set("index", stop);
      this.stepped[i].widget.save_changes();
    });
  }

  // Where moving one control could lead, nearest first. The way that it was last heading counts as nearer.
  along(i, heading) {
    const { stops } = this;
    const distance = (stop) => Math.abs(stop - stops[i]) * (heading * (stop - stops[i]) < 0 ? 8 : 1);
    const order = [...Array(this.stepped[i].count).keys()].sort((a, b) => distance(a) - distance(b));
    const states = order.slice(0, MOST_ASKED).map((stop) => capped(this.stepped, stops.with(i, stop)));
    return [...new Map(states.map((state) => [String(state), state])).values()];
  }

  under(node) {
    return this.stepped.findIndex(({ number }) => node?.closest?.(`.gd-control-${number}`));
  }
}

function mendControls(figure, controls, signal) {
  // Or the editor would take the arrow keys, and read letters as commands on the cell.
  const forEditor = (event) => event.ctrlKey || event.metaKey || event.key === "Escape" || (event.shiftKey && event.key === "Enter");
  figure.onkeydown = (event) => void (forEditor(event) || event.stopPropagation());
  // Notebook 7 hears a key before the figure does, unless this attribute tells it not to.
  const shield = (event) => figure.contains(event.target) && event.target.toggleAttribute("data-lm-suppress-shortcuts", !forEditor(event));
  addEventListener("keydown", shield, { capture: true, signal });
  // ipywidgets leaves a slider unnamed for screen readers, and lets its readout be typed into, to no effect.
  const labels = [];
  for (const slider of figure.querySelectorAll(".gd-slider")) {
    labels.push(slider.querySelector(".widget-label").textContent);
    slider.querySelector(".widget-readout").removeAttribute("contenteditable");
    slider.querySelector(THUMB).ariaLabel = labels.at(-1);
    const { count, number } = controls.stepped[controls.under(slider)];
    sizeSlider(figure.querySelector(`.gd-control-${number}`), count);
  }
  alignLabels(figure, labels);
}
