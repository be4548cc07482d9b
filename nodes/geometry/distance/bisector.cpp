// Samples both curves, takes the Voronoi edges between a site of each, and settles and fits them.
#include "nodes/geometry/distance/bisector.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/curve/written.hpp"
#include "nodes/geometry/distance/budget.hpp"
#include "nodes/geometry/distance/contacts.hpp"
#include "nodes/geometry/distance/inputs.hpp"
#include "nodes/geometry/distance/ridge_curves.hpp"

namespace planeflow::geometry::distances {
namespace {

/// Curves share a stretch if, at several probes in a row that are this many tolerances apart, they coincide.
/// Curves that only touch part sooner.
constexpr double probe_spacing = 400;
constexpr int shared_probes = 6;
/// A gap is at least this many of its lengths from a contact, even outside the box, so that one curve can hide the
/// other.
constexpr double gaps_from_contact = 4;

void refuse_if_shared(const Path& path, const Proximity& own, const Proximity& other, const Box& box,
                      double tolerance) {
  const std::vector<Point> corners = flatten(path, tolerance);
  const double spacing = probe_spacing * tolerance;
  double ahead = 0;  // to the next probe, from the start of the chord
  int touching = 0;
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const double length = distance(corners[i - 1], corners[i]);
    while (ahead < length) {
      const Point p = lerp(corners[i - 1], corners[i], ahead / length);
      const double clearance = box.contains(p) ? other.nearest(p).distance : distance(box, p);
      ahead += spacing * std::max(1.0, std::floor(clearance / spacing));  // the probes that are skipped cannot touch
      const bool touches = box.contains(p) && clearance < ridge_budget::thin * tolerance &&
                           other.is_within(own.nearest(p).at, ridge_budget::coincidence * tolerance);
      touching = touches ? touching + 1 : 0;
      if (touching < shared_probes) continue;
      throw Error(
          fmt::format("the curves share a stretch near {}, so a whole area is equally far from both", written(p)));
    }
    ahead -= length;
  }
}

void add_sites(Sites& sites, const Curves& curves, const Proximity& own, const Proximity& other,
               const Contacts& contacts, const Box& box, double tolerance) {
  const std::vector<const Path*> paths = bounded_paths(curves, "bisector");
  parallel_for(paths.size(), 4, [&](std::size_t i) { refuse_if_shared(*paths[i], own, other, box, tolerance); });
  sites.add(paths, tolerance, [&](const Cubic& gap, double enough) {
    const Point middle = gap.at(0.5);
    const double slack = gap.hull_length();
    if (contacts.has_one_in(gap.hull_bounds().grown(gaps_from_contact * slack))) return 0.0;
    // A point of the bisector is in the box, and at least halfway to the other curves.
    const double to_box = distance(box, middle) - slack, far = 2 * enough + slack;
    if (to_box >= enough) return enough;
    const double to_other = other.nearest(middle, {middle, far}).distance;
    return to_other == far ? enough : std::max(to_box, (to_other - slack) / 2);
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
  const Curves first = targets_for(a, box), second = targets_for(b, box);
  if (bounds(first).empty() || bounds(second).empty()) return {};
  Box extent = box;
  extent.add(bounds(first));
  extent.add(bounds(second));
  require_tolerance(tolerance, finest_tolerance(extent) / 4);

  const Box around = box.grown(ridge_budget::overshoot * tolerance);
  const Proximity to_first(first, ridge_budget::source * tolerance),
      to_second(second, ridge_budget::source * tolerance);
  const Contacts contacts(first, second, to_first, to_second, tolerance);
  Sites sites;
  Claims claims;
  add_sites(sites, first, to_first, to_second, contacts, around, tolerance);
  claims.owners.resize(sites.size(), Input::first);
  add_sites(sites, second, to_second, to_first, contacts, around, tolerance);
  claims.owners.resize(sites.size(), Input::second);
  for (std::uint32_t site = 0; site < sites.size(); ++site) claims.points.push_back(sites.at(site));
  const std::vector<Path> normals = contacts.resolve(sites, claims, box);

  Ridges ridges = voronoi_ridges(
      claims.points, box, [&](std::uint32_t i, std::uint32_t j) { return claims.owners[i] != claims.owners[j]; });
  std::erase_if(ridges.edges, [&](const Ridges::Edge& edge) {
    return !around.meets(Box::around(ridges.vertices[edge.ends[0]], ridges.vertices[edge.ends[1]]));
  });
  settle_ends(ridges, sites, tolerance);
  Curves result(1);
  const double slack = ridge_budget::side * tolerance;
  for (const Path& path : fit_ridges(ridges, sites, tolerance)) clip(path, box, slack, result.front().paths);
  for (const Path& path : normals) {
    if (bounds(path).size() > 0) {
      clip(path, box, slack, result.front().paths);
    } else if (box.contains(bounds(path))) {
      result.front().paths.push_back(path);
    }
  }
  return result.front().paths.empty() ? Curves() : result;
}

}  // namespace planeflow::geometry::distances
