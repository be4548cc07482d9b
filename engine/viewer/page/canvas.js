// Paints the picture. The server draws what is in view, pixel for pixel; until that comes, earlier images are moved and
// scaled in its place. So a frame costs the same for any drawing.
import {byId, get, oneAtATime} from "./dom.js";

/** @typedef {import("./state").Box} Box */
/** @typedef {{bitmap: ImageBitmap, box: Box}} Tile */

const canvas = /** @type {HTMLCanvasElement} */ (byId("canvas"));
const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
const overviewPixels = 1400;

/**
 * @param {Box} box
 * @param {number} width
 * @param {number} height
 * @returns {Promise<Tile>}
 */
async function fetchTile(box, width, height) {
  const [x0, y0, x1, y1] = box;
  return {bitmap: await createImageBitmap(await (await get("picture", {x0, y0, x1, y1, width, height})).blob()), box};
}

export class Canvas {
  /** @type {import("./state").Sheet | null} */
  sheet = null;
  /** @type {number[][]} The outline of what is pointed at. */
  highlight = [];
  hasAxes = false;
  #camera;
  #version = 0;
  /** @type {Tile | null} */
  #detail = null;
  /** @type {Tile | null} The whole sheet, which shows where the detail does not reach. */
  #overview = null;
  #overviewVersion = 0;
  #overviewTimer = 0;
  #frame = 0;

  /** @param {import("./camera.js").Camera} camera */
  constructor(camera) {
    this.#camera = camera;
  }

  /**
   * @param {import("./state").Sheet | null} sheet
   * @param {boolean} isAnother whether the old images would mislead
   */
  show(sheet, isAnother) {
    this.sheet = sheet;
    ++this.#version;
    if (isAnother || !sheet) this.#keep(null, null);
    this.sharpen();
  }

  /** Fetches what is in view. */
  sharpen = oneAtATime(async () => {
    this.paint();
    const version = this.#version;
    const wanted = this.#sheetPixels();
    if (!this.sheet || wanted[2] <= wanted[0] || wanted[3] <= wanted[1]) return;
    const sheet = this.sheet;
    const box = this.#camera.boxToPlane(/** @type {Box} */ (wanted.map(pixels => pixels / devicePixelRatio)));
    const tile = await fetchTile(box, wanted[2] - wanted[0], wanted[3] - wanted[1]);
    if (this.sheet?.yUp !== sheet.yUp) return tile.bitmap.close();
    this.#keep(tile, this.#overviewVersion === version ? this.#overview : null);
    canvas.dataset.version = String(version);
    clearTimeout(this.#overviewTimer);
    if (!this.#overview) this.#overviewTimer = setTimeout(this.#fetchOverview, 300);
  });

  #fetchOverview = oneAtATime(async () => {
    if (!this.sheet || this.#overview) return;
    const version = this.#version;
    const [x0, y0, x1, y1] = this.sheet.box;
    const scale = overviewPixels / Math.max(x1 - x0, y1 - y0);
    const [width, height] = [x1 - x0, y1 - y0].map(side => Math.max(1, Math.round(side * scale)));
    const tile = await fetchTile([x0, y0, x0 + width / scale, y0 + height / scale], width, height);
    if (version !== this.#version) return tile.bitmap.close();
    this.#overviewVersion = version;
    this.#keep(this.#detail, tile);
  });

  paint() {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      this.#paintNow();
    });
  }

  /**
   * @param {Tile | null} detail
   * @param {Tile | null} overview
   */
  #keep(detail, overview) {
    if (detail !== this.#detail) this.#detail?.bitmap.close();
    if (overview !== this.#overview) this.#overview?.bitmap.close();
    [this.#detail, this.#overview] = [detail, overview];
    this.paint();
  }

  /**
   * The part of the sheet that is in view, in whole pixels of the screen.
   * @returns {Box}
   */
  #sheetPixels() {
    const box = this.sheet ? this.#camera.boxToStage(this.sheet.box) : [0, 0, 0, 0];
    return /** @type {Box} */ (box.map((at, i) => Math.round(devicePixelRatio * Math.min(Math.max(at, 0), this.#camera.size[i % 2]))));
  }

  #paintNow() {
    const [width, height] = this.#camera.size.map(side => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, {width, height});
    context.clearRect(0, 0, width, height);
    if (!this.sheet) return;
    const [left, top, right, bottom] = this.#sheetPixels();
    context.save();
    context.beginPath();
    context.rect(left, top, right - left, bottom - top);
    context.strokeStyle = "#8886";
    context.lineWidth = 2;
    context.stroke();
    context.clip();
    for (const tile of [this.#overview, this.#detail]) {
      if (!tile) continue;
      const [x0, y0, x1, y1] = this.#camera.boxToStage(tile.box).map(at => Math.round(at * devicePixelRatio));
      context.drawImage(tile.bitmap, x0, y0, x1 - x0, y1 - y0);
    }
    if (this.hasAxes) {
      const [x, y] = this.#camera.toStage([0, 0]).map(at => Math.round(at * devicePixelRatio));
      context.fillStyle = "#aab5c5";
      context.fillRect(x, 0, 1, height);
      context.fillRect(0, y, width, 1);
    }
    context.restore();
    this.#paintHighlight();
  }

  #paintHighlight() {
    context.save();
    context.scale(devicePixelRatio, devicePixelRatio);
    context.beginPath();
    for (const line of this.highlight) {
      context.moveTo(...this.#camera.toStage([line[0], line[1]]));
      for (let i = 0; i < line.length; i += 2) context.lineTo(...this.#camera.toStage([line[i], line[i + 1]]));
    }
    context.lineJoin = "round";
    for (const [color, width] of /** @type {const} */ ([["#fff", 4], ["#1f6fb2", 2]])) {
      context.strokeStyle = color;
      context.lineWidth = width;
      context.stroke();
    }
    context.restore();
  }
}
