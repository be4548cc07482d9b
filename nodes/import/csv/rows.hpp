// Splits text into rows of cells.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

namespace planeflow::io::csv {

struct Row {
  std::vector<std::string_view> cells;  ///< Trimmed and out of their quotes, with no empty ones at the end.
  std::size_t width = 0;                ///< Counting the empty cells at the end.
  std::string_view text;                ///< As it stands in the file.
  std::size_t line = 0;                 ///< Where it starts, from 1.
  bool after_gap = false;               ///< An empty row comes before it.
  bool unclosed = false;                ///< A quote in it is never closed.

  std::string_view cell(std::size_t column) const { return column < cells.size() ? cells[column] : ""; }
  std::size_t filled() const;
  /// A space follows a comma, as in prose and seldom between cells.
  bool has_sentence() const { return text.find(", ") != text.npos; }
  /// It starts with a '#' that is no colour, no spreadsheet's error and no heading by itself.
  bool may_be_comment() const;
};

/// Steps through the rows that are not empty.
class Rows {
 public:
  /// Lines end in "\n". A space as the separator stands for any run of spaces; with "\n" each row is one cell.
  Rows(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  /// False at the end.
  bool next();
  /// Passes over what may be comments.
  bool next_certain();

  const Row& row() const { return row_; }
  char separator() const { return separator_; }

 private:
  void read_row();
  std::string_view read_cell();
  std::string_view take(std::size_t length);

  std::string_view rest_;
  char separator_;
  Row row_;
  std::size_t next_line_ = 1;
};

/// What a comment such as NumPy's "# x,y" says, if that is `width` headings. It need not have the table's separator.
std::optional<Row> header_in_comment(const Row& comment, std::size_t width);

}  // namespace planeflow::io::csv
