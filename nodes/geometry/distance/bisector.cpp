// Samples both curves, takes the Voronoi edges between a site of each, and settles and fits them.
#include "nodes/geometry/distance/bisector.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/distance/budget.hpp"
#include "nodes/geometry/distance/inputs.hpp"
#include "nodes/geometry/distance/ridge_curves.hpp"

namespace planeflow::geometry::distances {
namespace {

/// Curves share a stretch if, at several probes in a row that are this many tolerances apart, they coincide.
/// Curves that only touch part sooner.
constexpr double probe_spacing = 400;
constexpr int shared_probes = 6;

void refuse_if_shared(const Path& path, const Proximity& own, const Proximity& other, const Box& box,
                      double tolerance) {
  const std::vector<Point> corners = flatten(path, tolerance);
  double ahead = 0;  // to the next probe, from the start of the chord
  int touching = 0;
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const double length = distance(corners[i - 1], corners[i]);
    for (; ahead < length; ahead += probe_spacing * tolerance) {
      const Point p = lerp(corners[i - 1], corners[i], ahead / length);
      const bool touches = box.contains(p) && other.is_within(p, ridge_budget::thin * tolerance) &&
                           other.is_within(own.nearest(p).at, ridge_budget::coincidence * tolerance);
      touching = touches ? touching + 1 : 0;
      if (touching < shared_probes) continue;
      throw Error(fmt::format(
          "the curves share a stretch near [{:.6g}, {:.6g}], so a whole area is equally far from both", p.x, p.y));
    }
    ahead -= length;
  }
}

void add_sites(Sites& sites, const Curves& curves, const Proximity& own, const Proximity& other, const Box& box,
               double tolerance) {
  const std::vector<const Path*> paths = bounded_paths(curves, "bisector");
  parallel_for(paths.size(), 4, [&](std::size_t i) { refuse_if_shared(*paths[i], own, other, box, tolerance); });
  sites.add(paths, tolerance, [&](const Cubic& gap, double radius) {
    // A point of the bisector is in the box, and at least halfway to the other curves.
    const Point middle = gap.at(0.5);
    const double slack = gap.hull_length();
    return distance(box, middle) >= radius + slack || !other.is_within(middle, 2 * radius + slack);
  });
}

/// From 0 to 1, with the parameters where the curve crosses the lines of the box's sides.
std::vector<double> side_crossings(const Bezier& curve, const Box& box) {
  std::vector<double> cuts{0, 1};
  for (const auto axis : {&Point::x, &Point::y}) {
    for (const double side : {box.min.*axis, box.max.*axis}) {
      std::vector<double> beyond;
      for (const Point p : curve.points()) beyond.push_back(p.*axis - side);
      for (const double t : sign_changes(beyond)) cuts.push_back(t);
    }
  }
  std::sort(cuts.begin(), cuts.end());
  return cuts;
}

/// Appends the parts of a path of Béziers that lie in the box, or run along its side within `slack`.
void clip(const Path& path, const Box& box, double slack, std::vector<Path>& out) {
  std::vector<Path> parts(1);
  for (const Piece& piece : path.pieces) {
    const std::vector<double> cuts = side_crossings(std::get<Bezier>(piece), box);
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      if (!box.grown(slack).contains(point_at(piece, (cuts[i - 1] + cuts[i]) / 2))) {
        parts.emplace_back();
      } else if (point_at(piece, cuts[i - 1]) != point_at(piece, cuts[i])) {
        parts.back().pieces.push_back(part(piece, cuts[i - 1], cuts[i]));
      }
    }
  }
  if (path.closed && parts.size() == 1) parts.front().closed = true;
  if (path.closed && parts.size() > 1) {
    parts.back().pieces.insert(parts.back().pieces.end(), parts.front().pieces.begin(), parts.front().pieces.end());
    parts.front().pieces.clear();
  }
  for (Path& kept : parts) {
    if (bounds(kept).size() > 4 * slack) out.push_back(std::move(kept));
  }
}

}  // namespace

Curves bisector(const Curves& a, const Curves& b, const Box& box, double tolerance) {
  const Curves first = with_lines_cut(a, box), second = with_lines_cut(b, box);
  if (bounds(first).empty() || bounds(second).empty()) return {};
  Box extent = box;
  extent.add(bounds(first));
  extent.add(bounds(second));
  require_tolerance(tolerance, finest_tolerance(extent) / 4);

  const Box around = box.grown(ridge_budget::overshoot * tolerance);
  const Proximity to_first(first, ridge_budget::source * tolerance),
      to_second(second, ridge_budget::source * tolerance);
  Sites sites;
  add_sites(sites, first, to_first, to_second, around, tolerance);
  const std::uint32_t first_count = sites.size();
  add_sites(sites, second, to_second, to_first, around, tolerance);
  std::vector<Point> points(sites.size());
  for (std::uint32_t site = 0; site < sites.size(); ++site) points[site] = sites.at(site);

  Ridges ridges = voronoi_ridges(
      points, box, [&](std::uint32_t i, std::uint32_t j) { return (i < first_count) != (j < first_count); });
  std::erase_if(ridges.edges, [&](const Ridges::Edge& edge) {
    return !around.meets(Box::around(ridges.vertices[edge.ends[0]], ridges.vertices[edge.ends[1]]));
  });
  settle_vertices(ridges, sites, tolerance);
  Curves result(1);
  for (const Path& path : fit_ridges(ridges, sites, tolerance))
    clip(path, box, ridge_budget::side * tolerance, result.front().paths);
  return result.front().paths.empty() ? Curves() : result;
}

}  // namespace planeflow::geometry::distances
