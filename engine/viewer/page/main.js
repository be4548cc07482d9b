// Ties the page together: wishes go to the server, and each state that comes back goes to the parts of the page.
import {byId, copy, duration, get, make, oneAtATime, showFacts} from "./dom.js";
import {Flow} from "./flow.js";
import {Params} from "./params.js";
import {Stage} from "./stage.js";

/** @typedef {import("./state").State} State */

/** In milliseconds. A wish cancels the run before it, so while a slider moves, a quick run is first let finish. */
const grace = 120;

/** @type {State | null} */
let state = null;
let node = "";
/** @type {Map<string, string>} */
let settings = new Map();
/** Of the latest wish, until the server has answered it; then 0. */
let ticket = 0;
let onAnswer = () => {};

const send = oneAtATime(async () => {
  const query = new URLSearchParams({node, ticket: String(ticket)});
  for (const [name, value] of settings) query.append("set", `${name}=${value}`);
  const answered = new Promise(resolve => setTimeout(onAnswer = () => resolve(null), grace));
  const response = await fetch(`wish?${query}`, {method: "POST"});
  if (!response.ok) showStatus("The values of the params are too long to send", true);
  await answered;
});

function wish() {
  ticket = 1 + Math.floor(Math.random() * 2 ** 48);
  showWords();
  send();
}

/**
 * @param {string} name
 * @param {string} value
 */
function setParam(name, value) {
  settings.set(name, value);
  wish();
}

const stage = new Stage((name, at) => setParam(name, `[${at.join(", ")}]`));
const params = new Params(setParam);
const flow = new Flow(name => {
  node = name;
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

function showWords() {
  const own = (state?.own ?? []).filter(word => !settings.has(word.split("=")[0]));
  const words = [...own, ...[...settings].map(([name, value]) => `${name}=${value}`)];
  byId("words-box").hidden = words.length === 0;
  byId("reset").hidden = settings.size === 0;
  byId("words").textContent = words.map(word => `--set ${/^[\w=.+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`}`).join(" ");
}

/** @param {import("./state").Message[]} messages */
function showMessages(messages) {
  byId("messages").hidden = messages.length === 0;
  byId("messages").replaceChildren(...messages.map(({error, text}) => {
    const lines = text.trimEnd().split("\n").map(line => make("span", {class: /^\s*\d* \| /.test(line) ? "source" : ""}, line));
    return make("pre", {class: error ? "failed" : ""}, ...lines);
  }));
}

/** @param {State} state */
function showSummary({messages, graph, seconds, picture}) {
  const errors = messages.filter(message => message.error).length;
  /** @param {string} status */
  const count = status => graph.nodes?.filter(each => each.report?.status === status).length;
  const kept = picture ? "; this is the last good picture" : "";
  showStatus(errors > 0 ? `${errors} ${errors === 1 ? "error" : "errors"}${kept}`
                        : `${count("computed")} ran, ${count("cached")} cached, ${duration(seconds)}`, errors > 0);
}

const showNode = oneAtATime(async () => {
  const shown = state?.graph.nodes?.find(each => each.name === state?.graph.shown);
  if (!shown) return showFacts(byId("node-facts"), []);
  /** @type {[string, unknown][]} */
  const facts = [["name", shown.name], ["op", shown.op], ["type", shown.type || "files"]];
  if (shown.report) facts.push([shown.report.status === "computed" ? "ran" : shown.report.status, shown.report.reason]);
  showFacts(byId("node-facts"), facts.concat(shown.type ? Object.entries(await (await get("value")).json() ?? {}) : []));
});

/** @param {State} next */
function receive(next) {
  const before = state;
  state = next;
  if (next.ticket === ticket) ticket = 0;
  onAnswer();
  document.title = `${next.file} · planeflow`;
  byId("file").textContent = next.file;
  flow.show(next.graph.nodes ?? [], ticket === 0 ? next.graph.shown ?? null : null, next.messages);
  if (ticket === 0) {  // else the controls are ahead of it
    settings = new Map(next.settings.map(word => [word.slice(0, word.indexOf("=")), word.slice(word.indexOf("=") + 1)]));
    if (!before) node = next.graph.shown ?? "";
    const all = next.graph.params ?? [];
    if (!next.messages.some(message => message.error) || !before) params.show(all, settings);
    stage.showHandles(all.filter(param => param.type === "point").map(param => [param.name, param.value]));
    showWords();
  }
  if (next.version !== before?.version) {
    stage.show(next.picture, next.graph.shown !== before?.graph.shown ? "node" : next.ticket !== before?.ticket ? "params" : "file");
  }
  showMessages(next.messages);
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
    if (!state) return;
    state.version = -1;  // a new server counts anew
    wish();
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

byId("copy-words").onclick = () => copy(byId("words").textContent ?? "");
byId("reset").onclick = () => {
  settings.clear();
  params.forget();
  wish();
};
setUpTheme();
connect();
