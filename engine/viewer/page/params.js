// A control for each param. Controls are made when the file's params change, and otherwise only given new values.
import {brief, byId, make} from "./dom.js";

/** @typedef {import("./state").Param} Param */
/** @typedef {{inputs: HTMLInputElement[], show: (value: any) => void}} Control */
/** @typedef {(value: string) => void} Setter */

const swatch = /** @type {CanvasRenderingContext2D} */ (make("canvas").getContext("2d", {willReadFrequently: true}));

/** @param {string} color */
function hexOf(color) {
  swatch.clearRect(0, 0, 1, 1);
  swatch.fillStyle = color;
  swatch.fillRect(0, 0, 1, 1);
  return `#${[...swatch.getImageData(0, 0, 1, 1).data.slice(0, 3)].map(byte => byte.toString(16).padStart(2, "0")).join("")}`;
}

/**
 * What someone is typing in is left alone.
 * @param {HTMLInputElement} input
 * @param {unknown} value
 */
function put(input, value) {
  if (input !== document.activeElement || input.type === "range") input.value = brief(value);
}

/**
 * @param {Param} param
 * @param {Setter} set
 * @returns {Control}
 */
function numberControl({name, value}, set) {
  const size = Math.abs(value) || 1;
  // What is whole may be a count.
  const step = Number.isInteger(value) && size > 1 ? 1 : 10 ** Math.floor(Math.log10(size / 50));
  const end = Number((Math.ceil(2 * size / step) * step).toPrecision(12));
  const box = make("input", {type: "number", step: "any"});
  const slider = make("input", {type: "range", min: value > 0 ? 0 : -end, max: value < 0 ? 0 : end, step, "aria-label": name});
  /** @param {number} number */
  const show = number => {
    slider.min = String(Math.min(Number(slider.min), Math.floor(number)));
    slider.max = String(Math.max(Number(slider.max), number));
    for (const input of [box, slider]) put(input, number);
  };
  for (const input of [box, slider]) {
    input.oninput = () => {
      const number = input.valueAsNumber;
      if (!Number.isFinite(number)) return;
      show(number);
      set(String(number));
    };
  }
  return {inputs: [box, slider], show};
}

/**
 * @param {Param} param
 * @param {Setter} set
 * @returns {Control}
 */
function pointControl({name}, set) {
  const inputs = ["x", "y"].map(axis => make("input", {type: "number", step: "any", "aria-label": `${name}.${axis}`}));
  for (const input of inputs) {
    input.oninput = () => inputs.every(each => each.value) && set(`[${inputs.map(each => each.valueAsNumber).join(", ")}]`);
  }
  return {inputs, show: point => inputs.forEach((input, axis) => put(input, point[axis]))};
}

/**
 * @param {Param} _
 * @param {Setter} set
 * @returns {Control}
 */
function colorControl(_, set) {
  const picker = make("input", {type: "color"});
  picker.oninput = () => set(picker.value);
  return {inputs: [picker], show: color => picker.value = hexOf(color)};
}

/**
 * Texts, lists, and whatever needs a result: as they would follow `--set`.
 * @param {Param} param
 * @param {Setter} set
 * @returns {Control}
 */
function textControl({type, source}, set) {
  const box = make("input", {type: "text", value: source, spellcheck: "false"});
  box.addEventListener(type === "text" ? "input" : "change", () => set(box.value || '""'));
  return {inputs: [box], show: value => type === "text" && put(box, value)};
}

/** @param {Param} param */
function controlFor(param) {
  if (param.type === "number") return numberControl;
  if (param.type === "point") return pointControl;
  return param.type === "text" && CSS.supports("color", param.value) ? colorControl : textControl;
}

export class Params {
  /** @type {Map<string, Control & {row: HTMLElement, source: string}>} */
  #controls = new Map();
  #set;

  /** @param {(name: string, value: string) => void} set */
  constructor(set) {
    this.#set = set;
  }

  /**
   * @param {Param[]} params
   * @param {Map<string, string>} settings
   */
  show(params, settings) {
    const known = [...this.#controls].map(([name, {source}]) => [name, source]);
    if (JSON.stringify(known) !== JSON.stringify(params.map(({name, source}) => [name, source]))) this.#make(params);
    byId("params-section").hidden = params.length === 0;
    for (const {name, value} of params) {
      const control = this.#controls.get(name);
      control?.row.classList.toggle("changed", settings.has(name));
      if (value !== null) control?.show(value);
    }
  }

  /** Has the next `show` make the controls anew. */
  forget() {
    this.#controls.clear();
  }

  /** @param {Param[]} params */
  #make(params) {
    this.#controls = new Map(params.map((param, index) => {
      const control = controlFor(param)(param, value => this.#set(param.name, value));
      control.inputs[0].id = `param-${index}`;
      const label = make("label", {for: `param-${index}`, title: `${param.name}: ${param.source}`}, param.name);
      return [param.name, {...control, row: make("div", {class: "param"}, label, ...control.inputs), source: param.source}];
    }));
    byId("params").replaceChildren(...[...this.#controls.values()].map(control => control.row));
  }
}
