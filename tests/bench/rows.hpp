// A benchmark drawing as plain numbers: a line for each curve.
#pragma once

#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace planeflow::bench {

/// `x y r` for a circle, else the coordinates of the control points. None has more than three decimals.
using Row = std::vector<double>;

inline std::vector<Row> read_rows(const std::string& path) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::vector<Row> rows;
  for (std::string line; std::getline(file, line);) {
    Row& row = rows.emplace_back();
    for (char *at = line.data(), *end = at; *at != '\0'; at = end) row.push_back(std::strtod(at, &end));
  }
  return rows;
}

}  // namespace planeflow::bench
