// SVG path data: the language of the `d` attribute.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::io {

struct PathFault {
  std::size_t offset = 0;  ///< In bytes from the start of the data.
  std::string message;     ///< A clause that names the place, such as "at character 7, 'L' needs a number but ...".
};

struct PathData {
  /// Everything before the fault, if there is one. Arcs stay arcs. A lone move makes no subpath; a move that is
  /// closed at once makes a segment of no length, which round and square caps show.
  std::vector<geometry::Path> paths;
  std::optional<PathFault> fault;
};

/// Throws a geometry::Error past the limit on pieces.
PathData parse_path_data(std::string_view data);

/// a + b, without the rounding error that would keep 0.1 + 0.2 from touching 0.3.
double decimal_sum(double a, double b);

}  // namespace planeflow::io
