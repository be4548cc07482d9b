// What the pointer and the keyboard do in the picture: panning, zooming, pointing, and dragging the points among the params.
import {Camera} from "./camera.js";
import {Canvas} from "./canvas.js";
import {brief, byId, copy, get, make, oneAtATime, rounded, showFacts, toast} from "./dom.js";

/** @typedef {import("./state").Point} Point */

const stage = byId("stage");
/** In pixels: how near a line must be to be pointed at, and how far a click may slip. */
const reach = 4;
const zoomStep = 1.5;
/** @type {Record<string, Point | undefined>} */
const arrows = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1]};

/**
 * @param {MouseEvent} event
 * @returns {Point}
 */
function placeOf(event) {
  const {left, top} = stage.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/**
 * Follows a pointer from when it is pressed until it is let go.
 * @param {PointerEvent} press
 * @param {(place: Point) => void} move called once it is more than a slip away
 * @param {(moved: boolean) => void} end
 */
function follow(press, move, end) {
  const [x0, y0] = placeOf(press);
  const done = new AbortController();
  const options = {signal: done.signal};
  let moved = false;
  addEventListener("pointermove", event => {
    const [x, y] = placeOf(event);
    moved ||= Math.hypot(x - x0, y - y0) >= reach;
    if (moved) move([x, y]);
  }, options);
  for (const kind of ["pointerup", "pointercancel"]) {
    addEventListener(kind, () => {
      done.abort();
      end(moved || kind === "pointercancel");
    }, options);
  }
}

/**
 * With room around these points.
 * @param {import("./state").Sheet} sheet
 * @param {Point[]} points
 * @returns {import("./state").Sheet}
 */
function widened({box, yUp}, points) {
  const [xs, ys] = [0, 1].map(axis => points.map(point => point[axis]));
  const [x0, y0, x1, y1] = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  const room = Math.max(x1 - x0, y1 - y0, box[2] - box[0]) / 10;
  return {box: [Math.min(box[0], x0 - room), Math.min(box[1], y0 - room), Math.max(box[2], x1 + room), Math.max(box[3], y1 + room)], yUp};
}

export class Stage {
  #camera = new Camera();
  #canvas = new Canvas(this.#camera);
  /** @type {Point | null} */
  #pointer = null;
  /** @type {Map<string, {button: HTMLElement, at: Point}>} */
  #handles = new Map();
  #dragged = "";
  /** @type {Point | null} The node's value, if that is one point. */
  #marked = null;
  #setPoint;

  /** @param {(name: string, at: Point) => void} setPoint */
  constructor(setPoint) {
    this.#setPoint = setPoint;
    new ResizeObserver(() => this.#resize()).observe(stage);
    stage.addEventListener("pointerdown", event => this.#press(event));
    stage.addEventListener("pointermove", event => {
      stage.classList.remove("aiming");
      this.#point(event.buttons ? null : placeOf(event));
    });
    stage.addEventListener("focus", () => stage.matches(":focus-visible") && this.#aim(true));
    stage.addEventListener("blur", () => this.#aim(false));
    stage.addEventListener("pointerleave", () => this.#point(null));
    stage.addEventListener("keydown", event => this.#key(event));
    stage.addEventListener("wheel", event => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20);
      this.#zoom(Math.exp(-pixels * (event.ctrlKey ? 0.01 : 0.002)), placeOf(event));
    }, {passive: false});
    byId("zoom-in").onclick = () => this.#zoom(zoomStep);
    byId("zoom-out").onclick = () => this.#zoom(1 / zoomStep);
    byId("zoom-fit").onclick = () => this.#fit();
  }

  /**
   * @param {import("./state").State} state
   * @param {"node" | "file" | "params"} change under a change of params the view holds still, while it frames the picture
   */
  show({picture, pictured, node, point}, change) {
    const isBackdrop = pictured !== node;
    /** @type {Point[]} */
    const context = isBackdrop ? [] : [[0, 0], ...[...this.#handles.values()].map(handle => handle.at)];
    const sheet = picture && point ? widened(picture, [point, ...context]) : picture;
    const isAnother = change === "node" || sheet?.yUp !== this.#canvas.sheet?.yUp;
    const refit = !this.#canvas.sheet || (change !== "params" && this.#camera.fitted) || (isAnother && !this.#isInView(sheet));
    if (sheet) this.#camera.yUp = sheet.yUp;
    if (sheet && refit && !this.#dragged) this.#camera.fit(sheet.box);
    this.#marked = point;
    byId("marker").replaceChildren(make("span", {}, `${node} ${brief(point)}`));
    stage.classList.toggle("backdrop", isBackdrop);
    this.#canvas.hasAxes = Boolean(point) && !isBackdrop;
    this.#canvas.sheet = sheet;
    this.#keepFramed();
    this.#canvas.show(sheet, isAnother);
    this.#placeHandles();
    this.#point(this.#pointer);
  }

  /** @param {Point} at */
  visit(at) {
    if (!this.#canvas.sheet) return toast("Choose a node that has a picture first");
    this.#camera.closeInOn(at);
    stage.focus();
    this.#moved();
    this.#aim(true);
  }

  /** @param {[string, Point][]} points */
  showHandles(points) {
    for (const [name, {button}] of this.#handles) {
      if (points.some(([other]) => other === name)) continue;
      button.remove();
      this.#handles.delete(name);
    }
    for (const [name, at] of points) {
      if (name !== this.#dragged) this.#handles.set(name, {button: this.#handles.get(name)?.button ?? this.#makeHandle(name), at});
    }
    this.#placeHandles();
  }

  /** @param {import("./state").Sheet | null} sheet */
  #isInView(sheet) {
    const [x, y] = this.#camera.center;
    return sheet && sheet.box[0] <= x && x <= sheet.box[2] && sheet.box[1] <= y && y <= sheet.box[3];
  }

  /** @param {string} name */
  #makeHandle(name) {
    const button = make("button", {class: "handle", "aria-label": `The point ${name}; arrow keys move it`}, make("span", {}, name));
    /** @param {Point} place */
    const moveTo = place => {
      const at = this.#roundedPoint(place);
      this.#handles.set(name, {button, at});
      this.#placeHandles();
      this.#setPoint(name, at);
    };
    button.addEventListener("pointerdown", event => {
      event.stopPropagation();
      this.#dragged = name;
      follow(event, moveTo, () => {
        this.#dragged = "";
        this.#keepFramed();
        this.#moved();
      });
    });
    button.addEventListener("keydown", event => {
      const way = arrows[event.key];
      const handle = this.#handles.get(name);
      event.stopPropagation();
      if (!way || !handle) return;
      event.preventDefault();
      const step = event.shiftKey ? 20 : 2;
      const [x, y] = this.#camera.toStage(handle.at);
      moveTo([x + step * way[0], y + step * way[1]]);
    });
    byId("handles").append(button);
    return button;
  }

  #placeHandles() {
    for (const {button, at} of [...this.#handles.values(), {button: byId("marker"), at: this.#marked}]) {
      const [x, y] = at ? this.#camera.toStage(at) : [-1, -1];
      button.hidden = !this.#canvas.sheet || x < 0 || y < 0 || x > this.#camera.size[0] || y > this.#camera.size[1];
      button.style.translate = `${x}px ${y}px`;
    }
  }

  /** Not under a handle that is being dragged, which would then run away. */
  #keepFramed() {
    const box = this.#canvas.sheet?.box;
    if (box && this.#camera.fitted && !this.#dragged && !this.#camera.frames(box)) this.#camera.fit(box);
  }

  /** @param {boolean} isOn whether the keyboard points, at the middle */
  #aim(isOn) {
    if (isOn || stage.classList.contains("aiming")) this.#point(isOn ? this.#camera.middle : null);
    stage.classList.toggle("aiming", isOn);
  }

  /**
   * With no more digits than a pixel tells.
   * @param {Point} place
   */
  #roundedPoint(place) {
    return /** @type {Point} */ (this.#camera.toPlane(place).map(at => rounded(at, 1 / this.#camera.scale)));
  }

  #moved() {
    this.#canvas.paint();
    this.#canvas.sharpen();
    this.#placeHandles();
  }

  #resize() {
    this.#camera.resize([Math.max(1, stage.clientWidth), Math.max(1, stage.clientHeight)]);
    if (this.#camera.fitted && !this.#dragged) this.#fit();
    this.#moved();
    this.#aim(stage.classList.contains("aiming"));
  }

  #fit() {
    if (this.#canvas.sheet) this.#camera.fit(this.#canvas.sheet.box);
    this.#moved();
  }

  /**
   * @param {number} factor
   * @param {Point} [place]
   */
  #zoom(factor, place) {
    this.#camera.zoom(factor, place);
    this.#moved();
  }

  /** @param {PointerEvent} event */
  #press(event) {
    if (event.button > 1) return;
    let last = placeOf(event);
    follow(event, place => {
      stage.classList.add("panning");
      this.#camera.pan([place[0] - last[0], place[1] - last[1]]);
      last = place;
      this.#moved();
    }, moved => {
      stage.classList.remove("panning");
      if (!moved) this.#copyPlace(last);
    });
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const way = arrows[event.key];
    const step = event.shiftKey ? -200 : -40;
    if (way) this.#camera.pan([step * way[0], step * way[1]]);
    else if (event.key === "+" || event.key === "=") this.#camera.zoom(zoomStep);
    else if (event.key === "-") this.#camera.zoom(1 / zoomStep);
    else if (event.key === "0") this.#fit();
    else if (event.key === "Enter") this.#copyPlace(this.#camera.middle);
    else return;
    event.preventDefault();
    this.#moved();
    this.#aim(true);
  }

  /**
   * @param {Point} place
   * @returns {Promise<import("./state").Pointed | null>}
   */
  async #elementAt(place) {
    const [x, y] = this.#camera.toPlane(place);
    return this.#canvas.sheet ? (await get("element", {x, y, reach: reach / this.#camera.scale})).json() : null;
  }

  /** @param {Point} place */
  async #copyPlace(place) {
    const element = await this.#elementAt(place).catch(() => null);
    copy(`[${(element?.at ?? this.#roundedPoint(place)).join(", ")}]`);
  }

  /** @param {Point | null} place */
  #point(place) {
    this.#pointer = place;
    byId("coordinates").textContent = place && this.#canvas.sheet ? this.#roundedPoint(place).join(", ") : "";
    this.#describe();
  }

  #describe = oneAtATime(async () => {
    const element = this.#pointer && await this.#elementAt(this.#pointer);
    showFacts(byId("element-facts"), element ? [[element.kind, element.index], ...Object.entries(element.facts)] : []);
    this.#canvas.highlight = element?.outline ?? [];
    this.#canvas.paint();
  });
}
