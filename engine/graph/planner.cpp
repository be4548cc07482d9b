// Expands a graph's named nodes and its ordinary ops.
#include "engine/graph/planner.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/graph/arguments.hpp"
#include "engine/support/files.hpp"

namespace planeflow::engine {
namespace {

/// More would scroll the first ones away.
constexpr std::size_t most_mistakes = 8;

bool is_input(const Key::Rules& key) { return key.kind == Key::Kind::input || key.kind == Key::Kind::layers; }

/// As check_keys, without building the list of names unless one is wrong.
void check_keys_of(const NodeType& type, Yaml node) {
  for (std::size_t i = 0; i < node.size(); ++i) {
    const std::string_view name = node.key(i).text();
    const auto named = [&](const Key& key) { return key.rules().name == name; };
    if (name == "op" || std::any_of(type.keys.begin(), type.keys.end(), named)) continue;
    Words known;
    for (const Key& key : type.keys) known.push_back(key.rules().name);
    throw Mistake(node.key(i).place(),
                  fmt::format("'{}' has no key {}{}", type.op, quote(name), suggest(name, known, "keys")));
  }
}

Yaml op_of(Yaml node) {
  if (!node.is_mapping()) {
    throw Mistake(node.place(), fmt::format("expected a node, {{op: ...}}, not {}", node.describe()));
  }
  if (const auto op = node.find("op")) return *op;
  for (std::size_t i = 0; i < node.size(); ++i) {
    const std::string advice = suggest(node.key(i).text(), {"op"}, "");
    if (!advice.empty()) throw Mistake(node.key(i).place(), "this node has no 'op'" + advice);
  }
  throw Mistake(node.place(), "this node has no 'op'; add one of those that `planeflow ops` lists");
}

Mistake unknown_op(Yaml op, const Registry& registry) {
  Words known{"repeat", "graph"};
  for (const NodeType& type : registry.types()) known.push_back(type.op);
  const std::string advice = suggest(op.text(), known, "");
  return {op.place(),
          fmt::format("unknown op {}{}", op.describe(), advice.empty() ? "; `planeflow ops` lists them" : advice)};
}

/// Runs the node's own check, and works out the type of its result.
void check_together(Task& task) {
  const NodeType& type = *task.type;
  const Arguments arguments(task);
  try {
    if (type.check) type.check(arguments);
    task.result = type.choose_result          ? type.choose_result(arguments)
                  : !type.result_like.empty() ? arguments.input_type(type.result_like)
                                              : type.result;
  } catch (const KeyError& error) {
    const Argument* argument = task.find(error.key);
    throw Mistake(argument ? argument->place : task.place, error.what());
  } catch (const std::exception& error) {
    throw Mistake(task.place, error.what());
  }
}

}  // namespace

Planner::Instance::Instance(const GraphFile& graph, const Instance* user) : file(graph), outer(user) {
  for (const GraphFile::Entry& param : file.params()) params.bind(param.name.text(), Term{param.value, &params});
}

void Planner::Instance::read_tolerance() {
  if (outer) tolerance = outer->tolerance;
  if (!file.tolerance()) return;
  static const Key key = Key::number("tolerance", "").at_least(0);
  tolerance = read_argument(key.rules(), {*file.tolerance(), &params}).numbers[0];
}

Planner::Site Planner::Site::within(std::string_view suffix) const {
  Site inner = *this;
  inner.label += suffix;
  return inner;
}

std::vector<Expansion> Planner::expand(const GraphFile& graph, const std::vector<Setting>& settings,
                                       const std::string& variant) {
  Instance main(graph);
  for (const Setting& setting : settings) {
    if (!main.params.has(setting.name)) {
      throw Mistake(fmt::format("{} has no param {}{}", graph.path(), quote(setting.name),
                                suggest(setting.name, graph.param_names(), "params")));
    }
    main.params.bind(setting.name, Term{setting.value, &main.params});
  }
  main.read_tolerance();
  main.results.reserve(graph.nodes().size());

  Site site{&main, &main.params};
  if (!variant.empty()) site.trail = std::make_shared<Trail>(Remark{{}, "in the sweep at " + variant});
  std::vector<Expansion> expansions(graph.nodes().size());
  for (const NodeIndex index : graph.order()) {
    const GraphFile::Node& node = graph.nodes()[index];
    const auto is_sound = [&](NodeIndex used) { return main.results.contains(used); };
    if (!mistakes_.empty() && !std::all_of(node.uses.begin(), node.uses.end(), is_sound)) continue;
    site.label = node.name.text();
    if (!variant.empty()) site.label += "[" + variant + "]";
    try {
      const TaskId first = plan_.size();
      const TaskIds& result = main.results.emplace(index, expand_node(node.value, site)).first->second;
      expansions[index] = {result, first, plan_.size()};
    } catch (Mistake& mistake) {
      mistake.diagnostic.add_notes(site.trail.get());
      mistakes_.push_back(std::move(mistake.diagnostic));
      if (mistakes_.size() >= most_mistakes || nodes_ > limits::nodes) break;
    }
  }
  return expansions;
}

void Planner::count_node(Place place) {
  if (++nodes_ > limits::nodes) {
    throw Mistake(place,
                  fmt::format("with its loops, parts and sweeps expanded, the graph passes the limit of {} nodes",
                              limits::nodes));
  }
}

TaskIds Planner::expand_node(Yaml node, const Site& site) {
  const Nesting nesting(depth_);
  if (nesting.too_deep()) throw Mistake(node.place(), Nesting::refusal("nodes, loops and parts"));
  count_node(node.place());
  const Yaml op = op_of(node);
  if (op.text() == "repeat") return expand_repeat(node, site);
  if (op.text() == "graph") return expand_part(node, site);
  const NodeType* type = loader_.registry().find(op.text());
  if (!type) throw unknown_op(op, loader_.registry());
  return {expand_op(*type, node, site)};
}

TaskId Planner::expand_op(const NodeType& type, Yaml node, const Site& site) {
  check_keys_of(type, node);
  Task task{.type = &type, .place = node.place()};
  task.arguments.reserve(node.size() - 1);
  for (const Key& declared : type.keys) {
    const Key::Rules& key = declared.rules();
    if (const std::optional<Yaml> value = node.find(key.name)) {
      task.arguments.push_back(is_input(key) ? read_input(key, *value, site) : read_argument(key, site.term(*value)));
    } else if (std::optional<Argument> usual = default_argument(key, node.place())) {
      task.arguments.push_back(std::move(*usual));
    } else if (key.required) {
      throw Mistake(node.place(), fmt::format("'{}' needs the key '{}': {}", type.op, key.name, key.help));
    }
  }
  for (Argument& argument : task.arguments) resolve_paths(argument, site);
  check_together(task);
  task.graph_tolerance = site.instance->tolerance;
  return add(std::move(task), node.place(), site);
}

void Planner::resolve_paths(Argument& argument, const Site& site) const {
  const Key::Kind kind = argument.key->kind;
  if (kind != Key::Kind::file && kind != Key::Kind::outputs) return;
  const bool confined = kind == Key::Kind::outputs && out_folder_;
  const std::string folder = confined ? *out_folder_ : folder_of(site.instance->file.path());
  for (const std::string& name : argument.texts) {
    argument.paths.push_back(path_in(folder, name));
    if (confined && !real_path(argument.paths.back()).starts_with(path_in(real_path(folder), ""))) {
      throw Mistake(argument.place, fmt::format("{} would leave the folder {} that --out names; give a path inside it",
                                                quote_path(name), quote_path(folder)));
    }
  }
}

TaskId Planner::add(Task task, Place place, const Site& site) {
  task.label = site.label;
  task.place = place;
  task.trail = site.trail;
  plan_.charge(task.label.size(), place);
  return plan_.add(std::move(task));
}

}  // namespace planeflow::engine
