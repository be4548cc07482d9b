// Which part of the plane the stage shows. Places on the stage are in CSS pixels from its top left corner.

/** @typedef {import("./state").Point} Point */
/** @typedef {import("./state").Box} Box */

export class Camera {
  /** @type {Point} */
  center = [0, 0];
  /** @type {Point} */
  size = [1, 1];
  /** Pixels to a drawing unit. */
  scale = 1;
  yUp = false;
  /** Whether it is where `fit` left it. */
  fitted = true;
  #fittedScale = 1;

  /** @returns {Point} */
  get middle() {
    return [this.size[0] / 2, this.size[1] / 2];
  }

  get #down() {
    return this.yUp ? -this.scale : this.scale;
  }

  /**
   * @param {Point} point
   * @returns {Point}
   */
  toStage([x, y]) {
    return [this.size[0] / 2 + (x - this.center[0]) * this.scale, this.size[1] / 2 + (y - this.center[1]) * this.#down];
  }

  /**
   * @param {Point} place
   * @returns {Point}
   */
  toPlane([x, y]) {
    return [this.center[0] + (x - this.size[0] / 2) / this.scale, this.center[1] + (y - this.size[1] / 2) / this.#down];
  }

  /** @param {Box} box */
  boxToStage(box) {
    return around(this.toStage([box[0], box[1]]), this.toStage([box[2], box[3]]));
  }

  /** @param {Box} box */
  boxToPlane(box) {
    return around(this.toPlane([box[0], box[1]]), this.toPlane([box[2], box[3]]));
  }

  /** @param {Box} box */
  fit([x0, y0, x1, y1]) {
    const margin = 0.92;
    this.center = [(x0 + x1) / 2, (y0 + y1) / 2];
    this.scale = this.#fittedScale = margin * Math.min(this.size[0] / (x1 - x0), this.size[1] / (y1 - y0));
    this.fitted = true;
  }

  /**
   * Whether a box is all in view, and not lost in it.
   * @param {Box} box
   */
  frames(box) {
    const [x0, y0, x1, y1] = this.boxToStage(box);
    const [width, height] = this.size;
    return x0 >= 0 && y0 >= 0 && x1 <= width && y1 <= height && Math.max((x1 - x0) / width, (y1 - y0) / height) > 1 / 3;
  }

  /**
   * The top left corner stays where it is.
   * @param {Point} size
   */
  resize(size) {
    this.center = this.toPlane([size[0] / 2, size[1] / 2]);
    this.size = size;
  }

  /** @param {Point} point */
  closeInOn(point) {
    this.center = point;
    this.scale = Math.max(this.scale, 4 * this.#fittedScale);
    this.fitted = false;
  }

  /** @param {Point} by */
  pan([dx, dy]) {
    this.center = [this.center[0] - dx / this.scale, this.center[1] - dy / this.#down];
    this.fitted = false;
  }

  /**
   * @param {number} factor
   * @param {Point} place which stays where it is
   */
  zoom(factor, place = this.middle) {
    const point = this.toPlane(place);
    this.scale = Math.min(Math.max(this.scale * factor, this.#fittedScale / 20), this.#fittedScale * 1e6);
    const [x, y] = this.toStage(point);
    this.pan([place[0] - x, place[1] - y]);
  }
}

/**
 * @param {Point} a
 * @param {Point} b
 * @returns {Box}
 */
function around(a, b) {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[0], b[0]), Math.max(a[1], b[1])];
}
