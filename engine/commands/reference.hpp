// The node reference and the schema, from the declarations.
#pragma once

#include <string>

#include "engine/json.hpp"
#include "engine/node.hpp"

namespace planeflow::engine {

/// A line for each op.
std::string list_ops(const Registry& registry);
/// One op and its keys. Throws Mistake if there is none of this name.
std::string describe_op(const Registry& registry, const std::string& op);
/// The page docs/nodes.md.
std::string markdown_reference(const Registry& registry);

/// JSON Schema, draft 7. The types of inputs and the values of expressions are beyond it.
Json graph_schema(const Registry& registry);

}  // namespace planeflow::engine
