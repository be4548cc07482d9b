#include "nodes/geometry/map/insert/noding/attract.hpp"

#include <unordered_map>
#include <utility>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/repeats.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/core/union_find.hpp"
#include "nodes/geometry/core/vectorized.hpp"
#include "nodes/geometry/map/insert/noding/contacts.hpp"
#include "nodes/geometry/map/insert/noding/splice.hpp"

namespace planeflow::geometry::map {
namespace {

/// When points merge, the first of these stays where it is.
enum class Standing : std::uint8_t { settled, piece_end, corner, crossing };

/// A point within reach of a chord.
struct Pull {
  std::uint32_t chord;
  GridPoint point;
  Standing standing;
};

Standing standing_of(Marks marks) {
  if (marks.settled) return Standing::settled;
  return marks.stop || marks.joint ? Standing::piece_end : Standing::corner;
}

/// Tells the pairs that can pull: close ones, and crossings within reach of another. A few more pass for such.
class Restless {
 public:
  Restless(const PairParts& pairs, std::int32_t reach)
      : reach_(reach),
        shift_(static_cast<int>(std::bit_width(static_cast<std::uint32_t>(reach))) + 4),
        cells_(count_of(pairs)) {
    for (const std::span<const ChordPair> part : pairs) {
      for (const ChordPair& pair : part) {
        if (!pair.is_close()) for_each_cell(pair.at, [&](std::uint64_t cell) { cells_.add(cell); });
      }
    }
  }

  /// Moves them to the front of each part.
  PairParts gather(PairLists& pairs) const {
    const auto is_restless = [&](const ChordPair& pair) {
      bool is_near = pair.is_close();
      if (!is_near) for_each_cell(pair.at, [&](std::uint64_t cell) { is_near |= cells_.may_repeat(cell); });
      return is_near;
    };
    PairParts fronts(pairs.size());
    parallel_for(pairs.size(), 8, [&](std::size_t k) {
      auto end = pairs[k].begin();
      for (ChordPair& pair : pairs[k]) {
        if (is_restless(pair)) std::swap(pair, *end++);
      }
      fronts[k] = {pairs[k].begin(), end};
    });
    return fronts;
  }

 private:
  /// The hashes of the cells under a square from `p`, which is the reach wide. Most squares lie in one cell, and those
  /// of two points within reach have one in common.
  template <class Visit>
  [[gnu::always_inline]] void for_each_cell(GridPoint p, const Visit& visit) const {
    const auto hash = [](GridPoint cell) { return std::bit_cast<std::uint64_t>(cell) * 0x9e3779b97f4a7c15; };
    const GridPoint low{p.x >> shift_, p.y >> shift_}, high{(p.x + reach_) >> shift_, (p.y + reach_) >> shift_};
    visit(hash(low));
    if (((low.x ^ high.x) | (low.y ^ high.y)) == 0) return;
    if (low.x != high.x) visit(hash({high.x, low.y}));
    if (low.y != high.y) visit(hash({low.x, high.y}));
    if (low.x != high.x && low.y != high.y) visit(hash(high));
  }

  std::int32_t reach_;
  int shift_;
  Repeats cells_;
};

/// Appends the pulls on a chord by the ends of close ones, once each. Its own ends are listed too where they might
/// merge.
void add_end_pulls(const Polylines& polylines, const Contacts& contacts, std::uint32_t i, Reach reach,
                   std::vector<Pull>& pulls) {
  const Chord chord = polylines.chord(i);
  const bool settled = polylines.marks[i].settled;
  const auto first = static_cast<std::ptrdiff_t>(pulls.size());
  std::array<bool, 2> might_merge{};
  std::uint32_t last_end = i;  // the two chords at a point most often come in a row
  for (const Contact& contact : contacts.of(i)) {
    for (std::uint32_t end = contact.other; contact.is_close() && end <= contact.other + 1U; ++end) {
      if (std::exchange(last_end, end) == end) continue;
      const GridPoint p = polylines.points[end];
      const Marks marks = polylines.marks[end];
      if (p == chord.a || p == chord.b || (settled && marks.settled) || marks.far) continue;
      if (!chord.is_within(p, settled && marks.stop ? reach.to_settled : reach.usual)) continue;
      pulls.push_back({i, p, standing_of(marks)});
      might_merge[0] |= within(p, chord.a, reach.usual);
      might_merge[1] |= within(p, chord.b, reach.usual);
    }
  }
  for (const std::uint32_t own : {i, i + 1}) {
    if (might_merge[own - i]) pulls.push_back({i, polylines.points[own], standing_of(polylines.marks[own])});
  }
  // Copies of a curve pull alike.
  const std::span own(pulls.begin() + first, pulls.end());
  std::ranges::sort(own, {}, [](const Pull& pull) { return std::pair(row_major_key(pull.point), pull.standing); });
  pulls.resize(pulls.size() - std::ranges::unique(own, {}, &Pull::point).size());
}

/// Appends the pulls of crossings that crowd together on a chord. Close chords' crossings do not count: bending removes
/// them. But those chords are pulled too, or one that runs along this one would be left behind.
void add_crossing_pulls(const Polylines& polylines, const Contacts& contacts, std::uint32_t i, Reach reach,
                        std::vector<Pull>& pulls) {
  const Contact* last = nullptr;
  std::optional<GridPoint> magnet;
  for (const Contact& crossing : crossings_among(contacts.of(i))) {
    if (crossing.is_close()) continue;
    const Contact* before = std::exchange(last, &crossing);
    if (before == nullptr || !within(before->at, crossing.at, reach.usual)) continue;
    if (!magnet || !within(*magnet, crossing.at, reach.usual)) {
      magnet = before->at;
      pulls.push_back({i, *magnet, Standing::crossing});
      pulls.push_back({before->other, *magnet, Standing::crossing});
      for (const Contact& beside : contacts.of(i)) {
        if (beside.is_close() && polylines.chord(beside.other).is_within(*magnet, reach.usual))
          pulls.push_back({beside.other, *magnet, Standing::crossing});
      }
    }
    pulls.push_back({crossing.other, *magnet, Standing::crossing});
  }
}

std::vector<Pull> find_pulls(const Polylines& polylines, const Contacts& contacts, Reach reach) {
  return parallel_collect<Pull>(contacts.chords().size(), 1024, [&](std::size_t k, std::vector<Pull>& pulls) {
    add_end_pulls(polylines, contacts, contacts.chords()[k], reach, pulls);
    add_crossing_pulls(polylines, contacts, contacts.chords()[k], reach, pulls);
  });
}

/// The distinct points that pull, each assigned to a leader within reach. Leaders that may move are out of each
/// other's reach.
class Clusters {
 public:
  Clusters(std::span<const Pull> pulls, std::int32_t reach) : member_of_pull_(pulls.size()) {
    std::vector<Keyed> sorted(pulls.size());
    for (std::uint32_t i = 0; i < pulls.size(); ++i) sorted[i] = {row_major_key(pulls[i].point), i};
    sort_by_key(sorted);
    for (const auto [key, i] : sorted) {
      if (members_.empty() || members_.back().point != pulls[i].point) members_.push_back({pulls[i].point});
      members_.back().standing = std::min(members_.back().standing, pulls[i].standing);
      member_of_pull_[i] = static_cast<std::uint32_t>(members_.size() - 1);
    }
    choose_leaders(reach);
    by_place_.resize(std::bit_ceil(4 * members_.size()), none);
    for (std::uint32_t i = 0; i < members_.size(); ++i) by_place_[slot_of(members_[i].point)] = i;
  }

  std::size_t size() const { return members_.size(); }
  GridPoint point(std::uint32_t member) const { return members_[member].point; }
  std::uint32_t leader_of_pull(std::size_t pull) const { return members_[member_of_pull_[pull]].leader; }

  std::optional<std::uint32_t> leader_at(GridPoint p) const {
    const std::uint32_t member = by_place_[slot_of(p)];
    return member != none ? std::optional(members_[member].leader) : std::nullopt;
  }

 private:
  struct Member {
    GridPoint point;
    Standing standing = Standing::crossing;
    std::uint32_t leader = 0;
  };

  static constexpr std::uint32_t none = UINT32_MAX;

  /// Where the member at a point is in by_place_, or would be.
  std::size_t slot_of(GridPoint p) const {
    std::size_t slot = (hash_of(p) >> 32) * by_place_.size() >> 32;
    while (by_place_[slot] != none && point(by_place_[slot]) != p) slot = (slot + 1) & (by_place_.size() - 1);
    return slot;
  }

  void choose_leaders(std::int32_t reach) {
    // With cells twice the reach wide, a point's reach lies in the four cells under the corners of its square.
    const auto cell = [&](std::int32_t x, std::int32_t y) {
      return row_major_key({(x + 2 * Grid::limit) / (2 * reach), (y + 2 * Grid::limit) / (2 * reach)});
    };
    std::unordered_multimap<std::uint64_t, std::uint32_t> leaders(members_.size());
    for (const Standing turn : {Standing::settled, Standing::piece_end, Standing::corner, Standing::crossing}) {
      for (std::uint32_t i = 0; i < members_.size(); ++i) {
        Member& member = members_[i];
        if (member.standing != turn) continue;
        const GridPoint p = member.point;
        std::pair nearest{std::int64_t{reach} * reach + 1, i};
        for (int corner = 0; corner < 4 && turn != Standing::settled; ++corner) {
          auto [at, end] =
              leaders.equal_range(cell(p.x + (corner & 1 ? reach : -reach), p.y + (corner & 2 ? reach : -reach)));
          for (; at != end; ++at) {
            const GridPoint off = point(at->second) - p;
            nearest = std::min(nearest, {dot(off, off), at->second});
          }
        }
        member.leader = within(point(nearest.second), p, reach) ? nearest.second : i;
        if (member.leader == i) leaders.emplace(cell(p.x, p.y), i);
      }
    }
  }

  std::vector<Member> members_;  // in row-major order
  std::vector<std::uint32_t> member_of_pull_;
  std::vector<std::uint32_t> by_place_;  // a hash table of the members
};

/// Moves points to their leaders, and returns the sets of leaders that short chords link.
UnionFind move_to_leaders(Polylines& polylines, const Contacts& contacts, const Clusters& clusters, Reach reach) {
  struct Ends {
    std::uint32_t chord;
    std::array<std::optional<std::uint32_t>, 2> leaders;
  };
  // Every copy of a point that pulls is an end of a chord with a close contact, so all copies move alike.
  const auto touched =
      parallel_collect<Ends>(contacts.chords().size(), 1024, [&](std::size_t k, std::vector<Ends>& out) {
        const std::uint32_t i = contacts.chords()[k];
        const auto own = contacts.of(i);
        if (std::none_of(own.begin(), own.end(), [](const Contact& contact) { return contact.is_close(); })) return;
        const Ends ends{i, {clusters.leader_at(polylines.points[i]), clusters.leader_at(polylines.points[i + 1])}};
        if (ends.leaders[0] || ends.leaders[1]) out.push_back(ends);
      });
  UnionFind linked(clusters.size());
  for (const auto& [i, leaders] : touched) {
    for (const std::uint32_t end : {0U, 1U}) {
      if (!leaders[end] || polylines.marks[i + end].settled) continue;
      const GridPoint to = clusters.point(*leaders[end]);
      if (std::exchange(polylines.points[i + end], to) != to) polylines.marks[i + end].fresh = true;
    }
    if (leaders[0] && leaders[1] && within(polylines.points[i], polylines.points[i + 1], 4 * reach.usual)) {
      linked.unite(*leaders[0], *leaders[1]);
    }
  }
  return linked;
}

/// The bends of the moved chords, in order along each.
std::vector<Detour> find_bends(const Polylines& polylines, std::span<const Pull> pulls, const Clusters& clusters,
                               UnionFind& linked) {
  std::vector<Detour> bends;
  for (std::size_t k = 0; k < pulls.size(); ++k) {
    const std::uint32_t leader = clusters.leader_of_pull(k);
    if (k > 0 && pulls[k].chord == pulls[k - 1].chord && leader == clusters.leader_of_pull(k - 1)) continue;
    const GridPoint p = clusters.point(leader);
    const Chord chord = polylines.chord(pulls[k].chord);
    if (p == chord.a || p == chord.b) continue;
    if (chord.along(p) <= 0 || chord.along(p) >= chord.along(chord.b)) {
      // A bend beyond the chord's end is a zigzag: worth it only if nothing else joins the two points.
      const auto end = clusters.leader_at(chord.along(p) <= 0 ? chord.a : chord.b);
      if (end && linked.find(*end) == linked.find(leader)) continue;
    }
    bends.push_back({pulls[k].chord, p});
  }
  bends = in_order(polylines, bends);
  bends.erase(std::unique(bends.begin(), bends.end()), bends.end());
  return bends;
}

constexpr std::uint32_t no_chord = UINT32_MAX;

/// Puts the bends in, and returns the new names of the chords in pairs, with no_chord for those that changed.
std::vector<std::uint32_t> bend(Polylines& polylines, const RankedSet& paired, std::span<const Detour> bends) {
  const std::vector<std::uint32_t> chords = paired.members();
  std::vector<std::uint32_t> names(chords.size());
  const std::vector<std::uint32_t> before = detours_before(bends, chords);
  splice(polylines, chords, before, [&](Splicer& splicer, std::uint32_t begin, std::uint32_t end) {
    const auto changes = [&](std::uint32_t k) { return before[k] < before[k + 1] || splicer.has_moved(chords[k]); };
    for (std::uint32_t k = begin; k < end; ++k) {
      const std::uint32_t same = k;
      while (k < end && !changes(k)) ++k;
      if (same < k) splicer.keep_through(chords[k - 1]);
      for (std::uint32_t n = same; n < k; ++n) names[n] = splicer.last() - (chords[k - 1] - chords[n]);
      if (k == end) break;
      // Only the ends of these chords have moved, and may repeat a neighbour.
      const std::uint32_t i = chords[k];
      if (i > splicer.old().first) splicer.keep_through(i - 1);
      splicer.keep_through(i);
      names[k] = no_chord;
      for (std::uint32_t n = before[k]; n < before[k + 1]; ++n) splicer.put(bends[n].point, {.fresh = true});
      splicer.keep_through(i + 1);
    }
    splicer.keep_through(splicer.old().last);
    // A point that another has merged into is fresh too.
    for (std::uint32_t& name : std::span(names).subspan(begin, end - begin)) {
      if (name != no_chord && polylines.any_fresh(name, name + 1)) name = no_chord;
    }
  });
  return names;
}

void rename(PairLists& pairs, const RankedSet& paired, std::span<const std::uint32_t> names) {
  parallel_for(pairs.size(), 8, [&](std::size_t k) {
    vectorized([&paired, names, &part = pairs[k]] {
      auto kept = part.begin();
      for (const ChordPair& pair : part) {
        const std::uint32_t first = names[paired.rank(pair.first)], second = names[paired.rank(pair.second)];
        *kept = pair;
        kept->first = first;
        kept->second = second & ChordPair::chord_bits;
        kept += std::max(first, second) != no_chord ? 1 : 0;
      }
      part.erase(kept, part.end());
    });
  });
}

/// Moves the points that merge, and returns the bends. Nothing if nothing pulls.
std::optional<std::vector<Detour>> merge_points(Polylines& polylines, const PairParts& restless, Reach reach) {
  const Contacts contacts(polylines, restless);
  const std::vector<Pull> pulls = find_pulls(polylines, contacts, reach);
  if (pulls.empty()) return std::nullopt;
  const Clusters clusters(pulls, reach.usual);
  UnionFind linked = move_to_leaders(polylines, contacts, clusters, reach);
  return find_bends(polylines, pulls, clusters, linked);
}

}  // namespace

bool attract(Polylines& polylines, PairLists& pairs, Reach reach) {
  const PairParts all = parts_of(pairs);
  std::optional<Restless> restless;
  RankedSet paired;
  parallel_invoke(
      count_of(all) > 8192, [&] { restless.emplace(all, reach.usual); },
      [&] { paired = paired_chords(polylines.points.size(), all); });
  const auto bends = merge_points(polylines, restless->gather(pairs), reach);
  if (bends) rename(pairs, paired, bend(polylines, paired, *bends));
  return bends.has_value();
}

}  // namespace planeflow::geometry::map
