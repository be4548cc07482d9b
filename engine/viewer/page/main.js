// Ties the page together: wishes go to the server, and each state that comes back goes to the parts of the page.
import {showDetails} from "./details.js";
import {byId, duration, oneAtATime, toast} from "./dom.js";
import {Flow} from "./flow.js";
import {Messages} from "./messages.js";
import {Overrides} from "./overrides.js";
import {Params} from "./params.js";
import {Stage} from "./stage.js";

/** @typedef {import("./state").State} State */

/** In milliseconds. A wish cancels the run before it, so while a slider moves, a quick run is first let finish. */
const grace = 120;

/** @type {State | null} */
let state = null;
let node = "";
const overrides = new Overrides();
/** Whether the next state may be that of another server. */
let isReconnected = false;
/** Of the latest wish, until the server has answered it; then 0. */
let ticket = 0;
let onAnswer = () => {};

const send = oneAtATime(async () => {
  const query = new URLSearchParams({node, ticket: String(ticket)});
  overrides.addTo(query);
  const answered = new Promise(resolve => setTimeout(onAnswer = () => resolve(null), grace));
  const response = await fetch(`wish?${query}`, {method: "POST"});
  if (!response.ok) showStatus("The values of the params are too long to send", true);
  await answered;
});

function wish() {
  ticket = 1 + Math.floor(Math.random() * 2 ** 48);
  send();
}

/**
 * @param {string} name
 * @param {string} value
 */
function setParam(name, value) {
  overrides.set(name, value);
  wish();
}

/** @param {string} [name] all, if none */
function resetParam(name) {
  overrides.reset(name);
  wish();
}

const stage = new Stage((name, at) => setParam(name, `[${at.join(", ")}]`));
const params = new Params(setParam, resetParam);
const messages = new Messages(at => stage.visit(at));
const flow = new Flow(name => {
  node = name;
  if (state && !state.planned) toast(`${name} will be shown when the mistake is mended`);
  wish();
});

/**
 * @param {string} text
 * @param {boolean} failed
 */
function showStatus(text, failed) {
  byId("status").textContent = text;
  byId("status").classList.toggle("failed", failed);
}

/** @param {State} state */
function showSummary({messages: own, graph, seconds, picture, pictured}) {
  const errors = messages.all.filter(message => message.error).length;
  const failure = `${errors} ${errors === 1 ? "error" : "errors"}`;
  if (own.some(message => message.error)) return showStatus(picture ? `${failure}; this is the last good picture, of ${pictured}` : failure, true);
  /** @param {string} status */
  const count = status => graph.nodes?.filter(each => each.report?.status === status).length;
  showStatus(`${count("computed")} ran, ${count("cached")} cached, ${duration(seconds)}${errors ? `; ${failure} elsewhere` : ""}`, errors > 0);
}

const showNode = oneAtATime(async () => void (state && await showDetails(state)));

/** @param {State} next */
function receive(next) {
  if (state && next.id !== state.id) return location.reload();  // another graph, to which nothing here applies
  const before = state;
  state = next;
  if (isReconnected && before) {
    isReconnected = false;
    before.version = -1;  // a new server counts anew
    messages.forget();
    wish();
  }
  if (next.ticket === ticket) ticket = 0;
  onAnswer();
  document.title = `${next.file} · planeflow`;
  byId("file").textContent = next.file;
  messages.show(next);
  flow.show(next.graph.nodes ?? [], ticket === 0 && (next.planned || !before) ? next.graph.shown ?? null : null, messages.all);
  if (ticket === 0) {  // else the controls are ahead of it
    overrides.adopt(next);
    if (!before) node = next.graph.shown ?? "";
    const all = next.graph.params ?? [];
    params.show(all, overrides, next.planned);
    stage.showHandles(all.filter(param => param.type === "point").map(param => [param.name, param.value]));
  }
  if (next.version !== before?.version) {
    stage.show(next, next.pictured !== before?.pictured ? "node" : next.ticket !== before?.ticket ? "params" : "file");
  }
  showSummary(next);
  showNode();
}

/** @param {boolean} gone */
function showGone(gone) {
  document.body.classList.toggle("gone", gone);
  byId("gone").hidden = !gone;
  for (const part of document.querySelectorAll("nav, aside")) part.toggleAttribute("inert", gone);
  if (gone) showStatus("Not connected", true);
}

function connect() {
  const events = new EventSource("events");
  events.addEventListener("state", event => receive(JSON.parse(event.data)));
  events.addEventListener("progress", event => event.data !== '""' && showStatus(`Running ${JSON.parse(event.data)}`, false));
  events.onerror = () => showGone(true);
  events.onopen = () => {
    showGone(false);
    isReconnected = state !== null;
  };
}

function setUpTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const apply = () => document.documentElement.classList.toggle("dark", (localStorage.getItem("theme") ?? (system.matches ? "dark" : "")) === "dark");
  system.onchange = apply;
  byId("theme").onclick = () => {
    localStorage.setItem("theme", apply() ? "light" : "dark");
    apply();
  };
  apply();
}

byId("reset").onclick = () => resetParam();
setUpTheme();
connect();
