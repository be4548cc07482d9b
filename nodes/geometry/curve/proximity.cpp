#include "nodes/geometry/curve/proximity.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/bounded.hpp"

namespace planeflow::geometry {
namespace {

/// A leaf's strip is at most this wide for its length. Wider strips discard too little, and thinner ones swell the
/// tree.
constexpr double leaf_thinness = 1.0 / 24;
/// Around a cusp no strip is thin.
constexpr int max_leaf_halvings = 5;

}  // namespace

void Proximity::add_leaves(const Cubic& curve, int halvings, std::vector<Leaf>& out) {
  const double radius = curve.chord_error();
  if (radius <= leaf_thinness * distance(curve.p0, curve.p3) || halvings == max_leaf_halvings) {
    out.push_back({curve, radius});
    return;
  }
  const auto [head, tail] = curve.halves();
  add_leaves(head, halvings + 1, out);
  add_leaves(tail, halvings + 1, out);
}

Proximity::Proximity(const Curves& curves, double tolerance) {
  const std::vector<const Path*> paths = bounded_paths(curves, "bounds");
  leaves_ = parallel_collect<Leaf>(paths.size(), 32, [&](std::size_t i, std::vector<Leaf>& out) {
    std::vector<Cubic> cubics;
    for (const Piece& piece : paths[i]->pieces) {
      cubics.clear();
      append_cubics(piece, tolerance, cubics);
      if (is_segment(piece)) {
        out.push_back({cubics.front(), 0});
      } else {
        for (const Cubic& cubic : cubics) add_leaves(cubic, 0, out);
      }
    }
  });
  std::vector<Box> boxes;
  boxes.reserve(leaves_.size());
  for (const Leaf& leaf : leaves_) boxes.push_back(leaf.curve.hull_bounds());
  tree_ = SlantTree(
      boxes, [&](std::uint32_t k) { return Capsule{leaves_[k].curve.p0, leaves_[k].curve.p3, leaves_[k].radius}; });
}

Proximity::Hit Proximity::search(Point p, Foot known, double enough) const {
  const Leaf* nearest = nullptr;
  double limit = known.distance * known.distance;
  const auto visit = [&](std::uint32_t index) {
    const auto& [curve, radius] = leaves_[index];
    const Point on_chord = curve.p0 + project_on_segment(p, curve.p0, curve.p3) * (curve.p3 - curve.p0);
    const double to_chord = distance(p, on_chord);
    if (to_chord - radius >= known.distance) return;
    const double before = known.distance;
    if (radius == 0) {
      known = {on_chord, to_chord};
    } else {
      curve.lower_to_nearest(p, known);
    }
    if (known.distance < before) nearest = &leaves_[index];
    limit = known.distance < enough ? -1 : known.distance * known.distance;
  };
  tree_.search_nearest(p, limit, visit);
  return {known, nearest};
}

std::optional<Proximity::Straight> Proximity::straight_within(Point p, double reach, double enough) const {
  const auto [foot, leaf] = search(p, {p, reach}, enough);
  if (leaf == nullptr) return std::nullopt;
  return leaf->radius == 0 ? Straight{leaf->curve.p0, leaf->curve.p3} : Straight{foot.at, foot.at};
}

}  // namespace planeflow::geometry
