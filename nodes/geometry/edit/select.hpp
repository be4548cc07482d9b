// Picking faces and edges by where they lie. Results are sorted by id unless they keep a given order.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry {

/// The bounded faces that the curves pass through. Running along an edge does not count.
std::vector<FaceId> faces_along(const Subdivision& map, const Curves& curves);

/// The bounded faces that lie wholly in a region, up to the tolerance.
std::vector<FaceId> faces_inside(const Subdivision& map, const Curves& region);

// Each of these takes the edges from vertex to vertex as a whole.

/// The edge nearest to each point.
std::vector<EdgeId> edges_near(const Subdivision& map, std::span<const Point> points);
/// The edges that the curves cross.
std::vector<EdgeId> edges_along(const Subdivision& map, const Curves& curves);
/// The edges that lie wholly in a region, up to the tolerance.
std::vector<EdgeId> edges_inside(const Subdivision& map, const Curves& region);
/// The edges with one of these faces on both sides.
std::vector<EdgeId> dangling_edges(const Subdivision& map, std::span<const FaceId> faces);
/// The edges with any one face on both sides.
std::vector<EdgeId> dangling_edges(const Subdivision& map);

}  // namespace planeflow::geometry
