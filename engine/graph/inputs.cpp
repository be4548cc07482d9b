// Expands an input: names, nodes in place, points in place and lists of these.
#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "engine/graph/arguments.hpp"
#include "engine/graph/planner.hpp"

namespace planeflow::engine {
namespace {

/// The node that a scalar names, unless a loop's name hides it.
std::optional<NodeIndex> named_node(const Term& term, const GraphFile& file) {
  return term.yaml.is_scalar() && !term.names_param() ? file.find(term.yaml.text()) : std::nullopt;
}

/// Whether a list is meant as `[x, y]`, rightly written or not, and not as a list of inputs.
bool is_point(const Term& list, const GraphFile& file) {
  if (is_pair_of_numbers(list.yaml)) return true;
  bool any_number = false;
  for (std::size_t i = 0; i < list.yaml.size(); ++i) {
    const Term item = list.item(i);
    if (named_node(item, file) || !item.resolved().yaml.is_scalar()) return false;
    const std::string_view text = item.yaml.text();
    any_number = any_number || !is_identifier(text) || item.names_param() || text == "pi" || text == "tau";
  }
  return any_number;
}

/// "; make one with 'insert' or 'arrange'"
std::string advise_ops(const Registry& registry, const ValueType& from, const std::vector<const ValueType*>& wanted) {
  Words ops;
  for (const NodeType& type : registry.types()) {
    if (type.keys.empty() || std::find(wanted.begin(), wanted.end(), type.result) == wanted.end()) continue;
    const std::vector<const ValueType*>& takes = type.keys[0].rules().types;
    if (std::find(takes.begin(), takes.end(), &from) != takes.end()) ops.push_back(quote(type.op));
  }
  return ops.empty() ? "" : "; pass it through " + list_of(ops, "or");
}

}  // namespace

Argument Planner::read_input(const Key::Rules& key, Yaml value, const Site& site) {
  Argument argument{.key = &key, .place = value.place()};
  const ValueType* point_type = point_type_of(key);
  expand_input(site.term(value), value.is_scalar() ? site : site.within("." + key.name), point_type, argument.inputs);

  std::vector<const ValueType*> given;
  given.reserve(argument.inputs.size());
  for (const TaskId input : argument.inputs) {
    given.push_back(plan_[input].result);
    if (!given.back()) {
      throw Mistake(value.place(), fmt::format("{} only writes files, so it cannot be an input; use what it takes in",
                                               quote(plan_[input].label)));
    }
  }
  if (key.kind == Key::Kind::layers) return argument;
  argument.type = common_type(given, key.types);
  if (!argument.type) refuse_types(argument, value);
  if (given.size() == 1 && plan_[argument.inputs[0]].type == &literal_node()) {
    check_count(key, plan_[argument.inputs[0]].arguments[0].numbers.size() / 2, "point", value.place());
  } else if (given.empty() && point_type) {
    check_count(key, 0, "point", value.place());
  }
  return argument;
}

void Planner::refuse_types(const Argument& argument, Yaml value) const {
  const Key::Rules& key = *argument.key;
  Words wanted, given;
  for (const ValueType* type : key.types) wanted.emplace_back(type->name);
  for (std::size_t i = 0; i < argument.inputs.size(); ++i) {
    const Task& input = plan_[argument.inputs[i]];
    if (std::find(given.begin(), given.end(), input.result->name) == given.end())
      given.emplace_back(input.result->name);
    if (common_type({&input.result, 1}, key.types)) continue;
    const Yaml culprit = value.is_list() && value.size() == argument.inputs.size() ? value.item(i) : value;
    throw Mistake(culprit.place(),
                  fmt::format("'{}' takes a value of type {}, but {} is of type {}{}", key.name, list_of(wanted, "or"),
                              culprit.is_scalar() ? culprit.describe() : "this", input.result->name,
                              advise_ops(loader_.registry(), *input.result, key.types)));
  }
  if (given.size() > 1) {
    throw Mistake(value.place(), fmt::format("'{}' cannot join {} into one value; give each type a node of its own",
                                             key.name, list_of(given, "and")));
  }
  throw Mistake(value.place(),
                fmt::format("'{}' takes one {}, not {}", key.name, list_of(wanted, "or"), argument.inputs.size()));
}

void Planner::expand_input(const Term& term, const Site& site, const ValueType* point_type, TaskIds& tasks) {
  const GraphFile& file = site.instance->file;
  const auto append = [&](const TaskIds& more) {
    plan_.charge(more.size() * sizeof(Hash), term.yaml.place());
    tasks.insert(tasks.end(), more.begin(), more.end());
  };
  if (term.yaml.is_mapping()) return append(expand_node(term.yaml, site));
  if (const auto node = named_node(term, file)) return append(site.instance->results.at(*node));

  const Term list = term.resolved();
  const bool from_param = term.yaml.is_scalar();
  if (!list.yaml.is_list() || (from_param && !point_type)) {
    const std::string_view name = term.yaml.text();
    if (term.names_param() || parse_number(name)) {
      throw Mistake(term.yaml.place(), fmt::format("expected a node{}, but {} is a {}", point_type ? " or [x, y]" : "",
                                                   quote(name), term.names_param() ? "param" : "number"));
    }
    Words known = file.node_names();
    if (point_type) {
      for (std::string& param : term.scope->names()) known.push_back(std::move(param));
    }
    throw Mistake(term.yaml.place(), fmt::format("unknown node {}{}{}", point_type ? "or param " : "", quote(name),
                                                 suggest(name, known, "names here")));
  }

  // Points that follow each other become one task.
  std::vector<double> coordinates;
  const auto add_point = [&](const Term& point) {
    for (const double number : read_point(point)) coordinates.push_back(number);
  };
  const auto flush = [&] {
    if (!coordinates.empty())
      tasks.push_back(add_points(std::exchange(coordinates, {}), *point_type, term.yaml.place(), site));
  };
  if (point_type && is_point(list, file)) {
    add_point(list);
    return flush();
  }
  for (std::size_t i = 0; i < list.yaml.size(); ++i) {
    const Term item = list.item(i), inner = item.resolved();
    if (from_param || (point_type && inner.yaml.is_list() && is_point(inner, file))) {
      add_point(item);
    } else {
      flush();
      expand_input(item, item.yaml.is_scalar() ? site : site.within(fmt::format("[{}]", i)), point_type, tasks);
    }
  }
  flush();
}

TaskId Planner::add_points(std::vector<double> coordinates, const ValueType& type, Place place, const Site& site) {
  Task task{.type = &literal_node(), .result = &type};
  task.arguments.push_back(
      {.key = &task.type->keys[0].rules(), .place = place, .numbers = std::move(coordinates), .type = &type});
  return add(std::move(task), place, site);
}

}  // namespace planeflow::engine
