#include "nodes/import/csv/rows.hpp"

#include <algorithm>

#include "nodes/import/scanner.hpp"

namespace planeflow::io::csv {
namespace {

/// Also of the no-break spaces that come with text from the web.
std::string_view without_padding(std::string_view cell) {
  constexpr std::string_view no_break_space = "\u00a0";
  while ((cell = trimmed(cell)).starts_with(no_break_space)) cell.remove_prefix(no_break_space.size());
  while ((cell = trimmed(cell)).ends_with(no_break_space)) cell.remove_suffix(no_break_space.size());
  return cell;
}

}  // namespace

bool Rows::next() {
  for (cells_.clear(); cells_.empty() && !rest_.empty();) {
    line_ = next_line_;
    // "#,x,y" is no comment but a header whose first column counts the rows.
    if (rest_.starts_with('#') && !(rest_.size() > 1 && rest_[1] == separator_ && separator_ != ' ')) {
      take(rest_.find('\n'));
      take(1);
      continue;
    }
    do {
      cells_.push_back(without_padding(read_cell()));
    } while (take(1) == std::string_view(&separator_, 1));
    while (!cells_.empty() && cells_.back().empty() && !unclosed_) cells_.pop_back();
  }
  return !cells_.empty();
}

std::string_view Rows::read_cell() {
  const auto unquoted_length = [&](std::size_t from) {
    while (from < rest_.size() && rest_[from] != separator_ && rest_[from] != '\n') ++from;
    return from;
  };
  take(rest_.find_first_not_of(' '));
  if (!rest_.starts_with('"')) return take(unquoted_length(0));
  std::size_t close = rest_.find('"', 1);
  while (close != std::string_view::npos && rest_.substr(close).starts_with("\"\"")) close = rest_.find('"', close + 2);
  unclosed_ = close == std::string_view::npos;
  if (unclosed_) return take(close);
  const std::string_view cell = trimmed(take(unquoted_length(close)));
  return cell.size() == close + 1 ? cell.substr(1, close - 1) : cell;
}

std::string_view Rows::take(std::size_t length) {
  const std::string_view taken = rest_.substr(0, length);
  rest_.remove_prefix(taken.size());
  next_line_ += std::count(taken.begin(), taken.end(), '\n');
  return taken;
}

}  // namespace planeflow::io::csv
