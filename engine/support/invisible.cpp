// Characters that look like a plain space or like nothing.
#include "engine/support/invisible.hpp"

#include <array>
#include <cstdint>

#include <fmt/core.h>

#include "engine/encoding.hpp"

namespace planeflow::engine {
namespace {

struct Range {
  char32_t first, last;
  std::string_view name;
  bool has_width;
};

// The first that fits gives the name.
constexpr auto ranges = std::to_array<Range>({{0x00a0, 0x00a0, "a no-break space", true},
                                              {0x00ad, 0x00ad, "a soft hyphen", false},
                                              {0x2009, 0x200a, "a thin space", true},
                                              {0x2000, 0x2008, "a typographic space", true},
                                              {0x200b, 0x200b, "a zero-width space", false},
                                              {0x200c, 0x200d, "a mark that joins or parts letters", false},
                                              {0x200e, 0x200f, "a mark of writing direction", false},
                                              {0x2028, 0x2029, "a separator of lines", true},
                                              {0x202a, 0x202e, "a mark of writing direction", false},
                                              {0x202f, 0x202f, "a narrow no-break space", true},
                                              {0x205f, 0x205f, "a mathematical space", true},
                                              {0x2060, 0x2064, "an invisible joiner", false},
                                              {0x2066, 0x2069, "a mark of writing direction", false},
                                              {0x3000, 0x3000, "an ideographic space", true},
                                              {0xfeff, 0xfeff, "a byte-order mark", false}});

/// Of one well-formed character of several bytes.
char32_t code_of(std::string_view character) {
  char32_t code = character[0] & 0x7f >> character.size();
  for (const char byte : character.substr(1)) code = code << 6 | (byte & 0x3f);
  return code;
}

}  // namespace

std::optional<Invisible> find_invisible(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (static_cast<unsigned char>(text[at]) < 0x80) continue;
    const std::size_t length = utf8_length(text.substr(at));
    if (length == 0) continue;
    const char32_t code = code_of(text.substr(at, length));
    for (const Range& range : ranges) {
      if (code < range.first || code > range.last) continue;
      return Invisible{at, fmt::format("this is {} (U+{:04X}); {}", range.name, static_cast<std::uint32_t>(code),
                                       range.has_width ? "type a plain space in its place" : "delete it")};
    }
  }
  return {};
}

}  // namespace planeflow::engine
