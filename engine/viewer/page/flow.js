// The graph as a list, each node below those that it uses. A node's result runs down a lane of its own to its last user.
import {byId, duration, make, makeSvg} from "./dom.js";

/** @typedef {import("./state").GraphNode} GraphNode */

const list = byId("nodes");
const rowHeight = 30;
const widestGutter = 64;

/** @param {GraphNode} node */
const usedBy = node => [...node.inputs, ...node.reads];

/**
 * Each node after those that it uses, and as soon after them as it can be, which keeps the lanes few.
 * @param {GraphNode[]} nodes
 */
function inOrder(nodes) {
  const byName = new Map(nodes.map(node => [node.name, node]));
  const used = new Set(nodes.flatMap(usedBy));
  /** @type {Set<GraphNode>} */
  const placed = new Set();
  const entered = new Set();
  const stack = nodes.filter(node => !used.has(node.name)).concat(nodes).reverse();
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (entered.has(node)) {
      placed.add(node);
    } else {
      entered.add(node);
      stack.push(node, ...usedBy(node).flatMap(name => byName.get(name) ?? []).filter(other => !entered.has(other)).reverse());
    }
  }
  return [...placed];
}

/** @param {GraphNode[]} nodes in order */
function assignLanes(nodes) {
  const lastUse = new Map(nodes.flatMap((node, row) => [node.name, ...usedBy(node)].map(name => [name, row])));
  /** @type {number[]} The last row in which each lane is taken. */
  const lanes = [];
  const places = new Map();
  nodes.forEach((node, row) => {
    const free = lanes.findIndex(last => last <= row);
    const lane = free < 0 ? lanes.length : free;
    lanes[lane] = lastUse.get(node.name) ?? row;
    places.set(node.name, {row, lane});
  });
  return {places, count: lanes.length};
}

/**
 * @param {GraphNode[]} nodes
 * @param {(node: GraphNode) => string} statusOf
 * @param {string} shown
 */
function drawArrows(nodes, statusOf, shown) {
  const {places, count} = assignLanes(nodes);
  const pitch = Math.min(12, widestGutter / count);
  /** @param {string} name */
  const at = name => [18 + pitch * places.get(name).lane, rowHeight * (places.get(name).row + 0.5)];
  const arrows = nodes.flatMap(node => usedBy(node).map(name => {
    const [[x0, y0], [x1, y1]] = [at(name), at(node.name)];
    const kind = `${node.reads.includes(name) ? "read" : ""} ${shown === name || shown === node.name ? "lit" : ""}`;
    return makeSvg("path", {class: kind, d: `M${x0} ${y0}V${y1 - 0.7 * rowHeight}Q${x0} ${y1} ${x1} ${y1}`});
  }));
  const dots = nodes.map(node => makeSvg("circle", {class: statusOf(node), cx: at(node.name)[0], cy: at(node.name)[1], r: 4.5}));
  const gutter = 20 + pitch * count;
  const svg = byId("arrows");
  svg.replaceChildren(...arrows, ...dots);
  Object.assign(svg.style, {width: `${gutter}px`, height: `${rowHeight * nodes.length}px`});
  list.style.setProperty("--gutter", `${gutter}px`);
}

/**
 * Names in a series differ at their ends, so one that is too long loses its middle.
 * @param {string} name
 */
function nameOf(name) {
  const letters = [...name];
  return make("b", {}, make("span", {}, letters.slice(0, -4).join("")), letters.slice(-4).join(""));
}

export class Flow {
  /** @type {GraphNode[]} */
  #nodes = [];
  /** @type {Set<string | null>} */
  #failed = new Set();
  #shown = "";
  #choose;

  /** @param {(name: string) => void} choose */
  constructor(choose) {
    this.#choose = choose;
    list.addEventListener("keydown", event => {
      const row = this.#nodes.findIndex(node => node.name === this.#shown);
      const next = {ArrowUp: row - 1, ArrowDown: row + 1, Home: 0, End: this.#nodes.length - 1}[event.key];
      if (next === undefined) return;
      event.preventDefault();
      if (this.#nodes[next]) this.#select(this.#nodes[next].name);
    });
  }

  /**
   * @param {GraphNode[]} nodes
   * @param {string | null} shown null keeps the choice
   * @param {import("./state").Message[]} messages
   */
  show(nodes, shown, messages) {
    this.#nodes = inOrder(nodes);
    const before = this.#failed;
    this.#failed = new Set(messages.filter(message => message.error).map(message => message.node));
    this.#draw(shown ?? this.#shown);
    const row = this.#nodes.findIndex(({name}) => this.#failed.has(name) && !before.has(name));
    list.children[row]?.scrollIntoView({block: "nearest"});
  }

  /** @param {string} name */
  #select(name) {
    this.#draw(name);
    this.#choose(name);
  }

  /** @param {string} shown */
  #draw(shown) {
    /** @param {GraphNode} node */
    const statusOf = node => this.#failed.has(node.name) ? "failed" : node.report?.status ?? "unneeded";
    list.replaceChildren(...this.#nodes.map((node, row) => {
      const status = statusOf(node);
      const note = status === "computed" ? duration(node.report?.seconds ?? 0) : status === "unneeded" ? "" : status;
      const attributes = {id: `node-${row}`, role: "option", class: status, title: `${node.name}: ${node.op}`, "aria-selected": String(node.name === shown)};
      const item = make("li", attributes, make("p", {}, nameOf(node.name), make("i", {}, node.op)), make("small", {}, note));
      item.onclick = () => this.#select(node.name);
      return item;
    }));
    drawArrows(this.#nodes, statusOf, shown);
    const selected = list.querySelector("[aria-selected=true]");
    list.setAttribute("aria-activedescendant", selected?.id ?? "");
    if (shown !== this.#shown) selected?.scrollIntoView({block: "nearest"});
    this.#shown = shown;
  }
}
