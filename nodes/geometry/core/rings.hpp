// A bound on many circles. Their boxes cannot tell that they all go round a point, or round another circle.
#pragma once

#include <optional>

#include "nodes/geometry/core/box_tree.hpp"

namespace planeflow::geometry {

class Rings {
 public:
  struct Circle {
    Point center;
    double radius = 0;
  };

  Rings() = default;
  explicit Rings(const Circle& only) { add(only); }

  /// By branch. circle_of(item) is the one that an item lies on, if any.
  static std::vector<Rings> of_branches(const BoxTree& tree, const auto& circle_of) {
    std::vector<Rings> all(tree.branch_count());
    for (std::uint32_t number = 0; number < all.size(); ++number) {
      const auto [box, first, end] = tree.branch(number);
      for (const std::uint32_t item : tree.order().subspan(first, end - first)) {
        const std::optional<Circle> circle = circle_of(item);
        all[number].add(circle.value_or(Circle{{}, infinity}));
        if (circle) continue;
        all[number].least_ = 0;
        break;
      }
    }
    return all;
  }

  /// How far a circle is from them at least, if it lies within them all or they within it; else 0 or less.
  double clearance(const Circle& other) const {
    const auto [center, radius] = other;
    const double gap = std::max(radius - greatest_, least_ - radius);
    if (gap <= 0) return 0;
    const Point farthest{std::max(center.x - centers_.min.x, centers_.max.x - center.x),
                         std::max(center.y - centers_.min.y, centers_.max.y - center.y)};
    // Arcs count as circular that are so to a tenth of this.
    const double rounding = 1e-11 * (greatest_ + radius) + 0x1p-46 * (std::abs(center.x) + std::abs(center.y));
    return gap - norm(farthest) - rounding;
  }

 private:
  void add(const Circle& circle) {
    centers_.add(circle.center);
    least_ = std::min(least_, circle.radius);
    greatest_ = std::max(greatest_, circle.radius);
  }

  Box centers_;
  double least_ = infinity, greatest_ = 0;
};

}  // namespace planeflow::geometry
