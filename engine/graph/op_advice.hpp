// What to say of an op that does not exist.
#pragma once

#include <string>
#include <string_view>

#include "engine/node.hpp"

namespace planeflow::engine {

/// Points to the op that has a key or a choice of this name, as `transform` has `translate`, or that other tools
/// call so; else to one that is spelt alike.
std::string unknown_op(std::string_view op, const Registry& registry);

}  // namespace planeflow::engine
