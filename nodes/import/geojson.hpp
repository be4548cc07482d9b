// Reads GeoJSON into shapes or points, with their properties.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "nodes/geometry/curve/curves.hpp"
#include "nodes/import/record.hpp"

namespace planeflow::io {

enum class GeoTake : std::uint8_t { curves, points };

/// Coordinates are the file's first two, so y points north.
struct GeoFeatures {
  /// An unstyled shape for each feature with lines or polygons. Outer rings turn positively and holes the other way.
  geometry::Curves curves;
  std::vector<geometry::Point> points;  ///< Of each Point and MultiPoint.
  Table properties;                     ///< With the features' `id`. A row for each shape, or for each point.
  std::vector<std::string> warnings;    ///< One for each kind of thing that was skipped.
};

/// Fills `curves` or `points`. The file is a collection, a feature, a geometry or a series of these, and may be
/// gzipped. Throws a geometry::Error with `name`, the line and the column.
GeoFeatures read_geojson(std::string_view bytes, const std::string& name, GeoTake take);

}  // namespace planeflow::io
