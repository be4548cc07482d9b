// Cuts the curves into strands, offsets those locally, and trims the loops that this gives.
#include "nodes/geometry/distance/offset.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/distance/budget.hpp"
#include "nodes/geometry/distance/hairs.hpp"
#include "nodes/geometry/distance/inputs.hpp"
#include "nodes/geometry/distance/local_offset.hpp"
#include "nodes/geometry/distance/trim/outline.hpp"
#include "nodes/geometry/distance/trim/trim.hpp"
#include "nodes/geometry/regions/boolean.hpp"

namespace planeflow::geometry::distances {
namespace {

/// Loops with the side to be offset on their right.
using Sides = std::vector<StrandLoop>;

enum class Side : std::uint8_t { right, left, both };

/// An open path has both sides, in one loop.
void add_sides(const Curves& curves, Side side, double tolerance, Sides& sides) {
  const std::vector<const Path*> paths = bounded_paths(curves, "offset");
  Sides more = parallel_collect<StrandLoop>(paths.size(), 8, [&](std::size_t i, Sides& out) {
    StrandLoop strands = to_strands(*paths[i], offset_budget::source * tolerance);
    const bool is_dot = strands.size() == 1 && strands.front().is_segment();
    if (!paths[i]->closed || is_dot) {
      StrandLoop back = reversed(strands);
      strands.insert(strands.end(), std::make_move_iterator(back.begin()), std::make_move_iterator(back.end()));
    } else if (side == Side::both) {
      out.push_back(reversed(strands));
    } else if (side == Side::left) {
      strands = reversed(std::move(strands));
    }
    out.push_back(std::move(strands));
  });
  sides.insert(sides.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

/// One shape, or none. A region shrinks as its complement grows, which is wound around from afar.
Curves offset_sides(const Sides& sides, const Curves& source, const Box& bounds, const LocalOffset& local,
                    bool shrinks = false) {
  const double tolerance = local.tolerance;
  const std::vector<Arc> bevels = local.bevels(sides);
  const Burial burial{source, local.distance - offset_budget::burial * tolerance, tolerance, bevels};
  const double noise =
      std::min(256 * rounding_margin(bounds.grown(local.distance)), offset_budget::slit * tolerance / 2);
  auto raw = local.trace(sides, SweepFrame(bounds.center()), burial);
  std::vector<Path> paths;
  if (auto* loops = std::get_if<Loops>(&raw)) {
    paths = trim(std::move(*loops), burial, shrinks ? 1 : 0, tolerance, noise);
  } else if (Path loop = untrimmed_outline(std::move(std::get<1>(raw)), noise); !shrinks || signed_area(loop) < 0) {
    paths.push_back(std::move(loop));
  }
  if (paths.empty()) return {};
  if (shrinks) {
    for (Path& path : paths) path = reversed(path);
  }
  Curves result(1);
  result.front().paths = std::move(paths);
  return result;
}

/// False if the pen draws nothing of the path.
bool add_stroked_sides(const Path& path, const Pen& pen, double tolerance, Sides& sides) {
  StrandLoop strands = to_strands(path, offset_budget::source * tolerance);
  const bool is_dot = strands.size() == 1 && strands[0].is_segment() && strands[0].first.at == strands[0].last.at;
  if (path.closed && !(strands.size() == 1 && strands[0].is_segment())) {
    sides.push_back(reversed(strands));
    sides.push_back(std::move(strands));
    return true;
  }
  if (is_dot && pen.cap == Cap::butt) return false;
  if (const Point way = tangent_at(path.pieces.front(), 0); is_dot && way != Point{})
    strands[0].first.tangent = strands[0].last.tangent = way;
  if (pen.cap == Cap::square) {
    const auto shifted = [&](const Heading& end, double by) {
      return Frame{{end.at + by * pen.width * end.tangent, end.tangent}};
    };
    const Heading first = strands.front().first, last = strands.back().last;
    if (is_dot) strands.clear();
    strands.insert(strands.begin(), Strand{shifted(first, -0.5), shifted(first, 0)});
    strands.push_back({shifted(last, 0), shifted(last, 0.5)});
  }
  StrandLoop back = reversed(strands);
  strands.back().is_capped = back.back().is_capped = true;
  std::ranges::move(back, std::back_inserter(strands));
  sides.push_back(std::move(strands));
  return true;
}

Curves for_each_distance(std::span<const double> distances, const std::function<Curves(double)>& offset) {
  return parallel_collect<Shape>(distances.size(), 1, [&](std::size_t i, Curves& out) { out = offset(distances[i]); });
}

/// The sides that move as a region grows, or as it shrinks.
Sides region_sides(const Curves& region, const Curves& outline, Hair hair, Corners corners, double tolerance) {
  Sides sides;
  Curves thin(2);
  parallel_for(2, 1, [&](std::size_t job) {
    if (job == 0) {
      thin[0].paths = lost_hairs(region, outline, hair, offset_budget::unite * tolerance);
      return;
    }
    add_sides(outline, hair == Hair::spike ? Side::right : Side::left, tolerance, sides);
    if (corners.join == Join::round) return;
    for (const Cubic& neck : cut_necks(sides, tolerance)) thin[1].paths.push_back({{neck.bezier()}, false});
  });
  add_sides(thin, Side::both, tolerance, sides);
  return sides;
}

/// The band around a curve must be a few tolerances wide, or its two sides might cross by their errors.
constexpr double tolerances_per_distance = 4;

double tolerance_for_bands(const Box& bounds, std::span<const double> distances, double tolerance) {
  const double finest = finest_offset_tolerance(bounds, distances);
  require_tolerance(tolerance, finest);
  for (const double distance : distances) {
    if (distance < 0) throw Error("only a region can be offset by a negative distance");
    if (distance == 0) continue;
    tolerance = std::min(tolerance, distance / tolerances_per_distance);
    if (tolerance < finest) {
      throw Error(fmt::format("a distance of {:g} is too small at this drawing's size; use {:.2g} or more", distance,
                              1.05 * tolerances_per_distance * finest));
    }
  }
  return tolerance;
}

/// `extent` is the curves' bounds.
Curves stroke_within(const Curves& curves, const Box& extent, const Pen& pen, double tolerance) {
  const std::vector<const Path*> paths = bounded_paths(curves, "outline");
  if (paths.empty()) return {};
  if (const std::optional<Curves> fewer = with_fewer_copies(paths, extent))
    return stroke_within(*fewer, extent, pen, tolerance);
  const double half = pen.width / 2;
  tolerance = tolerance_for_bands(extent, {&half, 1},
                                  std::max(tolerance, finest_offset_tolerance(extent, {&half, 1}, pen.corners)));
  std::vector<Path> drawn(paths.size());  // what is not drawn must bury nothing
  const Sides sides = parallel_collect<StrandLoop>(paths.size(), 8, [&](std::size_t i, Sides& out) {
    if (add_stroked_sides(*paths[i], pen, tolerance, out)) drawn[i] = *paths[i];
  });
  if (sides.empty()) return {};
  Curves source(1);
  source.front().paths = std::move(drawn);
  return offset_sides(
      sides, source, extent,
      {half, tolerance, offset_budget::unite / 2, pen.corners, pen.cap == Cap::round ? Join::round : Join::bevel});
}

}  // namespace

double finest_offset_tolerance(const Box& bounds, std::span<const double> distances, Corners corners) {
  double reach = 0;
  for (const double distance : distances) reach = std::max(reach, distance);
  return finest_tolerance(
      bounds.grown(corners.join == Join::miter ? std::min(corners.miter_limit, 4.0) * reach : reach));
}

Curves offset_curves(const Curves& curves, std::span<const double> distances, double tolerance) {
  const std::vector<const Path*> paths = bounded_paths(curves, "offset");
  if (paths.empty()) return {};
  const Box extent = bounds(curves);
  tolerance = tolerance_for_bands(extent, distances, tolerance);
  const std::optional<Curves> fewer = with_fewer_copies(paths, extent);
  const Curves& source = fewer ? *fewer : curves;
  Sides sides;
  add_sides(source, Side::both, tolerance, sides);
  return for_each_distance(distances, [&](double distance) {
    return distance == 0 ? curves
                         : offset_sides(sides, source, extent, {distance, tolerance, offset_budget::unite / 2});
  });
}

Curves stroke_region(const Curves& curves, const Pen& pen, double tolerance) {
  return stroke_within(curves, bounds(curves), pen, tolerance);
}

std::optional<Curves> stroke_region_unless_too_thin(const Curves& curves, const Pen& pen, double tolerance) {
  const Box extent = bounds(curves);
  const double half = pen.width / 2;
  if (!extent.empty() && half / tolerances_per_distance < finest_offset_tolerance(extent, {&half, 1}))
    return std::nullopt;
  return stroke_within(curves, extent, pen, tolerance);
}

Curves offset_region(const Curves& region, std::span<const double> distances, Corners corners, double tolerance) {
  if (bounded_paths(region, "inside").empty()) return {};
  const Box extent = bounds(region);
  require_tolerance(tolerance, finest_offset_tolerance(extent, distances, corners));
  const Curves outline = regions::unite(region, offset_budget::unite * tolerance);
  const auto sides_for = [&](Hair hair, double sign) {
    const bool is_needed = std::any_of(distances.begin(), distances.end(), [&](double d) { return sign * d > 0; });
    return is_needed ? region_sides(region, outline, hair, corners, tolerance) : Sides();
  };
  const Sides outer = sides_for(Hair::spike, 1), inner = sides_for(Hair::crack, -1);
  return for_each_distance(distances, [&](double distance) -> Curves {
    if (distance == 0) return Curves(outline);
    if (-2 * distance >= extent.size()) return {};
    return offset_sides(distance > 0 ? outer : inner, outline, extent, {std::abs(distance), tolerance, 0, corners},
                        distance < 0);
  });
}

}  // namespace planeflow::geometry::distances
