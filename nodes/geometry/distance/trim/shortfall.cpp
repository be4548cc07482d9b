#include "nodes/geometry/distance/trim/shortfall.hpp"

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::distances {
namespace {

/// Sectors are halved until they are cleared, or this narrow in radians.
constexpr double narrowest_sector = 0.05;

class Narrower {
 public:
  Narrower(const Arc& bevel, const Proximity& source, double tolerance, std::vector<Box>& out)
      : bevel_(bevel), source_(source), radius_(bevel.radius()), tolerance_(tolerance), out_(out) {}

  void add_sector(double from, double to) {
    const std::array ways{way(from), way(to)};
    const std::optional<Point> rival = rival_along(way((from + to) / 2));
    const std::array near{to_chord(from), to_chord(to)};
    const std::array far{rival ? lost_beyond(ways[0], *rival) : infinity,
                         rival ? lost_beyond(ways[1], *rival) : infinity};
    const double angle = (to - from) * bevel_.sweep;
    if (angle < pi / 2 && far[0] < near[0] && far[1] < near[1]) return;
    if (angle > narrowest_sector) {
      add_sector(from, (from + to) / 2);
      add_sector((from + to) / 2, to);
      return;
    }
    Box box;
    const double furthest = std::min(std::max(far[0], far[1]), radius_ / std::cos(angle / 2));
    for (std::size_t k = 0; k < 2; ++k)
      box.add(Box::around(bevel_.center + near[k] * ways[k], bevel_.center + furthest * ways[k]));
    out_.push_back(box.grown(tolerance_));
  }

 private:
  Point way(double t) const { return (bevel_.at(t) - bevel_.center) / radius_; }
  double to_chord(double t) const {
    return bevel_.sweep < pi ? radius_ * std::cos(bevel_.sweep / 2) / std::cos((t - 0.5) * bevel_.sweep) : 0;
  }

  /// How far from the corner `rival` becomes the nearer by half the tolerance. The points where it is are convex.
  double lost_beyond(Point way, Point rival) const {
    const double margin = tolerance_ / 2;
    const Point off = rival - bevel_.center;
    return dot(way, off) > margin ? (dot(off, off) - margin * margin) / (2 * (dot(way, off) - margin)) : infinity;
  }

  /// About the first point of the source that becomes nearer than the corner, on the way out from it.
  std::optional<Point> rival_along(Point way) const {
    constexpr double settled_share = 0.9;
    std::optional<Point> rival;
    for (double reach = radius_;;) {
      const Foot clear{{}, reach - tolerance_}, foot = source_.nearest(bevel_.center + reach * way, clear);
      if (clear.distance <= 0 || foot.distance == clear.distance) return rival;
      rival = foot.at;
      const double next = lost_beyond(way, foot.at);
      if (next > settled_share * reach) return rival;
      reach = next;
    }
  }

  const Arc& bevel_;
  const Proximity& source_;
  double radius_, tolerance_;
  std::vector<Box>& out_;
};

}  // namespace

std::vector<Box> shortfalls(std::span<const Arc> bevels, double tolerance) {
  return parallel_collect<Box>(bevels.size(), 1024, [&](std::size_t i, std::vector<Box>& out) {
    out.push_back(bevels[i].bounds().grown(tolerance));
  });
}

std::vector<Box> narrow_shortfalls(std::span<const Arc> bevels, const Proximity& source, double tolerance) {
  return parallel_collect<Box>(bevels.size(), 64, [&](std::size_t i, std::vector<Box>& out) {
    Narrower(bevels[i], source, tolerance, out).add_sector(0, 1);
  });
}

}  // namespace planeflow::geometry::distances
