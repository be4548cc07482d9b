#include "nodes/import/csv/rows.hpp"

#include <algorithm>

#include "nodes/import/csv/cells.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io::csv {
namespace {

/// Also of the no-break spaces that come with text from the web, and the byte-order marks of files that were joined.
std::string_view without_padding(std::string_view cell) {
  for (std::size_t before = cell.size() + 1; cell.size() < before;) {
    before = (cell = trimmed(cell)).size();
    for (const std::string_view blank : {"\u00a0", "\u200b", "\u3000", "\ufeff"}) {
      if (cell.starts_with(blank)) cell.remove_prefix(blank.size());
      if (cell.ends_with(blank)) cell.remove_suffix(blank.size());
    }
  }
  return cell;
}

}  // namespace

std::size_t Row::filled() const { return cells.size() - std::ranges::count(cells, std::string_view()); }

bool Row::may_be_comment() const {
  if (!text.starts_with('#')) return false;
  const bool counts_rows = cell(0) == "#" && width > 1 && text[1] != ' ';  // as in "#,x,y"
  return !counts_rows && !is_hex_color(cell(0)) && !is_spreadsheet_error(cell(0));
}

bool Rows::next() {
  row_.cells.clear();
  for (bool gap = false; row_.cells.empty() && !rest_.empty(); gap = true) {
    row_.after_gap = gap;
    read_row();
  }
  return !row_.cells.empty();
}

bool Rows::next_certain() {
  while (next()) {
    if (!row_.may_be_comment()) return true;
  }
  return false;
}

void Rows::read_row() {
  const std::string_view all = rest_;
  // A quote in a comment does not reach into the next line.
  if (all.starts_with("# ")) rest_ = all.substr(0, all.find('\n'));
  row_.line = next_line_;
  row_.unclosed = false;
  for (bool more = true; more;) {
    row_.cells.push_back(without_padding(read_cell()));
    more = separator_ != '\n' && rest_.starts_with(separator_);
    if (more) take(1);
  }
  row_.text = all.substr(0, rest_.data() - all.data());
  rest_ = all.substr(row_.text.size());
  take(1);
  row_.width = row_.cells.size();
  while (!row_.cells.empty() && row_.cells.back().empty() && !row_.unclosed) row_.cells.pop_back();
  if (separator_ == ' ') row_.width = row_.cells.size();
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
  row_.unclosed = close == std::string_view::npos;
  if (row_.unclosed) return take(close);
  const std::string_view cell = trimmed(take(unquoted_length(close)));
  return cell.size() == close + 1 ? cell.substr(1, close - 1) : cell;
}

std::string_view Rows::take(std::size_t length) {
  const std::string_view taken = rest_.substr(0, length);
  rest_.remove_prefix(taken.size());
  next_line_ += std::count(taken.begin(), taken.end(), '\n');
  return taken;
}

std::optional<Row> header_in_comment(const Row& comment, std::size_t width) {
  const std::string_view said = comment.text.substr(std::min(comment.text.find_first_not_of('#'), comment.text.size()));
  for (const char separator : std::string_view("\t;|, ")) {
    Rows rows(trimmed(said), separator);
    if (!rows.next() || rows.row().cells.size() < std::min<std::size_t>(width, 2)) continue;
    if (rows.row().cells.size() != width || std::ranges::any_of(rows.row().cells, is_number)) continue;
    Row header = rows.row();
    header.line = comment.line;
    return header;
  }
  return {};
}

}  // namespace planeflow::io::csv
