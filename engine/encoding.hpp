// Text files as people save them, turned into UTF-8.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace planeflow::engine {

/// Reads UTF-8, UTF-16 of either byte order, with or without a byte-order mark, and else Windows-1252. The result is
/// valid UTF-8 with no mark, and its lines end in "\n". Throws std::runtime_error, naming the cause, for what is not
/// text.
std::string decode_text(std::string_view bytes);

void append_utf8(std::string& text, char32_t code);

/// The length of the UTF-8 character that `text` starts with; 0 if it is malformed.
std::size_t utf8_length(std::string_view text);

}  // namespace planeflow::engine
