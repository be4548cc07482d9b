// A benchmark drawing as plain numbers: a line for each curve.
#pragma once

#include <charconv>
#include <fstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace planeflow::bench {

/// `x y r` for a circle, else the coordinates of a Bézier's control points or of a polyline's corners.
using Numbers = std::vector<double>;

inline std::vector<Numbers> read_numbers(const std::string& path) {
  std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::vector<Numbers> curves;
  for (std::string line; std::getline(file, line);) {
    Numbers& numbers = curves.emplace_back();
    for (const char *at = line.data(), *end = at + line.size(); at < end; ++at) {
      at = std::from_chars(at, end, numbers.emplace_back()).ptr;
    }
  }
  return curves;
}

}  // namespace planeflow::bench
