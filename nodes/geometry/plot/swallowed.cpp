#include "nodes/geometry/plot/swallowed.hpp"

#include <map>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/measure.hpp"

namespace planeflow::geometry::plot {
namespace {

/// The search ends after so many pairs of boxes for each outline, or this many if that is more.
constexpr std::size_t pairs_per_outline = 16, least_pairs = 10'000;
/// Pieces of a path that are tried, and places on each.
constexpr std::size_t most_pieces = 16, places_per_piece = 8;

struct Outline {
  const Path* path;
  std::uint32_t shape;
};

bool covers_both_sides(const Interior& interior, const Path& path, double tolerance) {
  for (std::size_t i = 0; i < path.pieces.size(); i += path.pieces.size() / most_pieces + 1) {
    for (std::size_t place = 0; place < places_per_piece; ++place) {
      const double t = (static_cast<double>(place) + 0.5) / places_per_piece;
      const Point at = point_at(path.pieces[i], t), aside = tolerance * perpendicular(tangent_at(path.pieces[i], t));
      if (!interior.contains(at + aside) || !interior.contains(at - aside)) return false;
    }
  }
  return true;
}

}  // namespace

std::optional<Box> find_swallowed_outline(const Curves& region, const std::function<bool(const Shape&)>& suspect) {
  if (std::ranges::none_of(region, suspect)) return std::nullopt;
  std::vector<Outline> outlines;
  for (std::uint32_t shape = 0; shape < region.size(); ++shape) {
    for (const Path& path : region[shape].paths) {
      if (path.closed && !path.pieces.empty()) outlines.push_back({&path, shape});
    }
  }
  if (outlines.size() < 2) return std::nullopt;
  std::vector<Box> boxes(outlines.size());
  parallel_for(outlines.size(), 128, [&](std::size_t i) { boxes[i] = bounds(*outlines[i].path); });
  const BoxTree tree(boxes);
  const double tolerance = default_tolerance(tree.bounds());

  std::vector<std::optional<bool>> turns_positively(outlines.size());
  const auto is_positive = [&](std::size_t i) {
    if (!turns_positively[i]) turns_positively[i] = signed_area(*outlines[i].path) > 0;
    return *turns_positively[i];
  };
  std::map<std::uint32_t, Interior> interiors;
  const auto swallows = [&](std::size_t outer, std::size_t inner) {
    const std::uint32_t shape = outlines[outer].shape;
    const bool is_hole = shape == outlines[inner].shape &&
                         (region[shape].rule == FillRule::evenodd || is_positive(outer) != is_positive(inner));
    if (is_hole) return false;
    if (!interiors.contains(shape)) interiors.try_emplace(shape, Curves{region[shape]}, tolerance);
    return covers_both_sides(interiors.at(shape), *outlines[inner].path, tolerance);
  };
  const std::size_t most_pairs = std::max(least_pairs, pairs_per_outline * outlines.size());
  for (std::size_t i = 0, pairs = 0; i < outlines.size() && pairs < most_pairs; ++i) {
    if (!suspect(region[outlines[i].shape]) || !(boxes[i].size() > tolerance)) continue;
    bool is_swallowed = false;
    tree.search({boxes[i].min, boxes[i].min}, [&](std::uint32_t j) {
      ++pairs;
      is_swallowed = is_swallowed || (boxes[j].contains(boxes[i].grown(tolerance)) && swallows(j, i));
    });
    if (is_swallowed) return boxes[i];
  }
  return std::nullopt;
}

}  // namespace planeflow::geometry::plot
