#include "nodes/geometry/regions/boolean.hpp"

#include "nodes/geometry/curve/window.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/insert/insert.hpp"
#include "nodes/geometry/map/read/outlines.hpp"

namespace planeflow::geometry::regions {
namespace {

using map::FaceId;
using map::Label;
using map::Sources;
using map::Subdivision;

constexpr Label kept{1};

bool keeps(BooleanMode mode, bool in_first, bool in_second) {
  switch (mode) {
    case BooleanMode::either:
      return in_first || in_second;
    case BooleanMode::both:
      return in_first && in_second;
    case BooleanMode::first_only:
      return in_first && !in_second;
    case BooleanMode::exactly_one:
      break;
  }
  return in_first != in_second;
}

bool all_closed(const Curves& curves) {
  return std::all_of(curves.begin(), curves.end(), [](const Shape& shape) {
    return std::all_of(shape.paths.begin(), shape.paths.end(), [](const Path& path) { return path.closed; });
  });
}

/// Sources that do not own their curves, for a map that is gone before those are.
std::shared_ptr<const Sources> borrowed(const Curves& curves) {
  return std::make_shared<const Sources>(std::shared_ptr<const Curves>(std::shared_ptr<void>(), &curves));
}

/// `operands` has closed paths: the first `count` shapes are one operand, and the rest the other.
Curves combine_closed(const Curves& operands, std::size_t count, BooleanMode mode, double tolerance) {
  const auto is_kept = [&](Cover cover) { return keeps(mode, cover.bottom < count, cover.top >= count); };
  const Subdivision map = overlay_region(borrowed(operands), tolerance, is_kept, kept);
  std::vector<FaceId> faces = bounded_faces(map);
  std::erase_if(faces, [&](FaceId face) { return map.labels[face] != kept; });
  return outline_of(map, faces);
}

}  // namespace

Curves unite(const Curves& region, double tolerance) { return combine(region, {}, BooleanMode::either, tolerance); }

Box result_bounds(const Curves& a, const Curves& b, BooleanMode mode) {
  Box box = bounds(a);
  const Box other = bounds(b);
  if (mode == BooleanMode::both) return other.size() < box.size() ? other : box;
  if (mode != BooleanMode::first_only) box.add(other);
  return box;
}

Curves combine(const Curves& a, const Curves& b, BooleanMode mode, double tolerance) {
  if (mode == BooleanMode::either && b.empty() && all_closed(a)) return combine_closed(a, a.size(), mode, tolerance);
  const Box window = result_bounds(a, b, mode);
  Curves operands = confined(a, window);
  const std::size_t count = operands.size();
  for (Shape& shape : confined(b, window)) operands.push_back(std::move(shape));
  return combine_closed(operands, count, mode, tolerance);
}

double own_tolerance(const Box& bounds) {
  // A clip is confined to three times the size of what it cuts.
  const double finest = bounds.empty() ? 0 : map::Grid::finest_tolerance(bounds.grown(2 * bounds.size()));
  return std::max(default_tolerance(bounds), finest);
}

std::vector<Path> true_outline(const Shape& shape, double at_most) {
  Curves outline = unite({shape}, std::min(own_tolerance(bounds(shape)), at_most));
  return outline.empty() ? std::vector<Path>() : std::move(outline.front().paths);
}

std::vector<std::vector<Path>> connected_parts(const Shape& shape, double tolerance) {
  // The union has no edge within it, so each face that it covers is a whole part.
  const Curves outline = unite(Curves(1, shape), tolerance);
  if (outline.empty()) return {};
  const Subdivision map = overlay(borrowed(outline), tolerance, 0, [](Cover) { return kept; });
  std::vector<FaceId> faces = faces_in_order(map);
  std::erase_if(faces, [&](FaceId face) { return map.labels[face] != kept; });
  return trace_faces(map, faces);
}

}  // namespace planeflow::geometry::regions
