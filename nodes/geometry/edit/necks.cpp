// The Voronoi diagram of a map's chords is the medial axis of all its faces. Rooms grow along it, through the widest
// passages first, and an edge is drawn wherever two of them meet.
#include "nodes/geometry/edit/necks.hpp"

#include <boost/polygon/voronoi_builder.hpp>
#include <boost/polygon/voronoi_diagram.hpp>

#include "nodes/geometry/core/union_find.hpp"
#include "nodes/geometry/edit/redraw.hpp"
#include "nodes/geometry/map/budget.hpp"
#include "nodes/geometry/map/insert/insert.hpp"

namespace planeflow::geometry::edit {
namespace {

using map::Chord;
using Diagram = boost::polygon::voronoi_diagram<double>;

/// A chord, or a point if its ends are one. In grid units, as is all here.
struct Wall {
  Point a, b;

  bool is_point() const { return a == b; }
  Point foot(Point p) const { return a + project_on_segment(p, a, b) * (b - a); }
};

struct Narrows {
  Wall across;
  double width;       ///< Of the largest disc that passes.
  double length = 0;  ///< How far it stays so narrow.
};

/// An edge of the medial axis.
struct Passage {
  std::array<std::uint32_t, 2> ends;
  Wall across;
  std::int64_t width;  ///< Rounded, so that the parts of an even channel tie.
  double length;
};

/// Between two walls, from `from` to `to` on their bisector.
Narrows narrowest(Wall first, Wall second, Point from, Point to) {
  if (!first.is_point()) std::swap(first, second);
  const auto at = [&](Point p) { return Narrows{{first.foot(p), second.foot(p)}, 2 * distance(p, first.foot(p))}; };
  if (first.is_point()) {
    // A line or a parabola, whose apex may lie between its ends.
    const Point foot = second.foot(first.a), normal = foot - first.a;
    if ((cross(normal, from - first.a) > 0) != (cross(normal, to - first.a) > 0))
      return {{first.a, foot}, norm(normal)};
  } else if (std::abs(at(from).width - at(to).width) < 1) {
    const Narrows middle = at(0.5 * (from + to));
    return {middle.across, middle.width, distance(from, to)};
  }
  return std::ranges::min(at(from), at(to), {}, &Narrows::width);
}

class MedialAxis {
 public:
  explicit MedialAxis(const map::Subdivision& map) {
    for (map::EdgeId edge(0); edge.index < map.topology.edge_slots(); ++edge.index) {
      if (!map.topology.alive(edge)) continue;
      const auto [sheet, track] = map.shape(edge);
      for (std::uint32_t i = track.first; i < track.last; ++i) chords_.push_back(sheet.chord(i));
    }
    // Four points well beyond the grid give every edge that matters two ends.
    constexpr std::int32_t far = 3 * map::Grid::limit;
    for (const std::int32_t x : {-far, far}) {
      for (const std::int32_t y : {-far, far}) chords_.push_back({{x, y}, {x, y}});
    }
    boost::polygon::default_voronoi_builder builder;
    for (const auto [a, b] : chords_)
      a == b ? builder.insert_point(a.x, a.y) : builder.insert_segment(a.x, a.y, b.x, b.y);
    builder.construct(&diagram_);
  }

  /// For each vertex, the diameter of the disc that it holds.
  std::vector<double> widths() const {
    std::vector<double> widths;
    for (const auto& vertex : diagram_.vertices()) {
      const Point p = place(vertex);
      widths.push_back(2 * distance(p, wall(*vertex.incident_edge()).foot(p)));
    }
    return widths;
  }

  /// Without those that run into a corner, where the axes of several faces meet.
  std::vector<Passage> passages() const {
    std::vector<Passage> passages;
    for (const auto& edge : diagram_.edges()) {
      if (edge.twin() < &edge || edge.is_infinite() || edge.is_secondary()) continue;
      const Point from = place(*edge.vertex0()), to = place(*edge.vertex1());
      const auto [across, width, length] = narrowest(wall(edge), wall(*edge.twin()), from, to);
      if (width >= 1)
        passages.push_back({{number(*edge.vertex0()), number(*edge.vertex1())}, across, std::llround(width), length});
    }
    return passages;
  }

 private:
  static Point place(const Diagram::vertex_type& vertex) { return {vertex.x(), vertex.y()}; }

  std::uint32_t number(const Diagram::vertex_type& vertex) const {
    return static_cast<std::uint32_t>(&vertex - diagram_.vertices().data());
  }

  Wall wall(const Diagram::edge_type& edge) const {
    const Chord& chord = chords_[edge.cell()->source_index()];
    if (edge.cell()->contains_segment()) return {real(chord.a), real(chord.b)};
    const bool is_end = edge.cell()->source_category() == boost::polygon::SOURCE_CATEGORY_SEGMENT_END_POINT;
    return {real(is_end ? chord.b : chord.a), real(is_end ? chord.b : chord.a)};
  }

  std::vector<Chord> chords_;
  Diagram diagram_;
};

/// `margin` is how much narrower than `width` a passage must be to count as a neck.
std::vector<Wall> find_necks(const map::Subdivision& map, double width, double margin) {
  const MedialAxis axis(map);
  std::vector<bool> has_room;
  for (const double diameter : axis.widths()) has_room.push_back(diameter >= width);
  std::vector<Passage> passages = axis.passages();
  // Of passages that are equally narrow the longest comes last, so that an even channel is crossed in its middle.
  std::ranges::stable_sort(passages, {}, [](const Passage& p) { return std::pair(-p.width, p.length); });

  UnionFind joined(has_room.size());
  std::vector<Wall> necks;
  for (const Passage& passage : passages) {
    const std::uint32_t a = joined.find(passage.ends[0]), b = joined.find(passage.ends[1]);
    if (a != b && has_room[a] && has_room[b] && static_cast<double>(passage.width) < width - margin) {
      necks.push_back(passage.across);
    } else {
      joined.unite(a, b);
      has_room[joined.find(a)] = has_room[a] || has_room[b];
    }
  }
  return necks;
}

}  // namespace

void close_necks(map::Subdivision& map, double width) {
  if (map.exact()) map = on_grid(map, map.working_tolerance());
  if (map.sheets.empty() || width <= map::budget::reach * map.tolerance) return;
  const map::Grid grid = map.grid();
  // Flattening makes a channel of just this width a little wider here and narrower there. It is to stay whole.
  const double slack = 2 * map::budget::flattening * map.tolerance / grid.unit + 2;
  Curves bridges(1);
  for (const auto& [a, b] : find_necks(map, std::min(width / grid.unit, 4.0 * map::Grid::limit) - slack, 2 * slack)) {
    const std::array ends{grid.origin + grid.unit * a, grid.origin + grid.unit * b};
    if (grid.extent().contains(Box::around(ends[0], ends[1]))) bridges.front().paths.push_back(polyline(ends));
  }
  map::insert(map, std::make_shared<const map::Sources>(std::move(bridges), map::Role{map::Ink::hidden}));
}

}  // namespace planeflow::geometry::edit
