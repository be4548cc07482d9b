#include "nodes/geometry/curve/interior.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/approximate.hpp"

namespace planeflow::geometry {
namespace {

constexpr std::size_t block_length = 16;

}  // namespace

Interior::Interior(const Curves& curves, double tolerance) {
  std::vector<const Path*> paths;
  for (std::uint32_t shape = 0; shape < curves.size(); ++shape) {
    for (const Path& path : curves[shape].paths) {
      if (path.pieces.empty()) continue;
      paths.push_back(&path);
      rings_.push_back({.shape = shape, .rule = curves[shape].rule});
    }
  }
  std::vector<Box> bounds(rings_.size());
  parallel_for(rings_.size(), 8, [&](std::size_t k) {
    std::vector<Point>& corners = rings_[k].corners = flatten(*paths[k], flattening * tolerance);
    corners.push_back(corners.front());
    std::vector<Box> boxes((corners.size() - 2) / block_length + 1);
    for (std::size_t i = 0; i + 1 < corners.size(); ++i)
      boxes[i / block_length].add(Box::around(corners[i], corners[i + 1]));
    for (const Box& box : boxes) bounds[k].add(box);
    if (boxes.size() > 2) rings_[k].blocks = BoxTree(boxes);
  });
  tree_ = BoxTree(bounds);
}

int Interior::Ring::winding(Point p) const {
  int turns = 0;
  const auto count = [&](std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < std::min(end, corners.size() - 1); ++i) {
      const Point a = corners[i], b = corners[i + 1];
      if ((a.y <= p.y) == (b.y <= p.y)) continue;
      const int rise = b.y > a.y ? 1 : -1;
      if (rise * cross(b - a, p - a) > 0) turns += rise;
    }
  };
  if (blocks.order().empty()) {
    count(0, corners.size());
  } else {
    blocks.search({p, {infinity, p.y}},
                  [&](std::size_t block) { count(block * block_length, (block + 1) * block_length); });
  }
  return turns;
}

template <class Visit>
void Interior::for_each_covering(Point p, const Visit& visit) const {
  thread_local std::vector<std::uint32_t> around;
  around.clear();
  tree_.search({p, p}, [&](std::uint32_t ring) { around.push_back(ring); });
  std::sort(around.begin(), around.end(), std::greater<>());
  int turns = 0;
  for (std::size_t i = 0; i < around.size(); ++i) {
    const Ring& ring = rings_[around[i]];
    turns += ring.winding(p);
    if (i + 1 < around.size() && rings_[around[i + 1]].shape == ring.shape) continue;
    if ((ring.rule == FillRule::nonzero ? turns != 0 : turns % 2 != 0) && !visit(ring.shape)) return;
    turns = 0;
  }
}

std::optional<std::uint32_t> Interior::topmost(Point p) const {
  std::optional<std::uint32_t> top;
  for_each_covering(p, [&](std::uint32_t shape) {
    top = shape;
    return false;
  });
  return top;
}

std::vector<std::uint32_t> Interior::covering(Point p) const {
  std::vector<std::uint32_t> shapes;
  for_each_covering(p, [&](std::uint32_t shape) {
    shapes.push_back(shape);
    return true;
  });
  return shapes;
}

}  // namespace planeflow::geometry
