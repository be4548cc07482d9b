// One graph file: its params, its named nodes and which of them use which.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/graph/yaml.hpp"
#include "engine/key.hpp"
#include "engine/support/hash_index.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {

class Registry;

/// An index into GraphFile::nodes.
using NodeIndex = std::uint32_t;

/// All that can be known of a file before its params have values.
class GraphFile {
 public:
  struct Entry {
    Yaml name, value;
  };
  struct Node : Entry {
    std::vector<NodeIndex> uses;  ///< the names in it and in the nodes written inside it
  };

  /// Throws Mistake if the top level is wrong or the nodes form a cycle.
  GraphFile(const Document& document, const Registry& registry);

  const std::string& path() const { return document_.source.name; }
  const std::optional<Yaml>& tolerance() const { return tolerance_; }
  const std::vector<Entry>& params() const { return params_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  /// Every node, each after those that it uses.
  const std::vector<NodeIndex>& order() const { return order_; }

  std::optional<NodeIndex> find(std::string_view name) const;
  Words node_names() const;
  Words param_names() const;

  /// The `roots` and all that they use, each after those that it uses. It does not look past the `given` nodes, and
  /// leaves them out. Takes time for these nodes only.
  std::vector<NodeIndex> needed_by(std::span<const NodeIndex> roots, std::span<const NodeIndex> given = {}) const;

 private:
  void read_nodes(Yaml nodes);
  void read_params(Yaml params);
  void collect_uses(Yaml value, bool takes_points, const Registry& registry, std::vector<std::string_view>& loop_names,
                    Node& node) const;
  void sort();

  const Document& document_;
  std::optional<Yaml> tolerance_;
  std::vector<Entry> params_;
  std::vector<Node> nodes_;
  HashIndex index_;
  std::vector<NodeIndex> order_, rank_;
};

/// The type of the points that may be written in place at an input; null if it takes none.
const ValueType* point_type_of(const Key::Rules& key);

/// Where points are taken, `[1, 2]` is one, even if nodes have these names.
bool is_pair_of_numbers(Yaml value);

/// Throws Mistake at the first key of a mapping that is not `known`. `owner` says whose keys they are.
void check_keys(Yaml mapping, const Words& known, std::string_view owner);

/// Throws Mistake unless this can be the name of a param or of a loop.
void check_param_name(Yaml name);

}  // namespace planeflow::engine
