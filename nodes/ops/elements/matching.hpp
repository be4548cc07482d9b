// Giving elements the rows of a table, for the node `attribute`.
#pragma once

#include "nodes/ops/keys.hpp"
#include "nodes/values/attributes.hpp"

namespace planeflow::nodes {

/// For each element, the row of `from` whose attribute `match` equals its own, less that column; or a row of nulls.
AttributeTable matching_rows(Context& node, const engine::Elements& elements);

}  // namespace planeflow::nodes
