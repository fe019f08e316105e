// A stage that cuts the picture into its panels and stacks them, where the whole would have lettering too small.

const LEAST_SCALE = 0.8; // at which 10-point lettering is 11 pixels high
const LEAST_WHEN_LOW = 0.7; // in a frame or window that could show only one of the stacked panels
const MOST_SCALE = 1.15;
const BETWEEN_PANELS = 8; // pixels of the figure
const MOST_PIXELS = 4000;

function scaledTo(width, picture) {
  const height = Math.round((width * picture.height) / picture.width);
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d", { willReadFrequently: true, alpha: false });
  context.imageSmoothingQuality = "high";
  context.drawImage(picture, 0, 0, width, height);
  return canvas;
}

function painted(frame, width) {
  const canvas = scaledTo(width, frame.picture);
  replay(canvas.getContext("2d"), frame.operations, frame.paths, width / frame.size[0]);
  return canvas;
}

// As many to a row as stay legible. Each gets `x` and `y`, from the top left, in the figure's pixels.
function stacked(panels, room) {
  const rows = [];
  for (const [left, bottom, right, top] of panels) {
    const panel = { left, top, width: right - left, height: top - bottom };
    const fits = rows.length && (rows.at(-1).width + panel.width) * LEAST_SCALE <= room;
    if (!fits) rows.push({ panels: [], width: 0, height: 0 });
    const row = rows.at(-1);
    row.panels.push(Object.assign(panel, { x: row.width }));
    row.width += panel.width;
    row.height = Math.max(row.height, panel.height);
  }
  const scale = Math.min(MOST_SCALE, room / Math.max(...rows.map((row) => row.width)));
  const width = room / scale;
  let y = 0;
  for (const row of rows) {
    for (const panel of row.panels) Object.assign(panel, { x: panel.x + (width - row.width) / 2, y });
    y += row.height + BETWEEN_PANELS;
  }
  return { panels: rows.flatMap((row) => row.panels), scale, width, height: y - BETWEEN_PANELS };
}

class PanelStage extends Stage {
  constructor(parent, size, moves, description) {
    super(parent, size, moves, description);
    Object.assign(this, { parent, wholeWidth: size[0] });
  }

  // Until its first frame the stage is hidden, and its figure's width is the best guess.
  get room() {
    return this.node.parentNode.clientWidth || this.parent.parentNode.clientWidth;
  }

  get isStacked() {
    const isLow = KIND_OF_PAGE === "embed" || matchMedia("(max-height: 480px)").matches;
    return this.room > 0 && this.room < (isLow ? LEAST_WHEN_LOW : LEAST_SCALE) * this.wholeWidth;
  }

  // The width of the whole picture, in the screen's pixels, at which it is sharp.
  pictureWidth() {
    const width = this.stack ? this.size[0] * this.stack.scale * devicePixelRatio : this.screenPixels;
    return Math.min(Math.round(width) || this.size[0], MOST_PIXELS);
  }

  panelOf({ box: [left, bottom, right, top] }) {
    const [x, y] = [(left + right) / 2, (bottom + top) / 2];
    const holdsIt = (panel) => panel.left <= x && x <= panel.left + panel.width && panel.top - panel.height <= y && y <= panel.top;
    return this.stack.panels.find(holdsIt) ?? this.stack.panels[0];
  }

  onStage([x, y], handle) {
    if (!this.stack) return super.onStage([x, y]);
    const panel = this.panelOf(handle);
    return [(panel.x + x - panel.left) / this.stack.width, 1 - (panel.y + panel.top - y) / this.stack.height];
  }

  inFigure([x, y], handle) {
    if (!this.stack) return super.inFigure([x, y]);
    const panel = this.panelOf(handle);
    return [x * this.stack.width - panel.x + panel.left, panel.top + panel.y - (1 - y) * this.stack.height];
  }

  show(frame, answered) {
    this.size = frame.size;
    this.stack = this.isStacked && frame.panels ? stacked(frame.panels, this.room) : null;
    const shape = this.stack ? this.stack.width / this.stack.height : this.size[0] / this.size[1];
    if (shape !== this.shape) {
      this.parent.style.setProperty("--gd-shape", (this.shape = shape));
      this.parent.classList.toggle("gd-stacked", Boolean(this.stack));
    }
    const width = this.pictureWidth();
    if (this.scaled?.from !== frame.picture || this.scaled.width !== width) {
      this.scaled = Object.assign(scaledTo(width, frame.picture), { from: frame.picture });
    }
    if (this.stack) this.paintPanels(frame, answered);
    else this.paint(frame, this.scaled, answered);
  }

  paintPanels(frame, answered) {
    const { context, scaled, stack } = this;
    const scale = scaled.width / this.size[0];
    const pixels = (length) => Math.round(length * scale);
    this.whole ??= document.createElement("canvas").getContext("2d", { willReadFrequently: true, alpha: false });
    Object.assign(this.whole.canvas, { width: scaled.width, height: scaled.height });
    this.whole.drawImage(scaled, 0, 0);
    replay(this.whole, frame.operations, frame.paths, scale);
    this.resize(this.screenPixels, pixels(stack.height));
    context.fillStyle = "white";
    context.fillRect(0, 0, this.canvas.width, this.canvas.height);
    for (const { left, top, width, height, x, y } of stack.panels) {
      const size = [pixels(width), pixels(height)];
      context.drawImage(this.whole.canvas, pixels(left), scaled.height - pixels(top), ...size, pixels(x), pixels(y), ...size);
    }
    this.showDetails(frame, answered);
  }
}
