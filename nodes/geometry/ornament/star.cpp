#include "nodes/geometry/ornament/star.hpp"

#include <map>

#include "nodes/geometry/core/sorted_set.hpp"

namespace planeflow::geometry::ornament {
namespace {

/// Two bands at an angle have parted, with room to spare, after this many clearances over its sine.
constexpr double parting = 3;

/// A sharper turn than this has a bevel that is next to flat. A blunter one has a miter that may stick out anywhere.
constexpr double hairpin = 0.25;

/// The ways from a knot to the far ends of the segments on which a pass leaves it. None if it is not that simple.
std::vector<Point> arms_of(const Pass& pass, Point hub, const Ruler& ruler, double clearance, double tolerance) {
  const std::vector<Piece>& pieces = ruler.path().pieces;
  std::vector<Point> arms;
  for (const double side : {-1, 1}) {
    double along = pass.along + 2 * side * tolerance;
    if (along < 0 || along > ruler.length()) {
      if (!ruler.path().closed) continue;
      along -= side * ruler.length();
    }
    const auto ends_before = [&](const Piece& piece) {
      return ruler.distance_to(static_cast<double>(&piece - pieces.data() + 1)) < along;
    };
    const Piece& piece = *std::partition_point(pieces.begin(), pieces.end() - 1, ends_before);
    const Point a = start(piece), b = end(piece);
    if (!is_segment(piece) || distance(hub, a + project_on_segment(hub, a, b) * (b - a)) > tolerance / 4) return {};
    arms.push_back((side < 0 ? a : b) - hub);
  }
  if (arms.size() < 2) return pass.is_end ? arms : std::vector<Point>();
  const double opening = std::atan2(std::abs(cross(arms[0], arms[1])), dot(arms[0], arms[1]));
  return opening < hairpin || (pi - opening) * clearance < tolerance / 4 ? arms : std::vector<Point>();
}

class Star {
 public:
  Star(const Knot& knot, std::span<const Ruler> strands, double clearance, double tolerance)
      : knot_(knot), clearance_(clearance) {
    std::vector<double> lengths;
    for (const Pass& pass : knot.passes) {
      arms_.push_back(arms_of(pass, knot.at, strands[pass.strand], clearance, tolerance));
      for (const Point arm : arms_.back()) lengths.push_back(norm(arm));
    }
    if (lengths.empty()) return;
    // A few short arms must not spoil it for the rest.
    std::ranges::sort(lengths);
    radius_ = *std::ranges::lower_bound(lengths, lengths[lengths.size() / 8] / 2);
    for (std::vector<Point>& arms : arms_) {
      if (std::ranges::any_of(arms, [&](Point arm) { return norm(arm) < radius_; })) arms.clear();
    }
  }

  /// Of the passes that have been laid, those that may shape one below them.
  std::vector<std::uint32_t> covers_of(std::uint32_t low, const HasRoom& has_room) const {
    const std::vector<Point>& arms = arms_[low];
    if (arms.empty()) return laid_;
    std::vector<std::uint32_t> covers = irregular_;
    for (const int side : {-1, 1}) {
      for (const Point arm : arms) {
        walk(arm, side, covers, [&](std::uint32_t high, double turn) {
          const double reach = parting * clearance_ / std::sin(std::min(turn, pi / 2));
          return turn > 0 && reach <= radius_ && has_room(knot_.passes[low], knot_.passes[high], reach);
        });
      }
      // The bevel of a hairpin lies beside and behind its arms.
      if (arms.size() < 2 || dot(arms[0], arms[1]) < 0) continue;
      for (const Point way : {perpendicular(arms[0]), -arms[0], -perpendicular(arms[0])})
        walk(way, side, covers, [](std::uint32_t, double) { return true; });
    }
    return sorted_set(std::move(covers));
  }

  void lay(std::uint32_t pass) {
    laid_.push_back(pass);
    if (arms_[pass].empty()) irregular_.push_back(pass);
    for (const Point arm : arms_[pass]) by_angle_.emplace(std::atan2(arm.y, arm.x), pass);
  }

 private:
  /// Appends the passes of the arms to one side of a direction, up to the first that is_enough(pass, angle from there).
  void walk(Point way, int side, std::vector<std::uint32_t>& out, const auto& is_enough) const {
    const double from = std::atan2(way.y, way.x);
    auto next = by_angle_.lower_bound(from);
    for (std::size_t left = by_angle_.size(); left > 0; --left) {
      if (next == (side > 0 ? by_angle_.end() : by_angle_.begin()))
        next = side > 0 ? by_angle_.begin() : by_angle_.end();
      const auto [angle, pass] = side > 0 ? *next++ : *--next;
      out.push_back(pass);
      const double turn = side * (angle - from);
      if (is_enough(pass, turn < 0 ? turn + 2 * pi : turn)) return;
    }
  }

  const Knot& knot_;
  double clearance_;
  std::vector<std::vector<Point>> arms_;  // by pass; none for an irregular one
  double radius_ = 0;                     // no arm is shorter
  std::vector<std::uint32_t> laid_, irregular_;
  std::multimap<double, std::uint32_t> by_angle_;
};

}  // namespace

std::vector<std::array<std::uint32_t, 2>> covering_pairs(const Knot& knot, std::span<const Ruler> strands,
                                                         double clearance, double tolerance, const HasRoom& has_room) {
  Star star(knot, strands, clearance, tolerance);
  std::vector<std::array<std::uint32_t, 2>> pairs;
  for (std::uint32_t low = 0; low < knot.passes.size(); ++low) {
    for (const std::uint32_t high : star.covers_of(low, has_room)) pairs.push_back({low, high});
    if (!knot.passes[low].is_end) star.lay(low);
  }
  return pairs;
}

}  // namespace planeflow::geometry::ornament
