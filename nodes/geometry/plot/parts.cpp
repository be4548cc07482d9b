#include "nodes/geometry/plot/parts.hpp"

#include "nodes/geometry/core/union_find.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/edit/gaps.hpp"
#include "nodes/geometry/edit/select.hpp"
#include "nodes/geometry/map/budget.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/insert/insert.hpp"
#include "nodes/geometry/map/read/outlines.hpp"
#include "nodes/geometry/map/read/trace.hpp"
#include "nodes/geometry/plot/point_tree.hpp"

namespace planeflow::geometry::plot {
namespace {

using map::EdgeId;
using map::FaceId;
using map::HalfEdgeId;
using map::Subdivision;
using map::Topology;

/// Which faces are material. A block is a group of faces that all the rest reaches only through one face, its root: the
/// inside of an outline, even if that touches another at a point. If a block's faces can alternate they do. Otherwise
/// they are all the opposite of its root.
class Colouring {
 public:
  explicit Colouring(const Topology& topology)
      : numbers_(topology.faces.size(), unseen), blocks_(topology.faces.size()) {
    // Breadth first, so that neighbours of one depth are what keeps a block from alternating.
    reach(map::unbounded_face, 0, 0);
    std::vector<std::uint32_t> level_with_a_neighbour;
    for (std::uint32_t i = 0; i < tree_.size(); ++i) {
      topology.for_each_side(tree_[i].face, [&](HalfEdgeId half) {
        const FaceId face = topology.face(twin(half));
        const std::uint32_t j = numbers_[face.index];
        if (j == unseen) return reach(face, i, tree_[i].depth + 1);
        if (j <= i) return;
        close_cycle(i, j);
        if (tree_[i].depth == tree_[j].depth) level_with_a_neighbour.push_back(j);
      });
    }
    std::vector<bool> is_divided(tree_.size());
    for (const std::uint32_t i : level_with_a_neighbour) is_divided[blocks_.find(i)] = true;
    for (std::uint32_t i = 1; i < tree_.size(); ++i)
      tree_[i].is_material = !tree_[is_divided[blocks_.find(i)] ? root_of(i) : tree_[i].parent].is_material;
  }

  bool is_material(FaceId face) const { return tree_[numbers_[face.index]].is_material; }

 private:
  static constexpr std::uint32_t unseen = UINT32_MAX;

  struct Visit {
    FaceId face;
    std::uint32_t parent, depth;
    bool is_material = false;
  };

  void reach(FaceId face, std::uint32_t parent, std::uint32_t depth) {
    numbers_[face.index] = static_cast<std::uint32_t>(tree_.size());
    tree_.push_back({face, parent, depth});
  }

  std::uint32_t root_of(std::uint32_t i) { return tree_[blocks_.find(i)].parent; }

  /// Two neighbours, and their ways up the tree to where those meet, are in one block.
  void close_cycle(std::uint32_t a, std::uint32_t b) {
    passed_.clear();
    while (a != b) {
      std::uint32_t& later = a > b ? a : b;
      passed_.push_back(later);
      later = root_of(later);
    }
    for (const std::uint32_t i : passed_) blocks_.unite(i, passed_.front());
  }

  std::vector<std::uint32_t> numbers_;  // of each face, in tree_
  std::vector<Visit> tree_;
  UnionFind blocks_;
  std::vector<std::uint32_t> passed_;
};

std::vector<Path> loose_lines(const Subdivision& map, double longest_overshoot) {
  const auto is_loose = [&](EdgeId edge) {
    return map.topology.is_dangling(edge) && map.source(edge).ink != map::Ink::hidden;
  };
  std::vector<Path> loose;
  for (Shape& shape : trace_edges(map, is_loose).curves) {
    for (Path& path : shape.paths) {
      if (length(path) > longest_overshoot) loose.push_back(std::move(path));
    }
  }
  return loose;
}

std::optional<std::pair<Point, Point>> narrowest_gap(const Subdivision& map, double longest_overshoot) {
  std::vector<HalfEdgeId> halves = edit::free_ends(map);
  std::erase_if(halves, [&](HalfEdgeId half) { return edit::overshoots(map, half, longest_overshoot); });
  std::vector<Point> ends;
  ends.reserve(halves.size());
  for (const HalfEdgeId half : halves) ends.push_back(true_origin(map, half));
  const PointTree tree(ends);
  std::optional<std::pair<Point, Point>> narrowest;
  double width = infinity;
  for (std::uint32_t i = 0; i < ends.size(); ++i) {
    const auto found =
        tree.nearest(ends[i], width, [&](std::uint32_t j) { return edge_of(halves[j]) != edge_of(halves[i]); });
    if (!found || distance(ends[i], ends[*found]) >= width) continue;
    narrowest = {ends[i], ends[*found]};
    width = distance(ends[i], ends[*found]);
  }
  return narrowest;
}

/// That of the first line that was drawn on its outer outline.
std::shared_ptr<const Style> style_of(const Subdivision& map, FaceId face) {
  map::SourceId first;
  map.topology.walk(map.topology.contours[map.topology.faces[face].outer].start,
                    [&](HalfEdgeId half) { first = std::min(first, map.shape(edge_of(half)).track.source); });
  return map.source_shape(first).style;
}

}  // namespace

Parts parts_of(Curves lines, double gap, double tolerance) {
  Subdivision map{.tolerance = tolerance};
  insert(map, std::make_shared<const map::Sources>(std::move(lines)));
  if (map.sheets.empty()) return {};
  if (gap > 0) edit::bridge_gaps(map, gap);
  const double longest_overshoot = gap + map::budget::surely_apart * map.tolerance;
  Parts parts{.loose = loose_lines(map, longest_overshoot)};
  if (!parts.loose.empty()) parts.narrowest_gap = narrowest_gap(map, longest_overshoot);
  map.erase(edit::dangling_edges(map));

  const Colouring colouring(map.topology);
  std::vector<FaceId> faces = faces_in_order(map);
  std::erase_if(faces, [&](FaceId face) { return !colouring.is_material(face); });
  std::vector<std::vector<Path>> outlines = trace_faces(map, faces);
  for (std::size_t i = 0; i < faces.size(); ++i) {
    if (!outlines[i].empty())
      parts.shapes.push_back({std::move(outlines[i]), FillRule::nonzero, style_of(map, faces[i])});
  }
  return parts;
}

}  // namespace planeflow::geometry::plot
