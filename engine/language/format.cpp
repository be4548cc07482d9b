#include "engine/language/format.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "engine/language/object.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {
namespace {

constexpr std::size_t most_digits = 3;  // of a width or a precision

/// The bytes of the first `count` characters.
std::string_view first_characters(std::string_view text, std::size_t count) {
  const auto end = std::ranges::find_if(text, [&](char byte) { return starts_character(byte) && count-- == 0; });
  return {text.begin(), end};
}

/// Takes the next character off `rest` if it is one of these; else 0.
char take(std::string_view& rest, std::string_view choices) {
  if (rest.empty() || choices.find(rest[0]) == choices.npos) return 0;
  const char taken = rest[0];
  rest.remove_prefix(1);
  return taken;
}

std::optional<std::size_t> take_count(std::string_view& rest) {
  std::optional<std::size_t> count;
  for (std::size_t i = 0; i < most_digits; ++i) {
    if (const char digit = take(rest, "0123456789")) count = 10 * count.value_or(0) + (digit - '0');
  }
  return count;
}

}  // namespace

Format::Format(std::string_view spec) {
  std::string_view rest = spec.substr(first_characters(spec, 1).size());
  alignment_ = take(rest, "<>^=");
  if (alignment_ != 0) {
    fill_ = first_characters(spec, 1);
  } else {
    alignment_ = take(rest = spec, "<>^=");
  }
  sign_ = take(rest, "+- ");
  no_negative_zero_ = take(rest, "z") != 0;
  if (take(rest, "0") != 0 && fill_.empty()) fill_ = "0";
  width_ = take_count(rest).value_or(0);
  grouping_ = take(rest, ",_");
  const bool has_point = take(rest, ".") != 0;
  if (has_point) precision_ = take_count(rest);
  type_ = take(rest, "sdfFeEgG%xXob");
  if (!rest.empty() || has_point != precision_.has_value()) {
    throw Misuse(fmt::format("{} is no format; write one as in Python, such as .2f, 03 or >8", quote(spec)), true);
  }
}

std::string Format::digits_of(double magnitude) const {
  constexpr std::size_t usual_precision = 6;
  if (type_ == 0 || type_ == 's') {
    return precision_ ? fmt::format("{:.{}g}", magnitude, *precision_) : format_number(magnitude);
  }
  if (type_ == '%') return fmt::format("{:.{}f}%", 100 * magnitude, precision_.value_or(usual_precision));
  if (std::string_view("dxXob").find(type_) == std::string_view::npos) {
    return fmt::format(fmt::runtime(std::string("{:.{}") + type_ + "}"), magnitude,
                       precision_.value_or(usual_precision));
  }
  if (magnitude != std::floor(magnitude) || magnitude >= 0x1p63) {
    throw Misuse(fmt::format("the format '{}' is for whole numbers, not {}; use round(), or the format .0f", type_,
                             format_number(magnitude)),
                 true);
  }
  return fmt::format(fmt::runtime(std::string("{:") + type_ + "}"), static_cast<long long>(magnitude));
}

// Zeros that pad a number are grouped like its own digits.
std::string Format::grouped(const std::string& digits, std::size_t least_size) const {
  const bool is_decimal = !is_one_of(type_, "xXob");
  const std::size_t group = is_decimal ? 3 : 4;
  std::size_t left = is_decimal ? std::min(digits.find_first_not_of("0123456789"), digits.size()) : digits.size();
  std::string text = digits.substr(left);
  for (std::size_t placed = 0; left > 0 || text.size() < least_size; ++placed) {
    if (placed > 0 && placed % group == 0) text.insert(0, 1, grouping_);
    text.insert(0, 1, left > 0 ? digits[--left] : '0');
  }
  return text;
}

std::string Format::padded(std::string_view sign, std::string_view body, char usual_alignment) const {
  const std::size_t size = sign.size() + std::ranges::count_if(body, starts_character);
  const std::size_t missing = width_ - std::min(width_, size);
  const auto fill = [&](std::size_t count) {
    std::string text;
    while (count-- > 0) text += fill_.empty() ? " " : fill_;
    return text;
  };
  const char alignment = alignment_ != 0 ? alignment_ : usual_alignment;
  if (alignment == '=') return fmt::format("{}{}{}", sign, fill(missing), body);
  const std::size_t before = alignment == '>' ? missing : alignment == '^' ? missing / 2 : 0;
  return fmt::format("{}{}{}{}", fill(before), sign, body, fill(missing - before));
}

std::string Format::operator()(double number) const {
  std::string digits = digits_of(std::abs(number));
  const bool shows_zero = digits.find_first_not_of("0.%") == digits.npos;
  const bool negative = number < 0 && !(no_negative_zero_ && shows_zero);
  const std::string_view sign = negative ? "-" : sign_ == '+' ? "+" : sign_ == ' ' ? " " : "";
  const bool zeros_after_sign = fill_ == "0" && (alignment_ == 0 || alignment_ == '=');
  if (grouping_ != 0) digits = grouped(digits, zeros_after_sign ? width_ - std::min(width_, sign.size()) : 0);
  return padded(sign, digits, zeros_after_sign ? '=' : '>');
}

std::string Format::operator()(std::string_view text) const {
  return padded({}, precision_ ? first_characters(text, *precision_) : text, '<');
}

}  // namespace planeflow::engine
