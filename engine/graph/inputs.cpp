// Expands an input: names, nodes in place, points in place, expressions and lists of these.
#include <utility>

#include <fmt/core.h>

#include "engine/graph/planner.hpp"
#include "engine/language/members.hpp"

namespace planeflow::engine {
namespace {

/// The node that a scalar names, unless a loop's name hides it. Any text may be a node's name.
std::optional<NodeName> named_node(const Term& term) {
  Host* host = term.scope->host();
  const auto index = term.yaml.is_scalar() && !term.names_param() ? host->find_node(term.yaml.text()) : std::nullopt;
  return index ? std::optional(NodeName{host, term.yaml.text(), index, {}}) : std::nullopt;
}

bool has_node_in_place(Yaml input) {
  for (std::size_t i = 0; input.is_list() && i < input.size(); ++i) {
    if (has_node_in_place(input.item(i))) return true;
  }
  return input.is_mapping();
}

/// Whether a list is meant as `[x, y]`, rightly written or not, and not as a list of inputs. Throws Undecided.
bool is_point(const Term& list) {
  if (is_pair_of_numbers(list.yaml)) return true;
  for (std::size_t i = 0; i < list.yaml.size(); ++i) {
    if (named_node(list.item(i)) || !list.item(i).resolved().yaml.is_scalar()) return false;
  }
  bool is_decided = true;
  for (std::size_t i = 0; i < list.yaml.size(); ++i) {
    Object item;
    try {
      item = list.item(i).object();
      if (const auto* binding = std::get_if<BindingPtr>(&item)) item = Object((*binding)->meaning());
    } catch (const Mistake&) {
      continue;  // it is reported when the others have said how to read it
    }
    const auto* unknown = std::get_if<Unknown>(&item);
    if (!unknown) return std::holds_alternative<double>(item) || std::holds_alternative<Text>(item);
    if (unknown->kind != Unknown::Kind::anything) return unknown->kind == Unknown::Kind::number;
    is_decided = false;
  }
  if (!is_decided) throw Undecided();
  return false;
}

/// Gathers the tasks of an input that has no node in place, and so can be read again and again.
class Gatherer {
 public:
  Gatherer(Planner& planner, Place place, const Site& site, const ValueType* point_type)
      : planner_(planner), place_(place), site_(site), point_type_(point_type) {}

  std::optional<TaskIds> gather(const Term& term) && {
    add(term);
    flush();
    return is_decided_ ? std::optional(std::move(tasks_)) : std::nullopt;
  }

 private:
  void add(const Term& term) {
    const Nesting nesting(depth_);
    if (nesting.too_deep()) throw Mistake(term.yaml.place(), Nesting::refusal("lists of inputs"));
    planner_.charge(sizeof(Hash), place_, site_);
    const Term resolved = term.resolved();
    if (const auto node = named_node(resolved)) return add(*node);
    const ValueType* type = nullptr;
    try {
      if (!resolved.yaml.is_list()) return term.placing([&] { add(term, expression(term)); });
      if (point_type_ && is_point(resolved)) {
        type = point_type_;
        return add(term.point());
      }
    } catch (const Undecided&) {
      return add(Unknown{.type = type});
    }
    for (std::size_t i = 0; i < resolved.yaml.size(); ++i) add(resolved.item(i));
  }

  Object expression(const Term& term) const {
    try {
      return term.object();
    } catch (const Mistake& mistake) {
      if (mistake.certain || term.yaml.text().find_first_of("(.+*/[") != std::string_view::npos) throw;
    }
    const std::string_view name = term.yaml.text();
    Words known = planner_.reading().has_many_mistakes ? Words() : term.scope->host()->node_names();
    for (std::string& param : term.scope->names()) {
      if (point_type_ || !term.scope->find(param)->term()) known.push_back(std::move(param));
    }
    throw Mistake(term.yaml.place(), fmt::format("unknown node {}{}{}", point_type_ ? "or param " : "", quote(name),
                                                 suggest(name, known, "names here")));
  }

  void add(const Term& term, Object object) {
    if (const auto* binding = std::get_if<BindingPtr>(&object)) {
      const std::optional<Term>& source = (*binding)->term();
      if (source && !term.names_param() && (source->resolved().yaml.is_list() || named_node(source->resolved())))
        return add(*source);
      object = Object((*binding)->value());
    }
    if (const auto* node = std::get_if<NodeName>(&object)) return add(*node);
    if (const auto* element = std::get_if<Element>(&object))
      return append({planner_.add_element(*element, place_, site_)});
    const auto* unknown = std::get_if<Unknown>(&object);
    if (unknown && (unknown->kind == Unknown::Kind::anything || unknown->type)) return add(*unknown);
    if (unknown && unknown->kind == Unknown::Kind::point && point_type_) return add(Unknown{.type = point_type_});
    if (const auto* point = std::get_if<Pair>(&object); point && point_type_)
      return add(Pair{finite((*point)[0]), finite((*point)[1])});
    if (const auto* list = std::get_if<ListPtr>(&object); list && !(*list)->is_record()) return add(**list);
    throw Misuse(fmt::format("expected a node{}, but {} is {}{}", point_type_ ? " or a point" : "",
                             term.yaml.describe(), term.names_param() ? "a param that holds " : "", describe(object)));
  }

  void add(const List& list) {
    if (!list.items.empty() && !list.items[0]->term()) throw Misuse("expected a node, not a list of texts");
    if (list.items.size() == 2 && point_type_ && std::holds_alternative<double>(list.items[0]->meaning())) {
      return add(Pair{list.items[0]->term()->number(), list.items[1]->term()->number()});
    }
    for (const BindingPtr& item : list.items) add(*item->term());
  }

  void add(const NodeName& node) { append(static_cast<Instance*>(node.host)->tasks_of(node, site_)); }

  void add(const Unknown& unknown) {
    if (planner_.rehearsing())
      return append({planner_.add_stand_in(unknown.type, unknown.may_have_attributes || !unknown.type)});
    is_decided_ = false;
  }

  /// Points that follow each other become one task.
  void add(const Pair& point) { coordinates_.insert(coordinates_.end(), point.begin(), point.end()); }

  void flush() {
    if (coordinates_.empty() || !is_decided_) return;
    tasks_.push_back(planner_.add_points(std::exchange(coordinates_, {}), *point_type_, place_, site_));
  }

  void append(const TaskIds& more) {
    flush();
    planner_.charge(more.size() * sizeof(Hash), place_, site_);
    tasks_.insert(tasks_.end(), more.begin(), more.end());
  }

  Planner& planner_;
  Place place_;
  const Site& site_;
  const ValueType* point_type_;
  TaskIds tasks_;
  std::vector<double> coordinates_;
  bool is_decided_ = true;
  int depth_ = 0;
};

}  // namespace

TaskIds Planner::expand_input(Yaml input, const Site& site, const ValueType* point_type) {
  if (input.is_mapping()) return expand_node(input, site);
  if (!has_node_in_place(input)) {
    return when_ready("input", input, site, [this, input, point_type](const Site& at) {
      return Gatherer(*this, input.place(), at, point_type).gather(at.term(input));
    });
  }
  TaskIds tasks;
  for (std::size_t i = 0; i < input.size(); ++i) {
    const Yaml item = input.item(i);
    const TaskIds more = expand_input(item, item.is_scalar() ? site : site.within(fmt::format("[{}]", i)), point_type);
    charge(more.size() * sizeof(Hash), item.place(), site);
    tasks.insert(tasks.end(), more.begin(), more.end());
  }
  return tasks;
}

}  // namespace planeflow::engine
