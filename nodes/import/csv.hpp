// Reads tables and points, as spreadsheets and scripts save them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "nodes/geometry/core/point.hpp"
#include "nodes/import/record.hpp"

namespace planeflow::io {

struct CsvTable {
  Table table;
  std::vector<std::string> warnings;
};

/// Finds the encoding, the separator, the header and the decimal marks, and leaves out titles, comments and notes.
/// Columns without a name are `column1`, `column2` and so on, by their place. Where a file could be read in two ways
/// it says which it took, or throws a geometry::Error with `name` and the line.
CsvTable read_table(std::string_view bytes, const std::string& name);

struct CsvPoints {
  std::vector<geometry::Point> points;
  Table others;  ///< The columns besides x and y, with a row for each point.
  std::vector<std::string> warnings;
};

/// As read_table, for a table with the columns x and y, or with just two columns of numbers.
CsvPoints read_csv_points(std::string_view bytes, const std::string& name);

}  // namespace planeflow::io
