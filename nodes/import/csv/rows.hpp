// Splits text into rows of cells.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace planeflow::io::csv {

/// Steps through the rows, leaving out empty ones and those that start with `#`.
class Rows {
 public:
  /// Lines end in "\n". A space as the separator stands for any run of spaces.
  Rows(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  /// False at the end.
  bool next();

  /// Trimmed and out of their quotes, with no empty ones at the end.
  const std::vector<std::string_view>& cells() const { return cells_; }
  std::string_view cell(std::size_t column) const { return column < cells_.size() ? cells_[column] : ""; }
  /// Where the row starts, from 1.
  std::size_t line() const { return line_; }
  /// Whether a quote in the row is never closed.
  bool unclosed() const { return unclosed_; }

 private:
  std::string_view read_cell();
  std::string_view take(std::size_t length);

  std::string_view rest_;
  char separator_;
  std::vector<std::string_view> cells_;
  std::size_t line_ = 0, next_line_ = 1;
  bool unclosed_ = false;
};

}  // namespace planeflow::io::csv
