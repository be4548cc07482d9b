// One graph file: its params, its named nodes and which of them use which.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <span>
#include <string_view>
#include <vector>

#include "engine/graph/yaml.hpp"
#include "engine/key.hpp"
#include "engine/language/functions.hpp"
#include "engine/support/hash_index.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {

class Registry;

/// Pairs of a node and one that it asks for.
using NodeLinks = std::set<std::pair<NodeIndex, NodeIndex>>;
/// Those that a node asks for, in ascending order.
std::vector<NodeIndex> linked_from(NodeIndex node, const NodeLinks& links);

/// All that can be known of a file before its params have values.
class GraphFile {
 public:
  struct Entry {
    Yaml name, value;
  };
  struct Node : Entry {
    /// The nodes that it, and those written inside it, name as inputs: outside any branch, and in one. Sorted. What
    /// expressions read is found only by expanding them.
    std::vector<NodeIndex> sure_uses, branch_uses;
  };

  /// Throws Mistake if the top level is wrong or the nodes form a cycle.
  GraphFile(const Document& document, const Registry& registry);

  const std::string& path() const { return document_.source.name; }
  const std::optional<Yaml>& tolerance() const { return tolerance_; }
  const std::optional<Yaml>& y_up() const { return y_up_; }
  /// One of the units of length, if it has the key.
  const std::optional<Yaml>& units() const { return units_; }
  const Functions& functions() const { return functions_; }
  const std::vector<Entry>& params() const { return params_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  /// Every node, each after those that it uses.
  const std::vector<NodeIndex>& order() const { return order_; }

  std::optional<NodeIndex> find(std::string_view name) const;
  /// The named node in whose text a place lies.
  std::optional<NodeIndex> node_at(Place place) const;
  /// Null if there is none of this name.
  const Entry* find_param(std::string_view name) const;
  Words node_names() const;
  Words param_names() const;

  bool has_branches() const { return !conditional_.empty(); }
  /// Whether only the branches of `if`s lead to it.
  bool is_conditional(NodeIndex node) const { return has_branches() && conditional_[node]; }

  /// The `root` and all that it is sure to use, each after those that it uses. It does not look past the nodes that
  /// are `given`, and leaves them out. Takes time for these nodes only.
  std::vector<NodeIndex> needed_first(NodeIndex root, const std::function<bool(NodeIndex)>& given) const;

  /// Throws Mistake if the nodes form a cycle, counting these links too.
  void check_for_cycles(const NodeLinks& links) const { sorted(links); }

 private:
  void read_nodes(Yaml nodes);
  void read_params(Yaml params);
  std::vector<NodeIndex> sorted(const NodeLinks& links) const;

  const Document& document_;
  std::optional<Yaml> tolerance_, y_up_, units_;
  Functions functions_;
  std::vector<Entry> params_;
  std::vector<Node> nodes_;
  HashIndex index_;
  std::vector<NodeIndex> order_, rank_;
  std::vector<bool> conditional_;
};

/// Whether the key takes nodes, and not values that are written out.
inline bool is_input(const Key::Rules& key) {
  return key.kind == Key::Kind::input || key.kind == Key::Kind::layers || key.kind == Key::Kind::named_layers;
}

/// The type of the points that may be written in place at an input; null if it takes none.
const ValueType* point_type_of(const Key::Rules& key);

/// Where points are taken, `[1, 2]` is one, even if nodes have these names.
bool is_pair_of_numbers(Yaml value);

/// Throws Mistake at the first key of a mapping that is not `known`. `owner` says whose keys they are.
void check_keys(Yaml mapping, const Words& known, std::string_view owner);

/// Throws Mistake unless this can be the name of a param or of a loop.
void check_param_name(Yaml name);

}  // namespace planeflow::engine
