#include "nodes/geometry/snap/fragment.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/snap/exact.hpp"

namespace planeflow::geometry::snap {
namespace {

/// Above the slack that 50 halvings at the highest degree gather, and far below the lattice's shift.
constexpr std::int64_t tiny_size = 1 << 13;

/// One row of de Casteljau's scheme, in place. Rounds down, by less than a unit.
void step(ControlPoints<Vec>& row, Time t) {
  for (std::size_t i = 0; i + 1 < row.size(); ++i) {
    const Vec leg = row[i + 1] - row[i];
    row[i] = row[i] + Vec{static_cast<std::int64_t>(Wide{leg.x} * t >> time_bits),
                          static_cast<std::int64_t>(Wide{leg.y} * t >> time_bits)};
  }
  row.pop_back();
}

/// Whether the control points lie on the segment between the ends.
bool along_chord(const ControlPoints<Pixel>& points) {
  const auto vec = [](Pixel p) { return Vec{p.x, p.y}; };
  const Vec first = vec(points.front()), last = vec(points.back());
  return std::all_of(points.begin(), points.end(), [&](Pixel p) {
    return cross(vec(p) - first, last - first) == 0 && dot(vec(p) - first, vec(p) - last) <= 0;
  });
}

}  // namespace

Fragment::Fragment(const Urcurve& whole) : urcurve(&whole), points(whole.points) { measure(); }

Fragment::Fragment(const Urcurve& whole, Time begin, Time end)
    : urcurve(&whole), from(begin), to(end), slack(static_cast<std::int64_t>(whole.points.size())) {
  // Control point i is the blossom at `end`, i times, and at `begin` for the rest.
  for (ControlPoints<Vec> shared = whole.points; !shared.empty(); step(shared, end)) {
    ControlPoints<Vec> row = shared;
    while (row.size() > 1) step(row, begin);
    points.push_back(row.front());
  }
  measure();
}

void Fragment::measure() {
  Vec low = points.front(), high = low;
  for (const Vec p : points) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  }
  extent = {low, high + Vec{slack, slack}};
}

std::array<Fragment, 2> Fragment::halves() const {
  if ((to - from) % 2 != 0) return {Fragment(*urcurve, from, middle()), Fragment(*urcurve, middle(), to)};
  std::array<Fragment, 2> parts{*this, *this};
  Vec *head = parts[0].points.begin(), *tail = parts[1].points.begin();
  const std::size_t count = points.size();
  for (std::size_t row = 1; row < count; ++row) {
    for (std::size_t i = 0; i + row < count; ++i) {
      tail[i] = {(tail[i].x + tail[i + 1].x) >> 1, (tail[i].y + tail[i + 1].y) >> 1};
    }
    head[row] = tail[0];
  }
  parts[0].to = parts[1].from = middle();
  for (Fragment& part : parts) {
    part.slack += static_cast<std::int64_t>(count / 2);  // each row loses half a unit at most
    part.measure();
  }
  return parts;
}

Pixel Fragment::pixel(std::size_t i) const {
  const Pixel low = urcurve->pixels.at(points[i]);
  return low == urcurve->pixels.at(points[i] + Vec{slack, slack}) ? low : exact_pixel(*this, i);
}

bool Fragment::trivial() const {
  if (urcurve->pixels.at(extent.min) == urcurve->pixels.at(extent.max)) return true;
  if (extent.size() > urcurve->pixels.side() + 2 * slack) return false;
  const Pixel first = first_pixel();
  for (std::size_t i = points.size() - 1; i > 0; --i) {
    if (pixel(i) != first) return false;
  }
  return true;
}

bool Fragment::tiny() const { return extent.size() < tiny_size || to - from < 2; }

std::span<const Vec> Fragment::distinct_points() const {
  const ControlPoints<Vec>& whole = urcurve->points;
  std::size_t first = 0, last = whole.size() - 1;
  while (from == 0 && first + 1 < last && whole[first + 1] == whole.front()) ++first;
  while (to == end_time && first + 1 < last && whole[last - 1] == whole.back()) --last;
  return {points.begin() + first, last - first + 1};
}

std::vector<Box> boxes_of(std::span<const Fragment> fragments) {
  std::vector<Box> boxes(fragments.size());
  parallel_for(fragments.size(), 8192, [&](std::size_t i) { boxes[i] = fragments[i].extent.box(); });
  return boxes;
}

ControlPoints<Pixel> rounded(const Fragment& fragment) {
  if (fragment.tiny()) {
    const Pixel first = fragment.first_pixel(), last = fragment.last_pixel();
    return {first, {last.x, first.y}, last};
  }
  ControlPoints<Pixel> result;
  for (std::size_t i = 0; i < fragment.points.size(); ++i) result.push_back(fragment.pixel(i));
  return result;
}

void append_rounded(const Fragment& fragment, std::vector<Edge>& out) {
  const auto append_segment = [&](Pixel a, Pixel b) {
    if (a != b) out.push_back({fragment.urcurve->index, fragment.from, fragment.to, {a, b}});
  };
  const ControlPoints<Pixel> points = rounded(fragment);
  if (fragment.tiny()) {
    append_segment(points[0], points[1]);
    append_segment(points[1], points[2]);
  } else if (along_chord(points)) {
    append_segment(points.front(), points.back());
  } else {
    out.push_back({fragment.urcurve->index, fragment.from, fragment.to, points});
  }
}

ControlPoints<Pixel> undirected(const ControlPoints<Pixel>& points) {
  ControlPoints<Pixel> reverse = points;
  std::reverse(reverse.begin(), reverse.end());
  return std::lexicographical_compare(points.begin(), points.end(), reverse.begin(), reverse.end()) ? points : reverse;
}

Urcurve centers(const ControlPoints<Pixel>& points, Pixels pixels) {
  Urcurve curve{{}, pixels};
  for (const Pixel p : points) curve.points.push_back(pixels.center(p));
  return curve;
}

}  // namespace planeflow::geometry::snap
