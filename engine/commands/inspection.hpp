// What `inspect` prints.
#pragma once

#include <string>

#include "engine/json.hpp"
#include "engine/language/object.hpp"

namespace planeflow::engine {

class Registry;

/// The values of a node as one; null if they cannot be joined.
ValuePtr as_one(const std::vector<ValuePtr>& values, const Registry& registry);

/// Of an expression that comes to a number, a point, a text, or a frozen list or record.
Json description_of(const Object& answer);

/// A field a line, and a line for each item of a list of lists or objects.
std::string for_reading(const Json& description);

}  // namespace planeflow::engine
