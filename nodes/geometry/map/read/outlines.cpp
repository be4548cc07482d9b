#include "nodes/geometry/map/read/outlines.hpp"

#include <utility>

#include "nodes/geometry/core/groups.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/union_find.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/read/trace.hpp"

namespace planeflow::geometry::map {
namespace {

/// Where a half-edge is among sorted ones. Along a path it is most often beside the last.
std::size_t position_of(HalfEdgeId half, std::span<const HalfEdgeId> sorted, std::size_t last) {
  const std::size_t beside = half > sorted[last] ? last + 1 : half < sorted[last] ? last - 1 : last;
  return sorted[beside] == half ? beside : std::lower_bound(sorted.begin(), sorted.end(), half) - sorted.begin();
}

/// Traces the cycles that `halves` form: the half-edges for which `is_border` holds, on the side of some faces. At a
/// node where it has a choice, a cycle keeps to its own side.
template <class IsBorder>
std::vector<Path> trace_cycles(const TrueOrigins& origins, std::vector<HalfEdgeId> halves, const IsBorder& is_border,
                               Pieces pieces = Pieces::fewest) {
  const Subdivision& map = origins.map();
  if (!std::is_sorted(halves.begin(), halves.end())) std::sort(halves.begin(), halves.end());
  std::vector<bool> used(halves.size());
  std::vector<HalfEdgeId> in_order;
  in_order.reserve(halves.size());
  std::vector<std::span<const HalfEdgeId>> cycles;
  for (std::size_t i = 0; i < halves.size(); ++i) {
    if (used[i]) continue;
    const std::size_t first = in_order.size();
    HalfEdgeId half = halves[i];
    std::size_t at = i;
    do {
      used[at = position_of(half, halves, at)] = true;
      in_order.push_back(half);
      for (half = map.topology.next(half); !is_border(half);) half = map.topology.around(half);
    } while (half != halves[i]);
    cycles.push_back(std::span(in_order).subspan(first));
  }
  return parallel_collect<Path>(cycles.size(), 16, [&](std::size_t i, std::vector<Path>& out) {
    Path path = trace(origins, cycles[i], true, pieces);
    if (!path.pieces.empty()) out.push_back(std::move(path));
  });
}

template <class IsBorder>
std::vector<Path> trace_border(const TrueOrigins& origins, std::span<const FaceId> faces, const IsBorder& is_border,
                               Pieces pieces = Pieces::fewest) {
  auto halves = parallel_collect<HalfEdgeId>(faces.size(), 1024, [&](std::size_t i, std::vector<HalfEdgeId>& out) {
    origins.map().topology.for_each_side(faces[i], [&](HalfEdgeId half) {
      if (is_border(half)) out.push_back(half);
    });
  });
  return trace_cycles(origins, std::move(halves), is_border, pieces);
}

auto does_not_dangle(const Topology& topology) {
  return [&topology](HalfEdgeId half) { return !topology.is_dangling(edge_of(half)); };
}

}  // namespace

std::vector<Path> trace_face(const Subdivision& map, FaceId face) {
  return trace_border(TrueOrigins(map), std::span(&face, 1), does_not_dangle(map.topology));
}

std::vector<std::vector<Path>> trace_faces(const Subdivision& map, std::span<const FaceId> faces) {
  const TrueOrigins origins(map);
  std::vector<std::vector<Path>> outlines(faces.size());
  parallel_for(faces.size(), 64, [&](std::size_t i) {
    outlines[i] = trace_border(origins, faces.subspan(i, 1), does_not_dangle(map.topology));
  });
  return outlines;
}

std::vector<Path> trace_union(const Subdivision& map, std::span<const FaceId> faces) {
  std::vector<bool> is_in(map.topology.faces.size());
  for (const FaceId face : faces) is_in[face.index] = true;
  const Topology& topology = map.topology;
  const auto is_border = [&](HalfEdgeId half) { return !is_in[topology.face(twin(half)).index]; };
  auto halves =
      parallel_collect<HalfEdgeId>(topology.edge_slots(), 16384, [&](std::size_t i, std::vector<HalfEdgeId>& out) {
        const HalfEdgeId half = forward(EdgeId(i));
        if (topology.alive(EdgeId(i)) && is_border(half) != is_border(twin(half)))
          out.push_back(is_border(half) ? half : twin(half));
      });
  return trace_cycles(TrueOrigins(map), std::move(halves), is_border);
}

Curves outline_of(const Subdivision& map, std::span<const FaceId> faces) {
  Curves outline(1);
  outline.front().paths = trace_union(map, faces);
  if (outline.front().paths.empty()) outline.clear();
  return outline;
}

std::vector<std::vector<Path>> trace_components(const Subdivision& map, std::span<const FaceId> faces) {
  const Topology& topology = map.topology;
  UnionFind connected(topology.contours.size());
  for (EdgeId edge(0); edge.index < topology.edge_slots(); ++edge.index) {
    if (topology.alive(edge))
      connected.unite(topology.contour(forward(edge)).index, topology.contour(twin(forward(edge))).index);
  }
  std::vector<ContourId> outside(topology.contours.size());  // by component: the one contour of it that is a hole
  for (ContourId id(1); id.index < topology.contours.size(); ++id.index) {
    if (topology.contours[id].start && topology.is_hole(id)) outside[connected.find(id.index)] = id;
  }
  const TrueOrigins origins(map);
  std::vector<std::vector<Path>> outlines;
  for (const FaceId face : faces) {
    const ContourId hole = std::exchange(outside[connected.find(topology.faces[face].outer.index)], {});
    if (!hole) continue;
    std::vector<HalfEdgeId> halves;
    topology.walk(topology.contours[hole].start, [&](HalfEdgeId half) {
      if (!topology.is_dangling(edge_of(half))) halves.push_back(half);
    });
    for (Path& path : outlines.emplace_back(trace_cycles(origins, std::move(halves), does_not_dangle(topology))))
      path = reversed(path);
  }
  return outlines;
}

std::vector<Patch> trace_patches(const Subdivision& map, const Labels& labels) {
  if (labels.blank()) return {};
  const Topology& topology = map.topology;
  const auto is_border = [&](HalfEdgeId half) {
    return labels[topology.face(half)] != labels[topology.face(twin(half))];
  };
  UnionFind alike(topology.faces.size());
  for (EdgeId edge(0); edge.index < topology.edge_slots(); ++edge.index) {
    const HalfEdgeId half = forward(edge);
    if (topology.alive(edge) && !is_border(half))
      alike.unite(topology.face(half).index, topology.face(twin(half)).index);
  }
  const std::vector<FaceId> faces = bounded_faces(map);
  const Groups<FaceId, FaceId> patches(topology.faces.size(), [&](const auto& add) {
    for (const FaceId face : faces) {
      if (labels[face] != Label::none) add(FaceId(alike.find(face.index)), face);
    }
  });
  const TrueOrigins origins(map);
  return parallel_collect<Patch>(faces.size(), 256, [&](std::size_t i, std::vector<Patch>& out) {
    const std::span<const FaceId> members = patches[faces[i]];
    if (!members.empty())
      out.push_back({labels[faces[i]], trace_border(origins, members, is_border, Pieces::to_each_junction)});
  });
}

}  // namespace planeflow::geometry::map
