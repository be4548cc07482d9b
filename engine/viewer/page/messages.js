// Errors and warnings, below the picture. A point that one names is a button that goes there.
import {byId, make} from "./dom.js";

/** @typedef {import("./state").Message} Message */
/** @typedef {import("./state").State} State */

const number = String.raw`-?\d+(?:\.\d+)?(?:e[-+]?\d+)?`;
const point = new RegExp(String.raw`(\[${number}, ${number}\])`);

export class Messages {
  /** @type {Message[]} */
  all = [];
  #revision = -1;
  #visit;

  /** @param {(at: import("./state").Point) => void} visit */
  constructor(visit) {
    this.#visit = visit;
  }

  /** A new server counts its revisions anew. */
  forget() {
    this.#revision = -1;
  }

  /**
   * Errors of nodes that this run did not need stay until something changes, as their cause is sought in other nodes.
   * @param {State} state
   */
  show({messages, revision, graph}) {
    /** @param {Message} old */
    const stillHolds = old => old.error && graph.nodes?.some(node => node.name === old.node && !node.report) &&
                              !messages.some(message => message.text === old.text);
    this.all = [...messages, ...revision === this.#revision ? this.all.filter(stillHolds) : []];
    this.#revision = revision;
    byId("messages").hidden = this.all.length === 0;
    byId("messages").replaceChildren(...this.all.map(({error, text}) =>
      make("pre", {class: error ? "failed" : ""}, ...text.trimEnd().split("\n").map(line => this.#line(line)))));
  }

  /** @param {string} line */
  #line(line) {
    if (/^\s*\d* \| /.test(line)) return make("span", {class: "source"}, line);
    return make("span", {}, ...line.split(point).map((part, i) => {
      if (i % 2 === 0) return part;
      const button = make("button", {title: "Show this place"}, part);
      button.onclick = () => this.#visit(JSON.parse(part));
      return button;
    }));
  }
}
