#include "nodes/geometry/map/read/rays.hpp"

#include <numeric>

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::map {
namespace {

/// Whether rising chord `s` is to the right of rising chord `t`, just above level y, which both span.
bool is_right_of(const Chord& s, const Chord& t, std::int32_t y) {
  const GridPoint u = s.vector(), v = t.vector();
  const Wide x_of_s = Wide{std::int64_t{s.a.x} * u.y + std::int64_t{y - s.a.y} * u.x} * v.y;
  const Wide x_of_t = Wide{std::int64_t{t.a.x} * v.y + std::int64_t{y - t.a.y} * v.x} * u.y;
  return x_of_s != x_of_t ? x_of_s > x_of_t : cross(u, v) > 0;
}

/// A ray that runs left from just above a point, and the nearest of the chords that it has been shown.
class Ray {
 public:
  explicit Ray(GridPoint from) : from_(from) {}

  GridPoint from() const { return from_; }
  HalfEdgeId side() const { return side_; }
  /// How far it goes, in units, or a little more.
  double length() const { return side_ ? 1 - static_cast<double>(rising_.side(from_)) / rising_.vector().y : infinity; }

  bool may_stop_in(const GridBox& box) const { return box.low.x <= from_.x && box.high.x >= leftmost_; }

  bool would_stop_at(const Chord& chord) const {
    if ((chord.a.y <= from_.y) == (chord.b.y <= from_.y)) return false;
    return rising(chord).side(from_) < 0 && (!side_ || is_right_of(rising(chord), rising_, from_.y));
  }

  void stop_at(const Chord& chord, EdgeId edge) {
    side_ = chord.b.y < chord.a.y ? forward(edge) : twin(forward(edge));
    rising_ = rising(chord);
    leftmost_ = std::min(chord.a.x, chord.b.x);
  }

  void keep_shorter(const Ray& other) {
    if (other.side_ && would_stop_at(other.rising_)) *this = other;
  }

 private:
  static Chord rising(const Chord& chord) { return chord.b.y < chord.a.y ? Chord{chord.b, chord.a} : chord; }

  GridPoint from_;
  HalfEdgeId side_;
  Chord rising_{};
  std::int32_t leftmost_ = -Grid::limit;  // of that chord
};

/// So many rays are followed in one pass sooner than an index is built, unless there are few edges to a ray.
constexpr std::size_t few_rays = 255, edges_to_a_ray = 128;

/// Shows the living edges `begin` to `end` of a sheet to the rays at their levels. The rays are in order of y.
void scan(const Topology& topology, const Sheet& sheet, std::size_t begin, std::size_t end, std::span<Ray> rays) {
  constexpr std::int32_t layers = 1 << 13;
  const std::int32_t lowest = rays.front().from().y, highest = rays.back().from().y;
  const int shift = static_cast<int>(std::bit_width(static_cast<std::uint32_t>((highest - lowest) / layers)));
  const auto layer_of = [&](std::int32_t y) {
    return static_cast<std::uint32_t>(std::min(std::max((y - lowest) >> shift, -1), layers) + 1);
  };
  std::array<std::uint8_t, layers + 3> rays_below{};
  for (const Ray& ray : rays) ++rays_below[layer_of(ray.from().y) + 1];
  std::partial_sum(rays_below.begin(), rays_below.end(), rays_below.begin());
  constexpr std::size_t row_size = 16;
  for (std::size_t first = begin; first < end; first += row_size) {
    const std::span<const Track> row = std::span(sheet.tracks).subspan(first, std::min(row_size, end - first));
    const GridBox box = sheet.loose_box(row);
    for (std::size_t n = rays_below[layer_of(box.low.y)]; n < rays_below[layer_of(box.high.y) + 1]; ++n) {
      for (std::size_t k = 0; k < row.size() && rays[n].may_stop_in(box); ++k) {
        const EdgeId edge(sheet.first_edge + first + k);
        for (std::uint32_t i = row[k].first; i < row[k].last; ++i) {
          if (rays[n].would_stop_at(sheet.chord(i)) && topology.alive(edge)) rays[n].stop_at(sheet.chord(i), edge);
        }
      }
    }
  }
}

/// Of a map with one sheet.
std::vector<HalfEdgeId> sides_by_scanning(const Subdivision& map, std::span<const GridPoint> points) {
  std::vector<std::uint32_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::uint32_t i) { return points[i].y; });
  std::vector<Ray> rays;
  rays.reserve(order.size());
  for (const std::uint32_t i : order) rays.emplace_back(points[i]);
  const Sheet& sheet = *map.sheets.front();
  const std::size_t chunk = even_share(sheet.tracks.size(), 8192);
  std::vector parts(sheet.tracks.size() / chunk + 1, rays);
  parallel_chunks(sheet.tracks.size(), chunk, [&](std::size_t begin, std::size_t end) {
    scan(map.topology, sheet, begin, end, parts[begin / chunk]);
  });
  std::vector<HalfEdgeId> sides(points.size());
  for (std::size_t n = 0; n < rays.size(); ++n) {
    for (const std::vector<Ray>& part : parts) rays[n].keep_shorter(part[n]);
    sides[order[n]] = rays[n].side();
  }
  return sides;
}

}  // namespace

HalfEdgeId side_facing(const Subdivision& map, GridPoint p, const std::function<bool(EdgeId)>& counts) {
  const Point from = map.grid().point(p);
  Ray ray(p);
  double limit = infinity;
  for (const auto& sheet : map.sheets) {
    sheet->search_leftwards(from, limit, [&](EdgeId edge, std::uint32_t i) {
      if (!ray.would_stop_at(sheet->chord(i)) || !counts(edge)) return;
      ray.stop_at(sheet->chord(i), edge);
      limit = ray.length() * map.grid().unit;
    });
  }
  return ray.side();
}

std::vector<HalfEdgeId> sides_facing(const Subdivision& map, std::span<const GridPoint> points) {
  if (points.empty()) return {};
  if (map.sheets.size() == 1 && points.size() <= std::min(few_rays, map.topology.edge_slots() / edges_to_a_ray))
    return sides_by_scanning(map, points);
  map.prepare_searches();
  std::vector<HalfEdgeId> sides(points.size());
  const std::function<bool(EdgeId)> alive = [&](EdgeId edge) { return map.topology.alive(edge); };
  parallel_for(points.size(), 128, [&](std::size_t i) { sides[i] = side_facing(map, points[i], alive); });
  return sides;
}

}  // namespace planeflow::geometry::map
