// One graph file: its params, its named nodes and which of them use which.
#include "engine/graph/graph_file.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>
#include <utility>

#include <fmt/core.h>

#include "engine/graph/uses.hpp"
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

/// It cannot be computed, since it says what the lengths in params come to.
void check_units(Yaml units) {
  if (units.is_scalar() && is_length_unit(units.text())) return;
  throw Mistake(units.place(), fmt::format("'units' is {}, not {}", list_of(length_units(), "or"), units.describe()));
}

}  // namespace

std::vector<NodeIndex> linked_from(NodeIndex node, const NodeLinks& links) {
  std::vector<NodeIndex> linked;
  for (auto link = links.lower_bound({node, 0}); link != links.end() && link->first == node; ++link)
    linked.push_back(link->second);
  return linked;
}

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
  check_keys(root, {"planeflow", "params", "functions", "tolerance", "units", "y_up", "nodes"}, "a graph");
  tolerance_ = root.find("tolerance");
  y_up_ = root.find("y_up");
  units_ = root.find("units");
  if (units_) check_units(*units_);
  const std::optional<Yaml> nodes = root.find("nodes");
  if (!nodes) throw Mistake(root.place(), "the graph has no nodes; list them under 'nodes:'");
  read_nodes(*nodes);
  if (const auto params = root.find("params")) read_params(*params);
  if (const auto functions = root.find("functions")) {
    require_mapping(*functions, "one 'name(a, b): expression' for each function");
    functions_ = Functions(*functions);
  }
  bool any_branch = false;
  for (Node& node : nodes_) {
    Uses uses = find_uses(node.value, *this, registry, Mentions::ignored);
    node.sure_uses = std::move(uses.sure);
    node.branch_uses = std::move(uses.in_branches);
    any_branch = any_branch || uses.has_branch;
  }
  order_ = sorted({});
  rank_.resize(order_.size());
  for (NodeIndex rank = 0; rank < order_.size(); ++rank) rank_[order_[rank]] = rank;
  if (any_branch) conditional_ = find_conditional_nodes(*this, registry);
}

void GraphFile::read_nodes(Yaml nodes) {
  require_mapping(nodes, "one 'name: {op: ...}' for each node");
  nodes_.reserve(nodes.size());

  for (NodeIndex i = 0; i < nodes.size(); ++i) {
    if (nodes.key(i).text().empty()) throw Mistake(nodes.key(i).place(), "a node's name may not be empty");
    nodes_.push_back({{nodes.key(i), nodes.value(i)}, {}, {}});
    index_.add(hash_of(nodes.key(i).text()), i);
  }
}

std::optional<NodeIndex> GraphFile::node_at(Place place) const {
  if (place.source != &document_.source) return {};
  // The last name before the place, unless a key of the top level comes between.
  std::size_t latest = 0;
  const auto is_later = [&](Yaml key) {
    const std::size_t start = key.place().offset;
    if (start < latest || start > place.offset) return false;
    latest = start;
    return true;
  };
  const Yaml root = document_.root();
  for (std::size_t i = 0; i < root.size(); ++i) is_later(root.key(i));
  std::optional<NodeIndex> found;
  for (NodeIndex index = 0; index < nodes_.size(); ++index) {
    if (is_later(nodes_[index].name)) found = index;
  }
  return found;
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
    if (value.find("op")) {
      throw Mistake(value.place(),
                    "a param is a number, a point, a text, a list or a record; a node belongs under 'nodes'");
    }
    params_.push_back({name, value});
  }
}

// Depth first, with a stack of its own: a chain may be as long as the file.
std::vector<NodeIndex> GraphFile::sorted(const NodeLinks& links) const {
  enum class Mark : std::uint8_t { unseen, open, done };
  struct Frame {
    NodeIndex node;
    std::vector<NodeIndex> left;
  };
  std::vector<Mark> marks(nodes_.size());
  std::vector<Frame> stack;
  const auto enter = [&](NodeIndex node) {
    if (marks[node] == Mark::open) {
      std::string cycle;
      for (auto frame = std::ranges::find(stack, node, &Frame::node); frame != stack.end(); ++frame) {
        cycle.append(nodes_[frame->node].name.text()).append(" -> ");
      }
      throw Mistake(nodes_[node].name.place(),
                    fmt::format("these nodes form a cycle: {}{}; a node cannot use its own result", cycle,
                                nodes_[node].name.text()));
    }
    if (std::exchange(marks[node], std::max(marks[node], Mark::open)) == Mark::done) return;
    std::vector<NodeIndex>& left = stack.emplace_back(Frame{node, nodes_[node].sure_uses}).left;
    left.insert(left.end(), nodes_[node].branch_uses.begin(), nodes_[node].branch_uses.end());
    for (const NodeIndex linked : linked_from(node, links)) left.push_back(linked);
    std::ranges::reverse(left);
  };
  std::vector<NodeIndex> order;
  for (NodeIndex root = 0; root < nodes_.size(); ++root) {
    for (enter(root); !stack.empty();) {
      Frame& top = stack.back();
      if (top.left.empty()) {
        marks[order.emplace_back(top.node)] = Mark::done;
        stack.pop_back();
      } else {
        const NodeIndex next = top.left.back();
        top.left.pop_back();
        enter(next);
      }
    }
  }
  return order;
}

std::optional<NodeIndex> GraphFile::find(std::string_view name) const { return index_.find(hash_of(name)); }

const GraphFile::Entry* GraphFile::find_param(std::string_view name) const {
  const auto found = std::ranges::find(params_, name, [](const Entry& param) { return param.name.text(); });
  return found == params_.end() ? nullptr : &*found;
}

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

std::vector<NodeIndex> GraphFile::needed_first(NodeIndex root, const std::function<bool(NodeIndex)>& given) const {
  std::vector<NodeIndex> needed{root};
  std::unordered_set<NodeIndex> seen;
  for (std::size_t done = 0; done < needed.size(); ++done) {
    for (const NodeIndex used : nodes_[needed[done]].sure_uses) {
      if (!given(used) && seen.insert(used).second) needed.push_back(used);
    }
  }
  std::sort(needed.begin(), needed.end(), [&](NodeIndex a, NodeIndex b) { return rank_[a] < rank_[b]; });
  return needed;
}

}  // namespace planeflow::engine
