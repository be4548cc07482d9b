#include "nodes/geometry/plot/neighbors.hpp"

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::plot {

std::vector<Neighbors> neighbors_of(std::span<const Point> ends, const PointTree& tree, bool may_reverse) {
  std::vector<Neighbors> all(ends.size());
  parallel_for(ends.size(), 1024, [&](std::size_t slot) {
    const End end = tree.item_at(slot);
    Neighbors nearest;
    std::array<double, std::tuple_size_v<Neighbors>> squares;
    nearest.fill(no_end);
    squares.fill(infinity);
    tree.search(ends[end], squares.back(), [&](End near, double squared) {
      if (stroke_of(near) == stroke_of(end) || (!may_reverse && is_start(near) == is_start(end))) return;
      std::size_t at = squares.size() - 1;
      for (; at > 0 && squares[at - 1] > squared; --at) {
        squares[at] = squares[at - 1];
        nearest[at] = nearest[at - 1];
      }
      squares[at] = squared;
      nearest[at] = near;
    });
    all[end] = nearest;
  });
  return all;
}

}  // namespace planeflow::geometry::plot
