// A control for each param. Controls are made when the file's params change, and otherwise only given new values.
import {brief, byId, make} from "./dom.js";

/** @typedef {import("./state").Param} Param */
/** @typedef {{inputs: HTMLInputElement[], below?: HTMLElement[], show: (value: any, override?: string) => void}} Control */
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
 * @param {string} [override]
 */
function put(input, value, override) {
  if (input !== document.activeElement || override === undefined) input.value = brief(value);
}

/**
 * The number, point or truth that the file has written out; undefined for a formula, and for all else.
 * @param {Param} param
 */
function literalOf({type, source}) {
  if (source === "true" || source === "false") return Number(source === "true");
  const numbers = source.replace(/^\[|\]$/g, "").split(",").map(Number);
  if (!numbers.every(Number.isFinite)) return undefined;
  return type === "number" ? numbers[0] : type === "point" ? numbers : undefined;
}

/**
 * Always from 0 to twice the value, at least.
 * @param {number} value
 * @param {boolean} isWhole which may be a count, or else an angle
 */
function rangeFor(value, isWhole) {
  if (value === 0) return isWhole ? {min: -180, max: 180, step: 1} : {min: -1, max: 1, step: 0.01};
  const size = Math.abs(value);
  const isCount = isWhole && size > 1;  // 1 is more often a factor
  const step = isCount ? 1 : Number((10 ** Math.floor(Math.log10(size / 20))).toPrecision(1));
  const max = Math.max(Number((Math.ceil(2 * size / step - 1e-9) * step).toPrecision(12)), isCount ? 10 : 0);
  return {min: value > 0 ? 0 : -max, max, step};
}

/**
 * @param {Param} param
 * @param {Setter} set
 * @returns {Control}
 */
function numberControl(param, set) {
  const box = make("input", {type: "number", step: "any"});
  const slider = make("input", {type: "range", "aria-label": param.name});
  /** @param {number} value */
  const centre = value => Object.assign(slider, rangeFor(value, Number.isInteger(value) && !param.source.includes(".")));
  centre(/** @type {number | undefined} */ (literalOf(param)) ?? param.value);
  /** @type {Control["show"]} */
  const show = (number, override) => {
    if (override === undefined) centre(number);
    slider.min = String(Math.min(Number(slider.min), Math.floor(number)));
    slider.max = String(Math.max(Number(slider.max), number));
    slider.value = String(number);
    put(box, number, override);
  };
  for (const input of [box, slider]) {
    input.oninput = () => {
      const number = input.valueAsNumber;
      if (!Number.isFinite(number)) return;
      show(number, String(number));
      set(String(number));
    };
  }
  return {inputs: [box], below: [slider], show};
}

/**
 * @param {Param} _
 * @param {Setter} set
 * @returns {Control}
 */
function truthControl(_, set) {
  const box = make("input", {type: "checkbox"});
  box.onchange = () => set(String(box.checked));
  return {inputs: [box], show: truth => box.checked = truth !== 0};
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
  return {inputs, show: (point, override) => inputs.forEach((input, axis) => put(input, point[axis], override))};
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
  return {inputs: [box], show: (value, override) => put(box, type === "text" ? value : override ?? source, override)};
}

/** @param {Param} param */
function controlFor(param) {
  if (param.type === "number") return /^(true|false)$/.test(param.source) ? truthControl : numberControl;
  if (param.type === "point") return pointControl;
  return param.type === "text" && CSS.supports("color", param.value) ? colorControl : textControl;
}

export class Params {
  /** @type {Map<string, Control & {row: HTMLElement, stamp: string}>} */
  #controls = new Map();
  #set;
  #reset;

  /**
   * @param {(name: string, value: string) => void} set
   * @param {(name: string) => void} reset
   */
  constructor(set, reset) {
    this.#set = set;
    this.#reset = reset;
  }

  /**
   * @param {Param[]} params
   * @param {import("./overrides.js").Overrides} overrides
   * @param {boolean} isCurrent if not, the values are from before a mistake
   */
  show(params, overrides, isCurrent) {
    const known = [...this.#controls].map(([name, {stamp}]) => [name, stamp]);
    const isNew = JSON.stringify(known) !== JSON.stringify(params.map(({name, stamp}) => [name, stamp]));
    if (isNew) {
      this.#controls = new Map(params.map(param => [param.name, this.#make(param)]));
      byId("params").replaceChildren(...[...this.#controls.values()].map(control => control.row));
    }
    byId("params-section").hidden = params.length === 0;
    for (const param of params) {
      const control = this.#controls.get(param.name);
      const override = overrides.get(param.name);
      const wasChanged = control?.row.classList.contains("changed");
      control?.row.classList.toggle("changed", override !== undefined);
      if (isCurrent || isNew) control?.show(param.value, override);
      else if (wasChanged && override === undefined) control?.show(literalOf(param) ?? param.value);
    }
  }

  /** @param {Param} param */
  #make(param) {
    const {name, type, source, stamp} = param;
    const control = controlFor(param)(param, value => this.#set(name, value));
    control.inputs[0].id = `param-${name}`;
    const label = make("label", {for: `param-${name}`, title: `${name}: ${source}`}, name);
    const reset = make("button", {class: "undo", title: `Back to ${source}`, "aria-label": `Reset ${name}`}, "↺");
    reset.onclick = () => {
      control.inputs[0].focus();  // as the button is about to go
      this.#reset(name);
    };
    const row = make("div", {class: "param"}, label, reset, make("span", {class: "fields"}, ...control.inputs));
    if ((type === "number" || type === "point") && literalOf(param) === undefined) {
      row.append(make("code", {class: "formula", title: "A value that is set here replaces this"}, `= ${source}`));
    }
    row.append(...control.below ?? []);
    return {...control, row, stamp};
  }
}
