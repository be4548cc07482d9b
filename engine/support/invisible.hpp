// Characters that look like a plain space or like nothing, and come with text pasted from web pages and documents.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace planeflow::engine {

struct Invisible {
  std::size_t offset;
  std::string advice;  ///< what it is, and what to do about it
};

/// The first such character.
std::optional<Invisible> find_invisible(std::string_view text);

}  // namespace planeflow::engine
