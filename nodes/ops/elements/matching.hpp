// Giving elements the rows of a table, for the node `attribute`.
#pragma once

#include "nodes/ops/keys.hpp"
#include "nodes/values/attributes.hpp"

namespace planeflow::nodes {

/// For each element, the row of `from` whose cell under `match` equals its own, or a row of nulls. A column that
/// is named as the element's own attribute is left out.
AttributeTable matching_rows(Context& node, const engine::Elements& elements);

}  // namespace planeflow::nodes
