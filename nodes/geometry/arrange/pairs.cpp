#include "nodes/geometry/arrange/pairs.hpp"

#include <atomic>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sieve.hpp"
#include "nodes/geometry/core/slant_tree.hpp"

namespace planeflow::geometry::arrange {
namespace {

class PairSearch {
 public:
  PairSearch(std::span<const Stroke> strokes, const Fans& fans, double margin)
      : strokes_(strokes), fans_(fans), margin_(margin), boxes_(strokes.size()) {
    for (std::uint32_t i = 0; i < strokes.size(); ++i) {
      if (strokes[i].original) continue;
      if (strokes[i].line() != nullptr) {
        lines_.push_back(i);
      } else {
        boxes_[i] = strokes[i].box.grown(margin);
      }
    }
    std::ranges::stable_sort(lines_, {}, [&](std::uint32_t i) { return fans.of(i); });
    slanted_ = SlantTree(boxes_, [&](std::uint32_t i) { return capsule(i); });
    if (!fans.empty()) common_fans_ = tree().common_marks([&](std::uint32_t i) { return fans.of(i); });
    rings_ = Rings::of_branches(tree(), [&](std::uint32_t i) { return strokes[i].carrier.circle(); });
  }

  std::vector<Pair> run() const {
    double line_pairs = 0;
    for (std::size_t n = 0; n < lines_.size(); ++n) line_pairs += static_cast<double>(lines_to_cross(n).size());
    check_count(line_pairs, "crossings", "arrange fewer lines");
    std::atomic<std::size_t> total = 0;
    const std::size_t bounded = tree().order().size();
    return parallel_collect<Pair>(bounded + lines_.size(), 64, [&](std::size_t k, std::vector<Pair>& out) {
      const std::size_t before = out.size();
      k < bounded ? pair_bounded(k, out) : pair_unbounded(k - bounded, out);
      check_count(static_cast<double>(total += out.size() - before), "pairs of curves that may cross",
                  "arrange fewer curves");
    });
  }

 private:
  const BoxTree& tree() const { return slanted_.boxes(); }

  Capsule capsule(std::uint32_t i) const {
    const Stroke& stroke = strokes_[i];
    return stroke.carrier.is_line() ? Capsule{stroke.from, stroke.to, margin_}
                                    : Capsule{stroke.carrier.p, stroke.carrier.p, stroke.carrier.radius + margin_};
  }

  bool passes(const Stroke& straight, const Box& box) const {
    return Line{straight.from, straight.to}.range_in(box.grown(margin_)).has_value();
  }

  bool may_meet(std::uint32_t i, std::uint32_t j) const {
    const Carrier &s = strokes_[i].carrier, &t = strokes_[j].carrier;
    if (!s.is_line() && !t.is_line()) {
      const double square = dot(s.p - t.p, s.p - t.p);
      const double least = std::abs(s.radius - t.radius) - margin_, greatest = s.radius + t.radius + margin_;
      return std::max(least * std::abs(least) - square, square - greatest * greatest) <= 0;
    }
    return !fans_.share(i, j) && capsule(i).may_meet(capsule(j)) &&
           (!s.is_line() || passes(strokes_[i], strokes_[j].box)) &&
           (!t.is_line() || passes(strokes_[j], strokes_[i].box));
  }

  bool is_all_in_fan_of(std::uint32_t i, std::uint32_t branch) const {
    return fans_.of(i) != Fan::none && common_fans_[branch] == fans_.of(i);
  }

  /// With those after it in the tree.
  void pair_bounded(std::size_t position, std::vector<Pair>& out) const {
    const std::uint32_t i = tree().order()[position];
    const Carrier& own = strokes_[i].carrier;
    Sieve sieve([&](std::uint32_t j) { return may_meet(i, j); }, [&](std::uint32_t j) { out.push_back({i, j}); });
    slanted_.search_from(
        position + 1, boxes_[i], capsule(i), [&](std::uint32_t j) { sieve.offer(j); },
        [&](std::uint32_t branch) {
          return own.is_line() ? !is_all_in_fan_of(i, branch)
                               : rings_[branch].clearance({own.p, own.radius}) <= margin_;
        });
    sieve.flush();
  }

  /// The lines before the nth, but for those of its own fan.
  std::span<const std::uint32_t> lines_to_cross(std::size_t n) const {
    const Fan fan = fans_.of(lines_[n]);
    if (fan == Fan::none) return std::span(lines_).first(n);
    return {lines_.begin(), std::ranges::lower_bound(lines_, fan, {}, [&](std::uint32_t i) { return fans_.of(i); })};
  }

  void pair_unbounded(std::size_t n, std::vector<Pair>& out) const {
    const std::uint32_t i = lines_[n];
    for (const std::uint32_t earlier : lines_to_cross(n)) out.push_back({earlier, i});
    tree().search_best([&](const Box& box) { return passes(strokes_[i], box) ? 0 : infinity; }, 0.0,
                       [&](std::uint32_t j) {
                         if (!fans_.share(i, j)) out.push_back({i, j});
                       },
                       [&](std::uint32_t branch) { return is_all_in_fan_of(i, branch) ? infinity : 0; });
  }

  std::span<const Stroke> strokes_;
  const Fans& fans_;
  double margin_;
  std::vector<Box> boxes_;
  std::vector<std::uint32_t> lines_;  // the unbounded strokes, by fan
  SlantTree slanted_;
  std::vector<Fan> common_fans_;  // by branch
  std::vector<Rings> rings_;      // likewise
};

}  // namespace

std::vector<Pair> nearby_pairs(std::span<const Stroke> strokes, const Fans& fans, double margin) {
  std::vector<Pair> pairs = PairSearch(strokes, fans, margin).run();
  std::ranges::copy(fans.close_pairs(), std::back_inserter(pairs));
  for (std::uint32_t i = 0; i < strokes.size(); ++i) {
    if (strokes[i].original) pairs.push_back({*strokes[i].original, i});
  }
  return pairs;
}

}  // namespace planeflow::geometry::arrange
