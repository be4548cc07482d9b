// The constrained Delaunay triangles of points along a map's edges are dual to the medial axis of all its faces: each
// triangle is a disc, and each side the width between two. Rooms grow across the longest sides first, and a side at
// which two of them meet becomes an edge. Sides never cross, so neither do these edges.
#include "nodes/geometry/distance/necks.hpp"

#include <unordered_map>

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/union_find.hpp"
#include "nodes/geometry/distance/walled_delaunay.hpp"
#include "nodes/geometry/edit/redraw.hpp"
#include "nodes/geometry/map/budget.hpp"
#include "nodes/geometry/map/insert/insert.hpp"

namespace planeflow::geometry::distances {
namespace {

using map::Chord;
using map::GridPoint;

/// Between the points, as a share of the width. A disc through them may then be up to 0.8% wider than one that fits.
constexpr double spacing = 1.0 / 8;
/// About a gigabyte.
constexpr std::size_t max_wall_sites = 4'000'000;

/// Points along the chords, and the steps between them. In grid units, as is all here.
class Walls {
 public:
  Walls(const map::Subdivision& map, double width) : map_(map), width_(width) {
    for (map::EdgeId edge(0); edge.index < map.topology.edge_slots(); ++edge.index) {
      if (!map.topology.alive(edge)) continue;
      const auto [sheet, track] = map.shape(edge);
      last_ = number(sheet.grid_points[track.first]);
      for (std::uint32_t i = track.first; i < track.last; ++i) follow(real(sheet.chord(i).a), real(sheet.chord(i).b));
    }
  }

  WalledDelaunay triangles() && { return {std::move(sites_), steps_}; }

 private:
  /// A long chord needs no points where nothing else is near.
  void follow(Point from, Point to) {
    constexpr double worth_asking = 4;
    const double length = distance(from, to);
    if (length <= worth_asking * width_) {
      const int steps = 1 + static_cast<int>(length / (spacing * width_));
      for (int i = 1; i <= steps; ++i) step_to(lerp(from, to, static_cast<double>(i) / steps));
    } else if (is_alone(Box::around(from, to).grown(2 * width_))) {
      step_to(to);
    } else {
      follow(from, 0.5 * (from + to));
      follow(0.5 * (from + to), to);
    }
  }

  bool is_alone(const Box& box) const {
    const map::Grid& grid = map_.grid();
    const Point middle = grid.origin + grid.unit * box.center();
    int chords = 0;
    map_.search({grid.origin + grid.unit * box.min, grid.origin + grid.unit * box.max},
                [&](map::EdgeId, const map::Stretch& stretch) {
                  chords += stretch.distance(middle) <= grid.unit * distance(box.min, box.max) / 2 ? 1 : 0;
                });
    return chords <= 1;
  }

  void step_to(Point p) {
    const std::uint32_t site =
        number({static_cast<std::int32_t>(std::lround(p.x)), static_cast<std::int32_t>(std::lround(p.y))});
    steps_.push_back({last_, site});
    last_ = site;
  }

  std::uint32_t number(GridPoint p) {
    const auto [entry, is_new] = numbers_.try_emplace(row_major_key(p), sites_.size());
    if (is_new) sites_.push_back({p.x, p.y});
    if (sites_.size() > max_wall_sites)
      throw Error(fmt::format("finding necks this narrow takes more than {} points on the edges; use a wider `neck`",
                              max_wall_sites));
    return entry->second;
  }

  const map::Subdivision& map_;
  double width_;
  std::vector<Delaunay::Site> sites_;
  std::vector<WalledDelaunay::Span> steps_;
  std::unordered_map<std::uint64_t, std::uint32_t> numbers_;
  std::uint32_t last_ = 0;
};

Chord side_of(const WalledDelaunay& triangles, std::uint32_t edge) {
  const Delaunay::Site a = triangles.start(edge), b = triangles.start(WalledDelaunay::next(edge));
  return {{a.x, a.y}, {b.x, b.y}};
}

/// The largest disc of any room has its centre in its own triangle, which is then not obtuse. Another triangle's
/// circle may reach through a wall.
bool holds_disc(const WalledDelaunay& triangles, std::uint32_t triangle, double width) {
  std::array<GridPoint, 3> sides;
  for (std::uint32_t k = 0; k < 3; ++k) {
    if (triangles.starts_on_frame(3 * triangle + k)) return true;
    sides[k] = side_of(triangles, 3 * triangle + k).vector();
  }
  const auto [a, b, c] = sides;
  if (dot(a, b) > 0 || dot(b, c) > 0 || dot(c, a) > 0) return false;
  const double diameter = norm(real(a)) * norm(real(b)) * norm(real(c)) / static_cast<double>(cross(a, b));
  return diameter >= width * std::hypot(1, spacing);
}

/// A side is a neck only if it is shorter than `narrow`.
std::vector<Chord> find_necks(const map::Subdivision& map, double width, double narrow) {
  const WalledDelaunay triangles = Walls(map, width).triangles();
  std::vector<bool> has_room(triangles.half_edge_count() / 3);
  for (std::uint32_t i = 0; i < has_room.size(); ++i) has_room[i] = holds_disc(triangles, i, width);
  UnionFind joined(has_room.size());
  const auto rooms_beside = [&](std::uint32_t edge) {
    return std::pair(joined.find(edge / 3), joined.find(triangles.twin(edge) / 3));
  };
  const auto join = [&](std::uint32_t edge) {
    const auto [a, b] = rooms_beside(edge);
    joined.unite(a, b);
    has_room[joined.find(a)] = has_room[a] || has_room[b];
  };

  std::vector<std::pair<double, std::uint32_t>> straits;
  for (std::uint32_t edge = 0; edge < triangles.half_edge_count(); ++edge) {
    if (triangles.twin(edge) > edge || triangles.is_wall(edge)) continue;
    const double length = norm(real(side_of(triangles, edge).vector()));
    if (length < narrow && !triangles.starts_on_frame(edge) && !triangles.starts_on_frame(triangles.twin(edge))) {
      straits.emplace_back(length, edge);
    } else {
      join(edge);
    }
  }
  std::ranges::sort(straits, std::greater());
  std::vector<Chord> necks;
  for (const auto& [length, edge] : straits) {
    const auto [a, b] = rooms_beside(edge);
    if (a != b && has_room[a] && has_room[b]) {
      necks.push_back(side_of(triangles, edge));
    } else {
      join(edge);
    }
  }
  return necks;
}

}  // namespace

void close_necks(map::Subdivision& map, double width) {
  edit::move_to_grid(map);
  // Flattening makes a channel of just this width a little narrower here and there. It is to stay open.
  const double narrow = width - map::budget::reach * map.tolerance;
  if (map.sheets.empty() || narrow <= map::budget::reach * map.tolerance) return;
  const map::Grid grid = map.grid();
  Curves bridges(1);
  for (const auto& [a, b] : find_necks(map, width / grid.unit, narrow / grid.unit))
    bridges.front().paths.push_back(polyline(std::array{grid.point(a), grid.point(b)}));
  map::insert(map, std::make_shared<const map::Sources>(std::move(bridges), map::Role{map::Ink::hidden}));
}

}  // namespace planeflow::geometry::distances
