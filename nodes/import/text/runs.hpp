// Splits a line of text into runs of one script and one direction.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace planeflow::io {

struct TextRun {
  std::size_t begin = 0, end = 0;
  std::uint32_t script = 0;  ///< Its ISO 15924 tag.
  bool right_to_left = false;
};

/// Malformed bytes become U+FFFD.
std::u32string decode_utf8(std::string_view text);

/// Whether the first letter is of a script that is written from right to left.
bool starts_right_to_left(std::u32string_view text);

/// The runs as they stand from left to right, by Unicode's bidirectional algorithm.
std::vector<TextRun> split_into_runs(std::u32string_view text, bool right_to_left);

/// Whether it is a letter, a digit or a symbol, and so leaves ink.
bool is_graphic(char32_t character);

/// Whether it belongs with the character before it, or is invisible, and so needs no font of its own.
bool is_mark_or_format(char32_t character);

/// A letter without its last accent, and that accent; or the character itself and 0.
std::pair<char32_t, char32_t> decomposed(char32_t character);
/// The one character that is this letter with this accent; 0 if there is none.
char32_t composed(char32_t letter, char32_t accent);

}  // namespace planeflow::io
