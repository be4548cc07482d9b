// Reading the keys of a node that are not inputs, by their declarations. Everything here throws Mistake, and
// Undecided for a key that waits for a result.
#pragma once

#include <optional>
#include <string>

#include "engine/graph/task.hpp"
#include "engine/language/scope.hpp"

namespace planeflow::engine {

Argument read_argument(const Key::Rules& key, const Term& term);
/// Nothing if the key has no default.
std::optional<Argument> default_argument(const Key::Rules& key, Place node);

inline bool is_per_element(const Key::Rules& key) {
  return key.kind == Key::Kind::per_element || key.kind == Key::Kind::named_per_element;
}
/// `element` is what is known of `it`.
Argument read_per_element(const Key::Rules& key, const Term& term, const Unknown& element);

void check_count(const Key::Rules& key, std::size_t count, std::string_view noun, Place place);

/// "above 0 and at most 1"; empty if any number will do.
std::string describe_range(const Key::Rules& key);
/// "4 numbers", "at least 2 points"; empty if any count will do.
std::string describe_count(const Key::Rules& key, std::string_view noun);

}  // namespace planeflow::engine
