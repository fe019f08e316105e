// The bar above a notebook: one line on where the work is, and under it any notices.

const element = (tag, properties, ...children) => {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
};
const button = (label, onclick, className = "") => element("button", { onclick, className }, label);

export class Bar {
  notices = new Map();

  constructor(panel, Widget, { label, download, carryOn, files }) {
    this.state = element("b", { className: "gd-work-saved" });
    this.where = element("span");
    const picker = element("input", { type: "file", accept: ".ipynb", hidden: true });
    picker.onchange = async () => {
      if (picker.files[0]) await carryOn(picker.files[0]);
      picker.value = "";
    };
    this.line = element(
      "div",
      { className: "gd-work-line" },
      element("p", {}, this.state, " ", this.where),
      element("span", { className: "gd-work-actions" },
        button(label, download, "gd-work-main"),
        button("Carry on from a file…", () => picker.click()),
        element("a", { href: files, target: "_blank" }, "Files")),
      picker,
    );
    this.node = element("div", { className: "gd-work" }, this.line);
    const widget = new Widget();
    widget.node.append(this.node);
    panel.contentHeader.insertWidget(0, widget);
    // Lab lays its header out by minimum heights, and this one's text wraps.
    new ResizeObserver(() => {
      widget.node.style.minHeight = `${this.node.offsetHeight}px`;
      panel.contentHeader.fit();
    }).observe(this.node);
  }

  status(state, [headline, where], alarming) {
    if (this.node.dataset.state === state) return;
    this.node.dataset.state = state;
    this.line.role = alarming ? "alert" : null;
    this.line.classList.toggle("gd-work-alarm", alarming);
    this.state.textContent = headline;
    this.where.textContent = where;
  }

  // One notice to a topic. `action` is a label with what its button does, and `link` a label with an address.
  notice(topic, text, { action, link, alarming, lasting } = {}) {
    this.clear(topic);
    const actions = element("span", { className: "gd-work-actions" });
    if (action) actions.append(button(...action));
    if (link) actions.append(element("a", { href: link[1], target: "_blank" }, link[0]));
    if (!lasting) actions.append(button("Close", () => this.clear(topic)));
    const className = `gd-work-line gd-work-notice${alarming ? " gd-work-alarm" : ""}`;
    const row = element("div", { className, role: alarming ? "alert" : "status" }, element("p", {}, text), actions);
    row.dataset.topic = topic;
    this.notices.set(topic, row);
    this.node.append(row);
  }

  clear(topic) {
    this.notices.get(topic)?.remove();
  }
}
