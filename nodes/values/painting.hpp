// The map of what shows of styled curves.
#pragma once

#include "nodes/values/map.hpp"

namespace planeflow::nodes {

/// Without the shapes that have no paint. Paths that enclose nothing leave their filled shapes, and keep their stroke.
geometry::Curves painted_shapes(const geometry::Curves& curves);

/// Of painted_shapes() that have no clips. The paints that its labels stand for are added to `paints`, which has none.
geometry::map::Subdivision map_of_what_shows(std::shared_ptr<const geometry::Curves> shapes, double tolerance,
                                             FacePaints& paints);

/// `made` is the map of what shows of `drawn` over `old`. Gives each of its faces the row that `attribute` set on the
/// face of `old` beneath it, unless an opaque fill hides that.
engine::ValuePtr with_rows_that_show(const MapValue& made, const MapValue& old, geometry::Curves drawn);

}  // namespace planeflow::nodes
