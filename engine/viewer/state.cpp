#include "engine/viewer/state.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "engine/commands/inspection.hpp"
#include "engine/commands/report.hpp"
#include "engine/support/limits.hpp"

namespace planeflow::engine {
namespace {

std::string source_of(Yaml value) {
  if (value.is_scalar()) return value.is_quoted() ? Json(value.text()).dump() : std::string(value.text());
  Words items;
  for (std::size_t i = 0; i < value.size(); ++i) {
    items.push_back(value.is_list() ? source_of(value.item(i))
                                    : source_of(value.key(i)) + ": " + source_of(value.value(i)));
  }
  return value.is_list() ? "[" + join(items, ", ") + "]" : "{" + join(items, ", ") + "}";
}

Json cell_json(const Datum& cell) {
  if (const auto* number = std::get_if<double>(&cell)) return *number;
  if (const auto* point = std::get_if<Pair>(&cell)) return Json::array({(*point)[0], (*point)[1]});
  const auto* text = std::get_if<std::string>(&cell);
  return text ? Json(*text) : Json();
}

Json table_json(const Elements& elements) {
  constexpr std::size_t most_rows = 500, most_columns = 100;  // a page with more cells is slow to lay out
  Words columns = elements.size() > 0 ? elements.attribute_names(0) : Words();
  columns.resize(std::min(columns.size(), most_columns));
  Json rows = Json::array();
  for (std::size_t i = 0; i < std::min(elements.size(), most_rows); ++i) {
    Json row = Json::array();
    for (const std::string& name : columns) row.push(cell_json(elements.attribute(i, name).value_or(Datum())));
    rows.push(std::move(row));
  }
  return Json::object().set("columns", texts_json(columns)).set("rows", std::move(rows)).set("count", elements.size());
}

}  // namespace

std::string stamp_of(const GraphFile::Entry& param) { return fmt::format("{:x}", hash_of(source_of(param.value)).low); }

Json outline_json(const Job& job, const Evaluator& run) {
  const GraphFile& graph = job.graph();
  const Job::Pass& pass = job.passes()[0];
  const std::vector<Json> reports = node_reports(job, run);
  Json nodes = Json::array();
  for (const NodeIndex index : graph.order()) {
    const GraphFile::Node& node = graph.nodes()[index];
    const Task* task = job.sample_of(pass, index);
    Json inputs = Json::array(), reads = Json::array();
    for (const auto& [used, is_input] : job.arrows_to(pass, index))
      (is_input ? inputs : reads).push(graph.nodes()[used].name.text());
    Json item = Json::object().set("name", node.name.text()).set("op", node.value.find("op")->text());
    item.set("type", task && task->result            ? task->result->name
                     : job.writes_files(pass, index) ? "files"
                                                     : "")
        .set("inputs", std::move(inputs))
        .set("reads", std::move(reads));
    nodes.push(std::move(item.set("report", reports[index])));
  }
  const Json shown = pass.targets.empty() ? Json() : Json(graph.nodes()[pass.targets[0]].name.text());
  return Json::object().set("nodes", std::move(nodes)).set("shown", shown);
}

Json params_json(Job& job) {
  Json params = Json::array();
  for (const GraphFile::Entry& param : job.graph().params()) {
    const std::optional<Object> value = job.value_of_param(param.name);
    Json item = value ? description_of(*value) : Json::object().set("type", "computed").set("value", nullptr);
    item.set("name", param.name.text()).set("source", source_of(param.value)).set("stamp", stamp_of(param));
    params.push(std::move(item));
  }
  return params;
}

Json messages_json(std::span<const Diagnostic> messages, const Job& job) {
  Json all = Json::array();
  std::set<std::string> seen;
  for (const auto severity : {Diagnostic::Severity::error, Diagnostic::Severity::warning}) {
    for (const Diagnostic& message : messages) {
      if (message.severity != severity || seen.size() >= limits::mistakes_shown) continue;
      if (!seen.insert(Diagnostic{severity, message.remark, {}}.format()).second) continue;
      std::optional<NodeIndex> node = job.has_graph() ? job.graph().node_at(message.remark.place) : std::nullopt;
      for (std::size_t i = 0; job.has_graph() && !node && i < message.notes.size(); ++i)
        node = job.graph().node_at(message.notes[i].place);
      Json item = Json::object().set("error", severity == Diagnostic::Severity::error).set("text", message.format());
      all.push(std::move(item.set("node", node ? Json(job.graph().nodes()[*node].name.text()) : Json())));
    }
  }
  return all;
}

Json picture_json(const Picture* picture) {
  if (!picture) return nullptr;
  const auto [min, max, y_up] = picture->sheet();
  return Json::object().set("box", Json::array({min[0], min[1], max[0], max[1]})).set("yUp", y_up);
}

Json value_json(const ValuePtr& value, bool as_table) {
  if (!value) return nullptr;
  const ValueType& type = value->type();
  Json facts = Json::object().set("type", type.name);
  value->describe(facts, false);
  return Json::object()
      .set("facts", std::move(facts))
      .set("table", as_table && type.elements ? table_json(*type.elements(value)) : Json());
}

Json texts_json(const Words& texts) {
  Json all = Json::array();
  for (const std::string& text : texts) all.push(text);
  return all;
}

}  // namespace planeflow::engine
