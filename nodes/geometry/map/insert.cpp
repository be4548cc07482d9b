#include "nodes/geometry/map/insert.hpp"

#include <atomic>
#include <utility>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/map/noding/attract.hpp"
#include "nodes/geometry/map/noding/flatten.hpp"
#include "nodes/geometry/map/noding/hot_pixels.hpp"
#include "nodes/geometry/map/noding/links.hpp"
#include "nodes/geometry/map/rewire.hpp"
#include "nodes/geometry/map/slivers.hpp"

namespace planeflow::geometry {
namespace {

/// In tolerances. Two polylines of touching curves are at most twice this apart, which is the reach; any coarser, and
/// curves that touch from inside leave slivers too thick to absorb.
constexpr double flattening = 0.24;

Reach reach_on(const Grid& grid, double tolerance) {
  const double units = tolerance / grid.unit;
  const double rounding = 3;  // of two curves' control points and corners
  return {static_cast<std::int32_t>(2 * flattening * units + rounding), static_cast<std::int32_t>(1.25 * units)};
}

/// Strands that form a planar graph, and that graph.
struct Noded {
  Strands strands;
  Linked graph;
};

Noded node(Strands strands, Reach reach) {
  {
    Contacts contacts(strands, reach);
    if (std::optional<Attracted> attracted = attract(strands, contacts, reach)) {
      strands = std::move(attracted->strands);
      contacts = Contacts(strands, std::move(contacts), attracted->renumbered);
    }
    strands = route_through_hot_pixels(strands, contacts);
  }
  Linked graph = link_strands(strands);
  return {std::move(strands), std::move(graph)};
}

/// A growing set of a map's edges.
class Neighborhood {
 public:
  explicit Neighborhood(const Subdivision& map) : map_(map), has_(map.topology.edge_slots()) {}

  /// Sorted.
  std::span<const EdgeId> edges() const { return edges_; }

  /// Adds the edges within `reach` units of the chosen strands. Returns whether any was new.
  bool add_near(const Strands& strands, std::span<const Strand> chosen, std::int32_t reach) {
    const auto found = parallel_collect<EdgeId>(chosen.size(), 16, [&](std::size_t k, std::vector<EdgeId>& out) {
      constexpr std::uint32_t batch = 8;  // chords to a search
      for (std::uint32_t first = chosen[k].first; first < chosen[k].last; first += batch) {
        collect(strands, first, std::min(first + batch, chosen[k].last), reach, out);
      }
    });
    edges_.insert(edges_.end(), found.begin(), found.end());
    std::sort(edges_.begin(), edges_.end());
    return !found.empty();
  }

 private:
  void collect(const Strands& strands, std::uint32_t first, std::uint32_t last, std::int32_t reach,
               std::vector<EdgeId>& out) {
    Box box;
    for (std::uint32_t i = first; i <= last; ++i) box.add(map_.grid().point(strands.points[i]));
    for (const auto& sheet : map_.sheets) {
      sheet->search(box.grown(reach * map_.grid().unit), [&](EdgeId edge, std::uint32_t chord) {
        std::atomic<bool>& known = has_[edge.index];
        if (known.load(std::memory_order_relaxed) || !map_.topology.alive(edge)) return;
        for (std::uint32_t i = first; i < last; ++i) {
          if (within(sheet->chord(chord), strands.chord(i), reach) && !known.exchange(true)) out.push_back(edge);
        }
      });
    }
  }

  const Subdivision& map_;
  std::vector<std::atomic<bool>> has_;
  std::vector<EdgeId> edges_;
};

/// The strands, followed by settled copies of these edges.
Strands with_edges(Strands strands, const Subdivision& map, std::span<const EdgeId> edges) {
  const auto end_marks = [](EndKind kind) {
    return Marks{.settled = true, .stop = true, .path_end = kind != EndKind::plain, .far = kind == EndKind::far};
  };
  for (const EdgeId edge : edges) {
    const auto [sheet, span] = map.shape(edge);
    const auto first = static_cast<std::uint32_t>(strands.points.size()), last = first + span.last - span.first;
    strands.list.push_back({first, last, span.source, edge, map.source(edge).ink});
    strands.points.insert(strands.points.end(), &sheet.grid_points[span.first], &sheet.grid_points[span.last] + 1);
    strands.parameters.insert(strands.parameters.end(), &sheet.parameters[span.first],
                              &sheet.parameters[span.last] + 1);
    strands.marks.resize(last + 1, {.settled = true});
    strands.marks[first] = end_marks(span.at_first);
    strands.marks[last] = end_marks(span.at_last);
  }
  return strands;
}

/// How a noded patch differs from the map.
struct Difference {
  std::vector<EdgeId> ids;      // in the map, of each edge of the patch
  std::vector<Strand> changed;  // new strands, and copies that came out otherwise
  std::vector<EdgeId> removed;  // sorted
};

Difference compare(const Subdivision& map, const Noded& patch) {
  Difference difference;
  EdgeId next_id(map.topology.edge_slots());
  auto span = patch.graph.spans.begin();
  for (const Strand& strand : patch.strands.list) {
    const auto has_span = [&] { return span != patch.graph.spans.end() && span->first < strand.last; };
    if (strand.edge && has_span() && span->first == strand.first && span->last == strand.last) {
      // Settled points never move, so a copy with as many points as before has the same ones.
      const Span& old = map.shape(strand.edge).span;
      if (old.last - old.first == span->last - span->first && old.at_first == span->at_first &&
          old.at_last == span->at_last) {
        difference.ids.push_back(strand.edge);
        ++span;
        continue;
      }
    }
    for (; has_span(); ++span) difference.ids.emplace_back(next_id.index++);
    difference.changed.push_back(strand);
    if (strand.edge) difference.removed.push_back(strand.edge);
  }
  return difference;
}

/// Copies the patch's new edges to the sheet, and says how the map's links change.
Rewiring graft(const Subdivision& map, const Noded& patch, Difference difference, const std::shared_ptr<Sheet>& sheet) {
  Rewiring change{.sheet = sheet, .removed = std::move(difference.removed)};
  const auto in_map = [&](HalfEdgeId half) {
    return HalfEdgeId(forward(difference.ids[half.index / 2]).index + half.index % 2);
  };
  const auto is_new = [&](HalfEdgeId half) { return edge_of(half).index >= sheet->first_edge; };
  for (EdgeId edge(0); edge.index < patch.graph.spans.size(); ++edge.index) {
    for (const HalfEdgeId local : {forward(edge), twin(forward(edge))}) {
      const HalfEdgeId half = in_map(local), next = in_map(patch.graph.next[local.index]);
      // At the patch's rim it knows only some of a node's edges; but there nothing has changed.
      if (is_new(half)) {
        change.new_next.push_back(next);
      } else if (is_new(next) ||
                 std::binary_search(change.removed.begin(), change.removed.end(), edge_of(map.topology.next(half)))) {
        change.relinked.emplace_back(half, next);
      }
    }
    if (!is_new(in_map(forward(edge)))) continue;
    Span span = patch.graph.spans[edge.index];
    const auto first = static_cast<std::uint32_t>(sheet->grid_points.size());
    for (std::uint32_t i = span.first; i <= span.last; ++i) {
      sheet->grid_points.push_back(patch.strands.points[i]);
      sheet->parameters.push_back(patch.strands.parameters[i]);
    }
    span.last = first + span.last - span.first;
    span.first = first;
    sheet->spans.push_back(span);
  }
  return change;
}

/// Nodes the strands with the edges around them. Bending an edge may bring it to others, so the patch grows until it
/// holds all that any changed strand comes near.
Rewiring node_into(const Subdivision& map, const Strands& strands, Reach reach, const std::shared_ptr<Sheet>& sheet) {
  constexpr std::int32_t touching = 2 * pixel_reach;
  Neighborhood around(map);
  around.add_near(strands, strands.list, reach.to_settled);
  const Strands crossed = with_edges({}, map, around.edges());
  around.add_near(crossed, crossed.list, reach.to_settled + touching);
  while (true) {
    const Noded patch = node(with_edges(strands, map, around.edges()), reach);
    Difference difference = compare(map, patch);
    if (!around.add_near(patch.strands, difference.changed, touching)) {
      return graft(map, patch, std::move(difference), sheet);
    }
  }
}

Rewiring node_alone(Strands strands, Reach reach, const std::shared_ptr<Sheet>& sheet) {
  Noded noded = node(std::move(strands), {reach.usual, reach.usual});
  noded.strands.clear_unused();
  sheet->spans = std::move(noded.graph.spans);
  sheet->grid_points = std::move(noded.strands.points);
  sheet->parameters = std::move(noded.strands.parameters);
  return {.sheet = sheet, .new_next = std::move(noded.graph.next)};
}

/// Adds a sheet for some pieces, the first of which has this id; or several, if they crowd. The first sheet that is
/// added takes `sources`.
void insert_pieces(Subdivision& map, std::span<const Source> pieces, std::uint32_t first_id, const Grid& grid,
                   std::shared_ptr<const Sources>& sources) {
  const auto sheet = std::make_shared<Sheet>();
  sheet->grid = grid;
  sheet->first_source = map.source_count();
  sheet->first_edge = static_cast<std::uint32_t>(map.topology.edge_slots());
  const Reach reach = reach_on(grid, map.tolerance);
  std::optional<Rewiring> change;
  try {
    Strands strands = flatten_to_grid(pieces, first_id, grid, flattening * map.tolerance);
    change = map.sheets.empty() ? node_alone(std::move(strands), reach, sheet) : node_into(map, strands, reach, sheet);
  } catch (const Crowded&) {
    change.reset();
  }
  if (change) {
    change->sources = sources ? std::exchange(sources, nullptr) : std::make_shared<const Sources>(Curves{});
    absorb_slivers(map, rewire(map, std::move(*change)));
    return;
  }
  const auto half = static_cast<std::uint32_t>(pieces.size() / 2);
  insert_pieces(map, pieces.first(half), first_id, grid, sources);
  insert_pieces(map, pieces.subspan(half), first_id + half, grid, sources);
}

}  // namespace

bool fits(const Subdivision& map, const Sources& sources) {
  return map.sheets.empty() || (!map.exact() && map.grid().extent().contains(bounds(*sources.curves())));
}

Grid grid_for(const Sources& sources, double tolerance, const Box& room) {
  const auto is_line = [](const Source& source) { return std::holds_alternative<Line>(*source.piece); };
  Box drawing = bounds(*sources.curves());
  drawing.add(room);
  return Grid::around(drawing, tolerance, std::any_of(sources.pieces().begin(), sources.pieces().end(), is_line));
}

void insert(Subdivision& map, std::shared_ptr<const Sources> sources, std::optional<Grid> grid) {
  if (sources->pieces().empty()) return;
  if (!map.sheets.empty()) grid = map.grid();
  if (!grid) grid = grid_for(*sources, map.tolerance);
  const EdgeId first_edge(map.topology.edge_slots());
  const std::span<const Source> pieces = sources->pieces();
  insert_pieces(map, pieces, map.source_count(), *grid, sources);
  trim_stubs(map, first_edge);
}

}  // namespace planeflow::geometry
