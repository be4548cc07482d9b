// Picking faces and edges by where they lie. Results are sorted by id unless they keep a given order.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::edit {

/// The bounded faces that the curves pass through. Running along an edge does not count.
std::vector<map::FaceId> faces_along(const map::Subdivision& map, const Curves& curves);

/// The bounded faces that lie wholly in a region, up to the tolerance.
std::vector<map::FaceId> faces_inside(const map::Subdivision& map, const Curves& region);

// Each of these takes the edges from vertex to vertex as a whole.

/// The edge nearest to each point.
std::vector<map::EdgeId> edges_near(const map::Subdivision& map, std::span<const Point> points);
/// The edges that the curves cross.
std::vector<map::EdgeId> edges_along(const map::Subdivision& map, const Curves& curves);
/// The edges that lie wholly in a region, up to the tolerance.
std::vector<map::EdgeId> edges_inside(const map::Subdivision& map, const Curves& region);
/// The edges with one of these faces on both sides.
std::vector<map::EdgeId> dangling_edges(const map::Subdivision& map, std::span<const map::FaceId> faces);
/// The edges with any one face on both sides.
std::vector<map::EdgeId> dangling_edges(const map::Subdivision& map);

}  // namespace planeflow::geometry::edit
