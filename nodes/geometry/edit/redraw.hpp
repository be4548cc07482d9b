// The operations that may have to build a map anew from its own edges. Labels and erasures always carry over.
#pragma once

#include "nodes/geometry/map/read/trace.hpp"

namespace planeflow::geometry::edit {

/// Moves an exact map to a grid, at its working tolerance. Another stays as it is.
void move_to_grid(map::Subdivision& map);

/// Inserts any curves into any map: locally if they fit, else after moving it to a grid that they do fit. An exact
/// map takes `tolerance_if_exact` for that, and another keeps its own unless no grid that large can be so fine.
void draw(map::Subdivision& map, const std::shared_ptr<const map::Sources>& sources, double tolerance_if_exact);

/// `moved` is all that trace_edges() gives of the map, under `matrix`; the caller moves it, as it knows the styles.
/// An exact map stays exact if its circles stay circles.
map::Subdivision transformed(const map::Subdivision& map, map::TracedEdges moved, const Affine& matrix);

/// The same map, in which these edges, sorted by id, have this style and no stroke.
map::Subdivision with_edges_unstroked(const map::Subdivision& map, std::span<const map::EdgeId> edges,
                                      const std::shared_ptr<const Style>& style);

enum class Keep : std::uint8_t { inside, outside };

/// The cookie cutter. Inserts the outline of a region, in a style and an ink, and removes the edges and labels on
/// the other side of it. An exact map stays exact if the region is made of lines and circles.
void cut(map::Subdivision& map, const Curves& region, const std::shared_ptr<const Style>& style, map::Ink ink,
         Keep keep);

}  // namespace planeflow::geometry::edit
