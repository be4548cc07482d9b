// Expands a node whose op is in the registry: reads its keys by their declarations, and checks its inputs' types.
#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "engine/graph/arguments.hpp"
#include "engine/graph/planner.hpp"
#include "engine/support/files.hpp"

namespace planeflow::engine {
namespace {

bool has_names(const Key::Rules& key) { return key.kind == Key::Kind::named_layers; }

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

/// Runs the node's own check, and works out the type of its result, as far as its keys are decided.
void check_together(Task& task) {
  const NodeType& type = *task.type;
  const Arguments arguments(task);
  const auto as_far_as_decided = [&](const auto& work) {
    try {
      work();
    } catch (const Undecided&) {
      return;
    } catch (const KeyError& error) {
      const Argument* argument = task.find(error.key);
      throw Mistake(argument ? argument->place : task.place, error.what());
    } catch (const std::exception& error) {
      throw Mistake(task.place, error.what());
    }
  };
  if (type.check) as_far_as_decided([&] { type.check(arguments); });
  task.result = &unknown_type();
  as_far_as_decided([&] {
    task.result = type.choose_result          ? type.choose_result(arguments)
                  : !type.result_like.empty() ? arguments.input_type(type.result_like)
                                              : type.result;
  });
}

/// "; pass it through 'insert' or 'arrange'"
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

TaskIds Planner::expand_op(const NodeType& type, Yaml node, const Site& site) {
  check_keys_of(type, node);
  std::vector<TaskIds> inputs;
  for (const Key& declared : type.keys) {
    const Key::Rules& key = declared.rules();
    const std::optional<Yaml> value = key.required || is_input(key) ? node.find(key.name) : std::nullopt;
    if (!value && key.required) {
      throw Mistake(node.place(), fmt::format("'{}' needs the key '{}': {}", type.op, key.name, key.help));
    }
    if (!value || !is_input(key)) continue;
    if (has_names(key)) {
      if (!value->is_mapping() || value->find("op"))
        throw Mistake(value->place(), fmt::format("'{}' takes a name for each input: {{name: input, ...}}", key.name));
      for (std::size_t i = 0; i < value->size(); ++i)
        inputs.push_back(expand_input(value->value(i), site.within(fmt::format(".{}", value->key(i).text())), nullptr));
      continue;
    }
    inputs.push_back(value->is_scalar() ? expand_input(*value, site, point_type_of(key))
                                        : expand_input(*value, site.within("." + key.name), point_type_of(key)));
  }
  return when_ready(type.op, node, site, [this, &type, node, inputs = std::move(inputs)](const Site& at) mutable {
    return complete_op(type, node, inputs, at);
  });
}

// `inputs` has an item for each input that the node gives, and for each name of named ones.
std::optional<TaskIds> Planner::complete_op(const NodeType& type, Yaml node, std::vector<TaskIds>& inputs,
                                            const Site& site) {
  Task task{.type = &type,
            .settings = site.instance->settings(),
            .may_have_attributes = type.adds_attributes,
            .place = node.place()};
  task.arguments.reserve(node.size() - 1);
  auto take = [rest = std::span(inputs)](std::size_t count) mutable {
    return std::exchange(rest, rest.subspan(count)).first(count);
  };
  for (const Key& declared : type.keys) {
    const Key::Rules& key = declared.rules();
    const std::optional<Yaml> value = node.find(key.name);
    if (!value) {
      if (std::optional<Argument> usual = default_argument(key, node.place()))
        task.arguments.push_back(std::move(*usual));
      continue;
    }
    try {
      task.arguments.push_back(has_names(key)        ? read_named_inputs(key, *value, take(value->size()))
                               : is_input(key)       ? read_input(key, *value, take(1).front())
                               : is_per_element(key) ? read_per_element(key, site.term(*value), element_of_input(task))
                                                     : read_argument(key, site.term(*value)));
    } catch (const Undecided&) {
      task.arguments.push_back({.key = &key, .place = value->place(), .undecided = true});
    }
  }
  for (Argument& argument : task.arguments) resolve_paths(argument, site);
  check_together(task);
  const bool is_decided = std::ranges::none_of(task.arguments, &Argument::undecided);
  if (!is_decided && !rehearsing()) {
    for (TaskIds& tasks : inputs) await(tasks);  // so that they run meanwhile
    return {};
  }
  task.may_have_attributes |= task.result == &unknown_type();
  for (const TaskIds& tasks : inputs) {
    for (const TaskId id : tasks) task.may_have_attributes |= plan_[id].may_have_attributes;
  }
  task.is_unique = !is_decided;
  return TaskIds{add(std::move(task), node.place(), site)};
}

Argument Planner::read_input(const Key::Rules& key, Yaml value, TaskIds& tasks) {
  if (!settle(tasks)) throw Undecided();
  Argument argument{.key = &key, .place = value.place(), .inputs = tasks};
  std::vector<const ValueType*> given;
  given.reserve(tasks.size());
  for (const TaskId input : tasks) {
    if (!plan_[input].result) {
      throw Mistake(value.place(), fmt::format("{} only writes files, so it cannot be an input; use what it takes in",
                                               quote(plan_[input].label)));
    }
    if (plan_[input].result != &unknown_type()) given.push_back(plan_[input].result);
  }
  if (key.kind != Key::Kind::input) return argument;
  if (given.empty() && !tasks.empty()) throw Undecided();
  argument.type = common_type(given, key.types);
  if (!argument.type) refuse_types(argument, value);
  if (given.size() < tasks.size()) throw Undecided();
  if (given.size() == 1 && plan_[tasks[0]].type == &literal_node() && !plan_[tasks[0]].arguments[0].undecided) {
    check_count(key, plan_[tasks[0]].arguments[0].numbers.size() / 2, "point", value.place());
  } else if (given.empty() && point_type_of(key)) {
    check_count(key, 0, "point", value.place());
  }
  return argument;
}

// The names are its texts, and how many inputs each has are its numbers.
Argument Planner::read_named_inputs(const Key::Rules& key, Yaml value, std::span<TaskIds> tasks) {
  Argument argument{.key = &key, .place = value.place()};
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    const TaskIds inputs = read_input(key, value.value(i), tasks[i]).inputs;
    argument.texts.emplace_back(value.key(i).text());
    argument.numbers.push_back(static_cast<double>(inputs.size()));
    argument.inputs.insert(argument.inputs.end(), inputs.begin(), inputs.end());
  }
  return argument;
}

Unknown Planner::element_of_input(const Task& task) const {
  const Argument* in = task.find("in");
  if (!in || !in->type || !in->type->element_type) return {};
  const bool may_have_attributes = task.type->adds_attributes || std::ranges::any_of(in->inputs, [&](TaskId id) {
                                     return plan_[id].may_have_attributes;
                                   });
  return {Unknown::Kind::element, in->type->element_type, may_have_attributes, "in"};
}

void Planner::refuse_types(const Argument& argument, Yaml value) const {
  const Key::Rules& key = *argument.key;
  Words wanted, given;
  for (const ValueType* type : key.types) wanted.emplace_back(type->name);
  for (std::size_t i = 0; i < argument.inputs.size(); ++i) {
    const Task& input = plan_[argument.inputs[i]];
    if (input.result == &unknown_type()) continue;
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

void Planner::resolve_paths(Argument& argument, const Site& site) const {
  const Key::Kind kind = argument.key->kind;
  if (kind != Key::Kind::file && kind != Key::Kind::outputs) return;
  const bool confined = kind == Key::Kind::outputs && out_folder_;
  const std::string folder = confined ? *out_folder_ : folder_of(site.instance->file().path());
  for (const std::string& name : argument.texts) {
    argument.paths.push_back(path_in(folder, name));
    if (confined && !real_path(argument.paths.back()).starts_with(path_in(real_path(folder), ""))) {
      throw Mistake(argument.place, fmt::format("{} would leave the folder {} that --out names; give a path inside it",
                                                quote_path(name), quote_path(folder)));
    }
  }
}

}  // namespace planeflow::engine
