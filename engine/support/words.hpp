// Names, numbers and lists as they appear in graphs and in messages.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace planeflow::engine {

using Words = std::vector<std::string>;

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_one_of(char c, std::string_view set) { return set.find(c) != set.npos; }
inline bool is_blank(char c) { return is_one_of(c, " \t\n"); }
/// Of a byte of UTF-8.
inline bool starts_character(char byte) { return (byte & 0xc0) != 0x80; }

/// The length of the identifier that `text` starts with: ASCII letters, digits and `_`, but no digit first.
std::size_t identifier_length(std::string_view text);
inline bool is_identifier(std::string_view text) { return !text.empty() && identifier_length(text) == text.size(); }

/// A finite decimal number and nothing else, in any locale.
std::optional<double> parse_number(std::string_view text);
/// The shortest text that reads back as this number; a whole one has no point.
std::string format_number(double number);

std::string_view trim(std::string_view text);
/// With control characters and malformed UTF-8 replaced, so that a terminal shows it and does not obey it.
std::string printable(std::string_view text);
/// In quotation marks, and cut short if it is long.
std::string quote(std::string_view text, std::size_t longest = 60);
inline std::string quote_path(std::string_view path) { return quote(path, 400); }

std::string join(const Words& words, std::string_view separator);
/// "a, b or c".
std::string list_of(const Words& words, std::string_view conjunction);
/// "1 node", "2 nodes".
std::string count_of(std::size_t count, std::string_view noun);

/// The end of a message about an unknown name: "; did you mean 'x'?" if one of `known` is close, else
/// "; the <plural> are a, b and c" if they are few, else nothing.
std::string suggest(std::string_view wrong, const Words& known, std::string_view plural);

}  // namespace planeflow::engine
