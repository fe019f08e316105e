// Replays recorded matplotlib paths over a background picture, and reports drags.
// The kernel's coordinates are the figure's pixels, with y upwards.

const [MOVE, LINE, QUADRATIC, CUBIC, CLOSE] = [1, 2, 3, 4, 79];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

function unpack(view) {
  const count = view.byteLength / 9;
  const bytes = view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength); // aligned
  return { xy: new Float32Array(bytes, 0, 2 * count), codes: new Uint8Array(bytes, 8 * count) };
}

function trace(ctx, { xy, codes }, [start, end], X, Y) {
  const x = (i) => X(xy[2 * i]);
  const y = (i) => Y(xy[2 * i + 1]);
  for (let i = start; i < end; i++) {
    if (codes[i] === MOVE) ctx.moveTo(x(i), y(i));
    else if (codes[i] === LINE) ctx.lineTo(x(i), y(i));
    else if (codes[i] === QUADRATIC) ctx.quadraticCurveTo(x(i), y(i), x(++i), y(i));
    else if (codes[i] === CUBIC) ctx.bezierCurveTo(x(i), y(i), x(++i), y(i), x(++i), y(i));
    else if (codes[i] === CLOSE) ctx.closePath();
  }
}

function isRectilinear({ xy, codes }, [start, end]) {
  for (let i = start + 1; i < end; i++) {
    if (codes[i] === MOVE || codes[i] === CLOSE) continue;
    const slanted = Math.abs(xy[2 * i] - xy[2 * i - 2]) > 1e-3 && Math.abs(xy[2 * i + 1] - xy[2 * i - 1]) > 1e-3;
    if (codes[i] !== LINE || slanted) return false;
  }
  return true;
}

function replay(ctx, operations, data, scale) {
  const X = (x) => x * scale;
  const Y = (y) => ctx.canvas.height - y * scale;
  for (const op of operations) {
    ctx.save();
    if (op.clip) {
      const [left, bottom, right, top] = op.clip.map((v, i) => Math.round(i % 2 ? Y(v) : X(v)));
      ctx.beginPath();
      ctx.rect(left, top, right - left, bottom - top);
      ctx.clip();
    }
    if (op.fill) ctx.fillStyle = op.fill;
    if (op.stroke) {
      Object.assign(ctx, { strokeStyle: op.stroke, lineWidth: op.width * scale, lineCap: op.cap, lineJoin: op.join });
      ctx.setLineDash(op.dashes.map(X));
      ctx.lineDashOffset = X(op.offset);
    }
    const paint = (toX, toY) => {
      ctx.beginPath();
      trace(ctx, data, op.path, toX, toY);
      if (op.fill) ctx.fill();
      if (op.stroke) ctx.stroke();
    };
    if (op.at) {
      let [lastX, lastY] = [NaN, NaN];
      for (let i = op.at[0]; i < op.at[1]; i++) {
        const [x, y] = [data.xy[2 * i], data.xy[2 * i + 1]];
        if (Math.hypot(x - lastX, y - lastY) < 0.25) continue; // a converged run piles up markers
        [lastX, lastY] = [x, y];
        paint((dx) => X(x + dx), (dy) => Y(y + dy));
      }
    } else if (isRectilinear(data, op.path)) {
      // Level and upright lines sit on the pixel grid, as in matplotlib, or they would blur.
      const half = op.stroke && Math.round(op.width * scale) % 2 ? 0.5 : 0;
      paint((x) => Math.round(X(x)) + half, (y) => Math.round(Y(y)) + half);
    } else {
      paint(X, Y);
    }
    ctx.restore();
  }
}

function element(tag, className, parent) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }));
}

function makeHandle(stage, [width, height], report) {
  const node = element("div", "gd-handle", stage);
  Object.assign(node, { tabIndex: 0, role: "application" });
  let shown, wanted, lastKey = -Infinity;
  const move = (x, y) => {
    const [left, bottom, right, top] = shown.box;
    wanted = [Math.min(Math.max(x, left), right), Math.min(Math.max(y, bottom), top)];
    report({ name: shown.name, to: wanted, at: performance.now() });
  };
  node.onpointerdown = (event) => {
    event.preventDefault();
    node.setPointerCapture(event.pointerId);
    node.focus({ preventScroll: true });
  };
  node.onpointermove = (event) => {
    if (!node.hasPointerCapture(event.pointerId)) return;
    const box = stage.getBoundingClientRect();
    move(((event.clientX - box.left) / box.width) * width, ((box.bottom - event.clientY) / box.height) * height);
  };
  node.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const [left, bottom, right, top] = shown.box;
    const [dx, dy] = shown.free ? arrow : [arrow[0] + arrow[1], 0];
    // Quick presses add up even before the kernel has answered.
    const [x, y] = event.timeStamp - lastKey < 150 ? wanted : [shown.x, shown.y];
    lastKey = event.timeStamp;
    move(x + (dx * (right - left)) / 50, y + (dy * (top - bottom)) / 50);
  };
  return (handle) => {
    if (handle.label !== shown?.label) node.ariaLabel = node.title = handle.label;
    shown = handle;
    node.style.left = `${(100 * handle.x) / width}%`;
    node.style.bottom = `${(100 * handle.y) / height}%`;
  };
}

function mendControls(figure) {
  if (!figure) return;
  // Or JupyterLab would take a menu's arrow keys, and read letters as commands on the cell.
  figure.onkeydown = (event) => {
    const forLab = event.ctrlKey || event.metaKey || event.key === "Escape" || (event.shiftKey && event.key === "Enter");
    if (!forLab) event.stopPropagation();
  };
  // ipywidgets leaves a slider unnamed for screen readers, and lets its readout be typed into, to no effect.
  for (const slider of figure.querySelectorAll(".gd-slider")) {
    slider.querySelector(".widget-readout").removeAttribute("contenteditable");
    slider.querySelector(".noUi-handle").ariaLabel = slider.querySelector(".widget-label").textContent;
  }
}

function render({ model, el }) {
  const size = model.get("size");
  const stage = element("div", "gd-stage", element("div", "gd-scroller", el));
  const canvas = element("canvas", "gd-canvas", stage);
  const sentence = element("p", "gd-sentence", el);
  stage.style.aspectRatio = `${size[0]} / ${size[1]}`;
  stage.style.maxWidth = sentence.style.maxWidth = `${size[0]}px`;
  const words = sentence.appendChild(new Text()); // edited in place, which spares the page a restyle
  canvas.role = "img";
  sentence.role = "status";
  // Drawn on the processor: a few thin paths are quicker there than through the compositor.
  const ctx = canvas.getContext("2d", { willReadFrequently: true, alpha: false });
  const handles = new Map();
  let bitmap, decoded;

  const send = (name, value) => {
    model.set(name, value);
    model.save_changes(); // keeps only the newest value while the kernel is busy
  };

  function paint() {
    const frame = model.get("frame");
    canvas.ariaLabel = frame.sentence || "figure";
    words.data = frame.error || frame.sentence;
    sentence.classList.toggle("gd-problem", Boolean(frame.error));
    if (!bitmap || decoded !== model.get("background")) return;
    if (canvas.width !== bitmap.width || canvas.height !== bitmap.height) {
      Object.assign(canvas, { width: bitmap.width, height: bitmap.height });
    }
    ctx.drawImage(bitmap, 0, 0);
    replay(ctx, JSON.parse(frame.operations), unpack(frame.data), bitmap.width / size[0]);
    for (const handle of frame.handles) {
      if (!handles.has(handle.name)) handles.set(handle.name, makeHandle(stage, size, (drag) => send("drag", drag)));
      handles.get(handle.name)(handle);
    }
  }

  async function decode() {
    const bytes = model.get("background");
    if (!bytes?.byteLength) return;
    const fresh = await createImageBitmap(new Blob([bytes], { type: "image/png" }));
    if (bytes !== model.get("background")) return fresh.close();
    bitmap?.close();
    [bitmap, decoded] = [fresh, bytes];
    fit();
    paint();
    mendControls(el.closest(".gd-live"));
  }

  // One pixel of the background for each pixel of the screen keeps the ticks sharp.
  const screenPixels = () => Math.round(stage.getBoundingClientRect().width * devicePixelRatio);
  function fit() {
    const exact = bitmap && bitmap.width === screenPixels();
    canvas.style.width = exact ? `${bitmap.width / devicePixelRatio}px` : "100%";
  }
  let resizing;
  const resized = new ResizeObserver(() => {
    fit();
    clearTimeout(resizing);
    const ask = () => screenPixels() > 50 && screenPixels() !== model.get("pixels") && send("pixels", screenPixels());
    resizing = setTimeout(ask, bitmap ? 150 : 0);
  });
  try {
    resized.observe(stage, { box: "device-pixel-content-box" });
  } catch {
    resized.observe(stage); // Safari
  }
  // The sentence's box only ever grows, so the page does not bounce as its length changes.
  const grown = new ResizeObserver(() => (sentence.style.minHeight = `${sentence.offsetHeight}px`));
  grown.observe(sentence);

  model.on("change:frame", paint);
  model.on("change:background", decode);
  paint();
  decode();
  return () => {
    model.off("change:frame", paint);
    model.off("change:background", decode);
    resized.disconnect();
    grown.disconnect();
    bitmap?.close();
  };
}

export default { render };
