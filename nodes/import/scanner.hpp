// Reads numbers, words and separators from the small languages inside SVG and CSS.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace planeflow::io {

constexpr bool is_space(char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r' || c == '\f'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
/// Of ASCII only, whatever the locale.
constexpr char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
constexpr bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }

std::string to_lower(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);
std::string_view trimmed(std::string_view text);
/// The trimmed parts between separators, less the empty ones.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);
/// Users' text as a message quotes it: on one line, and cut short if it is long.
std::string excerpt(std::string_view text);

/// A cursor in a text. A read that fails leaves it where it was.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {}

  bool done() const { return offset_ == text_.size(); }
  /// The next character; 0 at the end.
  char peek() const { return done() ? '\0' : text_[offset_]; }
  std::size_t offset() const { return offset_; }
  std::string_view rest() const { return text_.substr(offset_); }

  bool accept(char wanted) {
    if (done() || text_[offset_] != wanted) return false;
    ++offset_;
    return true;
  }

  void skip_space() {
    while (is_space(peek())) ++offset_;
  }

  /// White space with at most one comma in it.
  void skip_separator() {
    skip_space();
    if (accept(',')) skip_space();
  }

  /// A finite decimal number, such as `-1.5e3`, `+.5` or `2.`.
  std::optional<double> number();
  /// A run of ASCII letters, perhaps empty.
  std::string_view letters();
  /// A CSS identifier, perhaps empty: letters, digits, `-`, `_` and anything beyond ASCII.
  std::string_view identifier();
  /// Up to and including `last`, which is left out of the result.
  std::optional<std::string_view> until(char last);

 private:
  std::string_view text_;
  std::size_t offset_ = 0;
};

/// The number that is the whole text, but for white space around it.
std::optional<double> parse_number(std::string_view text);

}  // namespace planeflow::io
