#include "nodes/import/csv/numbers.hpp"

#include <algorithm>
#include <string>

#include "nodes/import/scanner.hpp"

namespace planeflow::io::csv {
namespace {

bool remove_prefix(std::string_view& text, std::initializer_list<std::string_view> prefixes) {
  const auto* found =
      std::find_if(prefixes.begin(), prefixes.end(), [&](auto prefix) { return text.starts_with(prefix); });
  if (found != prefixes.end()) text.remove_prefix(found->size());
  return found != prefixes.end();
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, std::find_if_not(text.begin(), text.end(), is_digit) - text.begin());
  text.remove_prefix(digits.size());
  return digits;
}

}  // namespace

std::optional<double> parse_cell(std::string_view cell, char decimal_mark) {
  std::string plain;
  if (remove_prefix(cell, {"-", "\u2212", "\u2013"})) plain = "-";
  if (plain.empty()) remove_prefix(cell, {"+"});
  const std::string_view first = take_digits(cell);
  plain += first;
  const bool may_be_grouped = !first.empty() && first.size() <= 3 && first[0] != '0';
  const std::string_view other_mark = decimal_mark == '.' ? "," : ".";
  while (may_be_grouped && remove_prefix(cell, {other_mark, " ", "'", "\u2019", "\u00a0", "\u202f"})) {
    const std::string_view group = take_digits(cell);
    if (group.size() != 3) return std::nullopt;
    plain += group;
  }
  if (cell.find(other_mark) != std::string_view::npos || (first.empty() && !cell.starts_with(decimal_mark)))
    return std::nullopt;
  plain += cell;
  std::replace(plain.begin(), plain.end(), decimal_mark, '.');
  return parse_number(plain);
}

}  // namespace planeflow::io::csv
