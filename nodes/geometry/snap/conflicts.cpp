#include "nodes/geometry/snap/conflicts.hpp"

#include <numeric>
#include <optional>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/snap/hull.hpp"
#include "nodes/geometry/snap/hull_search.hpp"

namespace planeflow::geometry::snap {
namespace {

bool stays_monotone(const Fragment& fragment) {
  ControlPoints<Pixel> points;
  for (const Pixel p : rounded(fragment)) {
    if (points.empty() || points.back() != p) points.push_back(p);
  }
  return points.size() < 2 || monotone(Fragment(centers(points, fragment.urcurve->pixels)));
}

/// Whether a segment between two control points, neither of them in the pixel, may meet it.
bool passes_through(const Fragment& fragment, Pixel pixel) {
  const Extent square = fragment.urcurve->pixels.extent(pixel);
  if (!fragment.extent.meets(square)) return false;
  for (std::size_t i = 1; i < fragment.points.size(); ++i) {
    if (fragment.pixel(i) == pixel) continue;
    for (std::size_t j = 0; j < i; ++j) {
      if (fragment.pixel(j) != pixel && may_meet(fragment.points[i], fragment.points[j], fragment.slack, square)) {
        return true;
      }
    }
  }
  return false;
}

/// A control point in a pixel.
struct Claim {
  Pixel pixel;
  bool is_fixed;  // halving does not take an end away
  std::uint32_t owner;

  friend auto operator<=>(const Claim&, const Claim&) = default;
};

/// Some fragments, indexed by their hulls and by the pixels of their control points.
struct Batch {
  std::vector<std::uint32_t> members, passers;  // the latter can be halved
  std::vector<Claim> claims;                    // in order
  std::vector<std::size_t> starts;              // of each pixel's claims
  std::vector<Pixel> pixels;
  PixelTree pixel_tree;
  std::optional<SlantTree> hull_tree;  // of the passers

  Batch(std::span<const Fragment> fragments, std::vector<std::uint32_t> chosen) : members(std::move(chosen)) {
    std::ranges::copy_if(members, std::back_inserter(passers),
                         [&](std::uint32_t i) { return fragments[i].divisible(); });
    claims = sorted_set(parallel_collect<Claim>(members.size(), 2048, [&](std::size_t k, std::vector<Claim>& out) {
      const ControlPoints<Pixel> own = rounded(fragments[members[k]]);
      const bool is_whole = !fragments[members[k]].divisible();
      for (const Pixel pixel : own) {
        const Claim claim{pixel, is_whole || pixel == own.front() || pixel == own.back(), members[k]};
        if (out.empty() || out.back() != claim) out.push_back(claim);
      }
    }));
    for (std::size_t i = 0; i < claims.size(); ++i) {
      if (!pixels.empty() && pixels.back() == claims[i].pixel) continue;
      pixels.push_back(claims[i].pixel);
      starts.push_back(i);
    }
    starts.push_back(claims.size());
    pixel_tree = PixelTree(pixels, fragments.front().urcurve->pixels);
  }

  void index_hulls(std::span<const Fragment> fragments) {
    std::vector<Box> boxes(passers.size());
    std::ranges::transform(passers, boxes.begin(), [&](std::uint32_t i) { return fragments[i].extent.box(); });
    hull_tree.emplace(boxes,
                      [&](std::uint32_t k) { return capsule_of(fragments[passers[k]], fragments[passers[k]].slack); });
  }
};

/// Tests the fragments that a round has made against all. There may be hundreds of rounds that each make a few, so
/// the older ones are kept in batches, each over twice as large as the next.
class Conflicts {
 public:
  explicit Conflicts(const std::vector<Fragment>& fragments) : fragments_(fragments) {}

  /// The fragments that must be halved, in order, now that these are new or have changed.
  std::vector<std::uint32_t> find(std::vector<std::uint32_t> fresh) {
    batch_of_.resize(fragments_.size());
    for (const std::uint32_t i : fresh) batch_of_[i] = no_batch;
    merge_batches();
    if (!batches_.empty()) batches_.back().index_hulls(fragments_);
    add_batch(std::move(fresh));
    const Batch& newest = batches_.back();
    return sorted_set(parallel_collect<std::uint32_t>(newest.passers.size() + newest.pixels.size(), 512,
                                                      [&](std::size_t n, auto& out) {
                                                        if (n < newest.passers.size()) {
                                                          test_passer(newest.passers[n], out);
                                                        } else {
                                                          test_pixel(n - newest.passers.size(), out);
                                                        }
                                                      }));
  }

 private:
  static constexpr std::uint8_t no_batch = UINT8_MAX;

  void add_batch(std::vector<std::uint32_t> members) {
    for (const std::uint32_t i : members) batch_of_[i] = static_cast<std::uint8_t>(batches_.size());
    batches_.emplace_back(fragments_, std::move(members));
  }

  void merge_batches() {
    if (batches_.empty()) return;
    std::size_t first = batches_.size() - 1, count = batches_.back().members.size();
    while (first > 0 && batches_[first - 1].members.size() <= 2 * count) count += batches_[--first].members.size();
    if (first + 1 == batches_.size()) return;
    std::vector<std::uint32_t> members;
    for (std::size_t b = first; b < batches_.size(); ++b)
      std::ranges::copy_if(batches_[b].members, std::back_inserter(members),
                           [&](std::uint32_t i) { return batch_of_[i] == b; });
    batches_.erase(batches_.begin() + static_cast<std::ptrdiff_t>(first), batches_.end());
    add_batch(std::move(members));
  }

  void test_passer(std::uint32_t passer, std::vector<std::uint32_t>& out) const {
    const Fragment& fragment = fragments_[passer];
    if (!stays_monotone(fragment)) out.push_back(passer);
    for (std::size_t b = 0; b < batches_.size(); ++b)
      batches_[b].pixel_tree.search(fragment, fragment.slack, [&](std::uint32_t k) { test(passer, b, k, out); });
  }

  /// A pixel of the newest batch, against the passers of the others.
  void test_pixel(std::size_t k, std::vector<std::uint32_t>& out) const {
    const std::size_t newest = batches_.size() - 1;
    const Box box = fragments_.front().urcurve->pixels.extent(batches_[newest].pixels[k]).box();
    for (std::size_t b = 0; b < newest; ++b) {
      batches_[b].hull_tree->search_from(0, box, capsule_of(box), [&](std::uint32_t item) {
        if (const std::uint32_t passer = batches_[b].passers[item]; batch_of_[passer] == b)
          test(passer, newest, k, out);
      });
    }
  }

  /// Appends `passer` if another's control point in pixel k of batch b is in its way, and that other if halving may
  /// move the point.
  void test(std::uint32_t passer, std::size_t b, std::size_t k, std::vector<std::uint32_t>& out) const {
    const Batch& batch = batches_[b];
    if (!passes_through(fragments_[passer], batch.pixels[k])) return;
    for (const Claim& claim : std::span(batch.claims).subspan(batch.starts[k], batch.starts[k + 1] - batch.starts[k])) {
      if (claim.owner == passer || batch_of_[claim.owner] != b) continue;
      if (out.empty() || out.back() != passer) out.push_back(passer);
      if (claim.is_fixed) return;
      out.push_back(claim.owner);
    }
  }

  const std::vector<Fragment>& fragments_;
  std::vector<Batch> batches_;
  std::vector<std::uint8_t> batch_of_;  // by fragment; any other batch that lists it knew it before it was halved
};

}  // namespace

void remove_conflicts(std::vector<Fragment>& fragments) {
  std::vector<std::uint32_t> fresh(fragments.size());
  std::iota(fresh.begin(), fresh.end(), 0U);
  for (Conflicts conflicts(fragments); !fresh.empty();) {
    const std::vector<std::uint32_t> doomed = conflicts.find(std::move(fresh));
    check_count(static_cast<double>(fragments.size() + doomed.size()), "fragments", "use a coarser grid");

    fresh = doomed;
    for (const std::uint32_t i : doomed) {
      auto [head, tail] = fragments[i].halves();
      fragments[i] = std::move(head);
      fresh.push_back(static_cast<std::uint32_t>(fragments.size()));
      fragments.push_back(std::move(tail));
    }
  }
  std::sort(fragments.begin(), fragments.end(), [](const Fragment& a, const Fragment& b) {
    return std::pair(a.urcurve->index, a.from) < std::pair(b.urcurve->index, b.from);
  });
}

}  // namespace planeflow::geometry::snap
