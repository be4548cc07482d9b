#include "nodes/import/csv/cells.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "nodes/import/scanner.hpp"

namespace planeflow::io::csv {
namespace {

bool remove_prefix(std::string_view& text, std::initializer_list<std::string_view> prefixes) {
  if (text.empty()) return false;
  const auto fits = [&](std::string_view prefix) { return text[0] == prefix[0] && text.starts_with(prefix); };
  const auto* found = std::ranges::find_if(prefixes, fits);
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

bool is_number(std::string_view cell) { return parse_cell(cell, '.') || parse_cell(cell, ','); }

bool is_code(std::string_view cell) { return cell.size() > 1 && cell[0] == '0' && std::ranges::all_of(cell, is_digit); }

bool is_spreadsheet_error(std::string_view cell) {
  if (cell.size() < 3 || cell[0] != '#') return false;
  const auto is_part = [](char c) { return (c >= 'A' && c <= 'Z') || c == '/' || c == '0'; };
  const bool is_shout = cell.ends_with('!') || cell.ends_with('?');
  return cell == "#N/A" || cell == "#NV" || (is_shout && std::ranges::all_of(cell.substr(1, cell.size() - 2), is_part));
}

bool is_missing(std::string_view cell) {
  constexpr auto marks = std::to_array<std::string_view>({"", "-", "--", "\u2013", "\u2014", ".", "..", "...", ":", "?",
                                                          "na", "n/a", "n.a.", "nan", "null", "none", "\\n"});
  return std::ranges::any_of(marks, [&](auto mark) { return equal_ignoring_case(cell, mark); }) ||
         is_spreadsheet_error(cell);
}

bool is_hex_color(std::string_view cell) {
  constexpr std::array<std::size_t, 3> lengths{4, 7, 9};
  // Without a letter, "#100" is sooner a number that was struck out.
  return cell.starts_with('#') && std::ranges::count(lengths, cell.size()) > 0 &&
         cell.find_first_not_of("0123456789abcdefABCDEF", 1) == cell.npos &&
         (cell.size() > lengths[0] || !is_number(cell.substr(1)) || is_code(cell.substr(1)));
}

bool is_value(std::string_view cell) {
  const bool has_no_letters = std::ranges::any_of(cell, is_digit) && std::ranges::none_of(cell, is_letter) &&
                              std::ranges::count_if(cell, [](char c) { return (c & 0xc0) == 0xc0; }) <= 1;
  return has_no_letters || is_number(cell) || is_hex_color(cell);
}

}  // namespace planeflow::io::csv
