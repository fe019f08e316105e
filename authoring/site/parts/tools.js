// The buttons under a figure: a link to its setting, code that embeds it, its picture as a file, and the full screen.

const EMBEDDED_HEIGHT = 640; // pixels

// `shown` has setting(), as a link gives it, and picture().
// Returns a function that shows a short message beside the buttons, with a way to try again if there is one.
function buildTools(figure, parent, shown) {
  const { lesson, name } = figure.dataset; // which a figure from the reader's own code has not
  const row = element("div", "gd-tools", parent);
  const message = element("span", "gd-message", row, { role: "status" });
  const button = (className, textContent, onclick) => element("button", className, row, { type: "button", textContent, onclick });
  const linkOn = (page) => `${page}#figure-${name}?${shown.setting()}`;
  let told = "";

  function tell(text, retry) {
    if (text === told && !retry) return;
    message.textContent = told = text;
    if (retry) element("button", "", message, { type: "button", textContent: "Try again", onclick: retry });
  }

  async function copy(text, what) {
    try {
      await navigator.clipboard.writeText(text);
      tell(`Copied ${what}.`);
    } catch {
      told = "";
      tell("Copy this: ");
      element("input", "", message, { value: text, readOnly: true, ariaLabel: what }).select();
    }
  }

  function copyLink() {
    const link = linkOn(KIND_OF_PAGE ? new URL(`notebooks/${lesson}`, SITE) : location.href.split("#")[0]);
    if (!KIND_OF_PAGE) history.replaceState(null, "", link);
    copy(link, "a link to this setting");
  }

  function copyFrame() {
    const title = figure.querySelector(".gd-title").textContent;
    const frame = Object.assign(document.createElement("iframe"), { title, width: "100%", height: EMBEDDED_HEIGHT, allowFullscreen: true });
    frame.setAttribute("src", linkOn(new URL(`embed/${lesson}`, SITE)));
    frame.setAttribute("style", "border: 0");
    copy(frame.outerHTML, "the HTML that embeds this setting");
  }

  async function save() {
    if (figure.matches(".gd-old, [aria-busy=true]")) return tell("The picture is not yet that of the controls, so it was not saved.");
    try {
      const canvas = await shown.picture();
      const href = URL.createObjectURL(await new Promise((done) => canvas.toBlob(done)));
      Object.assign(document.createElement("a"), { href, download: `${name ?? "figure"}.png` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      tell(`Saved the picture, ${canvas.width} × ${canvas.height} pixels.`);
    } catch ({ message: reason }) {
      tell(`The picture could not be saved. ${reason}`);
    }
  }

  if (KIND_OF_PAGE === "embed") {
    const link = element("a", "", row, { textContent: "Open the lesson", href: new URL(`notebooks/${lesson}`, SITE), target: "_blank" });
    link.onclick = () => void (link.href = linkOn(new URL(`notebooks/${lesson}`, SITE)));
  } else if (lesson) {
    button("gd-share", "Copy link", copyLink);
    button("gd-embed", "Embed", copyFrame);
  }
  button("gd-save", "Save picture", save);
  slides.addButtons(figure, button, tell);
  return tell;
}
