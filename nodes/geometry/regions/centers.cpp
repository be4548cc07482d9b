#include "nodes/geometry/regions/centers.hpp"

#include <queue>

#include <boost/math/quadrature/gauss.hpp>

#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/proximity.hpp"

namespace planeflow::geometry::regions {
namespace {

/// Of a piece's size: how near the cubics are on which it is weighed.
constexpr double weighing_accuracy = 1e-9;
/// The search ends when no place can have this many times the room of the best one.
constexpr double worth_finding = 1.02;
/// The centre of area looks best, so it is taken if it has this share of the best room.
constexpr double room_to_keep_center = 0.9;
constexpr int most_probes = 4000;

/// Sums over pieces, about a point near them so that far drawings keep their digits.
class Moments {
 public:
  /// `density(p, velocity)` is the mass for each unit of the parameter, and `arm` the share of p at which it lies.
  void add(const Piece& piece, double arm, const auto& density) {
    using Rule = boost::math::quadrature::gauss<double, 10>;
    if (!origin_) origin_ = start(piece);
    const double size = std::max(bounds(piece).size(), std::numeric_limits<double>::min());
    for (const Bezier& whole : to_cubics(piece, weighing_accuracy * size)) {
      const Bezier curve = whole.transformed(Affine::translation(-*origin_));
      const auto add_at = [&](double t, double weight) {
        const double mass = weight * density(curve.at(t), curve.velocity(t));
        mass_ += mass;
        moment_ += mass * arm * curve.at(t);
      };
      if (curve.degree() == 1) {
        add_at(0.5, 1);
        continue;
      }
      for (std::size_t i = 0; i < Rule::abscissa().size(); ++i) {
        for (const double side : {-0.5, 0.5}) add_at(0.5 + side * Rule::abscissa()[i], Rule::weights()[i] / 2);
      }
    }
  }

  std::optional<Point> center() const { return mass_ > 0 ? std::optional(*origin_ + moment_ / mass_) : std::nullopt; }

 private:
  std::optional<Point> origin_;
  Point moment_;
  double mass_ = 0;
};

/// A square that is still to be searched.
struct Cell {
  Point center;
  double half_side = 0;
  double room = 0;  ///< At the centre; negative outside.

  double most_room() const { return room + std::sqrt(2.0) * half_side; }
  bool operator<(const Cell& other) const { return most_room() < other.most_room(); }
};

class RoomSearch {
 public:
  RoomSearch(const Curves& outline, double tolerance) : edge_(outline, tolerance), inside_(outline, tolerance) {}

  Cell probe(Point p, double half_side = 0) {
    const double away = edge_.nearest(p).distance;
    const Cell cell{p, half_side, inside_.contains(p) ? away : -away};
    if (cell.room > best_.room) best_ = cell;
    return cell;
  }

  const Cell& search(const Box& box) {
    std::priority_queue<Cell> cells;
    cells.push(probe(box.center(), box.size() / 2));
    for (int probes = 0; probes < most_probes && cells.top().most_room() > worth_finding * best_.room; probes += 4) {
      const auto [center, half_side, room] = cells.top();
      cells.pop();
      for (const Point corner : {Point{-1, -1}, Point{1, -1}, Point{-1, 1}, Point{1, 1}}) {
        cells.push(probe(center + half_side / 2 * corner, half_side / 2));
      }
    }
    return best_;
  }

 private:
  Proximity edge_;
  Interior inside_;
  Cell best_{.room = -infinity};
};

}  // namespace

std::optional<Point> center_of_area(std::span<const Path> outline) {
  Moments moments;
  for (const Path& path : outline) {
    for (const Piece& piece : path.pieces) moments.add(piece, 2.0 / 3, [](Point p, Point v) { return cross(p, v); });
  }
  return moments.center();
}

std::optional<Point> center_of_length(const Curves& curves) {
  Moments wire, dots;
  for (const Shape& shape : curves) {
    for (const Path& path : shape.paths) {
      for (const Piece& piece : path.pieces) {
        wire.add(piece, 1, [](Point, Point velocity) { return norm(velocity); });
        if (!wire.center()) dots.add(piece, 1, [](Point, Point) { return 1.0; });
      }
    }
  }
  return wire.center() ? wire.center() : dots.center();
}

std::optional<Point> roomiest_point(const Shape& outline) {
  const std::optional<Point> center = center_of_area(outline.paths);
  if (!center) return std::nullopt;
  const Curves curves{outline};
  const Box box = bounds(outline);
  const double thickness = area(curves) / length(curves);
  RoomSearch search(curves, std::max(thickness / 100, 1e-9 * box.size()));
  const Cell middle = search.probe(*center);
  // The squares may all miss a thin region, but it lies to the left of its outline.
  for (const Path& path : outline.paths) {
    const auto is_shorter = [](const Piece& a, const Piece& b) { return bounds(a).size() < bounds(b).size(); };
    const Piece& longest = *std::ranges::max_element(path.pieces, is_shorter);
    search.probe(point_at(longest, 0.5) + thickness * perpendicular(tangent_at(longest, 0.5)));
  }
  const Cell& best = search.search(box);
  return middle.room >= room_to_keep_center * best.room ? middle.center : best.center;
}

}  // namespace planeflow::geometry::regions
