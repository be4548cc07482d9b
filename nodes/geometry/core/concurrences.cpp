#include "nodes/geometry/core/concurrences.hpp"

#include <bit>
#include <optional>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/slant_tree.hpp"
#include "nodes/geometry/core/sort.hpp"

namespace planeflow::geometry {
namespace {

using Segment = Concurrence::Segment;

constexpr std::size_t least_segments = 24, least_votes = 4;
/// In radii: crossings are counted in cells this wide, as flat ones scatter; segments are gathered from this far.
constexpr double cell_width = 32, gathering = 4;

/// A crossing, and one of its segments.
struct Vote {
  Point at;
  std::uint32_t voter;
};

std::uint64_t scrambled(std::uint64_t n) {
  n *= 0x9e3779b97f4a7c15;
  return (n ^ n >> 32) * 0xd6e8feb86659fd93;
}

/// Crosses each segment with a near one in the list, as a wheel's are most often drawn together, and with any one.
std::vector<Vote> sample_votes(std::span<const Segment> segments, double radius) {
  return parallel_collect<Vote>(segments.size(), 8192, [&](std::size_t i, std::vector<Vote>& out) {
    const Segment& own = segments[i];
    const std::uint64_t chance = scrambled(i + 1) >> 16;
    for (const std::size_t step : {2 + chance % (least_segments - 2), 1 + chance % (segments.size() - 1)}) {
      const Segment& other = segments[(i + step) % segments.size()];
      if (!Box::around(own.a, own.b).grown(2 * radius).meets(Box::around(other.a, other.b))) continue;
      const Point u = own.b - own.a, v = other.b - other.a;
      const Point at = own.a + cross(other.a - own.a, v) / cross(u, v) * u;
      if (std::max(distance_to_segment(at, own.a, own.b), distance_to_segment(at, other.a, other.b)) <=
          gathering * radius)
        out.push_back({at, static_cast<std::uint32_t>(i)});
    }
  });
}

/// Reorders the points.
Point median_of(std::span<Point> points) {
  const auto median = [&](double Point::* axis) {
    std::ranges::nth_element(points, points.begin() + std::ssize(points) / 2, {}, axis);
    return points[points.size() / 2].*axis;
  };
  return {median(&Point::x), median(&Point::y)};
}

/// The middle of each cell's votes, where there are enough; the most first.
std::vector<Vote> winners_of(std::span<const Vote> votes, double radius) {
  std::vector<Keyed> by_cell(votes.size());
  for (std::uint32_t i = 0; i < votes.size(); ++i) {
    // Shifted, so that round numbers lie on no border.
    const auto cell = [&](double x) {
      return std::bit_cast<std::uint64_t>(std::floor(x / (cell_width * radius) + 0.382));
    };
    by_cell[i] = {
        scrambled(std::rotl(scrambled(std::rotl(cell(votes[i].at.x), 32)), 32) + std::rotl(cell(votes[i].at.y), 32)),
        i};
  }
  sort_by_key(by_cell);
  std::vector<Vote> winners;
  std::vector<Point> points;
  for (const std::span<const Keyed> cell : runs_of_one_key(by_cell, least_votes)) {
    points.clear();
    for (const Keyed& entry : cell) points.push_back(votes[entry.item].at);
    winners.push_back({median_of(points), votes[cell.front().item].voter});
  }
  return winners;
}

/// The end near `guess` that most of the segments have, if there is one.
std::optional<Point> common_end(std::span<const Segment> segments, Point guess, double radius) {
  std::vector<Point> ends;
  for (const Segment& segment : segments) {
    for (const Point end : {segment.a, segment.b}) {
      if (distance(end, guess) <= gathering * radius) ends.push_back(end);
    }
  }
  if (ends.empty()) return std::nullopt;
  const Point middle = median_of(ends);
  return 2 * std::ranges::count(ends, middle) > std::ssize(segments) ? std::optional(middle) : std::nullopt;
}

/// The point nearest to the segments' lines, by least squares.
Point nearest_to(std::span<const Segment> segments, Point guess) {
  Affine spread{0, 0, 0, 0};
  Point pull;
  for (const Segment& segment : segments) {
    const Point normal = normalized(perpendicular(segment.b - segment.a));
    spread.a += normal.x * normal.x;
    spread.c = spread.b += normal.x * normal.y;
    spread.d += normal.y * normal.y;
    pull += dot(normal, segment.a - guess) * normal;
  }
  return spread.determinant() > 0 ? guess + spread.inverse().linear(pull) : guess;
}

}  // namespace

std::vector<Concurrence> find_concurrences(std::span<const Segment> segments, double radius) {
  if (segments.size() < least_segments) return {};
  const std::vector<Vote> winners = winners_of(sample_votes(segments, radius), radius);
  if (winners.empty()) return {};
  std::vector<Box> boxes(segments.size());
  std::ranges::transform(segments, boxes.begin(), [](const Segment& each) { return Box::around(each.a, each.b); });
  const SlantTree tree(boxes, [&](std::uint32_t i) { return Capsule{segments[i].a, segments[i].b}; });

  std::vector<Concurrence> found;
  std::vector<bool> is_taken(segments.size());
  for (const Vote& winner : winners) {
    if (is_taken[winner.voter]) continue;
    const auto is_within = [&](std::uint32_t i, Point p, double reach) {
      return distance_to_segment(p, segments[i].a, segments[i].b) <= reach;
    };
    const auto listed = [&](std::span<const std::uint32_t> indices) {
      std::vector<Segment> list(indices.size());
      std::ranges::transform(indices, list.begin(), [&](std::uint32_t i) { return segments[i]; });
      return list;
    };
    const double reach = gathering * radius;
    std::vector<std::uint32_t> near;
    tree.search_from(0, Box{winner.at, winner.at}.grown(reach), {winner.at, winner.at, reach}, [&](std::uint32_t i) {
      if (!is_taken[i] && is_within(i, winner.at, reach)) near.push_back(i);
    });
    if (near.size() < least_segments) continue;
    std::ranges::sort(near);
    const std::vector<Segment> gathered = listed(near);
    const Point place = common_end(gathered, winner.at, radius).value_or(nearest_to(gathered, winner.at));
    std::erase_if(near, [&](std::uint32_t i) { return !is_within(i, place, radius); });
    if (near.size() < least_segments) continue;
    for (const std::uint32_t i : near) is_taken[i] = true;
    found.push_back({place, listed(near)});
  }
  return found;
}

}  // namespace planeflow::geometry
