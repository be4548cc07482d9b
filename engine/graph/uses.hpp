// Which nodes a node names, as far as its text tells. Whatever is wrong with it is passed over here, and reported when
// it is expanded.
#pragma once

#include <vector>

#include "engine/graph/graph_file.hpp"

namespace planeflow::engine {

struct Uses {
  std::vector<NodeIndex> sure, in_branches;  ///< sorted
  bool has_branch = false;
};

/// Whether a node's name counts where it is only a word in an expression. That may find too many.
enum class Mentions { ignored, counted };

Uses find_uses(Yaml node, const GraphFile& file, const Registry& registry, Mentions mentions);

/// For each node, whether only the branches of `if`s lead to it. Such a node is expanded only if one of them is taken,
/// which is what ends a recursion.
std::vector<bool> find_conditional_nodes(const GraphFile& file, const Registry& registry);

}  // namespace planeflow::engine
