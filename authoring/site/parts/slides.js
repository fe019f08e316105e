// One figure at a time fills the screen, with its title and question, and a clicker's keys go to the next.

const KIND_OF_PAGE = document.querySelector("[data-kind-of-page]")?.dataset.kindOfPage; // "lecture" or "embed"
const PAGE_KEYS = { PageDown: 1, PageUp: -1 };
const ARROW_KEYS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

const slides = {
  shown: null,
  behind: [], // the rest of the page, which is inert meanwhile

  get all() {
    return [...document.querySelectorAll(".gd-live, .gd-fixed")].filter((figure) => !figure.closest("[hidden]"));
  },

  addButtons(figure, button, tell) {
    figure.addEventListener("gd-no-more", ({ detail }) => tell(`This is the ${detail > 0 ? "last" : "first"} figure.`));
    if (KIND_OF_PAGE === "embed") {
      const toggle = () => (document.fullscreenElement ? document.exitFullscreen() : this.takeTheScreen());
      button("gd-fill", "Full screen", toggle).hidden = !document.fullscreenEnabled;
      return;
    }
    button("gd-turn", "Previous", () => this.turn(-1));
    button("gd-turn", "Next", () => this.turn(1));
    button("gd-turn gd-take", "Hide the browser", () => this.takeTheScreen()).hidden = !document.fullscreenEnabled;
    button("gd-turn", "Leave full screen", () => this.leave());
    button("gd-fill", "Full screen", () => {
      this.show(figure);
      this.takeTheScreen();
    });
  },

  // A phone may refuse, and so may a page that has had no key or click. The figure then fills the window.
  takeTheScreen() {
    document.documentElement.requestFullscreen?.().catch(() => {});
  },

  show(figure) {
    this.hide();
    this.shown = figure;
    figure.classList.add("gd-full");
    document.documentElement.classList.add("gd-presenting");
    for (let node = figure; node !== document.body; node = node.parentNode) {
      this.behind.push(...[...node.parentNode.children].filter((other) => other !== node && !other.inert));
    }
    for (const node of this.behind) node.inert = true; // or Tab would walk the page behind
    const { all } = this;
    const count = figure.querySelector(".gd-count");
    if (count && all.length > 1) count.textContent = `${all.indexOf(figure) + 1} of ${all.length}`;
    figure.tabIndex = -1;
    if (KIND_OF_PAGE !== "embed") figure.focus({ preventScroll: true });
  },

  hide() {
    for (const node of this.behind.splice(0)) node.inert = false;
    this.shown?.classList.remove("gd-full");
    this.shown?.removeAttribute("tabindex");
    this.shown = null;
    document.documentElement.classList.remove("gd-presenting");
  },

  leave() {
    const figure = this.shown;
    if (!figure || KIND_OF_PAGE === "embed") return;
    this.hide();
    if (document.fullscreenElement) document.exitFullscreen();
    figure.scrollIntoView({ block: "nearest", behavior: "instant" });
    figure.querySelector(".gd-fill")?.focus({ preventScroll: true });
  },

  turn(by) {
    const { all } = this;
    const next = all[all.indexOf(this.shown) + by];
    if (!next) return this.shown.dispatchEvent(new CustomEvent("gd-no-more", { detail: by }));
    this.show(next);
    if (KIND_OF_PAGE) history.replaceState(null, "", `#${next.id}`); // so that a reload keeps the place
  },

  // Page keys always turn. Arrows belong to a control that was reached by the keyboard, but not to one that was
  // only dragged, or a clicker would move the slider that the lecturer last touched.
  key(event) {
    if (!this.shown || KIND_OF_PAGE === "embed" || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Escape") return this.leave();
    if (event.key === "Tab") this.pointedAt = null;
    const isTyping = event.target.matches("[type=text], .gd-message input");
    const takesArrows = isTyping || (event.target.matches("input, select, .gd-handle") && event.target !== this.pointedAt);
    const by = PAGE_KEYS[event.key] ?? (takesArrows ? 0 : ARROW_KEYS[event.key]);
    if (!by) return;
    event.preventDefault();
    event.stopPropagation();
    this.turn(by);
    if (KIND_OF_PAGE && !document.fullscreenElement) this.takeTheScreen();
  },
};

addEventListener("keydown", (event) => slides.key(event), { capture: true });
addEventListener("pointerup", () => setTimeout(() => (slides.pointedAt = document.activeElement)), { capture: true });
document.addEventListener("fullscreenchange", () => document.fullscreenElement || slides.leave());
