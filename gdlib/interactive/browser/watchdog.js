// Sliders go on sliding when their kernel has gone, so each touch listens for a sign of life.

const PING_AFTER = 300; // milliseconds; a real frame usually comes first, and makes a ping needless
const WARN_AFTER = 2500;
const STOPPED = "This figure has stopped, because its kernel is gone.";
const SILENT = "This figure has stopped: its kernel is not answering. It may be busy with a cell, or shut down.";
const ADVICE =
  "To start again, press ▶ Make it live at the top, or choose Run ▸ Run All Cells. " +
  "If you are on Binder, which closes after ten idle minutes, download your work and open its link again.";

function watchKernel(model, figure, stage, signal) {
  let timers = [];
  function settle(warning) {
    timers.splice(0).forEach(clearTimeout);
    if (!warning && stage.notice.hidden) return;
    stage.warn(warning && `${warning} ${ADVICE}`);
    figure.classList.toggle("gd-stopped", Boolean(warning));
    figure.dispatchEvent(new CustomEvent(warning ? "gd-stopped" : "gd-live", { bubbles: true }));
  }
  function ping() {
    try {
      model.send({ ping: true });
    } catch {
      settle(STOPPED);
    }
  }
  function touched(event) {
    if (timers.length || (event.type === "pointermove" && !event.buttons)) return;
    timers = [setTimeout(ping, PING_AFTER), setTimeout(settle, WARN_AFTER, SILENT)];
  }
  for (const type of ["pointerdown", "pointermove", "keydown", "click", "change"]) {
    figure.addEventListener(type, touched, { capture: true, signal });
  }
  signal.addEventListener("abort", () => timers.forEach(clearTimeout));
  return () => settle("");
}
