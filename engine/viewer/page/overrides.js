// The values that the page gives params, and the YAML and the shell words that give the same.
import {byId, copy} from "./dom.js";

/** @typedef {import("./state").Param} Param */

/**
 * @param {string} setting NAME=VALUE
 * @returns {[string, string]}
 */
function split(setting) {
  const equals = setting.indexOf("=");
  return [setting.slice(0, equals), setting.slice(equals + 1)];
}

/** @param {string} word */
function forShell(word) {
  return /^[\w=.+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * What a file must say to mean what `--set` does. That takes a value as quoted if the param's own is, unless it names
 * a param.
 * @param {string} name
 * @param {string} value
 * @param {Param[]} params
 */
function forYaml(name, value, params) {
  if (/^["'[]/.test(value) || params.some(param => param.name === value)) return value;
  const isQuoted = params.some(param => param.name === name && param.source.startsWith('"'));
  const isPlain = !/^[\s#&*!|>%@`{}\],]|^[-?:](\s|$)|^(~|null)$|:(\s|$)|\s(#|$)/i.test(value);
  return isPlain && !isQuoted ? value : JSON.stringify(value);
}

export class Overrides {
  /** @type {Map<string, {value: string, stamp: string}>} */
  #all = new Map();
  /** @type {Param[]} */
  #params = [];
  /** @type {string[]} */
  #own = [];

  constructor() {
    byId("copy-yaml").onclick = () => copy(`${byId("yaml").textContent?.replace(/^/gm, "  ")}\n`, "the lines for params");
    byId("copy-words").onclick = () => copy(byId("words").textContent ?? "", "the --set words");
  }

  /** @param {string} name */
  get(name) {
    return this.#all.get(name)?.value;
  }

  /**
   * By the stamp, the server tells when the file has another value for it, which then wins.
   * @param {string} name
   * @param {string} value
   */
  set(name, value) {
    this.#all.set(name, {value, stamp: this.#params.find(param => param.name === name)?.stamp ?? ""});
    this.#show();
  }

  /** @param {string} [name] all, if none */
  reset(name) {
    if (name) this.#all.delete(name);
    else this.#all.clear();
    this.#show();
  }

  /** @param {import("./state").State} state */
  adopt({settings, own, graph}) {
    [this.#params, this.#own] = [graph.params ?? [], own];
    this.reset();
    for (const setting of settings) this.set(...split(setting));
  }

  /** @param {URLSearchParams} query */
  addTo(query) {
    for (const [name, {value, stamp}] of this.#all) {
      query.append("set", `${name}=${value}`);
      query.append("over", stamp);
    }
  }

  #show() {
    const values = new Map(this.#own.map(split));
    for (const [name, {value}] of this.#all) values.set(name, value);
    byId("changes").hidden = values.size === 0;
    byId("reset").hidden = this.#all.size === 0;
    byId("yaml").textContent = [...values].map(([name, value]) => `${name}: ${forYaml(name, value, this.#params)}`).join("\n");
    byId("words").textContent = [...values].map(([name, value]) => `--set ${forShell(`${name}=${value}`)}`).join(" ");
  }
}
