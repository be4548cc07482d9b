#include "nodes/geometry/snap/paper_merging.hpp"

#include <utility>

#include "nodes/geometry/core/groups.hpp"
#include "nodes/geometry/core/id.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/snap/hull.hpp"
#include "nodes/geometry/snap/hull_search.hpp"

namespace planeflow::geometry::snap {
namespace {

/// What some control points ask of a chain before they may be its inner vertices.
struct Demand {
  Time from = end_time, to = 0;  // the chain must hold this range, that of their neighbourhood curves,
  Time least_length = 0;         // and be this long

  static constexpr Demand impossible() { return {0, 0, end_time + 1}; }
  bool met_by(Time begin, Time end) const { return begin <= from && to <= end && end - begin >= least_length; }
  void add(const Demand& other) {
    *this = {std::min(from, other.from), std::max(to, other.to), std::max(least_length, other.least_length)};
  }
};

/// The fragments whose hulls come within a pixel of each control point's pixel, and a few more.
class Surroundings {
 public:
  explicit Surroundings(std::span<const Fragment> fragments)
      : pixels_(control_pixels(fragments)), near_(group(fragments)) {}

  std::span<const std::uint32_t> of(Pixel pixel) const {
    return near_[PixelId(static_cast<std::uint32_t>(std::ranges::lower_bound(pixels_, pixel) - pixels_.begin()))];
  }

 private:
  using PixelId = Id<struct PixelTag>;

  static std::vector<Pixel> control_pixels(std::span<const Fragment> fragments) {
    return sorted_set(parallel_collect<Pixel>(fragments.size(), 2048, [&](std::size_t i, std::vector<Pixel>& out) {
      for (std::size_t k = 0; k + 1 < fragments[i].points.size(); ++k) {
        if (const Pixel pixel = fragments[i].pixel(k); out.empty() || out.back() != pixel) out.push_back(pixel);
      }
    }));
  }

  Groups<PixelId, std::uint32_t> group(std::span<const Fragment> fragments) const {
    using Found = std::pair<PixelId, std::uint32_t>;
    const Pixels grid = fragments.front().urcurve->pixels;
    const PixelTree tree(pixels_, grid);
    const std::vector<Found> found = parallel_collect<Found>(fragments.size(), 512, [&](std::size_t i, auto& out) {
      const Strip strip(fragments[i].points, 2 * fragments[i].slack);
      const std::int64_t margin = grid.side() + fragments[i].slack;
      tree.search(fragments[i], margin, [&](std::uint32_t k) {
        if (!strip.misses(grid.center(pixels_[k]), grid.side() / 2 + margin))
          out.emplace_back(PixelId(k), static_cast<std::uint32_t>(i));
      });
    });
    return {pixels_.size(), [&](const auto& add) {
              for (const auto& [pixel, fragment] : found) add(pixel, fragment);
            }};
  }

  std::vector<Pixel> pixels_;  // in order
  Groups<PixelId, std::uint32_t> near_;
};

class Merger {
 public:
  explicit Merger(const FatGraph& graph)
      : fragments_(graph.fragments),
        surroundings_(fragments_),
        joints_(fragments_.size()),
        insides_(fragments_.size()) {
    parallel_for(fragments_.size(), 256, [&](std::size_t i) {
      const Fragment& fragment = fragments_[i];
      // M1. Ends, and every vertex that two branches share, are in hot pixels.
      const bool hot = std::binary_search(graph.hot.begin(), graph.hot.end(), fragment.first_pixel());
      joints_[i] = hot ? Demand::impossible() : demand(i, 0);
      for (std::size_t k = 1; k + 1 < fragment.points.size(); ++k) insides_[i].add(demand(i, k));
    });
  }

  std::vector<Fragment> chains() const {
    std::vector<Fragment> result;
    std::vector<std::pair<std::size_t, std::size_t>> pending;
    for (std::size_t end = fragments_.size(), begin = end; begin-- > 0;) {
      if (!joints_[begin].met_by(0, end_time)) pending.emplace_back(begin, std::exchange(end, begin));
    }
    while (!pending.empty()) {
      const auto [begin, end] = pending.back();
      pending.pop_back();
      if (const std::size_t cut = first_break(begin, end); cut < end) {
        pending.insert(pending.end(), {{cut, end}, {begin, cut}});
      } else {
        result.emplace_back(*fragments_[begin].urcurve, fragments_[begin].from, fragments_[end - 1].to);
      }
    }
    return result;
  }

 private:
  /// The first fragment before which a chain must be broken, or its end if it is admissible.
  std::size_t first_break(std::size_t begin, std::size_t end) const {
    const Time from = fragments_[begin].from, to = fragments_[end - 1].to;
    for (std::size_t i = begin + 1; i < end; ++i) {
      if (!insides_[i - 1].met_by(from, to) || !joints_[i].met_by(from, to) || !insides_[i].met_by(from, to)) return i;
    }
    return end;
  }

  /// Whether a segment between two of a fragment's control points, other than the one to skip, may meet a square.
  static bool reaches(const Fragment& fragment, std::size_t skipped, const Extent& square) {
    for (std::size_t i = 1; i < fragment.points.size(); ++i) {
      for (std::size_t j = 0; j < i && i != skipped; ++j) {
        if (j != skipped && may_meet(fragment.points[i], fragment.points[j], fragment.slack, square)) return true;
      }
    }
    return false;
  }

  /// M2 and M3 for control point k of fragment i.
  Demand demand(std::size_t i, std::size_t k) const {
    const Fragment& own = fragments_[i];
    const Pixels pixels = own.urcurve->pixels;
    const Extent neighbourhood = pixels.extent(own.pixel(k)).grown(pixels.side());
    Demand result{own.from, k == 0 ? own.from : own.to};
    for (const std::size_t j : surroundings_.of(own.pixel(k))) {
      const Fragment& other = fragments_[j];
      const std::size_t last = other.points.size() - 1, none = last + 1;
      const std::size_t itself = j == i ? k : j + 1 == i && k == 0 ? last : none;
      const std::size_t far_end = last - itself;
      // A segment has no edge without the vertex, but its other end may be near.
      const bool near = reaches(other, itself, neighbourhood) ||
                        (last == 1 && itself != none &&
                         may_meet(other.points[far_end], other.points[far_end], other.slack, neighbourhood));
      if (!near) continue;
      if (other.urcurve != own.urcurve) return Demand::impossible();
      result.add({other.from, other.to});
    }
    if (result.from == result.to) return result;

    const Fragment curve(*own.urcurve, result.from, result.to);
    const std::int64_t robust = robustness(curve.points) - curve.slack;
    if (robust <= 0) return Demand::impossible();
    const Wide length = Wide{result.to - result.from} * pixels.side() / robust + 1;
    result.least_length = static_cast<Time>(std::min<Wide>(length, end_time + 1));
    return result;
  }

  std::span<const Fragment> fragments_;
  Surroundings surroundings_;
  std::vector<Demand> joints_;   // of each fragment's first control point
  std::vector<Demand> insides_;  // of those between its ends
};

}  // namespace

std::vector<Fragment> merge_admissible_chains(const FatGraph& graph) {
  return graph.fragments.empty() ? std::vector<Fragment>() : Merger(graph).chains();
}

}  // namespace planeflow::geometry::snap
