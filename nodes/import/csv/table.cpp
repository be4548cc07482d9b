// Reads any table: tells its rows from the units above them, and from the notes and sums below.
#include <algorithm>

#include "nodes/import/csv.hpp"
#include "nodes/import/csv/cells.hpp"
#include "nodes/import/csv/columns.hpp"
#include "nodes/import/csv/header.hpp"
#include "nodes/import/csv/separator.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io {
namespace {

using namespace csv;

/// Words under the headings of numbers, or a dash for no unit; and nothing under the others.
bool is_units(const Row& row, const Row& next) {
  bool has_unit = false;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const std::string_view cell = row.cells[i];
    if (cell.empty() || cell == "-") continue;
    if (is_value(cell) || is_missing(cell) || !is_value(next.cell(i))) return false;
    has_unit = true;
  }
  return has_unit;
}

/// As in "Source: the census" and "* estimated".
bool starts_like_note(const Row& row) {
  const std::string_view first = row.cell(0);
  return first.find(": ") != first.npos || first.ends_with(':') || first.starts_with('*') || first.starts_with("©");
}

/// What a row is if only others of these kinds follow it.
enum class Footer : std::uint8_t { no, note, doubtful, summary };

Footer as_footer(const Row& row, const Row& model, std::size_t width) {
  if (row.line == model.line) return Footer::no;
  if (is_summary(row) && width > 1) return Footer::summary;
  const bool has_values = std::ranges::any_of(row.cells, is_value);
  if (starts_like_note(row) && !starts_like_note(model)) {
    if (width == 1) return row.after_gap || is_value(model.cell(0)) ? Footer::note : Footer::no;
    return row.filled() == 1 || row.after_gap ? Footer::note : has_values ? Footer::no : Footer::doubtful;
  }
  if (row.cells.size() > 1 || has_values || is_missing(row.cell(0))) return Footer::no;
  const bool is_sentence = std::ranges::count(row.cell(0), ' ') > std::ranges::count(model.cell(0), ' ') + 1;
  const bool is_out_of_place = is_value(model.cell(0)) || (width > 1 && (row.width == 1 || is_sentence));
  return !is_out_of_place ? Footer::no : row.after_gap || is_sentence ? Footer::note : Footer::doubtful;
}

class TableReader {
 public:
  explicit TableReader(Sheet& sheet)
      : sheet_(sheet), layout_(find_layout(sheet, find_separator(sheet.text()))), body_(sheet, layout_) {}

  Table read() {
    const Row model = skip_units();
    ColumnBuilder columns(sheet_, layout_);
    std::vector<Row> footers;  // unless a row of data follows
    while (body_.next()) {
      const Row& row = body_.row();
      if (footers.size() < max_preamble && as_footer(row, model, layout_.width) != Footer::no) {
        footers.push_back(row);
        continue;
      }
      if (row.cells.size() > layout_.width) body_.refuse_width();
      for (const Row& held : footers) columns.add(held);
      footers.clear();
      columns.add(row);
    }
    for (const Row& row : footers) {
      const Footer kind = as_footer(row, model, layout_.width);
      if (kind == Footer::summary) sheet_.warn(row.line, "this row is taken for a summary of the others, and skipped");
      if (kind == Footer::doubtful) sheet_.warn(row.line, "this row is taken for a note, and skipped");
    }
    return columns.finish();
  }

 private:
  /// Returns the first row of data.
  Row skip_units() {
    Body ahead = body_;
    if (layout_.header.cells.empty() || !ahead.next()) return body_.model();
    Row first = ahead.row();
    if (!ahead.next() || !is_units(first, ahead.row())) return first;
    sheet_.warn(first.line, "this row is taken for the columns' units, and skipped");
    body_.next();
    return ahead.row();
  }

  Sheet& sheet_;
  Layout layout_;
  Body body_;
};

}  // namespace

CsvTable read_table(std::string_view bytes, const std::string& name) {
  Sheet sheet(bytes, name);
  Table table = TableReader(sheet).read();
  if (table.rows == 0)
    sheet.warn(1, table.columns.empty() ? "the file is empty" : "the table has a header, but no rows");
  return {std::move(table), sheet.warnings()};
}

}  // namespace planeflow::io
