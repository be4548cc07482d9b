// What is said of the chosen node: its facts, and the rows of a table in place of a picture.
import {brief, byId, get, make, showFacts} from "./dom.js";

/** @param {import("./state").Table | null} table */
function showTable(table) {
  byId("table").hidden = !table;
  byId("stage").hidden = Boolean(table);
  if (!table) return byId("table").replaceChildren();
  const {columns, rows, count} = table;
  const kinds = columns.map((_, i) => ({class: rows.some(row => typeof row[i] === "string") ? "" : "number"}));
  const head = make("tr", {}, make("th", {class: "number"}, "index"), ...columns.map((name, i) => make("th", kinds[i], name)));
  /** @param {unknown} cell */
  const textOf = cell => Array.isArray(cell) ? brief(cell) : String(typeof cell === "number" ? Number(cell.toPrecision(15)) : cell ?? "");
  const body = rows.map((row, index) =>
    make("tr", {}, make("th", {class: "number"}, String(index)), ...row.map((cell, i) => make("td", kinds[i], textOf(cell)))));
  const note = count === 0 ? "There are no rows." : rows.length < count ? `These are the first ${rows.length} of ${count} rows.` : "";
  byId("table").replaceChildren(make("table", {}, make("thead", {}, head), make("tbody", {}, ...body)), make("p", {}, note));
}

/** @param {import("./state").State} state */
export async function showDetails({graph, node, picture}) {
  /** @type {import("./state").Value | null} */
  const value = await (await get("value")).json();
  showTable(value?.table ?? null);
  byId("blank").hidden = Boolean(picture);
  byId("blank").textContent = node ? "This node has no picture." : "There is no picture yet.";

  const shown = graph.nodes?.find(each => each.name === graph.shown);
  if (!shown) return showFacts(byId("node-facts"), []);
  const facts = Object.entries(shown.name === node && value ? value.facts : shown.type ? {type: shown.type} : {});
  if (shown.report) facts.splice(1, 0, [shown.report.status === "computed" ? "ran" : shown.report.status, shown.report.reason]);
  showFacts(byId("node-facts"), [["name", shown.name], ["op", shown.op], ...facts]);
}
