#include "nodes/geometry/snap/hull.hpp"

namespace planeflow::geometry::snap {
namespace {

/// The control points of a fragment, as seen from one of its ends.
struct Fan {
  Vec apex;
  std::span<const Vec> others;

  Fan(const Fragment& fragment, bool at_start) {
    const std::span<const Vec> points = fragment.distinct_points();
    apex = at_start ? points.front() : points.back();
    others = at_start ? points.subspan(1) : points.first(points.size() - 1);
  }
};

/// Whether two fans from one point hold no common direction.
bool diverge(const Fan& a, const Fan& b, std::int64_t slack) {
  bool left = true, right = true, behind = true;
  for (const Vec p : a.others) {
    for (const Vec q : b.others) {
      const Vec u = p - a.apex, v = q - b.apex;
      const Wide doubt = Wide{slack} * (taxicab(u) + taxicab(v) + 2 * slack);
      left = left && cross(u, v) > doubt;
      right = right && cross(u, v) < -doubt;
      behind = behind && dot(u, v) < -doubt;
    }
  }
  return left || right || behind;
}

/// Whether two ends are known to be the same point, not only to be stored alike.
bool same_end(const Fragment& a, bool a_start, const Fragment& b, bool b_start) {
  const Time s = a_start ? a.from : a.to, t = b_start ? b.from : b.to;
  if (a.urcurve == b.urcurve && s == t) return true;
  return s % end_time == 0 && t % end_time == 0 &&
         (a_start ? a.points.front() : a.points.back()) == (b_start ? b.points.front() : b.points.back());
}

/// The least progress in a direction from one point to the next.
Wide least_advance(std::span<const Vec> points, Vec direction) {
  Wide least = dot(direction, points[1] - points[0]);
  for (std::size_t i = 2; i < points.size(); ++i) least = std::min(least, dot(direction, points[i] - points[i - 1]));
  return least;
}

}  // namespace

Strip::Strip(std::span<const Vec> points, std::int64_t slack)
    : chord_(points.back() - points.front()), low_(cross(chord_, points.front())), high_(low_) {
  for (const Vec p : points.subspan(1, points.size() - 2)) {
    low_ = std::min(low_, cross(chord_, p));
    high_ = std::max(high_, cross(chord_, p));
  }
  low_ -= Wide{slack} * taxicab(chord_);
  high_ += Wide{slack} * taxicab(chord_);
}

bool Strip::misses(const Fragment& fragment, std::int64_t margin) const {
  const Wide reach = Wide{fragment.slack + margin} * taxicab(chord_), below = low_ - reach, above = high_ + reach;
  bool all_below = true, all_above = true;
  for (const Vec p : fragment.points) {
    const Wide level = cross(chord_, p);
    all_below &= level < below;
    all_above &= level > above;
  }
  return all_below || all_above;
}

bool separate(const Fragment& a, const Fragment& b, std::int64_t margin) {
  if (!a.extent.grown(margin).meets(b.extent)) return true;
  const auto has_end = [](const Fragment& fragment) { return fragment.from == 0 || fragment.to == end_time; };
  if (a.urcurve == b.urcurve || (has_end(a) && has_end(b))) {
    for (const bool a_start : {true, false}) {
      for (const bool b_start : {true, false}) {
        if (same_end(a, a_start, b, b_start)) return diverge({a, a_start}, {b, b_start}, std::max(a.slack, b.slack));
      }
    }
  }
  return Strip(a).misses(b, margin) || Strip(b).misses(a, margin);
}

bool may_meet(Vec p, Vec q, std::int64_t slack, const Extent& square) {
  const std::int64_t radius = square.size() / 2;
  return Extent::around(p, q).grown(slack).meets(square) &&
         !Strip(std::array{p, q}, slack).misses(square.min + Vec{radius, radius}, radius);
}

std::int64_t robustness(std::span<const Vec> points) {
  // The best direction is along an axis, or one in which two differences advance equally.
  std::int64_t best = 0;
  const auto try_both_ways = [&](Vec direction) {
    const Wide advance = std::max(least_advance(points, direction), least_advance(points, Vec{} - direction));
    if (advance > 0) best = std::max(best, static_cast<std::int64_t>(advance / taxicab(direction)));
  };
  try_both_ways({1, 0});
  try_both_ways({0, 1});
  for (std::size_t i = 1; i < points.size(); ++i) {
    for (std::size_t j = 1; j < i; ++j) {
      const Vec side = (points[i] - points[i - 1]) - (points[j] - points[j - 1]);
      try_both_ways({-side.y, side.x});
    }
  }
  return best;
}

bool monotone(const Fragment& fragment) {
  const std::span<const Vec> points = fragment.distinct_points();
  const Vec chord = points.back() - points.front();
  return least_advance(points, chord) > Wide{fragment.slack} * taxicab(chord) || robustness(points) > fragment.slack;
}

bool meets_pixels_once(const Fragment& fragment) {
  const std::span<const Vec> points = fragment.distinct_points();
  const auto steady = [&](std::int64_t Vec::* axis) {
    bool rises = true, falls = true;
    for (std::size_t i = 1; i < points.size(); ++i) {
      const std::int64_t step = points[i].*axis - points[i - 1].*axis;
      rises = rises && step > fragment.slack;
      falls = falls && step < -fragment.slack;
    }
    return rises || falls;
  };
  const Pixel low = fragment.urcurve->pixels.at(fragment.extent.min),
              high = fragment.urcurve->pixels.at(fragment.extent.max);
  return (low.x == high.x || steady(&Vec::x)) && (low.y == high.y || steady(&Vec::y));
}

}  // namespace planeflow::geometry::snap
