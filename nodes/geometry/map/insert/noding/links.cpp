#include "nodes/geometry/map/insert/noding/links.hpp"

#include <optional>
#include <utility>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/prefetch.hpp"
#include "nodes/geometry/core/ranked_set.hpp"
#include "nodes/geometry/core/repeats.hpp"
#include "nodes/geometry/core/sieve.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/core/vectorized.hpp"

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

/// The points with that mark, and enough others to keep each link within max_track_length.
RankedSet find_stops(const Polylines& routed) {
  static_assert(max_track_length == 32);
  RankedSet stops(routed.points.size());
  parallel_for(routed.list.size(), 1024, [&](std::size_t k) {
    const Polyline& polyline = routed.list[k];
    if (polyline.first < polyline.last) stops.insert_all(polyline.first, 1);
    for (std::uint32_t i = polyline.first; i < polyline.last;) {
      const std::uint32_t count = std::min(max_track_length, polyline.last - i);
      std::uint32_t bits = routed.with({.stop = true}, i + 1, i + 1 + count);
      if (bits == 0 || i + count == polyline.last) bits |= 1U << (count - 1);
      stops.insert_all(i + 1, bits);
      i += std::bit_width(bits);
    }
  });
  stops.close();
  return stops;
}

/// Links the stops j and k, at the points `p` and `q` inside polylines, if those plainly cross there.
bool link_crossing(std::uint32_t j, std::uint32_t k, const GridPoint* p, const GridPoint* q, std::uint32_t* next) {
  const GridPoint ahead = p[1] - *p, behind = p[-1] - *p, onward = q[1] - *p, back = q[-1] - *p;
  // Four turns the same way, each of under half a turn, make exactly one round.
  const std::array turns{cross(ahead, onward), cross(onward, behind), cross(behind, back), cross(back, ahead)};
  const std::int64_t all = turns[0] & turns[1] & turns[2] & turns[3];
  const std::int64_t any = (turns[0] - 1) | (turns[1] - 1) | (turns[2] - 1) | (turns[3] - 1);
  if ((~all & any) < 0) return false;
  const std::uint32_t left = 2 * k - (all < 0 ? 1 : 0), right = 4 * k - 1 - left;
  next[2 * j + 1] = right;
  next[left ^ 1] = 2 * j;
  next[2 * j - 2] = left;
  next[right ^ 1] = 2 * j - 1;
  return true;
}

class Linker {
 public:
  explicit Linker(const Polylines& routed)
      : routed_(routed),
        stop_points_(find_stops(routed)),
        stops_(stop_points_.size()),
        is_linked_(stops_.size()),
        fates_(stops_.size()),
        kinds_(2 * stops_.size()),
        next_(2 * stops_.size()) {
    parallel_chunks(stops_.size(), 1 << 16, [&](std::size_t begin, std::size_t end) {
      std::fill_n(&is_linked_[begin], end - begin, 0);
      std::fill_n(&fates_[begin], end - begin, Fate::starts);
      std::fill_n(&kinds_[2 * begin], 2 * (end - begin), EndKind::plain);
    });
    parallel_for(routed.list.size(), 1024, [&](std::size_t k) {
      const Polyline& polyline = routed.list[k];
      if (polyline.first == polyline.last) return;
      Stop *const first = &stops_[stop_points_.rank(polyline.first)], *end = first;
      const Stop inner{0, static_cast<std::uint32_t>(k) & ((1U << 30) - 1), false, false};
      stop_points_.for_each(polyline.first, polyline.last, [&](std::uint32_t i) { (*end++ = inner).point = i; });
      first->is_first = end[-1].is_last = true;
      fates_[end - 1 - stops_.data()] = Fate::none;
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

  void visit_crossroads(Buffer<Crossroads> crossroads) {
    parallel_chunks(crossroads.size(), 8192, [&](std::size_t begin, std::size_t end) {
      const auto own = std::span(crossroads).subspan(begin, end - begin);
      vectorized([own, &stops = stop_points_, points = routed_.points.data(), next = next_.data(),
                  is_linked = is_linked_.data()] {
        for (const Crossroads& here : own) {
          const auto [p, q] = here.points;
          if (std::max(p, q) == Crossroads::none) continue;
          const std::uint32_t j = stops.rank(p), k = stops.rank(q);
          if (link_crossing(j, k, points + p, points + q, next)) is_linked[j] = is_linked[k] = 1;
        }
      });
    });
  }

  /// Some of the stops that are at no crossroads.
  struct Unlinked {
    std::vector<std::uint32_t> stops;
    std::vector<std::uint64_t> ends, others;  // hashes of the places where polylines end, and where else they stop
    GridPoint corner{Grid::limit, Grid::limit};
  };

  Unlinked unlinked_among(std::size_t begin, std::size_t end) const {
    Unlinked found;
    const auto is_unlinked = [is_linked = is_linked_.data()](std::uint32_t k) { return is_linked[k] == 0; };
    Sieve(is_unlinked, [&](std::uint32_t k) { found.stops.push_back(k); }).offer_range(begin, end);
    for (const std::uint32_t k : found.stops) {
      found.corner = least(found.corner, place_of(k));
      if (!follows_on(k)) (stops_[k].is_end() ? found.ends : found.others).push_back(hash_of(place_of(k)));
    }
    return found;
  }

  /// Links the nodes that surely have nothing but a polyline's own way on, or the next one's. Returns the other stops,
  /// and finds corner_.
  Buffer<Keyed> visit_joints() {
    constexpr std::size_t chunk = 8192;
    std::vector<Unlinked> parts(stops_.size() / chunk + 1);
    parallel_chunks(stops_.size(), chunk,
                    [&](std::size_t begin, std::size_t end) { parts[begin / chunk] = unlinked_among(begin, end); });
    Repeats ends(2 * routed_.list.size());
    for (const Unlinked& part : parts) {
      corner_ = least(corner_, part.corner);
      for (const std::uint64_t hash : part.ends) ends.add(hash);
    }
    parallel_for(parts.size(), 4, [&](std::size_t n) {
      for (const std::uint64_t hash : parts[n].others) ends.add_other(hash);
    });
    return parallel_buffer<Keyed>(parts.size(), 1, [&](std::size_t n, std::vector<Keyed>& shared) {
      std::vector<Spoke> spokes;
      for (const Unlinked part = std::move(parts[n]); const std::uint32_t k : part.stops) {
        if (stops_[k].is_end() ? ends.may_repeat(hash_of(place_of(k))) : routed_.marks[stops_[k].point].stop) {
          shared.push_back(by_place(k));
        } else if (!follows_on(k)) {
          const std::array own{Keyed{0, k}, Keyed{0, k + 1}};
          visit_node(std::span(own).first(k + 1 < stops_.size() && follows_on(k + 1) ? 2 : 1), spokes);
        }
      }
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
    Fate* const fates = fates_.data();
    const Stop* const stops = stops_.data();
    for (std::uint32_t k = first, start = k; k < end;) {
      LinkRow row{k, k};
      for (; k < end; ++k) {
        if (fates[k] == Fate::continues && stops[k + 1].point - stops[start].point > max_track_length)
          fates[k] = Fate::starts;
        if (fates[k] != Fate::starts) continue;
        if (k - row.first >= LinkRow::usual_length) break;
        start = k;
        ++row.edge_count;
      }
      rows.push_back({row.first, k, row.edge_count});
    }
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
    // Short polylines lie by place already, and their points are best read in order.
    const bool by_rows = rows.size() > 2 * routed_.list.size();
    parallel_for(rows.size(), 8192, [&](std::size_t i) {
      order[i] = {by_rows ? by_place(rows[i].first).key : 0, static_cast<std::uint32_t>(i)};
    });
    if (by_rows) sort_by_key(order);
    for (const auto [key, i] : order) rows[i].first_edge = std::exchange(edge_count_, edge_count_ + rows[i].edge_count);
    return rows;
  }

  /// Those that start with the links from `begin` up to `end`.
  void write_edges(std::size_t begin, std::size_t end, const auto half_edge, Linked& linked) const {
    const Fate* const fates = fates_.data();
    const Stop* const stops = stops_.data();
    const EndKind* const kinds = kinds_.data();
    const std::uint32_t* const next = next_.data();
    const Polyline* const polylines = routed_.list.data();
    Track* const tracks = linked.tracks.data();
    Topology::HalfEdge* const half_edges = linked.half_edges.data();
    for (std::size_t first = begin; first < end; ++first) {
      if (fates[first] != Fate::starts) continue;
      std::size_t last = first;
      while (fates[last + 1] == Fate::continues) ++last;
      const std::size_t half = half_edge(static_cast<std::uint32_t>(2 * first)).index;
      tracks[half / 2] = {stops[first].point, stops[last + 1].point, polylines[stops[first].polyline].source,
                          kinds[2 * first], kinds[2 * last + 1]};
      half_edges[half] = {half_edge(next[2 * last]), {}};
      half_edges[half + 1] = {half_edge(next[2 * first + 1]), {}};
    }
  }

  Linked number_edges() {
    const std::vector<LinkRow> rows = numbered_rows();
    Buffer<std::uint32_t> forward_of_link(stops_.size());  // the index of its edge's forward half
    parallel_for(rows.size(), 512, [&](std::size_t i) {
      const LinkRow row = rows[i];
      for (std::uint32_t k = row.first, half = 2 * row.first_edge - 2; k < row.end; ++k)
        forward_of_link[k] = half += fates_[k] == Fate::starts ? 2 : 0;
    });
    const auto half_edge = [forward_of = forward_of_link.data()](std::uint32_t half_link) {
      return HalfEdgeId(forward_of[half_link / 2] + half_link % 2);
    };

    Linked linked;
    linked.tracks.resize(edge_count_);
    linked.half_edges.resize(2 * std::size_t{edge_count_});
    constexpr std::size_t chunk = 8192;
    linked.passengers =
        parallel_collect<Passenger>(stops_.size() / chunk + 1, 1, [&](std::size_t n, std::vector<Passenger>& out) {
          const std::size_t begin = n * chunk, stop = std::min(begin + chunk, stops_.size());
          write_edges(begin, stop, half_edge, linked);
          const std::span own = std::span(fates_).subspan(begin, stop - begin);
          if (std::ranges::count(own, Fate::united) == 0) return;
          for (std::size_t k = begin; k < stop; ++k) {
            if (fates_[k] != Fate::united || fates_[next_[2 * k] / 2] != Fate::starts) continue;
            const Polyline& polyline = routed_.list[stops_[k].polyline];
            out.push_back({half_edge(next_[2 * k]), polyline.source, polyline.weight});
          }
        });
    return linked;
  }

  const Polylines& routed_;
  RankedSet stop_points_;  // the rank of each is its number as a stop
  Buffer<Stop> stops_;
  GridPoint corner_{Grid::limit, Grid::limit};  // the least coordinates of the stops that are at no crossroads
  Buffer<std::uint8_t> is_linked_;              // by stop: it is at a crossroads
  Buffer<Fate> fates_;                          // by link
  Buffer<EndKind> kinds_;                       // by half-link, where it starts
  Buffer<std::uint32_t> next_;                  // by half-link; for a united link, the half-link that stands for it
  std::uint32_t edge_count_ = 0;
};

}  // namespace

Linked link_polylines(const Polylines& routed, Buffer<Crossroads> crossroads) {
  return Linker(routed).link(std::move(crossroads));
}

}  // namespace planeflow::geometry::map
