#include "nodes/geometry/ornament/cells.hpp"

#include <numeric>

#include "nodes/geometry/core/groups.hpp"
#include "nodes/geometry/core/id.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/union_find.hpp"
#include "nodes/geometry/curve/constructions.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/curve/window.hpp"
#include "nodes/geometry/distance/voronoi.hpp"
#include "nodes/geometry/regions/boolean.hpp"

namespace planeflow::geometry::ornament {
namespace {

using distances::Ridges;
using SiteId = Id<struct SiteTag>;

/// The diagram is that of sites rounded to a grid. This share of its size is a few times what that moves a corner.
constexpr double rounding = 1e-6;

/// The positions of the sites that no earlier one equals.
std::vector<std::uint32_t> distinct(std::span<const Point> sites) {
  std::vector<std::uint32_t> order(sites.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::sort(order, {}, [&](std::uint32_t i) { return std::tuple(sites[i].x, sites[i].y, i); });
  order.erase(std::ranges::unique(order, {}, [&](std::uint32_t i) { return sites[i]; }).begin(), order.end());
  return order;
}

/// Moves each corner to where the true sites put it, so that a grid of whole numbers has exact cells; and makes one of
/// the corners that only rounding has told apart.
void restore_corners(Ridges& ridges, std::span<const Point> sites, double size) {
  constexpr std::uint32_t none = UINT32_MAX;
  std::vector<std::array<std::uint32_t, 3>> around(ridges.vertices.size(), {none, none, none});
  for (const Ridges::Edge& edge : ridges.edges) {
    for (const std::uint32_t end : edge.ends) {
      for (const std::uint32_t site : edge.sites) {
        const auto place =
            std::ranges::find_if(around[end], [&](std::uint32_t known) { return known == site || known == none; });
        if (place != around[end].end()) *place = site;
      }
    }
  }
  parallel_for(around.size(), 4096, [&](std::size_t i) {
    if (around[i][2] == none) return;
    const Point exact = circumcenter(sites[around[i][0]], sites[around[i][1]], sites[around[i][2]]);
    if (distance(exact, ridges.vertices[i]) <= rounding * size) ridges.vertices[i] = exact;
  });
  UnionFind same(around.size());
  for (const Ridges::Edge& edge : ridges.edges) {
    const auto [a, b] = edge.ends;
    if (distance(ridges.vertices[a], ridges.vertices[b]) <= rounding * rounding * size) same.unite(a, b);
  }
  for (Ridges::Edge& edge : ridges.edges) edge.ends = {same.find(edge.ends[0]), same.find(edge.ends[1])};
}

/// Of its corners in any order, some perhaps twice.
Path convex_polygon(std::vector<Point> corners) {
  Point middle;
  for (const Point corner : corners) middle += corner / static_cast<double>(corners.size());
  std::ranges::sort(corners, {}, [&](Point corner) {  // rises with the angle
    const Point way = corner - middle;
    const double slant = way.x / (std::abs(way.x) + std::abs(way.y));
    return way.y < 0 ? slant : 2 - slant;
  });
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  return polyline(corners, true);
}

/// Halves the cells, which lie along a Hilbert curve, and hands each half only the outline near it.
void cut_cells(std::span<Shape* const> cells, const Curves& region, double tolerance) {
  if (cells.size() == 1) {
    const double own = std::min(tolerance, regions::own_tolerance(bounds(*cells[0])));
    Curves left = regions::combine({*cells[0]}, region, regions::BooleanMode::both, own);
    *cells[0] = left.empty() ? Shape() : std::move(left.front());
    return;
  }
  const std::array halves{cells.first(cells.size() / 2), cells.subspan(cells.size() / 2)};
  parallel_for(halves.size(), 1, [&](std::size_t i) {
    Box box;
    for (const Shape* cell : halves[i]) box.add(bounds(*cell));
    cut_cells(halves[i], confined(region, box), tolerance);
  });
}

void cut_to(Curves& cells, const Curves& region, double tolerance) {
  const Curves outline = regions::unite(region, tolerance);
  const Proximity proximity(outline, tolerance);
  const Interior interior(outline, tolerance);
  const std::vector<Shape*> crossed =
      parallel_collect<Shape*>(cells.size(), 256, [&](std::size_t i, std::vector<Shape*>& out) {
        if (cells[i].paths.empty()) return;
        const Box box = bounds(cells[i]);
        if (proximity.is_within(box.center(), distance(box.min, box.max) / 2 + tolerance))
          return out.push_back(&cells[i]);
        if (!interior.contains(box.center())) cells[i].paths.clear();
      });
  if (crossed.empty()) return;
  std::vector<Box> boxes;
  boxes.reserve(crossed.size());
  for (const Shape* cell : crossed) boxes.push_back(bounds(*cell));
  const BoxTree tree(boxes);
  std::vector<Shape*> in_order;
  for (const std::uint32_t i : tree.order()) in_order.push_back(crossed[i]);
  cut_cells(in_order, outline, tolerance);
}

}  // namespace

Cells voronoi_cells(std::span<const Point> sites, const Curves& region, double tolerance) {
  Cells cells{Curves(sites.size()), {}};
  Box box = bounds(region);
  if (box.size() == 0 || sites.empty()) return cells;
  const std::vector<std::uint32_t> owners = distinct(sites);
  std::vector<Point> all;
  all.reserve(owners.size() + 4);
  for (const std::uint32_t i : owners) box.add(all.emplace_back(sites[i]));
  // Four guards close every cell. None is the nearest site to any point of the box.
  for (const Point way : {Point{-1, -1}, Point{1, -1}, Point{1, 1}, Point{-1, 1}})
    all.push_back(box.center() + 2 * box.size() * way);

  Ridges ridges = distances::voronoi_ridges(all, box, [](std::uint32_t, std::uint32_t) { return true; });
  restore_corners(ridges, all, box.size());
  const Groups<SiteId, std::uint32_t> corners_of(all.size(), [&](const auto& add) {
    for (const Ridges::Edge& edge : ridges.edges) {
      for (const std::uint32_t site : edge.sites) {
        for (const std::uint32_t end : edge.ends) add(SiteId(site), end);
      }
    }
  });
  parallel_for(owners.size(), 256, [&](std::size_t i) {
    std::vector<Point> corners;
    for (const std::uint32_t end : corners_of[SiteId(i)]) corners.push_back(ridges.vertices[end]);
    if (!corners.empty()) cells.shapes[owners[i]].paths.push_back(convex_polygon(std::move(corners)));
  });
  for (std::uint32_t i = 0; i < sites.size(); ++i) {
    if (cells.shapes[i].paths.empty()) cells.doubles.push_back(i);
  }
  cut_to(cells.shapes, region, tolerance);
  return cells;
}

}  // namespace planeflow::geometry::ornament
