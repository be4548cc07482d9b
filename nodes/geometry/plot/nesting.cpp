#include "nodes/geometry/plot/nesting.hpp"

#include <numeric>
#include <tuple>
#include <utility>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/measure.hpp"

namespace planeflow::geometry::plot {
namespace {

/// Of a path's size: the widest opening in what still counts as a loop.
constexpr double widest_opening = 0.5;

/// Some may lie on the loop, where either answer can come. One that is inside is enough.
constexpr int inside_samples = 7;

bool is_loop(const Path& path, const Box& box) {
  return distance(start(path.pieces.front()), end(path.pieces.back())) < widest_opening * box.size();
}

bool reaches_into(const Path& path, const Interior& loop) {
  for (int i = 0; i < inside_samples; ++i) {
    const double place = (i + 0.5) / inside_samples * static_cast<double>(path.pieces.size());
    if (loop.contains(point_at(path.pieces[static_cast<std::size_t>(place)], place - std::floor(place)))) return true;
  }
  return false;
}

class Nesting {
 public:
  Nesting(std::span<const Path> paths, double tolerance)
      : paths_(paths),
        tolerance_(tolerance),
        boxes_(paths.size()),
        ranks_(paths.size()),
        interiors_(paths.size()),
        around_(paths.size()),
        settled_for_(paths.size(), UINT32_MAX) {
    std::vector<Box> loops(paths.size());
    parallel_for(paths.size(), 256, [&](std::size_t i) {
      const Box& box = boxes_[i] = bounds(paths[i]);
      if (is_loop(paths[i], box)) loops[i] = box.grown(tolerance);
      ranks_[i] = {std::round((box.width() + box.height()) / tolerance),
                   loops[i].empty() ? 0 : std::abs(signed_area(paths[i])), i};
    });
    loops_ = BoxTree(loops);
  }

  Precedence find() && {
    std::vector<std::uint32_t> largest_first(paths_.size());
    std::iota(largest_first.begin(), largest_first.end(), 0U);
    std::ranges::sort(largest_first, std::greater<>(), [&](std::uint32_t i) { return ranks_[i]; });
    for (const std::uint32_t path : largest_first) find_around(path);
    return std::move(around_);
  }

 private:
  /// A loop ranks above all that is inside it: by its box, and if that is the same, by its area.
  using Rank = std::tuple<double, double, std::size_t>;

  void find_around(std::uint32_t path) {
    const Box& box = boxes_[path];
    candidates_.clear();
    loops_.search({box.min, box.min}, [&](std::uint32_t loop) {
      if (boxes_[loop].grown(tolerance_).contains(box) && ranks_[loop] > ranks_[path]) candidates_.push_back(loop);
    });
    while (!candidates_.empty()) {
      const std::uint32_t loop = std::ranges::min(candidates_, {}, [&](std::uint32_t i) { return ranks_[i]; });
      if (!interiors_[loop]) interiors_[loop] = std::make_unique<Interior>(as_curves(paths_[loop]), tolerance_);
      settled_for_[loop] = path;
      if (reaches_into(paths_[path], *interiors_[loop])) {
        around_[path].push_back(loop);
        settle_those_around(loop, path);
      }
      std::erase_if(candidates_, [&](std::uint32_t other) { return settled_for_[other] == path; });
    }
  }

  void settle_those_around(std::uint32_t loop, std::uint32_t path) {
    for (std::vector<std::uint32_t> open{loop}; !open.empty();) {
      const std::uint32_t inner = open.back();
      open.pop_back();
      for (const std::uint32_t outer : around_[inner]) {
        if (std::exchange(settled_for_[outer], path) != path) open.push_back(outer);
      }
    }
  }

  std::span<const Path> paths_;
  double tolerance_;
  std::vector<Box> boxes_;
  std::vector<Rank> ranks_;
  BoxTree loops_;
  std::vector<std::unique_ptr<Interior>> interiors_;  // made when first asked for
  Precedence around_;
  std::vector<std::uint32_t> settled_for_;  // of a loop: the last path for which it needs no more asking
  std::vector<std::uint32_t> candidates_;
};

}  // namespace

Precedence loops_around(std::span<const Path> paths, double tolerance) { return Nesting(paths, tolerance).find(); }

}  // namespace planeflow::geometry::plot
