#include "nodes/import/csv/columns.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include <fmt/core.h>

#include "nodes/import/csv/cells.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io::csv {
namespace {

char other_than(char mark) { return mark == '.' ? ',' : '.'; }

/// A doubled quote stands for one, and ="007" is how a text is kept from a spreadsheet's guesses.
std::string unescaped(std::string_view cell) {
  std::string text;
  for (std::size_t at = 0; at < cell.size(); at += cell.substr(at).starts_with("\"\"") ? 2 : 1) text += cell[at];
  const bool is_formula = text.size() > 2 && text.starts_with("=\"") && text.find('"', 2) == text.size() - 1;
  return is_formula ? text.substr(2, text.size() - 3) : text;
}

/// Western languages seldom have three letters beyond ASCII in a row; other code pages, read as theirs, nearly always.
bool is_garbled(std::string_view text) {
  constexpr int suspect_run = 3;
  int run = 0;
  for (const char byte : text) {
    run = (byte & 0x80) == 0 ? 0 : run + ((byte & 0xc0) == 0xc0 ? 1 : 0);
    if (run == suspect_run) return true;
  }
  return false;
}

/// A heading may be wrapped to fit its column.
std::string on_one_line(std::string_view heading) {
  std::string name;
  for (const std::string_view part : split(heading, "\n")) name.append(name.empty() ? "" : " ").append(part);
  return name;
}

}  // namespace

ColumnBuilder::ColumnBuilder(Sheet& sheet, const Layout& layout, const std::vector<std::size_t>& left_out)
    : sheet_(sheet), layout_(layout) {
  constexpr std::size_t max_columns = 100'000;
  if (layout.width > max_columns) {
    sheet.fail(1, fmt::format("the table has more than the limit of {} columns", max_columns));
  }
  for (std::size_t place = 0; place < layout.width; ++place) {
    if (std::ranges::find(left_out, place) == left_out.end()) columns_.push_back({.place = place});
  }
}

void ColumnBuilder::add(const Row& row) {
  lines_.push_back(row.line);
  if (lines_.size() * columns_.size() > max_cells) {
    sheet_.fail(row.line, fmt::format("the table has more than the limit of {} cells; split the file", max_cells));
  }
  for (Gathered& column : columns_) {
    const std::string_view cell = column.cells.emplace_back(row.cell(column.place));
    const bool with_point = parse_cell(cell, '.').has_value(), with_comma = parse_cell(cell, ',').has_value();
    column.with_point += with_point && !with_comma;
    column.with_comma += with_comma && !with_point;
    column.words += !with_point && !with_comma && !is_missing(cell);
  }
}

Table ColumnBuilder::finish(std::optional<char> known_mark) {
  std::size_t with_point = 0, with_comma = 0;
  for (const Gathered& column : columns_) {
    if (column.words > 0) continue;
    with_point += column.with_point;
    with_comma += column.with_comma;
  }
  if (!known_mark && (with_point == 0) != (with_comma == 0)) known_mark = with_point > 0 ? '.' : ',';

  Table table{.rows = lines_.size()};
  for (const Gathered& column : columns_) {
    const std::string_view heading = layout_.header.cell(column.place);
    if (heading.empty() && std::ranges::all_of(column.cells, &std::string_view::empty)) continue;
    table.columns.push_back({heading.empty() ? fmt::format("column{}", column.place + 1)
                                             : on_one_line(read_text(heading, layout_.header.line).text),
                             read_cells(column, known_mark)});
  }
  make_names_unique(table.columns);
  return table;
}

// 1,234 takes its meaning from its column, else from the other columns, else from the separator.
std::vector<Cell> ColumnBuilder::read_cells(const Gathered& column, std::optional<char> file_mark) {
  const bool is_mixed = column.with_point > 0 && column.with_comma > 0;
  std::optional<char> shown = file_mark;
  if (column.with_point + column.with_comma > 0) shown = column.with_point >= column.with_comma ? '.' : ',';
  const char mark = shown.value_or(layout_.rows.separator() == ';' ? ',' : '.');
  const bool holds_numbers = column.words == 0 && std::ranges::any_of(column.cells, is_number);
  const bool holds_codes = std::ranges::any_of(column.cells, is_code);  // so 10 is one too, beside 01

  std::vector<Cell> cells(column.cells.size());
  for (std::size_t row = 0; row < cells.size(); ++row) {
    const std::string_view cell = column.cells[row];
    if (cell.empty() || (holds_numbers && is_missing(cell))) continue;
    const auto usual = parse_cell(cell, mark), other = parse_cell(cell, other_than(mark));
    if ((!usual && !other) || (holds_codes && std::ranges::all_of(cell, is_digit))) {
      cells[row] = read_text(cell, lines_[row]);
      continue;
    }
    cells[row] = Cell::of_number(usual ? *usual : *other, std::string(cell));
    if (usual && other && usual != other && (is_mixed || (!shown && cell.find(mark) == cell.npos))) {
      sheet_.warn(lines_[row], "decimal mark",
                  fmt::format("'{}' is taken for {}, but could be {}; write the numbers with another count of "
                              "decimals, or with no mark between thousands",
                              cell, *usual, *other));
    }
  }
  return cells;
}

Cell ColumnBuilder::read_text(std::string_view cell, std::size_t line) {
  if (sheet_.has_code_page() && is_garbled(cell)) {
    sheet_.warn(line, "code page",
                fmt::format("this file is not Unicode, and is read as Windows-1252, which gives '{}'; if that is "
                            "wrong, save it as UTF-8",
                            excerpt(cell)));
  }
  return Cell::of_text(unescaped(cell));
}

void ColumnBuilder::make_names_unique(std::vector<Column>& columns) {
  std::unordered_set<std::string> taken;
  for (const Column& column : columns) taken.insert(column.name);
  std::unordered_map<std::string, int> uses;
  for (Column& column : columns) {
    int& count = uses[column.name];
    if (++count == 1) continue;
    while (!taken.insert(fmt::format("{}_{}", column.name, count)).second) ++count;
    const std::string name = fmt::format("{}_{}", column.name, count);
    sheet_.warn(layout_.header.line, "heading",
                fmt::format("more than one column is headed '{}'; the next is called '{}'", excerpt(column.name),
                            excerpt(name)));
    column.name = name;
  }
}

}  // namespace planeflow::io::csv
