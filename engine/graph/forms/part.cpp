// The form `graph`: a node of another file, or of the same one.
#include <fmt/core.h>

#include "engine/graph/forms.hpp"
#include "engine/graph/planner.hpp"
#include "engine/language/per_element.hpp"
#include "engine/support/files.hpp"

namespace planeflow::engine {
namespace {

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

/// The innermost use of this file, from a site outwards, that passes the test.
const Instance* find_user(const Site& site, const GraphFile& file, const auto& test) {
  for (const Instance* user = site.instance; user; user = user->user().instance) {
    if (&user->file() == &file && test(*user)) return user;
  }
  return nullptr;
}

class PartUse {
 public:
  PartUse(Planner& planner, Yaml node, const Site& site) : planner_(&planner), node_(node), file_(*node.find("file")) {
    for (const auto& [name, value] : entries_of(node, "inputs")) {
      inputs_.emplace_back(name, planner.expand_input(value, site.within(fmt::format(".{}", name.text()))));
    }
  }

  std::optional<TaskIds> operator()(const Site& site) {
    if (planner_->rehearsing()) check_params(site);
    Site user = site;
    user.trail = std::make_shared<Trail>(Remark{file_.place(), "in the part that is used here"}, site.trail);
    const GraphFile& graph = load(user);
    const NodeIndex taken = find_taken(graph, site);
    Instance& part = planner_->add_instance(graph, user);
    connect(part, site);
    if (find_user(site, graph, [](const Instance&) { return true; }) && !may_recurse(part, taken, site)) return {};
    try {
      part.read_settings();
      TaskIds tasks = part.tasks_of(taken, user);
      if (planner_->rehearsing()) part.finish();
      return tasks;
    } catch (Mistake& mistake) {
      mistake.add_trail(user.trail.get());
      throw;
    }
  }

 private:
  /// A rehearsal does not follow a recursion, so it would not come to read them.
  void check_params(const Site& site) const {
    for (const auto& [name, value] : entries_of(node_, "params")) Binding(name.text(), site.term(value)).meaning();
  }

  const GraphFile& load(const Site& user) const {
    const std::string path = path_in(folder_of(user.instance->file().path()), user.term(file_).text());
    try {
      return planner_->loader().load(path, file_.place());
    } catch (Mistake& mistake) {
      if (mistake.diagnostic.remark.place.source != file_.place().source) mistake.add_trail(user.trail.get());
      throw;
    }
  }

  NodeIndex find_taken(const GraphFile& graph, const Site& site) const {
    const Yaml take = *node_.find("take");
    const std::string name = site.term(take).text();
    if (const std::optional<NodeIndex> taken = graph.find(name)) return *taken;
    throw Mistake(take.place(), fmt::format("{} has no node {}{}", graph.path(), quote(name),
                                            suggest(name, graph.node_names(), "nodes")));
  }

  void connect(Instance& part, const Site& site) const {
    const auto unknown = [&](Yaml name, const std::string& what, const Words& known) {
      return Mistake(name.place(), fmt::format("{} has no {} {}{}", part.file().path(), what, name.describe(),
                                               suggest(name.text(), known, what + "s")));
    };
    for (const auto& [name, value] : entries_of(node_, "params")) {
      if (!part.params().find(name.text())) throw unknown(name, "param", part.file().param_names());
      if (value.find("op")) throw Mistake(value.place(), "a param cannot be a node; pass nodes under 'inputs'");
      part.set_param(name.text(), site.term(value));
    }
    for (const auto& [name, tasks] : inputs_) {
      const std::optional<NodeIndex> index = part.file().find(name.text());
      if (!index) throw unknown(name, "node", part.file().node_names());
      part.replace_node(*index, tasks);
    }
  }

  /// For a file that is already in use. Throws for a cycle, and gives false where a rehearsal has seen enough.
  bool may_recurse(Instance& part, NodeIndex taken, const Site& site) const {
    const GraphFile& graph = part.file();
    // The main graph may start a recursion from outside the `if` that ends it.
    const auto has_no_if_since = [&](const Instance& user) {
      return user.is_main() ? !graph.has_branches() && site.branches == 0 : user.user().branches == site.branches;
    };
    if (const Instance* user = find_user(site, graph, has_no_if_since)) {
      throw cycle(*user, site, "a graph can be a part of itself only through an `if`");
    }
    if (planner_->rehearsing()) return !find_user(site, graph, [](const Instance& user) { return !user.is_main(); });
    part.identity = identity_of(part, taken);
    if (const Instance* user =
            find_user(site, graph, [&](const Instance& other) { return other.identity == part.identity; })) {
      throw cycle(*user, site, "with the same params and inputs it would never end");
    }
    return true;
  }

  Mistake cycle(const Instance& first, const Site& site, std::string_view reason) const {
    std::string files = first.file().path();
    for (const Instance* user = site.instance; user != first.user().instance; user = user->user().instance) {
      files.insert(0, user->file().path() + " -> ");
    }
    return {file_.place(), fmt::format("these files form a cycle: {}; {}", files, reason)};
  }

  /// Working the params out now also keeps `n - 1` from becoming a chain as long as the recursion.
  Hash identity_of(const Instance& part, NodeIndex taken) const {
    StringWriter out;
    TaskIds tasks{taken};
    for (const auto& [name, value] : entries_of(node_, "params")) {
      const BindingPtr param = part.params().find(name.text());
      out.text(name.text());
      write_object(param->term()->placing([&] { return program_of(param, value)[0].constant; }), out, tasks);
    }
    for (const auto& [name, given] : inputs_) {
      out.text(name.text());
      out.array(given);
    }
    out.array(tasks);
    return hash_of(out.view());
  }

  Planner* planner_;
  Yaml node_, file_;
  std::vector<std::pair<Yaml, TaskIds>> inputs_;
};

TaskIds expand_part(Planner& planner, Yaml node, const Site& site) {
  return planner.when_ready("graph", node, site, PartUse(planner, node, site));
}

}  // namespace

Form part_form() {
  using enum FormKey::Role;
  return {"graph",
          "Uses a node of another graph file. The nodes that it needs are scheduled and cached one by one.",
          "the type of the node taken",
          {{"file", text, "file", "part.yaml", "The other graph; through an `if`, also this one."},
           {"take", text, "text", "its_node", "The name of one of its nodes."},
           {"params", values, "`{name: value, ...}`", "", "Values for its params."},
           {"inputs", inputs, "`{name: input, ...}`", "", "Nodes of this graph that replace nodes of the other."}},
          expand_part,
          {"include", "import", "part", "subgraph", "use"}};
}

}  // namespace planeflow::engine
