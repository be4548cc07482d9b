// The map of what shows of a stack of painted shapes.
#pragma once

#include <functional>

#include "nodes/geometry/curve/cover.hpp"
#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::edit {

struct Painting {
  /// Bottom first. Each path of a filled shape must enclose something: it is no lone segment, line or ray.
  std::shared_ptr<const map::Sources> sources;
  /// For each shape, whether it has a fill that hides all below it.
  std::vector<bool> is_opaque;
  /// The label of a face that these fills cover.
  std::function<map::Label(const Windings& fills)> label;
  /// For an edge that bounds a fill, where the stroke that runs along it is hidden.
  std::shared_ptr<const Style> unstroked;
};

/// An edge stays if its stroke shows on either side of it, or if it bounds a fill that shows.
map::Subdivision map_of_what_shows(const Painting& painting, double tolerance);

}  // namespace planeflow::geometry::edit
