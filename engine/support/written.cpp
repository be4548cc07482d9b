#include "engine/support/written.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <chrono>
#include <string>

#include "engine/support/words.hpp"

namespace planeflow::engine {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

std::string_view take_run_of_digits(std::string_view& text) {
  const std::string_view run = text.substr(0, text.find_first_not_of(decimal_digits));
  text.remove_prefix(run.size());
  return run;
}

}  // namespace

std::optional<double> amount_in(std::string_view text) {
  if (const std::optional<double> plain = parse_number(text)) return plain;
  const std::size_t first = text.find_first_of(decimal_digits), last = text.find_last_of(decimal_digits);
  if (first == text.npos) return {};
  const std::size_t start =
      first > 0 && text[first - 1] == '.' && (first == 1 || !is_identifier(text.substr(first - 2, 1))) ? first - 1
                                                                                                       : first;
  const std::string_view before = text.substr(0, start), body = text.substr(start, last + 1 - start);
  std::size_t mark = body.find_last_of(".,");
  if (mark != body.npos) {
    const bool is_lone_comma = body[mark] == ',' && body.find('.') == body.npos && !body.starts_with('0');
    if (body.find(body[mark]) != mark || (is_lone_comma && body.size() - mark == 4)) mark = body.npos;
  }
  std::string plain;
  for (std::string_view rest = body.substr(0, mark); !rest.empty();) {
    const std::string_view group = take_run_of_digits(rest);
    const std::string_view separator = rest.substr(0, rest.find_first_of(decimal_digits));
    const auto separates = {"", ".", ",", " ", "'", "\u2019", "\u00a0", "\u202f"};
    if ((!plain.empty() && group.size() != 3) || std::ranges::count(separates, separator) == 0) return {};
    plain += group;
    rest.remove_prefix(separator.size());
  }
  if (mark != body.npos) plain.append(".").append(body.substr(mark + 1));
  const bool is_negative = before.find('-') != before.npos || before.find("\u2212") != before.npos ||
                           (before.find('(') != before.npos && text.ends_with(')'));
  return parse_number(is_negative ? "-" + plain : plain);
}

std::optional<double> days_since_1970(std::string_view text) {
  const bool is_day_first = text.find('.') < 3;
  std::array<int, 3> parts{0, 0, 1};
  std::size_t count = 0;
  for (text = text.substr(0, text.find_first_of("T ")); !text.empty(); text.remove_prefix(text.empty() ? 0 : 1)) {
    const std::string_view run = take_run_of_digits(text);
    const bool is_year = count == (is_day_first ? 2 : 0);
    if (count == parts.size() || run.empty() || (is_year ? run.size() != 4 : run.size() > 2)) return {};
    if (!text.empty() && !is_one_of(text[0], is_day_first ? "." : "-/")) return {};
    parts[count++] = std::stoi(std::string(run));
  }
  if (is_day_first) std::swap(parts[0], parts[2]);
  const auto date = std::chrono::year(parts[0]) / parts[1] / parts[2];
  if (count < (is_day_first ? 3U : 2U) || !date.ok()) return {};
  return static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
}

int compare_naturally(std::string_view a, std::string_view b) {
  const int tie = a.compare(b);
  while (!a.empty() && !b.empty()) {
    if (is_digit(a[0]) && is_digit(b[0])) {
      const auto significant = [](std::string_view run) {
        return run.substr(std::min(run.find_first_not_of('0'), run.size()));
      };
      const std::string_view x = significant(take_run_of_digits(a)), y = significant(take_run_of_digits(b));
      if (x != y) return std::pair(x.size(), x) < std::pair(y.size(), y) ? -1 : 1;
      continue;
    }
    const int difference =
        std::tolower(static_cast<unsigned char>(a[0])) - std::tolower(static_cast<unsigned char>(b[0]));
    if (difference != 0) return difference;
    a.remove_prefix(1);
    b.remove_prefix(1);
  }
  return a.empty() && b.empty() ? tie : a.empty() ? -1 : 1;
}

}  // namespace planeflow::engine
