// Reads the model space of a DXF file into styled curves.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "nodes/geometry/curve/curves.hpp"
#include "nodes/import/record.hpp"

namespace planeflow::io {

struct DxfDrawing {
  /// A shape for each entity, with blocks expanded, seen from above: in the file's own numbers, so y points up.
  geometry::Curves curves;
  Table layers;                       ///< A row for each shape, with the text `layer`.
  std::optional<double> millimetres;  ///< In one unit of the file, if it says.
  std::vector<std::string> warnings;  ///< One for each kind of thing that was skipped.
};

/// The file is text or binary, of any version. Throws a geometry::Error with `name` and the line, or the byte.
DxfDrawing read_dxf(std::string_view bytes, const std::string& name);

}  // namespace planeflow::io
