#include "nodes/geometry/core/slant_tree.hpp"

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry {
namespace {

/// A branch is crowded if the boxes of its items cover its own this many times over.
constexpr double crowding = 3;

/// A slab that is wider than this share of its branch's box is not worth testing.
constexpr double widest_slab = 0.5;

double area(const Box& box) { return box.width() * box.height(); }

}  // namespace

SlantTree::SlantTree(std::span<const Box> boxes, const std::function<Capsule(std::uint32_t)>& capsule) : tree_(boxes) {
  const std::span<const std::uint32_t> order = tree_.order();
  std::vector<double> area_before(order.size() + 1);
  for (std::size_t i = 0; i < order.size(); ++i) area_before[i + 1] = area_before[i] + area(boxes[order[i]]);

  std::vector<std::uint32_t> crowded;
  for (std::uint32_t number = 0; number < tree_.branch_count(); ++number) {
    const auto [box, first, end] = tree_.branch(number);
    leaf_size_ += box.size() / static_cast<double>(tree_.branch_count());
    if (area_before[end] - area_before[first] > crowding * area(box)) crowded.push_back(number);
  }
  if (crowded.empty()) return;

  std::vector<Capsule> capsules(order.size());
  std::vector<std::uint8_t> is_needed(order.size());
  for (const std::uint32_t number : crowded) {
    const BoxTree::Branch branch = tree_.branch(number);
    std::fill(is_needed.begin() + branch.first, is_needed.begin() + branch.end, 1);
  }
  parallel_for(order.size(), 1024, [&](std::size_t i) {
    if (is_needed[i] != 0) capsules[i] = capsule(order[i]);
  });
  slabs_.resize(tree_.branch_count());
  parallel_for(crowded.size(), 64, [&](std::size_t k) {
    const auto [box, first, end] = tree_.branch(crowded[k]);
    const auto own = std::span(capsules).subspan(first, end - first);
    const auto is_shorter = [](const Capsule& s, const Capsule& t) {
      return dot(s.b - s.a, s.b - s.a) < dot(t.b - t.a, t.b - t.a);
    };
    Slab slab = Slab::along(*std::max_element(own.begin(), own.end(), is_shorter));
    for (const Capsule& item : own) slab.add(item);
    if (slab.high - slab.low < widest_slab * slab.width_of(box)) slabs_[crowded[k]] = slab;
  });
}

}  // namespace planeflow::geometry
