#include "render/decimal.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <string_view>

namespace planeflow::render {
namespace {

constexpr int most_places = 120;
constexpr int most_whole_digits = 310;
/// Up to here a count of steps is right to a thousandth of one.
constexpr double most_steps = 1e12;

/// Writes a whole number of steps, several times as fast as to_chars writes a double. Returns the end.
char* write_steps(char* out, std::int64_t steps, int places) {
  std::array<char, 20> room;
  const std::string_view digits(room.data(), std::to_chars(room.begin(), room.end(), std::abs(steps)).ptr);
  const std::size_t decimals = std::min<std::size_t>(places, digits.size()), whole = digits.size() - decimals;
  if (steps < 0) *out++ = '-';
  if (whole == 0) *out++ = '0';
  out = std::copy_n(digits.begin(), whole, out);
  *out++ = '.';
  return std::copy_n(digits.begin() + whole, decimals, std::fill_n(out, places - decimals, '0'));
}

}  // namespace

Decimal::Decimal(double step)
    : places_(static_cast<int>(std::clamp<double>(std::ceil(-std::log10(step)), 1, most_places))),
      steps_per_unit_(std::pow(10.0, places_)) {}

void Decimal::append(std::string& out, double number) const {
  std::array<char, most_whole_digits + most_places + 2> room;
  const double steps = std::rint(number * steps_per_unit_);
  const char* end = std::abs(steps) <= most_steps
                        ? write_steps(room.data(), static_cast<std::int64_t>(steps), places_)
                        : std::to_chars(room.begin(), room.end(), number, std::chars_format::fixed, places_).ptr;
  std::string_view text(room.data(), end);
  while (text.back() == '0') text.remove_suffix(1);
  if (text.back() == '.') text.remove_suffix(1);
  out += text;
}

std::string Decimal::operator()(double number) const {
  std::string text;
  append(text, number);
  return text;
}

}  // namespace planeflow::render
