#include "nodes/geometry/snap/segments.hpp"

#include <atomic>
#include <optional>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sieve.hpp"
#include "nodes/geometry/core/slant_tree.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/snap/exact.hpp"
#include "nodes/geometry/snap/hash.hpp"
#include "nodes/geometry/snap/hubs.hpp"
#include "nodes/geometry/snap/routing.hpp"

namespace planeflow::geometry::snap {
namespace {

struct Segment {
  Vec a, b;
};

bool opposite(Wide a, Wide b) { return (a < 0 && b > 0) || (a > 0 && b < 0); }

/// As crossing(), but without branches, and also true of some that touch.
bool may_cross(const Segment& s, const Segment& other) {
  const auto signs_differ = [](const Segment& line, const Segment& across) {
    const Vec way = line.b - line.a;
    return (cross(way, across.a - line.a) ^ cross(way, across.b - line.a)) < 0;
  };
  return (int{signs_differ(s, other)} & int{signs_differ(other, s)}) != 0;
}

/// The pixel in which two segments cross, if they do so away from their ends.
std::optional<Pixel> crossing(const Segment& s, const Segment& other, Pixels pixels) {
  const Vec u = s.b - s.a, v = other.b - other.a;
  const Wide before = cross(v, s.a - other.a), after = cross(v, s.b - other.a);
  if (!opposite(before, after) || !opposite(cross(u, other.a - s.a), cross(u, other.b - s.a))) return std::nullopt;
  const Wide share = before > 0 ? before : -before, whole = before > 0 ? before - after : after - before;
  const double t = static_cast<double>(share) / static_cast<double>(whole);
  const Vec p = s.a + Vec{static_cast<std::int64_t>(t * static_cast<double>(u.x)),
                          static_cast<std::int64_t>(t * static_cast<double>(u.y))};
  constexpr Vec error{1 << 10, 1 << 10};  // five roundings by 2^-53 of at most 2^60
  const Pixel pixel = pixels.at(p - error);
  return pixel == pixels.at(p + error) ? pixel : exact_pixel(s.a, s.b, share, whole, pixels);
}

/// Whether both ends of `s` are in contact with the line of `other`.
bool runs_along(const Segment& s, const Segment& other) {
  const Vec v = other.b - other.a;
  const Wide reach = Wide{taxicab(v)} * contact_distance;
  const auto is_near = [&](Vec p) { return -reach < cross(v, p - other.a) && cross(v, p - other.a) < reach; };
  return is_near(s.a) && is_near(s.b);
}

Segment segment_of(const Urcurve& urcurve) { return {urcurve.points.front(), urcurve.points.back()}; }

/// Hot pixels in which several of as many pairs as there are segments, drawn by lot, cross or end. That finds those in
/// which more pairs meet than the drawing has segments.
std::vector<Pixel> find_hubs(std::span<const Urcurve> urcurves) {
  constexpr std::ptrdiff_t least_votes = 3;
  const Pixels pixels = urcurves.front().pixels;
  std::vector<Pixel> votes;
  std::uint64_t lot = 0;
  for (const Urcurve& urcurve : urcurves) {
    const Urcurve& drawn = urcurves[draw_below(urcurves.size(), lot)];
    if (&drawn == &urcurve) continue;
    const Segment s = segment_of(urcurve), other = segment_of(drawn);
    if (const auto pixel = crossing(s, other, pixels)) votes.push_back(*pixel);
    for (const Pixel end : {pixels.at(s.a), pixels.at(s.b)}) {
      if (end == pixels.at(other.a) || end == pixels.at(other.b)) votes.push_back(end);
    }
  }
  std::ranges::sort(votes);
  std::vector<Pixel> hubs;
  for (auto first = votes.begin(), end = first; first != votes.end(); first = end) {
    end = std::upper_bound(first, votes.end(), *first);
    if (end - first >= least_votes) hubs.push_back(*first);
  }
  return hubs;
}

/// Whether each segment has the ends of an earlier one. It may miss some.
std::vector<bool> find_copies(std::span<const Urcurve> urcurves) {
  std::vector<Keyed> keys(urcurves.size());
  for (std::uint32_t i = 0; i < keys.size(); ++i) {
    const auto [a, b] = segment_of(urcurves[i]);
    keys[i] = {mixed(mixed(0, a.x), a.y) + mixed(mixed(0, b.x), b.y), i};
  }
  group_by_key(keys);
  std::vector<bool> is_copy(keys.size());
  for (std::size_t k = 1; k < keys.size(); ++k) {
    if (keys[k].key != keys[k - 1].key) continue;
    const Segment s = segment_of(urcurves[keys[k].item]), other = segment_of(urcurves[keys[k - 1].item]);
    is_copy[keys[k].item] = (s.a == other.a && s.b == other.b) || (s.a == other.b && s.b == other.a);
  }
  return is_copy;
}

/// What lies of a segment between its ends and the hubs.
struct Stretch {
  Segment whole;
  Capsule capsule;
};

/// Of one of each set of equal segments.
std::vector<Stretch> stretches_between(std::span<const Urcurve> urcurves, std::span<const Pixel> hubs) {
  const Pixels pixels = urcurves.front().pixels;
  const PixelIndex index(hubs, pixels);
  const std::vector<bool> is_copy = find_copies(urcurves);
  return parallel_collect<Stretch>(urcurves.size(), 1024, [&](std::size_t i, auto& out) {
    if (is_copy[i]) return;
    const auto add = [&](const Fragment& part) {
      // The radius covers the slack, and the rounding to doubles.
      out.push_back({segment_of(urcurves[i]), {part.points.front().point(), part.points.back().point(), 1 << 9}});
    };
    const Fragment whole(urcurves[i]);
    if (!index.any_in(whole.extent.box())) return add(whole);
    std::vector<std::uint32_t> near;
    index.gather(whole, near);
    std::vector<Fragment> parts{whole};
    for (const std::uint32_t hub : near) {
      for (const Fragment& part : std::exchange(parts, {})) {
        const auto rest = outside(part, pixels.extent(hubs[hub]).grown(-1));
        std::ranges::move(rest.value_or(std::vector{part}), std::back_inserter(parts));
      }
    }
    std::ranges::for_each(parts, add);
  });
}

/// The pixels of ends and crossings, once each, row by row.
SnappedSegments find_hot(std::span<const Urcurve> urcurves) {
  const Pixels pixels = urcurves.front().pixels;
  const std::vector<Pixel> hubs = find_hubs(urcurves);
  const std::vector<Stretch> stretches = stretches_between(urcurves, hubs);
  std::vector<Box> boxes;
  boxes.reserve(stretches.size());
  for (const auto& [whole, capsule] : stretches)
    boxes.push_back(Box::around(capsule.a, capsule.b).grown(capsule.radius));
  const SlantTree tree(boxes, [&](std::uint32_t i) { return stretches[i].capsule; });
  std::atomic<std::size_t> total = 0;
  std::atomic<bool> grazes = false;
  std::vector<Keyed> keys = parallel_collect<Keyed>(stretches.size(), 256, [&](std::size_t k, auto& out) {
    const std::size_t i = tree.boxes().order()[k], before = out.size();
    const Segment& own = stretches[i].whole;
    Sieve sieve([&](std::uint32_t j) { return may_cross(own, stretches[j].whole); },
                [&](std::uint32_t j) {
                  const Segment& other = stretches[j].whole;
                  const auto pixel = crossing(own, other, pixels);
                  if (!pixel) return;
                  out.push_back({pixel->key(), 0});
                  if (runs_along(own, other) || runs_along(other, own)) grazes = true;
                });
    tree.search_from(k + 1, boxes[i], stretches[i].capsule, [&](std::uint32_t j) { sieve.offer(j); });
    sieve.flush();
    check_count(static_cast<double>(total += out.size() - before), "crossings", "round fewer segments at once");
  });
  keys.reserve(keys.size() + hubs.size() + 2 * urcurves.size());
  for (const Pixel hub : hubs) keys.push_back({hub.key(), 0});
  for (const Urcurve& urcurve : urcurves) {
    for (const Vec end : urcurve.points) keys.push_back({pixels.at(end).key(), 0});
  }
  sort_by_key(keys);
  std::vector<Pixel> hot;
  hot.reserve(keys.size());
  for (const Keyed& entry : keys) {
    const Pixel pixel{static_cast<std::int32_t>(entry.key & UINT32_MAX), static_cast<std::int32_t>(entry.key >> 32)};
    if (hot.empty() || hot.back() != pixel) hot.push_back(pixel);
  }
  return {std::move(hot), {}, grazes};
}

/// Whether a segment meets a pixel that lies within the rows and columns of its ends.
bool passes(const Segment& s, Pixel pixel, Pixels pixels) {
  const Vec u = s.b - s.a;
  const Wide offset = cross(u, pixels.center(pixel) - s.a), reach = Wide{pixels.side() / 2} * taxicab(u);
  if (offset != reach && offset != -reach) return -reach < offset && offset < reach;
  // It runs through a corner or along a side. Decide as if it lay a little towards +x, and far less towards +y.
  return (u.y != 0 ? u.y : -u.x) < 0 ? offset > 0 : offset < 0;
}

/// Pixels in level bands that each hold equally many, sorted by x. A slanting segment searches a short range in each
/// band, which is twice as fast as a search in a tree, unless the bands are many.
class Bands {
 public:
  /// Reorders the pixels, which come row by row.
  explicit Bands(std::vector<Pixel>& pixels)
      : pixels_(pixels), size_(static_cast<std::size_t>(2 * std::sqrt(pixels.size())) + 1) {
    for (std::size_t first = 0; first < pixels.size(); first += size_) {
      rows_.push_back({pixels[first].y, pixels[std::min(first + size_, pixels.size()) - 1].y});
    }
    parallel_chunks(pixels.size(), size_, [&](std::size_t begin, std::size_t end) {
      std::vector<Keyed> keys(end - begin);
      for (std::size_t i = begin; i < end; ++i)
        keys[i - begin] = {std::uint64_t(pixels[i].x), std::uint32_t(pixels[i].y)};
      sort_by_key(keys);
      for (std::size_t i = begin; i < end; ++i)
        pixels[i] = {std::int32_t(keys[i - begin].key), std::int32_t(keys[i - begin].item)};
    });
  }

  bool suit(const Segment& s, Pixels pixels) const {
    constexpr std::ptrdiff_t most_bands = 32;
    const auto band = first_band(pixels.at({0, std::min(s.a.y, s.b.y)}).y);
    return rows_.end() - band <= most_bands || band[most_bands].first > pixels.at({0, std::max(s.a.y, s.b.y)}).y;
  }

  /// Calls visit(index) for each pixel that the segment meets.
  template <class Visit>
  void search(Segment s, Pixels pixels, const Visit& visit) const {
    if (s.a.y > s.b.y) std::swap(s.a, s.b);
    const Pixel first = pixels.at(s.a), last = pixels.at(s.b);
    const double slope =
        static_cast<double>(s.b.x - s.a.x) / static_cast<double>(std::max<std::int64_t>(s.b.y - s.a.y, 1));
    const auto column = [&](std::int32_t row) {
      const double run = slope * static_cast<double>(row * pixels.side() - s.a.y);
      return pixels.at({s.a.x + static_cast<std::int64_t>(run), 0}).x;
    };
    for (auto band = first_band(first.y); band != rows_.end() && band->first <= last.y; ++band) {
      const std::int32_t enter = band->first <= first.y ? first.x : column(band->first);
      const std::int32_t leave = band->last >= last.y ? last.x : column(band->last + 1);
      // One column more on each side covers the rounding of the slope.
      const std::int32_t left = std::max(std::min(enter, leave) - 1, std::min(first.x, last.x));
      const std::int32_t right = std::min(std::max(enter, leave) + 1, std::max(first.x, last.x));
      const std::size_t begin = (band - rows_.begin()) * size_, end = std::min(begin + size_, pixels_.size());
      for (std::size_t i = first_from(begin, end, left); i < end && pixels_[i].x <= right; ++i) {
        if (pixels_[i].y >= first.y && pixels_[i].y <= last.y && passes(s, pixels_[i], pixels)) visit(i);
      }
    }
  }

 private:
  struct Rows {
    std::int32_t first, last;
  };

  std::vector<Rows>::const_iterator first_band(std::int32_t row) const {
    return std::ranges::partition_point(rows_, [&](const Rows& rows) { return rows.last < row; });
  }

  /// As std::lower_bound, without the branch that is mispredicted half the time.
  std::size_t first_from(std::size_t begin, std::size_t end, std::int32_t x) const {
    for (std::size_t count = end - begin; count > 1; count -= count / 2) {
      begin += pixels_[begin + count / 2 - 1].x < x ? count / 2 : 0;
    }
    return begin + (pixels_[begin].x < x ? 1 : 0);
  }

  std::span<const Pixel> pixels_;
  std::size_t size_;
  std::vector<Rows> rows_;
};

void drop_repeats(std::vector<Step>& steps) {
  std::vector<Keyed> keys(steps.size());
  parallel_for(steps.size(), 1 << 15, [&](std::size_t i) {
    const auto [low, high] = std::minmax(steps[i].from, steps[i].to);
    keys[i] = {std::uint64_t{low} << 32 | high, static_cast<std::uint32_t>(i)};
  });
  sort_by_key(keys);
  for (std::size_t i = 1; i < keys.size(); ++i) {
    if (keys[i - 1].key == keys[i].key) steps[keys[i - 1].item] = {};
  }
  std::erase_if(steps, [](const Step& step) { return step.from == step.to; });
}

}  // namespace

SnappedSegments snap_segments(std::span<const Urcurve> urcurves) {
  if (urcurves.empty()) return {};
  const Pixels pixels = urcurves.front().pixels;
  SnappedSegments result = find_hot(urcurves);
  const Bands bands(result.hot);
  const auto suits_bands = [&](const Urcurve& urcurve) { return bands.suit(segment_of(urcurve), pixels); };
  const PixelIndex tree(std::span(result.hot).first(std::ranges::all_of(urcurves, suits_bands) ? 0 : result.hot.size()),
                        pixels);
  std::atomic<std::size_t> total = 0;
  result.steps = parallel_collect<Step>(urcurves.size(), 256, [&](std::size_t i, auto& out) {
    const Segment s = segment_of(urcurves[i]);
    // Each pixel along a segment is a step further in x or in y than the last.
    const std::int64_t x_sign = s.a.x <= s.b.x ? 1 : -1, y_sign = s.a.y <= s.b.y ? 1 : -1;
    std::vector<std::pair<std::int64_t, std::uint32_t>> route;
    route.reserve(64);
    const auto add = [&](std::size_t k) { route.emplace_back(x_sign * result.hot[k].x + y_sign * result.hot[k].y, k); };
    if (suits_bands(urcurves[i])) {
      bands.search(s, pixels, add);
    } else {
      std::vector<std::uint32_t> near;
      tree.gather(Fragment(urcurves[i]), near);
      const Extent centers = Extent::around(pixels.center(pixels.at(s.a)), pixels.center(pixels.at(s.b)));
      for (const std::uint32_t k : near) {
        if (centers.meets(pixels.extent(result.hot[k])) && passes(s, result.hot[k], pixels)) add(k);
      }
    }
    std::sort(route.begin(), route.end());
    for (std::size_t k = 1; k < route.size(); ++k)
      out.push_back({urcurves[i].index, route[k - 1].second, route[k].second});
    check_count(static_cast<double>(total += route.size()), "fragments", "round fewer segments at once");
  });
  drop_repeats(result.steps);
  return result;
}

}  // namespace planeflow::geometry::snap
