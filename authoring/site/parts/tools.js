// For a lecturer: a figure that fills the screen, and a button that copies a link to its setting.

// Returns a function that shows a short message beside the buttons, with a way to try again if there is one.
function buildTools(figure, parent, link) {
  const row = element("div", "gd-tools", parent);
  const message = element("span", "gd-message", row, { role: "status" });
  let told = "";
  function tell(text, retry) {
    if (text === told && !retry) return;
    message.textContent = told = text;
    if (retry) element("button", "", message, { type: "button", textContent: "Try again", onclick: retry });
  }

  element("button", "gd-share", row, { type: "button", textContent: "Copy link", hidden: !link }).onclick = async () => {
    const address = link();
    history.replaceState(null, "", address);
    try {
      await navigator.clipboard.writeText(address);
      tell("Copied a link to this setting.");
    } catch {
      tell("Copy this link: ");
      element("input", "", message, { value: address, readOnly: true, ariaLabel: "link to this setting" }).select();
    }
  };

  const full = element("button", "gd-fill", row, { type: "button", textContent: "Full screen" });
  // The class does the work, since a phone may not grant the true full screen.
  function fill(on) {
    figure.classList.toggle("gd-full", on);
    full.textContent = on ? "Leave full screen" : "Full screen";
    if (on) figure.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement === figure) document.exitFullscreen();
  }
  full.onclick = () => fill(!figure.classList.contains("gd-full"));
  figure.addEventListener("gd-failed", () => fill(false));
  figure.onfullscreenchange = () => document.fullscreenElement || fill(false);
  addEventListener("keydown", (event) => event.key === "Escape" && fill(false));
  return tell;
}
