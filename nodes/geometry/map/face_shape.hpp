// Measuring a face, and finding room in it.
#pragma once

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

/// The boundary of a bounded face, dangling edges included, copied out of its map. For one thread at a time.
class FaceShape {
 public:
  FaceShape(const Subdivision& map, FaceId face);

  /// With both sides of dangling edges.
  double perimeter() const { return perimeter_; }
  bool contains(Point p) const;
  /// The distance to the boundary.
  double clearance(Point p) const { return nearest(p).distance; }
  /// The centre of a disc of this radius that lies in the face. One is found if a disc a tenth larger fits. Takes
  /// time in the number of stretches, however long and thin the face is.
  std::optional<Point> find_disc(double radius) const;
  /// A point well inside: about as far from the boundary as the face is thick on average, and out of reach of the
  /// map's rounding wherever the face has room for that.
  Point inner_point() const;

 private:
  struct Nearest {
    const Stretch* stretch = nullptr;
    double distance = infinity;
  };

  Nearest nearest(Point p) const;
  /// A disc of this radius certainly fits.
  double sure_radius() const;
  std::optional<Point> middle_of_widest_gap(double y) const;
  /// `obstacle` is a stretch that stopped the last probe, and is likely to stop this one.
  std::optional<Point> probe(Point from, Point to, double radius, const Stretch*& obstacle) const;
  std::optional<Point> probe_fan(Point corner, Point from, Point to, double radius, const Stretch*& obstacle) const;

  std::vector<Stretch> boundary_;  // contour by contour, with the face on the left
  std::vector<std::uint32_t> contour_ends_;
  mutable BoxTree tree_;  // only for a long boundary, once it has been scanned often
  mutable int scans_ = 0;
  Box bounds_;
  double area_, perimeter_ = 0, tolerance_;
};

/// A point of a bounded face that is at least `clearance` from its boundary, if there is room; else its inner point.
/// Much quicker than that, but the point may be anywhere in the face.
Point clear_point(const Subdivision& map, FaceId face, double clearance);

Point centroid(const Subdivision& map, FaceId face);

/// Of the outline and the holes, without dangling edges.
double perimeter(const Subdivision& map, FaceId face);

}  // namespace planeflow::geometry::map
