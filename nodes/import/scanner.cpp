#include "nodes/import/scanner.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>

namespace planeflow::io {
namespace {

/// Reads a number of up to 15 digits with no exponent, as nearly all are, faster than from_chars. Digits and
/// power of ten are both exact, so their quotient is correctly rounded. Returns its end, or null for any other number.
const char* read_short_decimal(const char* at, const char* end, double& value) {
  static constexpr std::array<double, 16> powers{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  std::uint64_t digits = 0;
  const auto read_digits = [&] {
    const char* const first = at;
    for (; at != end && is_digit(*at); ++at) digits = 10 * digits + (*at - '0');
    return static_cast<std::size_t>(at - first);
  };
  const std::size_t whole = read_digits();
  const bool has_point = at != end && *at == '.';
  at += has_point ? 1 : 0;
  const std::size_t decimals = read_digits();
  if (whole + decimals == 0 || whole + decimals >= powers.size() || (at != end && to_lower(*at) == 'e')) return nullptr;
  value = static_cast<double>(static_cast<std::int64_t>(digits)) / powers[decimals];
  return at;
}

/// Null unless a finite number without a sign starts here.
const char* read_any_decimal(const char* at, const char* end, double& value) {
  if (at == end || !(is_digit(*at) || *at == '.')) return nullptr;  // from_chars would take "inf"
  const auto [stop, error] = std::from_chars(at, end, value);
  const bool underflow = error == std::errc::result_out_of_range && std::find(at, stop, '-') != stop;
  return error == std::errc() || underflow ? stop : nullptr;
}

}  // namespace

std::string to_lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = to_lower(c);
  return lower;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](char x, char y) { return to_lower(x) == to_lower(y); });
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> parts;
  for (std::size_t begin = 0; begin < text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, begin), text.size());
    if (const auto part = trimmed(text.substr(begin, end - begin)); !part.empty()) parts.push_back(part);
    begin = end + 1;
  }
  return parts;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::size_t length = std::min(text.size(), longest);
  while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80) --length;  // not inside a UTF-8 sequence
  std::string result(text.substr(0, length));
  std::replace_if(result.begin(), result.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return length < text.size() ? result + "..." : result;
}

std::optional<double> Scanner::number() {
  const char* const end = text_.data() + text_.size();
  const bool negative = peek() == '-';
  const char* const digits = text_.data() + offset_ + (negative || peek() == '+' ? 1 : 0);
  double value = 0;
  const char* stop = read_short_decimal(digits, end, value);
  if (stop == nullptr) stop = read_any_decimal(digits, end, value);
  if (stop == nullptr) return std::nullopt;
  offset_ = stop - text_.data();
  return negative ? 0 - value : value;
}

std::string_view Scanner::letters() {
  const std::size_t begin = offset_;
  while (is_letter(peek())) ++offset_;
  return text_.substr(begin, offset_ - begin);
}

std::string_view Scanner::identifier() {
  const std::size_t begin = offset_;
  while (is_letter(peek()) || is_digit(peek()) || peek() == '-' || peek() == '_' || (peek() & 0x80) != 0) ++offset_;
  return text_.substr(begin, offset_ - begin);
}

std::optional<std::string_view> Scanner::until(char last) {
  const std::size_t begin = offset_, end = text_.find(last, begin);
  if (end == std::string_view::npos) return std::nullopt;
  offset_ = end + 1;
  return text_.substr(begin, end - begin);
}

std::optional<double> parse_number(std::string_view text) {
  Scanner scanner(trimmed(text));
  const auto number = scanner.number();
  return scanner.done() ? number : std::nullopt;
}

}  // namespace planeflow::io
