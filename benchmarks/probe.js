// Times input to paint inside the page, so that the driver's own round trips are not counted.
(() => {
  const now = () => performance.now();
  const probe = (window.probe = { root: null, dirty: false, frames: [] });

  const touch = (node) => {
    const element = node.nodeType === 1 ? node : node.parentElement;
    const isControl = element?.closest(".widget-slider, .gd-controls, .gd-handle, .gd-tools") || element?.matches(".gd-live");
    if (element && probe.root?.contains(element) && !isControl && element.closest(".jp-OutputArea-output, .gd-live")) probe.dirty = true;
  };
  const observer = new MutationObserver((changes) => changes.forEach((change) => touch(change.target)));
  probe.watch = (node) => {
    probe.root = node.closest(".jp-Cell-outputWrapper") ?? node.closest(".gd-live");
    observer.disconnect();
    observer.observe(probe.root, { subtree: true, childList: true, attributes: true, characterData: true });
  };
  const drawImage = CanvasRenderingContext2D.prototype.drawImage;
  CanvasRenderingContext2D.prototype.drawImage = function (...parts) {
    touch(this.canvas);
    return drawImage.apply(this, parts);
  };

  const painted = new MessageChannel(); // posted in an animation frame, delivered after its paint
  painted.port1.onmessage = () => probe.frames.push(now());
  (function tick() {
    probe.stops?.add(probe.thumb.getAttribute("aria-valuenow"));
    if (probe.dirty && [...probe.root.querySelectorAll("img")].every((image) => image.complete)) {
      probe.dirty = false;
      painted.port2.postMessage(0);
    }
    requestAnimationFrame(tick);
  })();
  addEventListener("keydown", (event) => (probe.pressed = event.timeStamp), true);
  addEventListener("pointerup", (event) => (probe.released = event.timeStamp), true);

  // From now on, note each stop that a slider's thumb is seen at.
  probe.follow = (thumb) => Object.assign(probe, { thumb, stops: new Set(), frames: [] }) && null;

  // Milliseconds from an event to the last paint that followed; null if nothing was painted.
  probe.since = async (event, quiet) => {
    for (const start = now(); ; ) {
      await new Promise((resolve) => setTimeout(resolve, quiet));
      const traffic = window.traffic ?? { busy: new Set(), last: 0 }; // the site has no kernel
      const still = !traffic.busy.size && now() - Math.max(traffic.last, probe.frames.at(-1) ?? 0) > quiet;
      if (still && (probe.frames.length || now() - start > 600)) {
        const frames = probe.frames.splice(0);
        return frames.length ? Math.max(0, frames.at(-1) - probe[event]) : null;
      }
    }
  };
})();
