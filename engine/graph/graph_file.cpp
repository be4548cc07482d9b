// One graph file: its params, its named nodes and which of them use which.
#include "engine/graph/graph_file.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include <fmt/core.h>

#include "engine/node.hpp"

namespace planeflow::engine {
namespace {

constexpr int format_version = 1;

void check_version(Yaml version) {
  const std::optional<double> number = parse_number(version.text());
  if (!number || *number < 1 || *number != std::floor(*number)) {
    throw Mistake(version.place(), fmt::format("'planeflow' is the format's version; write {}", format_version));
  }
  if (*number > format_version) {
    throw Mistake(version.place(),
                  fmt::format("this graph is in format version {}, but this program reads only version {}; "
                              "update planeflow",
                              format_number(*number), format_version));
  }
}

void require_mapping(Yaml value, std::string_view what) {
  if (!value.is_mapping()) throw Mistake(value.place(), fmt::format("expected {}, not {}", what, value.describe()));
}

}  // namespace

const ValueType* point_type_of(const Key::Rules& key) {
  const auto found =
      std::find_if(key.types.begin(), key.types.end(), [](const ValueType* type) { return type->from_pairs; });
  return found == key.types.end() ? nullptr : *found;
}

bool is_pair_of_numbers(Yaml value) {
  return value.is_list() && value.size() == 2 && parse_number(value.item(0).text()) &&
         parse_number(value.item(1).text());
}

void check_keys(Yaml mapping, const Words& known, std::string_view owner) {
  for (std::size_t i = 0; i < mapping.size(); ++i) {
    const std::string_view key = mapping.key(i).text();
    if (std::find(known.begin(), known.end(), key) == known.end()) {
      throw Mistake(mapping.key(i).place(),
                    fmt::format("{} has no key {}{}", owner, quote(key), suggest(key, known, "keys")));
    }
  }
}

void check_param_name(Yaml name) {
  const std::string_view text = name.text();
  if (text == "and" || text == "or" || text == "not") {
    throw Mistake(name.place(), fmt::format("'{}' is an operator; choose another name", text));
  }
  if (!is_identifier(text)) {
    throw Mistake(name.place(),
                  fmt::format("{} cannot be used in expressions; a name has only the letters a to z and A "
                              "to Z, digits and '_', and no digit first",
                              quote(text)));
  }
}

GraphFile::GraphFile(const Document& document, const Registry& registry) : document_(document) {
  const Yaml root = document.root();
  require_mapping(root, "a graph, with its nodes under 'nodes:'");
  if (const auto version = root.find("planeflow")) check_version(*version);
  check_keys(root, {"planeflow", "params", "tolerance", "nodes"}, "a graph");
  tolerance_ = root.find("tolerance");
  const std::optional<Yaml> nodes = root.find("nodes");
  if (!nodes) throw Mistake(root.place(), "the graph has no nodes; list them under 'nodes:'");
  read_nodes(*nodes);
  if (const auto params = root.find("params")) read_params(*params);
  std::vector<std::string_view> loop_names;
  for (Node& node : nodes_) collect_uses(node.value, false, registry, loop_names, node);
  sort();
}

void GraphFile::read_nodes(Yaml nodes) {
  require_mapping(nodes, "one 'name: {op: ...}' for each node");
  nodes_.reserve(nodes.size());

  for (NodeIndex i = 0; i < nodes.size(); ++i) {
    if (nodes.key(i).text().empty()) throw Mistake(nodes.key(i).place(), "a node's name may not be empty");
    nodes_.push_back({{nodes.key(i), nodes.value(i)}, {}});
    index_.add(hash_of(nodes.key(i).text()), i);
  }
}

void GraphFile::read_params(Yaml params) {
  require_mapping(params, "one 'name: value' for each param");
  for (std::size_t i = 0; i < params.size(); ++i) {
    const Yaml name = params.key(i), value = params.value(i);
    check_param_name(name);
    if (const auto node = find(name.text())) {
      Mistake mistake(name.place(),
                      fmt::format("{} is the name of a param and of a node; rename one", quote(name.text())));
      mistake.diagnostic.notes.push_back({nodes_[*node].name.place(), "the node is here"});
      throw Mistake(mistake);
    }
    if (value.is_mapping()) {
      throw Mistake(value.place(), "a param is a number, a point, a list or a text; a node belongs under 'nodes'");
    }
    params_.push_back({name, value});
  }
}

// Whatever is wrong with a node is passed over here, and reported when the node is expanded.
void GraphFile::collect_uses(Yaml value, bool takes_points, const Registry& registry,
                             std::vector<std::string_view>& loop_names, Node& node) const {
  const auto collect = [&](const std::optional<Yaml>& inner, bool points = false) {
    if (inner) collect_uses(*inner, points, registry, loop_names, node);
  };
  if (takes_points && is_pair_of_numbers(value)) return;
  if (value.is_scalar()) {
    const std::optional<NodeIndex> used = find(value.text());
    if (used && std::find(loop_names.begin(), loop_names.end(), value.text()) == loop_names.end())
      node.uses.push_back(*used);
    return;
  }
  for (std::size_t i = 0; value.is_list() && i < value.size(); ++i) collect(value.item(i), takes_points);
  const std::optional<Yaml> op = value.find("op");
  if (!op) return;
  if (op->text() == "repeat") {
    const std::size_t outer = loop_names.size();
    const std::optional<Yaml> loops = value.find("for");
    for (std::size_t i = 0; loops && loops->is_mapping() && i < loops->size(); ++i)
      loop_names.push_back(loops->key(i).text());
    collect(value.find("each"));
    loop_names.resize(outer);
  } else if (op->text() == "graph") {
    const std::optional<Yaml> inputs = value.find("inputs");
    for (std::size_t i = 0; inputs && inputs->is_mapping() && i < inputs->size(); ++i) collect(inputs->value(i));
  } else if (const NodeType* type = registry.find(op->text())) {
    for (const Key& key : type->keys) {
      if (key.rules().kind == Key::Kind::input || key.rules().kind == Key::Kind::layers)
        collect(value.find(key.rules().name), point_type_of(key.rules()) != nullptr);
    }
  }
}

// Depth first, with a stack of its own: a chain may be as long as the file.
void GraphFile::sort() {
  constexpr NodeIndex unseen = ~NodeIndex{0}, open = unseen - 1;
  struct Frame {
    NodeIndex node;
    std::size_t next_use = 0;
  };
  rank_.assign(nodes_.size(), unseen);
  std::vector<Frame> stack;
  const auto enter = [&](NodeIndex node) {
    if (rank_[node] == open) {
      std::string cycle;
      auto frame = std::find_if(stack.begin(), stack.end(), [&](const Frame& f) { return f.node == node; });
      for (; frame != stack.end(); ++frame) cycle.append(nodes_[frame->node].name.text()).append(" -> ");
      throw Mistake(nodes_[node].name.place(),
                    fmt::format("these nodes form a cycle: {}{}; a node cannot use its own result", cycle,
                                nodes_[node].name.text()));
    }
    if (rank_[node] != unseen) return;
    rank_[node] = open;
    stack.push_back({node});
  };
  for (NodeIndex root = 0; root < nodes_.size(); ++root) {
    for (enter(root); !stack.empty();) {
      Frame& top = stack.back();
      if (top.next_use < nodes_[top.node].uses.size()) {
        enter(nodes_[top.node].uses[top.next_use++]);
      } else {
        rank_[top.node] = static_cast<NodeIndex>(order_.size());
        order_.push_back(top.node);
        stack.pop_back();
      }
    }
  }
}

std::optional<NodeIndex> GraphFile::find(std::string_view name) const { return index_.find(hash_of(name)); }

Words GraphFile::node_names() const {
  Words names;
  for (const Node& node : nodes_) names.emplace_back(node.name.text());
  return names;
}

Words GraphFile::param_names() const {
  Words names;
  for (const Entry& param : params_) names.emplace_back(param.name.text());
  return names;
}

std::vector<NodeIndex> GraphFile::needed_by(std::span<const NodeIndex> roots, std::span<const NodeIndex> given) const {
  std::unordered_set<NodeIndex> seen(given.begin(), given.end());
  std::vector<NodeIndex> needed;
  const auto add = [&](std::span<const NodeIndex> some) {
    for (const NodeIndex node : some) {
      if (seen.insert(node).second) needed.push_back(node);
    }
  };
  add(roots);
  for (std::size_t done = 0; done < needed.size();) add(nodes_[needed[done++]].uses);
  std::sort(needed.begin(), needed.end(), [&](NodeIndex a, NodeIndex b) { return rank_[a] < rank_[b]; });
  return needed;
}

}  // namespace planeflow::engine
