// Expands a graph's named nodes, hands each node to its op or its form, and adds tasks to the plan.
#include "engine/graph/planner.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/graph/forms.hpp"
#include "engine/graph/op_advice.hpp"
#include "engine/language/result.hpp"
#include "engine/support/limits.hpp"

namespace planeflow::engine {
namespace {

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

void check_form_keys(const Form& form, Yaml node) {
  for (std::size_t i = 0; i < node.size(); ++i) {
    const std::string_view name = node.key(i).text();
    if (name == "op" || std::ranges::count(form.keys, name, &FormKey::name) > 0) continue;
    Words known{"op"};
    for (const FormKey& key : form.keys) known.emplace_back(key.name);
    check_keys(node, known, quote(form.op));
  }
  for (const FormKey& key : form.keys) {
    if (!key.required() || node.find(key.name)) continue;
    throw Mistake(node.place(),
                  fmt::format("'{0}' needs the key '{1}', as in {1}: {2}", form.op, key.name, key.example));
  }
}

bool is_in_recursion(const Site& site) {
  for (const Instance* user = site.instance; user; user = user->user().instance) {
    if (user->identity) return true;
  }
  return false;
}

Words all_fields(const Registry& registry) {
  Words names;
  const auto add = [&](const ValueType* type) {
    for (std::size_t i = 0; type && i < type->fields.size(); ++i) {
      if (std::ranges::count(names, type->fields[i].name) == 0) names.emplace_back(type->fields[i].name);
    }
  };
  for (const NodeType& type : registry.types()) {
    add(type.result);
    for (const ValueType* result : type.results) add(result);
  }
  return names;
}

}  // namespace

Planner::Planner(Loader& loader, Plan& plan, std::optional<std::string> out_folder, Mode mode)
    : loader_(loader), plan_(plan), out_folder_(std::move(out_folder)) {
  reading_.fields = all_fields(loader.registry());
  reading_.rehearsing = mode == Mode::rehearsal;
  for (const NodeType& type : loader.registry().types()) {
    if (!usual_point_type_ && type.result && type.result->from_pairs) usual_point_type_ = type.result;
  }
}

Instance& Planner::add_instance(const GraphFile& file, Site user) {
  charge(sizeof(Instance) + file.params().size() * sizeof(Binding), user.trail ? user.trail->remark.place : Place(),
         user);
  return instances_.emplace_back(*this, file, std::move(user));
}

Instance& Planner::expand(const GraphFile& graph, const std::vector<Setting>& settings, const std::string& variant) {
  Site user;
  if (!variant.empty()) {
    user.label = "[" + variant + "]";
    user.trail = std::make_shared<Trail>(Remark{{}, "in the sweep at " + variant});
  }
  Instance& main = add_instance(graph, std::move(user));
  for (const Setting& setting : settings) {
    const GraphFile::Entry* param = graph.find_param(setting.name);
    if (!param) {
      throw Mistake(fmt::format("{} has no param {}{}", graph.path(), quote(setting.name),
                                suggest(setting.name, graph.param_names(), "params")));
    }
    main.set_param(param->name.text(), {setting.value, &main.params()});
  }
  main.read_settings();

  const auto noting_mistakes = [&](const auto& expand) {
    try {
      expand();
    } catch (const Mistake& mistake) {
      mistakes_.push_back(mistake.diagnostic);
      reading_.has_many_mistakes = mistakes_.size() > limits::mistakes_shown;
    }
  };
  Site site = main.top();
  for (const NodeIndex index : graph.order()) {
    site.guessing = graph.is_conditional(index);
    if (site.guessing && !rehearsing()) continue;
    site.owner = index;
    noting_mistakes([&] { main.tasks_of(index, site); });
    if (nodes_ > limits::nodes) return main;
  }
  if (rehearsing()) noting_mistakes([&] { main.finish(); });
  return main;
}

Question Planner::ask(Instance& main, Yaml expression) {
  const auto answer = std::make_shared<std::optional<Object>>();
  const Site site = main.top().within(expression.text());
  const auto step = [this, expression, answer](const Site& at) -> std::optional<TaskIds> {
    const Term term = at.term(expression);
    Object object = term.placing([&] { return frozen(term.object()); });
    if (std::holds_alternative<Unknown>(object)) return {};
    if (const auto* result = std::get_if<ResultPtr>(&object)) return TaskIds{(*result)->task()};
    if (const auto* element = std::get_if<Element>(&object))
      return TaskIds{add_element(*element, expression.place(), at)};
    if (std::holds_alternative<double>(object)) term.number();  // which must be finite
    if (std::holds_alternative<Pair>(object)) term.point();
    *answer = std::move(object);
    return TaskIds();
  };
  return {when_ready("expression", expression, site, step), answer};
}

void Planner::refuse(Place place, const std::string& text, const Site& site) {
  Mistake mistake(place, text);
  mistake.add_trail(site.trail.get());
  refusals_.insert_or_assign(site.owner, mistake);
  throw Mistake(mistake);
}

// Once the run has begun, the threads decide how far a recursion spreads as it deepens, and so which limit it meets
// first. The message must not depend on that.
void Planner::refuse_size(Place place, const std::string& text, const Site& site) {
  if (!results_ || !is_in_recursion(site)) refuse(place, text, site);
  refuse(place,
         fmt::format("this part uses itself past the limit of {} levels, {} nodes or {} MB of keys; see that its `if` "
                     "comes to an end",
                     limits::expansion_depth, limits::nodes, limits::key_bytes >> 20),
         site);
}

void Planner::charge(std::size_t bytes, Place place, const Site& site) {
  charged_ += bytes;
  if (charged_ + plan_.key_bytes() <= limits::key_bytes) return;
  refuse_size(
      place,
      fmt::format("with loops and parts expanded, the graph's keys pass the limit of {} MB; give long "
                  "lists a named node outside the loop; if a part uses itself, see that its `if` comes to an end",
                  limits::key_bytes >> 20),
      site);
}

void Planner::count_node(Place place, const Site& site) {
  for (Tally* tally = site.tally.get(); tally; tally = tally->outer.get()) ++tally->nodes;
  if (++nodes_ <= limits::nodes) return;
  refuse_size(
      place,
      fmt::format("with its loops, parts and sweeps expanded, the graph passes the limit of {} nodes", limits::nodes),
      site);
}

Site Planner::deeper(const Site& site, Place place) {
  if (site.depth >= limits::expansion_depth) {
    refuse_size(
        place,
        fmt::format("nodes, loops and parts nest deeper than the limit of {} levels; if a part uses itself, see "
                    "that its `if` comes to an end",
                    limits::expansion_depth),
        site);
  }
  Site inner = site;
  ++inner.depth;
  return inner;
}

TaskIds Planner::expand_node(Yaml node, const Site& site) {
  count_node(node.place(), site);
  const Site inner = deeper(site, node.place());
  try {
    const Yaml op = op_of(node);
    if (const NodeType* type = loader_.registry().find(op.text())) return expand_op(*type, node, inner);
    const Form* form = find_form(op.text());
    if (!form) throw Mistake(op.place(), unknown_op(op.text(), loader_.registry()));
    check_form_keys(*form, node);
    return form->expand(*this, node, inner);
  } catch (Mistake& mistake) {
    mistake.add_trail(site.trail.get());
    throw;
  }
}

TaskId Planner::add(Task task, Place place, const Site& site) {
  task.label = site.label;
  task.place = place;
  task.trail = site.trail;
  task.owner = site.owner;
  task.for_each_input([&](TaskId input) { task.may_have_attributes |= plan_[input].may_have_attributes; });
  const TaskId id = plan_.add(std::move(task));
  charge(site.label.size(), place, site);
  return id;
}

TaskIds Planner::join_if_alike(TaskIds tasks, std::string_view op, Yaml node, const Site& site) {
  const ValueType* type = tasks.empty() ? nullptr : plan_[tasks[0]].result;
  const bool alike = std::ranges::all_of(tasks, [&](TaskId id) { return plan_[id].result == type; });
  if (!type || !type->join || !alike) return tasks;
  return {add_join(std::move(tasks), *type, op, node.place(), site)};
}

TaskId Planner::add_join(TaskIds tasks, const ValueType& type, std::string_view op, Place place, const Site& site) {
  Task task{.type = &join_node(), .result = &type, .form = op};
  task.arguments.push_back(
      {.key = &task.type->keys[0].rules(), .place = place, .inputs = std::move(tasks), .type = &type});
  return add(std::move(task), place, site);
}

TaskId Planner::add_points(std::vector<double> coordinates, const ValueType& type, Place place, const Site& site) {
  Task task{.type = &literal_node(), .result = &type};
  task.arguments.push_back(
      {.key = &task.type->keys[0].rules(), .place = place, .numbers = std::move(coordinates), .type = &type});
  return add(std::move(task), place, site);
}

TaskId Planner::add_element(const Element& element, Place place, const Site& site) {
  const TaskId source = element.of->task();
  Task task{.type = &element_node(), .result = &element.elements->type()};
  task.arguments.push_back({.key = &task.type->keys[0].rules(),
                            .place = place,
                            .numbers = {static_cast<double>(source), static_cast<double>(element.index)}});
  task.element = [element] { return element.elements->value(element.index); };
  task.may_have_attributes = plan_[source].may_have_attributes;
  return add(std::move(task), place, site);
}

TaskId Planner::add_stand_in(const ValueType* type, bool may_have_attributes) {
  Task task{
      .type = &literal_node(), .result = type ? type : &unknown_type(), .may_have_attributes = may_have_attributes};
  task.arguments.push_back({.key = &task.type->keys[0].rules(),
                            .numbers = {may_have_attributes ? 1.0 : 0.0},
                            .type = task.result,
                            .undecided = true});
  return plan_.add(std::move(task));
}

TaskIds Planner::stand_in_for(const TaskIds& tasks) {
  TaskIds writers = tasks;
  std::erase_if(writers, [&](TaskId id) { return plan_[id].result != nullptr; });
  if (!writers.empty()) return writers;
  const Unknown like = unknown_result(tasks, "");
  return {add_stand_in(like.type, like.may_have_attributes || !like.type)};
}

void Planner::give_name(const TaskIds& tasks) {
  for (const TaskId id : tasks) plan_.give_name(id);
}

}  // namespace planeflow::engine
