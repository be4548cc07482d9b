// Expands `repeat` and `graph`. Neither is left when the graph runs: their inner nodes are tasks like any other.
#include <algorithm>

#include <fmt/core.h>

#include "engine/graph/planner.hpp"
#include "engine/support/files.hpp"

namespace planeflow::engine {
namespace {

Yaml required(Yaml node, std::string_view owner, std::string_view key, std::string_view example) {
  if (const auto value = node.find(key)) return *value;
  throw Mistake(node.place(), fmt::format("{} needs the key '{}', as in {}: {}", owner, key, key, example));
}

/// The entries of an optional mapping.
std::vector<GraphFile::Entry> entries_of(Yaml node, std::string_view key) {
  std::vector<GraphFile::Entry> entries;
  const std::optional<Yaml> mapping = node.find(key);
  if (!mapping) return entries;
  if (!mapping->is_mapping()) {
    throw Mistake(mapping->place(), fmt::format("'{}' takes {{name: value, ...}}, not {}", key, mapping->describe()));
  }
  for (std::size_t i = 0; i < mapping->size(); ++i) entries.push_back({mapping->key(i), mapping->value(i)});
  return entries;
}

/// The values that one name of a `for` takes: a count, a list or a range.
class Turns {
 public:
  explicit Turns(const Term& term) : values_(term.resolved()) {
    if (values_.yaml.is_list()) {
      count_ = static_cast<double>(values_.yaml.size());
    } else if (term.yaml.is_mapping()) {
      check_keys(term.yaml, {"from", "to", "count"}, "a range");
      from_ = Term{required(term.yaml, "a range", "from", "0"), term.scope}.number();
      to_ = Term{required(term.yaml, "a range", "to", "1"), term.scope}.number();
      count_ = read_count({required(term.yaml, "a range", "count", "5"), term.scope});
    } else {
      count_ = read_count(term);
    }
  }

  double count() const { return count_; }

  /// Returns the value as a label shows it.
  std::string bind(Scope& scope, std::string_view name, std::size_t turn) const {
    if (values_.yaml.is_list()) {
      const Term item = values_.item(turn);
      scope.bind(name, item);
      constexpr std::size_t longest = 20;
      const bool is_short = item.yaml.is_scalar() && item.yaml.text().size() <= longest;
      return is_short ? std::string(item.yaml.text()) : fmt::format("item {}", turn);
    }
    auto value = static_cast<double>(turn);
    if (values_.yaml.is_mapping()) {
      const double last = count_ - 1;
      value = turn == 0 ? from_ : value == last ? to_ : (from_ * (last - value) + to_ * value) / last;
    }
    scope.bind(name, value);
    return format_number(value);
  }

 private:
  static double read_count(const Term& term) {
    const double count = term.number();
    if (count < 0)
      throw Mistake(term.yaml.place(), fmt::format("a count must be at least 0, but is {}", format_number(count)));
    return count > limits::nodes ? count : term.integer();
  }

  Term values_;
  double count_ = 0, from_ = 0, to_ = 0;
};

/// Runs `expand`, and adds the trail's last step to any mistake in it.
template <class Expand>
void noting(const Trail& trail, Expand expand) {
  try {
    expand();
  } catch (Mistake& mistake) {
    mistake.diagnostic.notes.push_back(trail.remark);
    throw;
  }
}

/// The type that points written in place have when no key says.
const ValueType* usual_point_type(const Registry& registry) {
  for (const NodeType& type : registry.types()) {
    if (type.result && type.result->from_pairs) return type.result;
  }
  return nullptr;
}

}  // namespace

TaskIds Planner::expand_repeat(Yaml node, const Site& site) {
  check_keys(node, {"op", "for", "each"}, "'repeat'");
  const Yaml loops = required(node, "'repeat'", "for", "{i: 12}"),
             body = required(node, "'repeat'", "each", "{op: ...}");
  const std::vector<GraphFile::Entry> names = entries_of(node, "for");
  if (names.empty()) throw Mistake(loops.place(), "'for' needs a name and its values, as in {i: 12}");
  for (const GraphFile::Entry& loop : names) check_param_name(loop.name);

  TaskIds tasks;
  expand_loop(loops, 0, body, site, tasks);
  if (tasks.empty()) {
    const std::optional<TaskId> empty = empty_result(loops, body, site);
    return empty ? TaskIds{*empty} : TaskIds{};
  }
  const ValueType* type = plan_[tasks[0]].result;
  const bool alike = std::all_of(tasks.begin(), tasks.end(), [&](TaskId id) { return plan_[id].result == type; });
  // Other values go on as a list: as layers, maps keep their colours, and as an input they are converted and joined.
  if (!type || !type->join || !alike) return tasks;
  return {add_join(std::move(tasks), *type, node.place(), site)};
}

void Planner::expand_loop(Yaml loops, std::size_t level, Yaml body, const Site& site, TaskIds& tasks) {
  if (level == loops.size()) return expand_input(site.term(body), site, usual_point_type(loader_.registry()), tasks);
  const Nesting nesting(depth_);
  const Yaml name = loops.key(level), values = loops.value(level);
  if (nesting.too_deep()) throw Mistake(name.place(), Nesting::refusal("nodes, loops and parts"));
  const Turns turns(site.term(values));
  if (site.turns * turns.count() > limits::nodes) {
    throw Mistake(
        values.place(),
        fmt::format("the counts of this loop and those around it multiply to {}, past the limit of {} repeats",
                    format_number(site.turns * turns.count()), limits::nodes));
  }
  Scope scope(site.scope);
  Site inner{site.instance, &scope, {}, {}, site.turns * turns.count()};
  for (std::size_t turn = 0; turn < static_cast<std::size_t>(turns.count()); ++turn) {
    const std::string value = turns.bind(scope, name.text(), turn);
    inner.label = fmt::format("{}[{}={}]", site.label, name.text(), value);
    inner.trail =
        std::make_shared<Trail>(Remark{name.place(), fmt::format("when {} is {}", name.text(), value)}, site.trail);
    const std::size_t before = nodes_;
    noting(*inner.trail, [&] { expand_loop(loops, level + 1, body, inner, tasks); });
    if (nodes_ == before) count_node(name.place());  // even a turn that makes no node takes time
  }
}

// A loop without turns still has a type. It is found by expanding the body once with every name at 1; if the body does
// not allow that value, the result is an empty list, which any input that joins will take.
std::optional<TaskId> Planner::empty_result(Yaml loops, Yaml body, const Site& site) {
  Scope scope(site.scope);
  for (std::size_t i = 0; i < loops.size(); ++i) scope.bind(loops.key(i).text(), 1.0);
  Site inner = site.within("[]");
  inner.scope = &scope;
  TaskIds sample;
  try {
    expand_input(inner.term(body), inner, usual_point_type(loader_.registry()), sample);
  } catch (const Mistake&) {
    return {};
  }
  const ValueType* type = sample.empty() ? nullptr : plan_[sample[0]].result;
  if (!type || !type->join) return {};
  return add_join({}, *type, body.place(), site);
}

TaskId Planner::add_join(TaskIds tasks, const ValueType& type, Place place, const Site& site) {
  Task task{.type = &join_node(), .result = &type};
  task.arguments.push_back(
      {.key = &task.type->keys[0].rules(), .place = place, .inputs = std::move(tasks), .type = &type});
  return add(std::move(task), place, site);
}

TaskIds Planner::expand_part(Yaml node, const Site& site) {
  check_keys(node, {"op", "file", "take", "params", "inputs"}, "'graph'");
  const Yaml file = required(node, "'graph'", "file", "part.yaml"),
             take = required(node, "'graph'", "take", "its_node");
  const std::string path = path_in(folder_of(site.instance->file.path()), site.term(file).text());
  const auto trail = std::make_shared<Trail>(Remark{file.place(), "in the part that is used here"}, site.trail);

  const GraphFile* graph = nullptr;
  try {
    graph = &loader_.load(path, file.place());
  } catch (Mistake& mistake) {
    if (mistake.diagnostic.remark.place.source != file.place().source)
      mistake.diagnostic.notes.push_back(trail->remark);
    throw;
  }
  std::string cycle = graph->path();
  for (const Instance* user = site.instance; user; user = user->outer) {
    cycle.insert(0, user->file.path() + " -> ");
    if (&user->file == graph) {
      throw Mistake(file.place(),
                    fmt::format("these files form a cycle: {}; a graph cannot be a part of itself", cycle));
    }
  }

  const std::string name = site.term(take).text();
  const std::optional<NodeIndex> taken = graph->find(name);
  if (!taken) {
    throw Mistake(take.place(),
                  fmt::format("{} has no node {}{}", path, quote(name), suggest(name, graph->node_names(), "nodes")));
  }
  Instance part(*graph, site.instance);
  plan_.charge(graph->params().size() * sizeof(Term), file.place());
  const std::vector<NodeIndex> given = connect_part(node, site, part);
  noting(*trail, [&] {
    part.read_tolerance();
    for (const NodeIndex index : graph->needed_by({&*taken, 1}, given)) {
      const GraphFile::Node& inner = graph->nodes()[index];
      const Site inside{&part, &part.params, fmt::format("{}/{}", site.label, inner.name.text()), trail, site.turns};
      part.results.emplace(index, expand_node(inner.value, inside));
    }
  });
  return part.results.at(*taken);
}

// Gives the part its user's params and inputs, and returns the nodes that are replaced.
std::vector<NodeIndex> Planner::connect_part(Yaml node, const Site& site, Instance& part) {
  const auto unknown = [&](Yaml name, const std::string& what, const Words& known) {
    return Mistake(name.place(), fmt::format("{} has no {} {}{}", part.file.path(), what, name.describe(),
                                             suggest(name.text(), known, what + "s")));
  };
  for (const auto& [name, value] : entries_of(node, "params")) {
    if (!part.params.has(name.text())) throw unknown(name, "param", part.file.param_names());
    if (value.is_mapping()) throw Mistake(value.place(), "a param cannot be a node; pass nodes under 'inputs'");
    part.params.bind(name.text(), site.term(value));
  }
  std::vector<NodeIndex> given;
  for (const auto& [name, value] : entries_of(node, "inputs")) {
    const std::optional<NodeIndex> index = part.file.find(name.text());
    if (!index) throw unknown(name, "node", part.file.node_names());
    expand_input(site.term(value), site.within(fmt::format(".{}", name.text())), usual_point_type(loader_.registry()),
                 part.results[*index]);
    given.push_back(*index);
  }
  return given;
}

}  // namespace planeflow::engine
