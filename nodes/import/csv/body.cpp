#include "nodes/import/csv/body.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "nodes/import/csv/cells.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io::csv {

Body::Body(Sheet& sheet, const Layout& layout) : sheet_(sheet), layout_(layout), rows_(layout.rows) {
  if (Rows ahead = rows_; ahead.next_certain()) model_ = ahead.row();
}

bool Body::next() {
  while (rows_.next()) {
    const bool is_hashed = row().may_be_comment();
    if (row().unclosed && !row().text.starts_with("# ")) sheet_.fail(row().line, "a quote is never closed");
    // The header comes again where files were joined.
    if (row().cells != layout_.header.cells && !(is_hashed && is_comment(row()))) return true;
  }
  return false;
}

// "#7,Ayr" is a row where the first column holds texts, and one that was struck out where it holds numbers.
bool Body::is_comment(const Row& row) {
  const auto has_number = [](const Row& r) { return std::ranges::any_of(r.cells, is_number); };
  const bool fits = row.cells.size() <= layout_.width && (row.width == layout_.width || has_number(row)) &&
                    (has_number(row) || !has_number(model_));
  if (!fits || is_number(model_.cell(0))) return true;
  if (!row.text.starts_with("# ") && !row.text.starts_with("##")) return false;
  if (row.width == layout_.width && has_number(row)) {
    sheet_.warn(row.line, "this line is taken for a comment; if it is a row, put its first cell in quotes");
  }
  return true;
}

void Body::refuse_width() const {
  sheet_.fail(row().line,
              fmt::format("this row has {} cells, but the table has {} columns{}", row().cells.size(), layout_.width,
                          rows_.separator() == ',' ? "; quote a text that has a comma in it, and with decimal commas, "
                                                     "separate the columns with semicolons"
                                                   : ""));
}

bool is_summary(const Row& row) {
  constexpr auto labels =
      std::to_array<std::string_view>({"total", "totals", "grand total", "subtotal", "sum", "mean", "average"});
  const auto label = std::ranges::find_if(row.cells, [](auto cell) { return !cell.empty(); });
  if (label == row.cells.end() || !is_letter(label->front())) return false;
  return std::ranges::any_of(labels,
                             [&](auto word) { return equal_ignoring_case(label->substr(0, label->find(':')), word); });
}

}  // namespace planeflow::io::csv
