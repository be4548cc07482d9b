#include "nodes/geometry/plot/point_tree.hpp"

#include <bit>
#include <utility>

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::plot {
namespace {

constexpr std::size_t largest_leaf = 16;
constexpr std::size_t least_parallel_branch = 8192;

}  // namespace

PointTree::PointTree(std::span<const Point> points)
    : slots_(points.size()), leaves_(points.size()), first_leaf_(std::bit_ceil(points.size() / largest_leaf + 1)) {
  entries_.reserve(points.size());
  for (std::uint32_t i = 0; i < points.size(); ++i) entries_.push_back({points[i], i, true});
  nodes_.resize(2 * first_leaf_);
  nodes_[root].end = static_cast<std::uint32_t>(points.size());
  build(root);
}

void PointTree::build(std::size_t node) {
  auto& [box, first, end, present] = nodes_[node];
  present = end - first;
  const std::span<Entry> own = std::span(entries_).subspan(first, present);
  for (const Entry& entry : own) box.add(entry.at);
  if (node >= first_leaf_) {
    for (std::uint32_t slot = first; slot < end; ++slot) {
      slots_[entries_[slot].item] = slot;
      leaves_[entries_[slot].item] = static_cast<std::uint32_t>(node);
    }
    return;
  }
  const auto axis = box.width() > box.height() ? &Point::x : &Point::y;
  const std::uint32_t half = present / 2;
  std::ranges::nth_element(own, own.begin() + half, {}, [axis](const Entry& entry) { return entry.at.*axis; });
  nodes_[2 * node] = {.first = first, .end = first + half};
  nodes_[2 * node + 1] = {.first = first + half, .end = end};
  if (present >= least_parallel_branch) return parallel_for(2, 1, [&](std::size_t side) { build(2 * node + side); });
  build(2 * node);
  build(2 * node + 1);
}

void PointTree::set_present(std::uint32_t item, bool present) {
  if (std::exchange(entries_[slots_[item]].present, present) == present) return;
  for (std::size_t node = leaves_[item]; node >= root; node /= 2) nodes_[node].present += present ? 1 : -1;
}

}  // namespace planeflow::geometry::plot
