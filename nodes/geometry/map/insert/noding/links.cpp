#include "nodes/geometry/map/insert/noding/links.hpp"

#include <optional>
#include <utility>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/prefetch.hpp"
#include "nodes/geometry/core/ranked_set.hpp"
#include "nodes/geometry/core/repeats.hpp"
#include "nodes/geometry/core/sort.hpp"

namespace planeflow::geometry::map {
namespace {

/// Link k is the part of a polyline from stop k to stop k + 1; its half-links are numbered as half-edges are.
struct Stop {
  std::uint32_t point;
  std::uint32_t polyline : 30;
  bool is_first : 1, is_last : 1;  // of its polyline

  bool is_end() const { return is_first || is_last; }
};

/// Links whose edges are numbered together.
struct LinkRow {
  static constexpr std::uint32_t usual_length = 32;

  std::uint32_t first, end;
  std::uint32_t edge_count = 0, first_edge = 0;
};

enum class Fate : std::uint8_t {
  none,       // there is no such link
  united,     // another link stands for it
  starts,     // an edge starts with it
  continues,  // the edge of the link before it goes on
};

struct Spoke {
  GridPoint direction;
  std::uint32_t half_link;
  EndKind kind;
};

/// Interleaves the bits of two coordinates that are not negative. Nodes in this order visit the polylines, which lie in
/// a like order, without leaving the cache.
std::uint64_t morton_key(GridPoint p) {
  const auto spread = [](std::uint64_t bits) {
    bits = (bits | bits << 16) & 0x0000ffff0000ffff;
    bits = (bits | bits << 8) & 0x00ff00ff00ff00ff;
    bits = (bits | bits << 4) & 0x0f0f0f0f0f0f0f0f;
    bits = (bits | bits << 2) & 0x3333333333333333;
    return (bits | bits << 1) & 0x5555555555555555;
  };
  return spread(p.x) | spread(p.y) << 1;
}

class Linker {
 public:
  explicit Linker(const Polylines& routed) : routed_(routed) {
    stops_ = parallel_buffer<Stop>(routed.list.size(), 1024, [&](std::size_t k, std::vector<Stop>& out) {
      const Polyline& polyline = routed.list[k];
      if (polyline.first == polyline.last) return;
      for (std::uint32_t i = polyline.first;;) {
        out.push_back({i, static_cast<std::uint32_t>(k) & ((1U << 30) - 1), i == polyline.first, i == polyline.last});
        if (i == polyline.last) break;
        i = routed.next_with({.stop = true}, i + 1, std::min(i + max_track_length, polyline.last));
      }
    });
    fates_.resize(stops_.size());
    kinds_.resize(2 * stops_.size());
    next_.resize(2 * stops_.size());
    is_linked_.resize(stops_.size());
    parallel_for(stops_.size(), 32768, [&](std::size_t k) {
      fates_[k] = stops_[k].is_last ? Fate::none : Fate::starts;
      kinds_[2 * k] = kinds_[2 * k + 1] = EndKind::plain;
      is_linked_[k] = 0;
    });
  }

  Linked link(Buffer<Crossroads> crossroads) {
    visit_crossroads(std::move(crossroads));
    visit_nodes();
    return number_edges();
  }

 private:
  Keyed by_place(std::uint32_t stop) const { return {morton_key(greatest(place_of(stop), corner_) - corner_), stop}; }

  GridPoint place_of(std::size_t stop) const { return routed_.points[stops_[stop].point]; }

  /// Whether a polyline starts at this stop, just where the one before it ends.
  bool follows_on(std::size_t stop) const {
    return stop > 0 && stops_[stop].is_first && place_of(stop - 1) == place_of(stop);
  }

  /// The points that are stops. The rank of each is its number as a stop.
  RankedSet points_of_stops() const {
    RankedSet points(routed_.points.size());
    parallel_chunks(routed_.points.size(), std::size_t{1024} * RankedSet::block, [&](std::size_t begin, std::size_t end) {
      auto stop = std::ranges::lower_bound(stops_, begin, {}, &Stop::point);
      for (; stop != stops_.end() && stop->point < end; ++stop) points.insert(stop->point);
    });
    points.close();
    return points;
  }

  void visit_crossroads(Buffer<Crossroads> crossroads) {
    if (crossroads.empty()) return;
    const RankedSet stops = points_of_stops();
    parallel_for(crossroads.size(), 8192, [&](std::size_t n) {
      for (const std::uint32_t later : crossroads[std::min(n + 16, crossroads.size() - 1)].points)
        prefetch(routed_.points, later);
      const auto [p, q] = crossroads[n].points;
      if (std::max(p, q) == Crossroads::none) return;
      const std::uint32_t j = stops.rank(p), k = stops.rank(q);
      if (link_crossing(j, k, &routed_.points[p], &routed_.points[q])) is_linked_[j] = is_linked_[k] = 1;
    });
  }

  /// The places where polylines end, and whether anything else stops there. Also finds corner_.
  Repeats survey_ends() {
    Repeats ends(2 * routed_.list.size());
    std::optional<GridPoint> last;
    for (const Polyline& polyline : routed_.list) {
      if (polyline.first == polyline.last) continue;
      if (last != routed_.points[polyline.first]) ends.add(hash_of(routed_.points[polyline.first]));
      last = routed_.points[polyline.last];
      ends.add(hash_of(*last));
    }
    constexpr std::size_t chunk = 8192;
    std::vector<GridPoint> corners(stops_.size() / chunk + 1, corner_);
    parallel_chunks(stops_.size(), chunk, [&](std::size_t begin, std::size_t end) {
      GridPoint corner = corner_;
      for (std::size_t k = begin; k < end; ++k) {
        if (is_linked_[k] != 0) continue;
        corner = least(corner, place_of(k));
        if (!stops_[k].is_end()) ends.add_other(hash_of(place_of(k)));
      }
      corners[begin / chunk] = corner;
    });
    for (const GridPoint corner : corners) corner_ = least(corner_, corner);
    return ends;
  }

  /// Links the nodes that surely have nothing but a polyline's own way on, or the next one's. Returns the other stops.
  Buffer<Keyed> visit_joints() {
    const Repeats ends = survey_ends();
    return parallel_buffer<Keyed>(stops_.size(), 8192, [&](std::size_t stop, std::vector<Keyed>& shared) {
      const auto k = static_cast<std::uint32_t>(stop);
      if (is_linked_[k] != 0) return;
      if (stops_[k].is_end() ? ends.may_repeat(hash_of(place_of(k))) : routed_.marks[stops_[k].point].stop)
        return shared.push_back(by_place(k));
      if (follows_on(k)) return;
      thread_local std::vector<Spoke> spokes;
      const std::array own{Keyed{0, k}, Keyed{0, k + 1}};
      visit_node(std::span(own).first(k + 1 < stops_.size() && follows_on(k + 1) ? 2 : 1), spokes);
    });
  }

  /// Each node's stops are far apart in memory.
  [[gnu::always_inline]] void fetch_ahead(std::span<const Keyed> stops, std::size_t at) const {
    constexpr std::size_t ahead = 24;
    if (at + 2 * ahead >= stops.size()) return;
    prefetch(stops_, stops[at + 2 * ahead].item);
    prefetch(routed_.points, stops_[stops[at + ahead].item].point);
    prefetch(next_, 2 * std::size_t{stops[at + ahead].item});
  }

  void visit_nodes() {
    Buffer<Keyed> sorted = visit_joints();
    group_by_key(sorted);
    parallel_chunks(sorted.size(), 4096, [&](std::size_t begin, std::size_t end) {
      std::vector<Spoke> spokes;
      while (begin > 0 && begin < end && sorted[begin].key == sorted[begin - 1].key) ++begin;
      for (std::size_t after = begin; begin < end; begin = after) {
        for (; after < sorted.size() && sorted[after].key == sorted[begin].key; ++after) fetch_ahead(sorted, after);
        visit_node(std::span(sorted).subspan(begin, after - begin), spokes);
      }
    });
  }

  /// Links the stops j and k, at the points `p` and `q` inside polylines, if those plainly cross there.
  bool link_crossing(std::uint32_t j, std::uint32_t k, const GridPoint* p, const GridPoint* q) {
    const std::int64_t left = cross(p[1] - *p, q[1] - *p) > 0 ? 1 : -1;
    const std::array ring{p[1] - *p, q[left] - *p, p[-1] - *p, q[-left] - *p};
    // Four turns of under half a turn each make exactly one round.
    if (std::min(
            {cross(ring[0], ring[1]), cross(ring[1], ring[2]), cross(ring[2], ring[3]), cross(ring[3], ring[0])}) <= 0)
      return false;
    const auto onward = static_cast<std::uint32_t>(left + 1) / 2;
    const std::array halves{2 * j, 2 * k - 1 + onward, 2 * j - 1, 2 * k - onward};
    for (std::size_t i = 0; i < 4; ++i) next_[halves[i] ^ 1] = halves[(i + 3) % 4];
    return true;
  }

  /// Whether the first half-link owns the edge that two share. Both ends of the edge decide alike.
  bool outranks(std::uint32_t a, std::uint32_t b) const {
    const Polyline &s = routed_.list[stops_[a / 2].polyline], &t = routed_.list[stops_[b / 2].polyline];
    return s.source != t.source ? s.outranks(t) : a / 2 < b / 2;
  }

  /// Links never overlap in part, so two that leave in one direction are the same chord.
  void order_and_unite(std::vector<Spoke>& spokes) {
    std::sort(spokes.begin(), spokes.end(), [&](const Spoke& a, const Spoke& b) {
      return a.direction == b.direction ? outranks(a.half_link, b.half_link) : turns_before(a.direction, b.direction);
    });
    std::size_t kept = 0;
    for (const Spoke& spoke : spokes) {
      if (spoke.direction != spokes[kept].direction) spokes[++kept] = spoke;
      if (spoke.half_link != spokes[kept].half_link && spoke.half_link % 2 == 0) {
        fates_[spoke.half_link / 2] = Fate::united;
        next_[spoke.half_link] = spokes[kept].half_link;
      }
      spokes[kept].kind = std::max(spokes[kept].kind, spoke.kind);
    }
    spokes.resize(kept + 1);
  }

  void visit_node(std::span<const Keyed> stops, std::vector<Spoke>& spokes) {
    spokes.clear();
    for (const auto [key, k] : stops) {
      const std::uint32_t i = stops_[k].point;
      const GridPoint here = routed_.points[i];
      const Marks marks = routed_.marks[i];
      const EndKind kind = !marks.path_end ? EndKind::plain : marks.far ? EndKind::far : EndKind::path_end;
      if (!stops_[k].is_last) spokes.push_back({routed_.points[i + 1] - here, 2 * k, kind});
      if (!stops_[k].is_first) spokes.push_back({routed_.points[i - 1] - here, 2 * k - 1, kind});
    }
    if (spokes.size() != 2 || spokes[0].direction == spokes[1].direction) order_and_unite(spokes);

    std::uint32_t before = spokes.back().half_link;
    for (const Spoke& spoke : spokes) {
      const std::uint32_t half = spoke.half_link;
      next_[half ^ 1] = before;
      kinds_[half] = spoke.kind;
      if (half % 2 == 0) {
        const bool runs_on =
            spokes.size() == 2 && before + 1 == half && std::max(spokes[0].kind, spokes[1].kind) == EndKind::plain;
        fates_[half / 2] = runs_on ? Fate::continues : Fate::starts;
      }
      before = half;
    }
  }

  /// Ends the edges that have grown long, and cuts the links of some whole polylines into rows.
  void cut_into_rows(std::uint32_t first, std::uint32_t end, std::vector<LinkRow>& rows) {
    LinkRow row{first, first};
    for (std::uint32_t k = first, start = k; k < end; ++k) {
      if (fates_[k] == Fate::continues && stops_[k + 1].point - stops_[start].point > max_track_length)
        fates_[k] = Fate::starts;
      if (k - row.first >= LinkRow::usual_length && fates_[k] == Fate::starts) {
        rows.push_back({row.first, k, row.edge_count});
        row = {k, k};
      }
      start = fates_[k] == Fate::starts ? k : start;
      row.edge_count += fates_[k] == Fate::starts ? 1 : 0;
    }
    if (first < end) rows.push_back({row.first, end, row.edge_count});
  }

  /// Rows go by place. Edges that are near in the plane then have near ids, even on long polylines, and walks round
  /// faces stay in the cache.
  std::vector<LinkRow> numbered_rows() {
    constexpr std::size_t chunk = 8192;
    const auto polyline_from = [&](std::size_t stop) {
      if (stop >= stops_.size()) return static_cast<std::uint32_t>(stops_.size());
      const auto is_earlier = [&](const Stop& each) { return each.polyline < stops_[stop].polyline; };
      return static_cast<std::uint32_t>(std::ranges::partition_point(stops_, is_earlier) - stops_.begin());
    };
    std::vector<LinkRow> rows =
        parallel_collect<LinkRow>(stops_.size() / chunk + 1, 1, [&](std::size_t i, std::vector<LinkRow>& out) {
          cut_into_rows(polyline_from(i * chunk), polyline_from((i + 1) * chunk), out);
        });
    std::vector<Keyed> order(rows.size());
    for (std::uint32_t i = 0; i < rows.size(); ++i) order[i] = {by_place(rows[i].first).key, i};
    // Short polylines lie by place already, and their points are best read in order.
    if (rows.size() > 2 * routed_.list.size()) sort_by_key(order);
    for (const auto [key, i] : order) rows[i].first_edge = std::exchange(edge_count_, edge_count_ + rows[i].edge_count);
    return rows;
  }

  Linked number_edges() {
    const std::vector<LinkRow> rows = numbered_rows();
    Buffer<std::uint32_t> edge_of_link(stops_.size());
    parallel_for(rows.size(), 512, [&](std::size_t i) {
      for (std::uint32_t k = rows[i].first, count = rows[i].first_edge; k < rows[i].end; ++k) {
        count += fates_[k] == Fate::starts ? 1 : 0;
        edge_of_link[k] = count - 1;
      }
    });
    const auto half_edge = [&](std::uint32_t half_link) {
      return HalfEdgeId(2 * edge_of_link[half_link / 2] + half_link % 2);
    };

    Linked linked;
    linked.tracks.resize(edge_count_);
    linked.half_edges.reserve(2 * Topology::room_for(edge_count_));
    linked.half_edges.resize(2 * std::size_t{edge_count_});
    parallel_for(stops_.size(), 8192, [&](std::size_t first) {
      prefetch(edge_of_link, first + nearby_edges);
      if (fates_[first] != Fate::starts) return;
      std::size_t end = first + 1;
      while (fates_[end] == Fate::continues) ++end;
      const EdgeId edge(edge_of_link[first]);
      linked.tracks[edge.index] = {stops_[first].point, stops_[end].point, routed_.list[stops_[first].polyline].source,
                                   kinds_[2 * first], kinds_[2 * end - 1]};
      linked.half_edges[forward(edge).index] = {half_edge(next_[2 * (end - 1)]), {}};
      linked.half_edges[twin(forward(edge)).index] = {half_edge(next_[2 * first + 1]), {}};
    });
    linked.passengers =
        parallel_collect<Passenger>(stops_.size(), 32768, [&](std::size_t k, std::vector<Passenger>& out) {
          if (fates_[k] != Fate::united || fates_[next_[2 * k] / 2] != Fate::starts) return;
          const Polyline& polyline = routed_.list[stops_[k].polyline];
          out.push_back({half_edge(next_[2 * k]), polyline.source, polyline.weight});
        });
    return linked;
  }

  const Polylines& routed_;
  Buffer<Stop> stops_;
  GridPoint corner_{Grid::limit, Grid::limit};  // the least coordinates of the stops that are at no crossroads
  Buffer<std::uint8_t> is_linked_;  // by stop: it is at a crossroads
  Buffer<Fate> fates_;                          // by link
  Buffer<EndKind> kinds_;                       // by half-link, where it starts
  Buffer<std::uint32_t> next_;                  // by half-link; for a united link, the half-link that stands for it
  std::uint32_t edge_count_ = 0;
};

}  // namespace

Linked link_polylines(const Polylines& routed, Buffer<Crossroads> crossroads) { return Linker(routed).link(std::move(crossroads)); }

}  // namespace planeflow::geometry::map
