// For a lecturer: a figure that fills the screen, and a link to a setting, as in #figure-headline?t=0.2&L=10.

function linkTo(figure, dials, stops) {
  const pairs = dials.map((dial, i) => `${encodeURIComponent(dial.name)}=${encodeURIComponent(dial.texts[stops[i]])}`);
  return `${location.href.split("#")[0]}#${figure.id}?${pairs.join("&").replaceAll("%2C", ",")}`;
}

// The stops that the page's address asks of this figure, if any, and whether they are just what it says.
function linkedStops(figure, dials, opening) {
  const [id, query] = location.hash.slice(1).split("?");
  if (id !== encodeURI(figure.id) || query === undefined) return null;
  const asked = new URLSearchParams(query);
  const numbers = (text) => text.split(",").map((part) => Number(part.trim().replace("∞", "Infinity") || NaN));
  let exact = [...asked.keys()].every((name) => dials.some((dial) => dial.name === name));
  const stops = dials.map((dial, i) => {
    const text = asked.get(dial.name) ?? dial.texts[opening[i]];
    if (dial.texts.includes(text)) return dial.texts.indexOf(text);
    const gaps = dial.texts.map((its) => (isScale(dial) ? apart(numbers(its), numbers(text)) : NaN));
    const least = Math.min(...gaps.filter(Number.isFinite));
    exact &&= least === 0;
    return gaps.includes(least) && Number.isFinite(least) ? gaps.indexOf(least) : opening[i];
  });
  return { stops, exact };
}

// Returns a function that shows a short message beside the buttons.
function buildTools(figure, parent, link) {
  const row = element("div", "gd-tools", parent);
  const message = element("span", "gd-message", row, { role: "status" });
  const tell = (text) => message.textContent !== text && (message.textContent = text);

  element("button", "gd-share", row, { type: "button", textContent: "Copy link" }).onclick = async () => {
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
