// Numbers as text, for the formats that are text.
#include "render/decimal.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string_view>

namespace planeflow::render {
namespace {

constexpr int most_places = 120;
constexpr int most_whole_digits = 310;

}  // namespace

Decimal::Decimal(double step)
    : places_(static_cast<int>(std::clamp<double>(std::ceil(-std::log10(step)), 1, most_places))) {}

void Decimal::append(std::string& out, double number) const {
  std::array<char, most_whole_digits + most_places + 2> room;
  const char* end = std::to_chars(room.begin(), room.end(), number, std::chars_format::fixed, places_).ptr;
  std::string_view text(room.data(), end);
  while (text.back() == '0') text.remove_suffix(1);
  if (text.back() == '.') text.remove_suffix(1);
  out += text == "-0" ? "0" : text;
}

std::string Decimal::operator()(double number) const {
  std::string text;
  append(text, number);
  return text;
}

}  // namespace planeflow::render
