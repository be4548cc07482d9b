// The places where YAML does not read what its writer meant, explained.
#pragma once

#include <string>
#include <string_view>

#include "engine/support/diagnostic.hpp"

namespace planeflow::engine {

Mistake explain_syntax_error(Place place, const std::string& parser_message);
Mistake explain_empty_value(Place key_place, std::string_view key);
Mistake explain_empty_item(Place place);

}  // namespace planeflow::engine
