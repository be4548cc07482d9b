#include "nodes/geometry/distance/cache_tree.hpp"

#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/roots.hpp"
#include "nodes/geometry/distance/strip_tree.hpp"
#include "nodes/geometry/formula/formula.hpp"

namespace planeflow::geometry::distances {

using formula::Arithmetic;
using formula::Interval;

struct CacheNode::Halves {
  std::array<CacheNode, 2> nodes;
};

CacheNode::CacheNode(const Piece& piece, Arithmetic arithmetic, Interval t)
    : piece_(&piece), t_(t), arithmetic_(arithmetic) {
  const Piece stretch = part(piece, t.low, t.high);
  const auto* formula = std::get_if<FormulaPiece>(&stretch);
  box_ = formula != nullptr ? formula::enclose(*formula, arithmetic).box : bounds(stretch).grown(rounding_error(piece));
  looseness_ = distance(box_.min, box_.max);
  if (arithmetic == Arithmetic::interval || looseness_ == infinity) return;
  const Strip strip = strip_around({&stretch, 1}, rounding_error(piece));
  from_ = strip.from;
  to_ = strip.to;
  chord_error_ = strip.chord_error();
  looseness_ = std::min(looseness_, 2 * chord_error_);
}

CacheNode::~CacheNode() { delete halves_.load(); }

Interval CacheNode::distance_from(const Box& cell) const {
  const Point ahead = box_.min - cell.max, behind = cell.min - box_.max;
  const Point gap{std::max(std::max(ahead.x, behind.x), 0.0), std::max(std::max(ahead.y, behind.y), 0.0)};
  const Point span{std::max(box_.max.x - cell.min.x, cell.max.x - box_.min.x),
                   std::max(box_.max.y - cell.min.y, cell.max.y - box_.min.y)};
  const Interval by_boxes(norm(gap), norm(span));
  if (chord_error_ == infinity) return by_boxes;
  const double to_chord = distance_to_segment(cell.center(), from_, to_);
  const double doubt = chord_error_ + distance(cell.min, cell.max) / 2;
  return intersection(by_boxes, {to_chord - doubt, to_chord + doubt});
}

double CacheNode::parameter_abreast(Point p) const {
  const double share = project_on_segment(p, from_, to_);
  if (share == 0 || share == 1) return parameter_near(p);
  const auto is_short = [&](double t) { return dot(point_at(*piece_, t) - p, to_ - from_) < 0; };
  return bisect(Bracket<double>{t_.low, t_.high}, is_short).yes;
}

std::span<const CacheNode, 2> CacheNode::halves(std::size_t& computed) const {
  const Halves* known = halves_.load(std::memory_order_acquire);
  if (known != nullptr) return known->nodes;
  std::unique_ptr<const Halves> made(new Halves{{CacheNode(*piece_, arithmetic_, {t_.low, t_.middle()}),
                                                 CacheNode(*piece_, arithmetic_, {t_.middle(), t_.high})}});
  // Of threads that race, one wins, so the count is the same on every run.
  if (!halves_.compare_exchange_strong(known, made.get(), std::memory_order_acq_rel)) return known->nodes;
  computed += 2;
  return made.release()->nodes;
}

}  // namespace planeflow::geometry::distances
