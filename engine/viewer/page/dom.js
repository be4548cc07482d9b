// Small helpers for the document. Users' texts only ever become text nodes.

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
export function makeSvg(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/**
 * The shortest decimal that is within about `step` of a number.
 * @param {number} number
 * @param {number} step
 */
export function rounded(number, step) {
  return Number(number.toFixed(Math.min(100, Math.max(0, Math.ceil(-Math.log10(step))))));
}

/**
 * @param {unknown} value
 * @returns {string}
 */
export function brief(value) {
  if (Array.isArray(value)) return `[${value.map(brief).join(", ")}]`;
  return typeof value === "number" && !Number.isInteger(value) ? String(Number(value.toPrecision(6))) : String(value);
}

/** @param {number} seconds */
export function duration(seconds) {
  return seconds >= 1 ? `${seconds.toFixed(1)} s` : `${(1000 * seconds).toFixed(seconds < 0.01 ? 1 : 0)} ms`;
}

/**
 * @param {HTMLElement} list
 * @param {[string, unknown][]} facts
 */
export function showFacts(list, facts) {
  list.replaceChildren(...facts.flatMap(([name, value]) => [make("dt", {}, name), make("dd", {}, brief(value))]));
}

let toastTimer = 0;

/** @param {string} text */
export function toast(text) {
  byId("toast").textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => byId("toast").replaceChildren(), 2500);
}

/**
 * @param {string} text
 * @param {string} what to call it
 */
export async function copy(text, what = text) {
  toast(await navigator.clipboard.writeText(text).then(() => `Copied ${what}`, () => `Could not copy ${what}`));
}

/**
 * A function that starts `work`, or has it run once more when it is under way: only the latest wish counts.
 * @param {() => Promise<void>} work
 */
export function oneAtATime(work) {
  let busy = false;
  let again = false;
  return async () => {
    again = true;
    if (busy) return;
    busy = true;
    while (again) {
      again = false;
      await work().catch(() => {});  // that the server has gone is said elsewhere
    }
    busy = false;
  };
}

/**
 * @param {string} path
 * @param {Record<string, number>} numbers
 */
export async function get(path, numbers = {}) {
  const response = await fetch(`${path}?${new URLSearchParams(Object.entries(numbers).map(([name, n]) => [name, String(n)]))}`);
  if (!response.ok) throw new Error(await response.text());
  return response;
}
