#include "nodes/geometry/plot/passes.hpp"

#include <set>
#include <utility>

namespace planeflow::geometry::plot {
namespace {

class Scheduler {
 public:
  Scheduler(std::span<const std::uint32_t> pens, const Precedence& later)
      : pen_of_(pens), later_(later), waiting_(pens.size()), pens_(std::ranges::max(pens) + 1) {
    for (std::uint32_t stroke = 0; stroke < later.size(); ++stroke) {
      for (const std::uint32_t next : later[stroke]) {
        ++waiting_[next];
        if (pens[next] != pens[stroke]) ++pens_[pens[next]].waits_for_others;
      }
    }
    for (std::uint32_t stroke = 0; stroke < pens.size(); ++stroke) {
      if (waiting_[stroke] == 0) pens_[pens[stroke]].ready.push_back(stroke);
    }
    for (std::uint32_t pen = 0; pen < pens_.size(); ++pen) enlist(pen);
  }

  /// Empty at the end.
  std::vector<std::uint32_t> next_pass() {
    if (choices_.empty()) return {};
    const std::uint32_t pen = choices_.extract(choices_.begin()).value().second;
    std::vector<std::uint32_t>& strokes = pens_[pen].ready;
    for (std::size_t i = 0; i < strokes.size() && !later_.empty(); ++i) {
      for (const std::uint32_t next : later_[strokes[i]]) release(next, pen);
    }
    std::ranges::sort(strokes);
    return std::exchange(strokes, {});
  }

 private:
  struct Pen {
    std::vector<std::uint32_t> ready;
    std::size_t waits_for_others = 0;
  };

  void release(std::uint32_t stroke, std::uint32_t by_pen) {
    const std::uint32_t pen = pen_of_[stroke];
    if (--waiting_[stroke] == 0) pens_[pen].ready.push_back(stroke);
    if (pen == by_pen) return;
    choices_.erase({true, pen});
    --pens_[pen].waits_for_others;
    enlist(pen);
  }

  void enlist(std::uint32_t pen) {
    if (!pens_[pen].ready.empty()) choices_.emplace(pens_[pen].waits_for_others > 0, pen);
  }

  std::span<const std::uint32_t> pen_of_;
  const Precedence& later_;
  std::vector<std::uint32_t> waiting_;  // each stroke, for so many others
  std::vector<Pen> pens_;
  std::set<std::pair<bool, std::uint32_t>> choices_;  // the pens with strokes ready; first those that can finish
};

Precedence among(std::span<const std::uint32_t> strokes, const Precedence& later) {
  Precedence local;
  for (std::size_t i = 0; i < strokes.size() && !later.empty(); ++i) {
    for (const std::uint32_t next : later[strokes[i]]) {
      const auto found = std::ranges::lower_bound(strokes, next);
      if (found == strokes.end() || *found != next) continue;
      local.resize(strokes.size());
      local[i].push_back(static_cast<std::uint32_t>(found - strokes.begin()));
    }
  }
  return local;
}

}  // namespace

std::vector<Pass> passes_of(std::span<const std::uint32_t> pens, const Precedence& later) {
  std::vector<Pass> passes;
  if (pens.empty()) return passes;
  Scheduler scheduler(pens, later);
  for (auto strokes = scheduler.next_pass(); !strokes.empty(); strokes = scheduler.next_pass()) {
    Precedence local = among(strokes, later);
    passes.push_back({std::move(strokes), std::move(local)});
  }
  return passes;
}

}  // namespace planeflow::geometry::plot
