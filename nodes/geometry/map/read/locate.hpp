// Point location.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

/// The face that holds `p`; for a point on an edge, one of its sides.
FaceId face_at(const Subdivision& map, Point p);

struct EdgePoint {
  EdgeId edge;
  Point point;
  double distance = 0;
};

/// The point of any edge that is nearest to `p`, if one is within `limit`.
std::optional<EdgePoint> nearest_edge(const Subdivision& map, Point p, double limit = infinity);

struct Location {
  enum class Kind : std::uint8_t { face, edge, vertex };

  Kind kind = Kind::face;
  FaceId face;  ///< Only for Kind::face.
  Point point;  ///< On the edge, or at the vertex, which a new curve may take as its end.
  EdgeId edge;  ///< Only for Kind::edge.
};

/// A vertex within one tolerance of `p` (or `within`, if that is more), else such an edge, else the face.
Location locate(const Subdivision& map, Point p, double within = 0);

}  // namespace planeflow::geometry::map
