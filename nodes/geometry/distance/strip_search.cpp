#include "nodes/geometry/distance/strip_search.hpp"

#include <queue>

#include "nodes/geometry/curve/measure.hpp"

namespace planeflow::geometry::distances {

StripSearch::StripSearch(const Curves& curves, double accuracy) : accuracy_(accuracy) {
  std::vector<Box> boxes;
  for (const Shape& shape : curves) {
    for (const Path& path : shape.paths) {
      for (const Piece& piece : path.pieces) {
        if (!std::holds_alternative<FormulaPiece>(piece)) continue;
        roots_.emplace_back(piece, formula::Arithmetic::affine);
        // These bounds are proven to 1e-7 of their size; the root's own may be infinite.
        const Box box = bounds(piece);
        boxes.push_back(box.grown(1e-6 * box.size() + accuracy));
      }
    }
  }
  tree_ = BoxTree(boxes);
}

bool StripSearch::is_leaf(const CacheNode& node) const {
  if (node.looseness() <= accuracy_ || !node.can_be_halved()) return true;
  // Wider strips stall only on a wave that is too short for them to follow yet.
  constexpr double most_rounding = 100, stalled = 0.95;
  if (node.looseness() > most_rounding * accuracy_) return false;
  std::size_t computed = 0;
  return std::ranges::all_of(node.halves(computed),
                             [&](const CacheNode& half) { return half.looseness() > stalled * node.looseness(); });
}

Foot StripSearch::nearest(Point p, Foot known) const {
  if (roots_.empty()) return known;
  struct Candidate {
    double least;
    const CacheNode* node;
  };
  const auto is_further = [](const Candidate& a, const Candidate& b) { return a.least > b.least; };
  std::priority_queue<Candidate, std::vector<Candidate>, decltype(is_further)> open;
  const Piece* best = nullptr;
  double best_t = 0;
  const auto try_point = [&](const Piece& piece, double t) {
    const Point at = point_at(piece, t);
    if (!(distance(p, at) < known.distance)) return;
    known = {at, distance(p, at)};
    best = &piece;
    best_t = t;
  };
  const auto descend = [&](std::uint32_t root) {
    for (open.push({0, &roots_[root]}); !open.empty();) {
      const auto [least, node] = open.top();
      open.pop();
      if (least >= known.distance - accuracy_) continue;
      if (!is_leaf(*node)) {
        try_point(node->piece(), node->parameter_near(p));
        std::size_t computed = 0;
        for (const CacheNode& half : node->halves(computed)) {
          if (const double bound = half.distance_from({p, p}).low; bound < known.distance) open.push({bound, &half});
        }
      } else {
        try_point(node->piece(), node->parameter_abreast(p));
      }
    }
  };
  tree_.search_best([p](const Box& box) { return distance(box, p); }, known.distance, descend);
  // The distance hardly changes near its least value, so the place is still rough.
  if (best != nullptr) {
    const Point polished = point_at(*best, project(*best, p, best_t));
    if (distance(p, polished) <= known.distance + accuracy_ / 16) known = {polished, distance(p, polished)};
  }
  return known;
}

}  // namespace planeflow::geometry::distances
