#include "nodes/geometry/distance/strip_tree.hpp"

#include <atomic>

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/distance/inputs.hpp"
#include "nodes/geometry/formula/formula.hpp"

namespace planeflow::geometry::distances {
namespace {

using formula::Interval;
using formula::Zonotope;

/// About half a gigabyte.
constexpr std::size_t max_strips = 6'000'000;
/// A range of a parameter cannot be halved more often than it has bits, nor a run of pieces than its length has.
constexpr std::uint32_t max_level = 53 + 32;

Point axis_of(const Strip& strip) { return strip.from == strip.to ? Point{1, 0} : normalized(strip.to - strip.from); }

/// The bounds of a piece in the frame of an origin and a unit axis.
Box bounds_in_frame(const Piece& piece, Point origin, Point axis) {
  if (const auto* formula = std::get_if<FormulaPiece>(&piece)) {
    if (const Zonotope zonotope = formula::enclose(*formula); zonotope.is_bounded()) {
      const Interval along = zonotope.extent(origin, axis), across = zonotope.extent(origin, perpendicular(axis));
      return {{along.low, across.low}, {along.high, across.high}};
    }
  }
  return bounds(transformed(piece, Affine{axis.x, -axis.y, axis.y, axis.x, 0, 0} * Affine::translation(-origin)));
}

struct TreeBuilder {
  double tolerance;
  std::atomic<std::size_t>& total;
  std::vector<StripNode>& nodes;

  /// Returns whether the new node needs children.
  bool add(const Strip& strip, std::uint32_t level) {
    if (++total > max_strips || level > max_level) {
      throw Error(fmt::format("strips {:g} wide would be too many; use a larger tolerance", tolerance));
    }
    const bool is_thin = strip.width() <= tolerance && strip.overhang() <= tolerance;
    nodes.push_back({strip, level, is_thin ? 0U : 2U});
    return !is_thin;
  }

  void split_run(std::span<const Piece> pieces, std::uint32_t level) {
    if (pieces.size() == 1) {
      split_piece(pieces.front(), 0, 1, level);
    } else if (add(strip_around(pieces), level)) {
      split_run(pieces.first(pieces.size() / 2), level + 1);
      split_run(pieces.subspan(pieces.size() / 2), level + 1);
    }
  }

  void split_piece(const Piece& piece, double from, double to, std::uint32_t level) {
    const Piece stretch = part(piece, from, to);
    if (!add(strip_around({&stretch, 1}, rounding_error(piece)), level)) return;
    split_piece(piece, from, (from + to) / 2, level + 1);
    split_piece(piece, (from + to) / 2, to, level + 1);
  }
};

}  // namespace

std::array<Point, 4> Strip::corners() const {
  const Point axis = axis_of(*this);
  const Affine frame{axis.x, axis.y, -axis.y, axis.x, from.x, from.y};
  return {frame(sides.min), frame({sides.max.x, sides.min.y}), frame(sides.max), frame({sides.min.x, sides.max.y})};
}

Strip strip_around(std::span<const Piece> pieces, double margin) {
  Strip strip{start(pieces.front()), end(pieces.back()), {}};
  const Point axis = axis_of(strip);
  for (const Piece& piece : pieces)
    strip.sides.add(bounds_in_frame(piece, strip.from, axis).grown(rounding_error(piece)));
  strip.sides =
      strip.sides.grown(margin + rounding_margin(Box::around(strip.from, strip.to).grown(strip.sides.size())));
  return strip;
}

std::vector<StripNode> strip_trees(const Curves& curves, double tolerance) {
  const std::vector<const Path*> paths = bounded_paths(curves, "strip tree");
  double rounding = 0;
  for (const Path* path : paths) {
    for (const Piece& piece : path->pieces) rounding = std::max(rounding, rounding_error(piece));
  }
  // A strip has two such margins on each side, and the curve needs as much room again.
  require_tolerance(tolerance, std::max(64 * rounding_margin(bounds(curves)), 8 * rounding));
  std::atomic<std::size_t> total = 0;
  return parallel_collect<StripNode>(paths.size(), 4, [&](std::size_t i, std::vector<StripNode>& nodes) {
    TreeBuilder{tolerance, total, nodes}.split_run(paths[i]->pieces, 0);
  });
}

}  // namespace planeflow::geometry::distances
