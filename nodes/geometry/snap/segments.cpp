#include "nodes/geometry/snap/segments.hpp"

#include <atomic>
#include <optional>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/slant_tree.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/snap/exact.hpp"

namespace planeflow::geometry::snap {
namespace {

struct Segment {
  Vec a, b;
};

bool opposite(Wide a, Wide b) { return (a < 0 && b > 0) || (a > 0 && b < 0); }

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

/// Whether both ends of `s` are within 2^-29 of the lattice's side from the line of `other`. That is as near as
/// intersect() takes for an overlap.
bool runs_along(const Segment& s, const Segment& other) {
  const Vec v = other.b - other.a;
  const Wide reach = Wide{taxicab(v)} << 31;
  const auto is_near = [&](Vec p) { return -reach < cross(v, p - other.a) && cross(v, p - other.a) < reach; };
  return is_near(s.a) && is_near(s.b);
}

/// The pixels of ends and crossings, once each, row by row.
SnappedSegments find_hot(std::span<const Segment> segments, Pixels pixels) {
  std::vector<Box> boxes;
  boxes.reserve(segments.size());
  for (const Segment& s : segments) boxes.push_back(Extent::around(s.a, s.b).box());
  // The tree allows for the rounding of the ends to doubles.
  const auto capsule = [&](std::size_t i) {
    const auto real = [](Vec p) { return Point{static_cast<double>(p.x), static_cast<double>(p.y)}; };
    return Capsule{real(segments[i].a), real(segments[i].b)};
  };
  const SlantTree tree(boxes, capsule);
  std::atomic<std::size_t> total = 0;
  std::atomic<bool> grazes = false;
  std::vector<Keyed> keys = parallel_collect<Keyed>(segments.size(), 256, [&](std::size_t k, auto& out) {
    const std::size_t i = tree.boxes().order()[k], before = out.size();
    out.insert(out.end(), {{pixels.at(segments[i].a).key(), 0}, {pixels.at(segments[i].b).key(), 0}});
    tree.search_from(k + 1, boxes[i], capsule(i), [&](std::uint32_t j) {
      const auto pixel = crossing(segments[i], segments[j], pixels);
      if (!pixel) return;
      out.push_back({pixel->key(), 0});
      if (runs_along(segments[i], segments[j]) || runs_along(segments[j], segments[i])) grazes = true;
    });
    check_count(static_cast<double>(total += out.size() - before), "crossings", "round fewer segments at once");
  });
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

/// Pixels in level bands that each hold equally many, sorted by x. A long slanting segment searches a short range in
/// each band, where a tree of boxes would hand it everything in its box.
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
    auto band = std::partition_point(rows_.begin(), rows_.end(), [&](const Rows& rows) { return rows.last < first.y; });
    for (; band != rows_.end() && band->first <= last.y; ++band) {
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
  std::vector<Segment> segments;
  segments.reserve(urcurves.size());
  for (const Urcurve& urcurve : urcurves) segments.push_back({urcurve.points.front(), urcurve.points.back()});

  SnappedSegments result = find_hot(segments, pixels);
  const Bands bands(result.hot);
  std::atomic<std::size_t> total = 0;
  result.steps = parallel_collect<Step>(segments.size(), 256, [&](std::size_t i, auto& out) {
    const Segment& s = segments[i];
    // Each pixel along a segment is a step further in x or in y than the last.
    const std::int64_t x_sign = s.a.x <= s.b.x ? 1 : -1, y_sign = s.a.y <= s.b.y ? 1 : -1;
    std::vector<std::pair<std::int64_t, std::uint32_t>> route;
    route.reserve(64);
    bands.search(s, pixels,
                 [&](std::size_t k) { route.emplace_back(x_sign * result.hot[k].x + y_sign * result.hot[k].y, k); });
    std::sort(route.begin(), route.end());
    for (std::size_t k = 1; k < route.size(); ++k)
      out.push_back({urcurves[i].index, route[k - 1].second, route[k].second});
    check_count(static_cast<double>(total += route.size()), "fragments", "round fewer segments at once");
  });
  drop_repeats(result.steps);
  return result;
}

}  // namespace planeflow::geometry::snap
