// Reads points from a table, as spreadsheets save it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "nodes/geometry/core/point.hpp"

namespace planeflow::io {

struct CsvPoints {
  std::vector<geometry::Point> points;
  std::vector<std::string> warnings;
};

/// Finds the encoding, the separator, the decimal mark and the columns x and y. Where a file could be read in two ways
/// it says which it took, or throws a geometry::Error with `name` and the line.
CsvPoints read_csv_points(std::string_view bytes, const std::string& name);

}  // namespace planeflow::io
