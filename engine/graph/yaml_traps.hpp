// The places where YAML does not read what its writer meant: mended where that is safe, and else explained.
#pragma once

#include <string>
#include <string_view>

#include "engine/support/diagnostic.hpp"

namespace planeflow::engine {

/// Stands for a comma inside parentheses while the parser runs.
inline constexpr char masked_comma = '\x1f';

/// The text with the commas of `hypot(3, 4)` masked, and every byte in its old place. Throws Mistake for what the
/// parser must not see: control characters, and brackets that would fill its memory.
std::string prepare_for_yaml(const Source& source);

Mistake explain_syntax_error(Place place, const std::string& parser_message);
Mistake explain_empty_value(Place key_place, std::string_view key);
Mistake explain_empty_item(Place place);

}  // namespace planeflow::engine
