// Places on a path by their distance along it, and the dashes that are laid by that.
#pragma once

#include <span>

#include "nodes/geometry/curve/cubic.hpp"
#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry {

/// Distances are right to about 1e-9 of the length, and are clamped to the path. Safe to ask from many threads.
class Ruler {
 public:
  /// The path must be bounded, have pieces, and outlive the ruler.
  explicit Ruler(const Path& path);

  const Path& path() const { return *path_; }
  double length() const { return marks_.back().distance; }

  /// At a corner, the tangent is that of the piece that starts there. It is zero only if the length is.
  Heading heading_at(double distance) const;
  /// Of a piece's index plus its parameter.
  double distance_to(double place) const;
  /// The way from one distance to another; on a closed path, the shorter one.
  double apart(double a, double b) const {
    const double direct = std::abs(a - b);
    return path_->closed ? std::min(direct, length() - direct) : direct;
  }
  /// An open path with at least one piece, for from <= to. On a closed path either may be up to a lap beyond its ends.
  Path stretch(double from, double to) const;

 private:
  struct Place {
    std::uint32_t piece;
    double t;
  };
  /// Between two marks of one piece, a fixed rule of quadrature is accurate.
  struct Mark : Place {
    double distance;
  };

  void add_marks(std::uint32_t piece, double from, double to, double rough, double error, int halvings);
  /// At a joint: on the piece that ends there, or on the one that starts there.
  Place place_at(double distance, bool arriving) const;
  void append_stretch(double from, double to, Path& out) const;

  const Path* path_;
  std::vector<Mark> marks_;
};

/// The dashes of a path as SVG lays them: `pattern` has lengths on and off, and a sum above 0. A dash of no length is a
/// segment that is too short to see but has the path's direction. Throws an Error if there would be too many.
std::vector<Path> dashes_of(const Path& path, std::span<const double> pattern, double offset);

}  // namespace planeflow::geometry
