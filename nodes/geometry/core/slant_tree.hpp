// The spatial index for long, thin things, whose boxes overlap in vain where they lie side by side on a slant.
#pragma once

#include <functional>
#include <memory>

#include "nodes/geometry/core/box_tree.hpp"

namespace planeflow::geometry {

/// All within `radius` of the segment from `a` to `b`.
struct Capsule {
  Point a, b;
  double radius = 0;

  /// Holds the polyline through point(first) to point(last).
  template <class PointAt>
  static Capsule around(std::size_t first, std::size_t last, const PointAt& point) {
    const Point a = point(first), b = point(last), axis = a != b ? normalized(b - a) : Point{1, 0};
    const double length = dot(axis, b - a);
    double aside = 0, beyond = 0;
    for (std::size_t i = first + 1; i < last; ++i) {
      const Point p = point(i) - a;
      aside = std::max(aside, std::abs(cross(axis, p)));
      beyond = std::max(beyond, std::max(-dot(axis, p), dot(axis, p) - length));
    }
    return {a, b, aside + beyond};
  }

  /// False only if one is wholly to one side of the other. Rounding is left to the radii.
  bool may_meet(const Capsule& other) const {
    const auto clearance = [&](const Capsule& own, const Capsule& beside) {
      const Point axis = own.b - own.a;
      const double p = cross(axis, beside.a - own.a), q = cross(axis, beside.b - own.a);
      return std::max(std::min(p, q), -std::max(p, q)) -
             (radius + other.radius) * (std::abs(axis.x) + std::abs(axis.y));
    };
    return std::max(clearance(*this, other), clearance(other, *this)) <= 0;
  }
};

/// A BoxTree whose crowded branches are bounded by slanted slabs too. Like that, it may report too many items.
class SlantTree {
 public:
  SlantTree() = default;
  /// Each item lies in its box and in capsule(item), which is asked from many threads, and only where boxes crowd.
  SlantTree(std::span<const Box> boxes, const std::function<Capsule(std::uint32_t)>& capsule);

  const BoxTree& boxes() const { return tree_; }

  /// As BoxTree::search_from(), for what lies in both `box` and `capsule`.
  template <class Visit>
  void search_from(std::size_t first, const Box& box, const Capsule& capsule, const Visit& visit) const {
    search_from(first, box, capsule, visit, [](std::uint32_t) { return true; });
  }

  /// The same, in the branches for which enters(branch) holds.
  template <class Visit, class Enters>
  void search_from(std::size_t first, const Box& box, const Capsule& capsule, const Visit& visit,
                   const Enters& enters) const {
    const auto visit_each = [&](std::uint32_t leaf, unsigned hits) { tree_.for_each_in(leaf, hits, visit); };
    search_by_leaf(first, box, capsule, visit_each, enters);
  }

  /// As BoxTree::search_by_leaf().
  template <class Visit, class Enters>
  void search_by_leaf(std::size_t first, const Box& box, const Capsule& capsule, const Visit& visit,
                      const Enters& enters) const {
    const bool is_long = std::min(box.width(), box.height()) > usual_size_;
    Slab own;
    if (is_long || !slabs_.empty()) (own = Slab::along(capsule)).add(capsule);
    tree_.search_by_leaf(first, box, visit, [&](std::uint32_t branch, const auto& box_of) {
      const std::span<const Slab> slabs = slabs_of(branch);
      return std::ranges::all_of(slabs, [&](const Slab& slab) { return slab.meets(capsule); }) && enters(branch) &&
             ((!is_long && slabs.empty()) || own.meets(box_of()));
    });
  }

  /// Whether the items of a leaf are best searched for together, as none is long and no slab bounds them.
  bool is_compact(std::uint32_t leaf) const { return is_compact_[leaf] != 0; }

  /// As BoxTree::search_after_leaf().
  template <class Visit>
  void search_after_leaf(std::uint32_t leaf, double margin, const Visit& visit) const {
    tree_.search_after_leaf(leaf, margin, visit, [&](std::uint32_t branch, const auto&) {
      return std::ranges::all_of(slabs_of(branch),
                                 [&](const Slab& slab) { return slab.meets(tree_.branch(leaf).box.grown(margin)); });
    });
  }

  /// Whether the things in a box are best searched for together: it spans only a few branches, which lie loosely.
  bool is_compact(const Box& box) const { return box.size() <= 3 * usual_size_; }

  /// As BoxTree::search_together(), for boxes within `all`.
  template <class Visit>
  void search_together(std::span<const Box> boxes, const Box& all, const Visit& visit) const {
    tree_.search_together(boxes, visit, [&](std::uint32_t branch, const auto&) {
      return std::ranges::all_of(slabs_of(branch), [&](const Slab& slab) { return slab.meets(all); });
    });
  }

  /// As BoxTree::search_nearest().
  template <class Visit>
  void search_nearest(Point p, const double& limit, const Visit& visit) const {
    tree_.search_nearest(p, limit, visit, [&](std::uint32_t branch) {
      const double away = distance_to(branch, p);
      return away * away;
    });
  }

  /// As BoxTree::search_best(), where no cost is less than the distance from `p`.
  template <class Bound, class Visit>
  void search_best(Point p, const Bound& bound, const double& limit, const Visit& visit) const {
    tree_.search_best(bound, limit, visit, [&](std::uint32_t branch) { return distance_to(branch, p); });
  }

  /// As BoxTree::search_best(), where the cost of a place is how far a ray that runs left from `p` goes to reach it.
  template <class Visit>
  void search_leftwards(Point p, const double& limit, const Visit& visit) const {
    search_leftwards(p, limit, visit, [](std::uint32_t) { return 0.0; });
  }

  /// The same, where branch_bound(branch) is another lower bound for a branch.
  template <class Visit, class BranchBound>
  void search_leftwards(Point p, const double& limit, const Visit& visit, const BranchBound& branch_bound) const {
    tree_.search_best_in(
        {{-infinity, p.y}, p}, [p](const Box& box) { return std::max(0.0, p.x - box.max.x); }, limit, visit,
        [&](std::uint32_t branch) {
          double way = branch_bound(branch);
          for (const Slab& slab : slabs_of(branch)) way = std::max(way, slab.distance_leftwards(p));
          return way;
        });
  }

 private:
  /// Where dot(normal, p) is between `low` and `high`. As constructed, the whole plane.
  struct Slab {
    Point normal;
    double low = -infinity, high = infinity;

    /// Empty, and parallel to the capsule.
    static Slab along(const Capsule& capsule) {
      return {normalized(perpendicular(capsule.b - capsule.a)), infinity, -infinity};
    }
    /// Far more than the rounding of a product with `normal`.
    static double rounding(Point p) { return 0x1p-46 * (std::abs(p.x) + std::abs(p.y)); }

    void add(const Capsule& capsule) {
      const double a = dot(normal, capsule.a), b = dot(normal, capsule.b);
      const double margin = capsule.radius + rounding(capsule.a) + rounding(capsule.b);
      low = std::min({low, a - margin, b - margin});
      high = std::max({high, a + margin, b + margin});
    }
    bool meets(const Capsule& capsule) const {
      Slab other{normal, infinity, -infinity};
      other.add(capsule);
      return other.low <= high && low <= other.high;
    }
    double width_of(const Box& box) const {
      return std::abs(normal.x) * box.width() + std::abs(normal.y) * box.height();
    }
    bool meets(const Box& box) const {
      const double middle = dot(normal, box.center()), half = width_of(box) / 2 + rounding(box.min) + rounding(box.max);
      return middle - half <= high && low <= middle + half;
    }
    /// The signed distance of a point from it.
    double beyond(Point p) const {
      const double level = dot(normal, p);
      return level - std::clamp(level, low - rounding(p), high + rounding(p));
    }

    double distance_leftwards(Point p) const {
      const double away = beyond(p);
      return away == 0 ? 0 : away * normal.x > 0 ? away / normal.x : infinity;
    }
  };

  /// Two opposite wedges, and all within `radius` of them: what holds lines that pass near one point.
  struct BowTie {
    Point waist;
    std::array<Point, 2> normals;  // of the outermost lines, both to one side
    double radius = infinity;

    /// Or less; negative inside.
    double distance(Point p) const {
      const double a = dot(normals[0], p - waist), b = dot(normals[1], p - waist);
      return std::max(std::min(a, b), -std::max(a, b)) - radius - Slab::rounding(p);
    }
  };

  /// What holds a branch besides its box: one slab along its items, or for a fan one along each side.
  struct Slabs {
    std::array<Slab, 2> slabs;
    std::size_t count = 0;
    std::unique_ptr<const BowTie> bow_tie;  // if they cross each other; only searches by distance read it
  };

  /// Of items whose directions lie between those of `right` and `left`.
  static BowTie bow_tie_around(std::span<const Capsule> items, const Capsule& right, const Capsule& left, Point axis);
  static Slabs slabs_around(std::span<const Capsule> items, const Box& box);

  std::span<const Slab> slabs_of(std::uint32_t branch) const {
    return slabs_.empty() ? std::span<const Slab>() : std::span(slabs_[branch].slabs).first(slabs_[branch].count);
  }

  /// At least.
  double distance_to(std::uint32_t branch, Point p) const {
    if (slabs_.empty()) return 0;
    double away = slabs_[branch].bow_tie ? std::max(slabs_[branch].bow_tie->distance(p), 0.0) : 0;
    for (const Slab& slab : slabs_of(branch)) away = std::max(away, std::abs(slab.beyond(p)));
    return away;
  }

  /// Returns the branches that are crowded.
  std::vector<std::uint32_t> survey(std::span<const Box> boxes);

  BoxTree tree_;
  std::vector<std::uint8_t> is_compact_;  // by leaf
  std::vector<Slabs> slabs_;              // by branch; none if no branch needs one
  double usual_size_ = 0;  // of a usual branch that holds items; a smaller query's own slant saves nothing
};

}  // namespace planeflow::geometry
