// From rows of text to named columns of numbers and texts.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "nodes/import/csv/body.hpp"
#include "nodes/import/record.hpp"

namespace planeflow::io::csv {

/// A cell's meaning depends on the others in its column, so all are gathered first.
class ColumnBuilder {
 public:
  /// The columns at the places `left_out` do not go into the table.
  ColumnBuilder(Sheet& sheet, const Layout& layout, const std::vector<std::size_t>& left_out = {});

  /// Throws a geometry::Error past max_cells.
  void add(const Row& row);
  /// `known_mark` is the decimal mark of the columns that were left out, if they show one.
  Table finish(std::optional<char> known_mark = {});

 private:
  struct Gathered {
    std::size_t place = 0;
    std::vector<std::string_view> cells;
    std::size_t with_point = 0, with_comma = 0;  // numbers that can be read in only one way
    std::size_t words = 0;                       // cells that are neither numbers nor missing
  };

  std::vector<Cell> read_cells(const Gathered& column, std::optional<char> file_mark);
  Cell read_text(std::string_view cell, std::size_t line);
  void make_names_unique(std::vector<Column>& columns);

  Sheet& sheet_;
  const Layout& layout_;
  std::vector<Gathered> columns_;
  std::vector<std::size_t> lines_;  // of each row
};

}  // namespace planeflow::io::csv
