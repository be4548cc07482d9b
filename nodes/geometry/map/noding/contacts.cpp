#include "nodes/geometry/map/noding/contacts.hpp"

#include <atomic>
#include <numeric>
#include <optional>
#include <utility>

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry {
namespace {

using Pair = Contacts::Pair;

/// Points `first` to `last` of a strand, monotone in x and in y, so that any part's box is that of its two ends.
struct Run {
  std::uint32_t first, last;

  std::uint32_t size() const { return last - first; }
};

/// Longer runs have boxes that meet in vain; shorter ones make the tree large. Under 64, for Band::clip().
constexpr std::uint32_t max_run_length = 32;

/// The ways that a chord goes, as bits: +x, -x, +y, -y.
unsigned headings(GridPoint v) {
  return static_cast<unsigned>((v.x > 0) | (v.x < 0) << 1 | (v.y > 0) << 2 | (v.y < 0) << 3);
}

bool is_monotone(unsigned headings) { return (headings & headings >> 1 & 0b0101) == 0; }

std::vector<Run> monotone_runs(const Strands& strands) {
  return parallel_collect<Run>(strands.list.size(), 512, [&](std::size_t k, std::vector<Run>& runs) {
    const Strand& strand = strands.list[k];
    std::uint32_t first = strand.first;
    unsigned so_far = 0;
    for (std::uint32_t i = strand.first; i < strand.last; ++i) {
      const unsigned here = headings(strands.chord(i).vector());
      so_far |= here;
      if (is_monotone(so_far) && i - first < max_run_length) continue;
      runs.push_back({first, i});
      first = i;
      so_far = here;
    }
    if (first < strand.last) runs.push_back({first, strand.last});
  });
}

bool is_fresh(const Strands& strands, std::uint32_t chord) {
  return strands.marks[chord].fresh || strands.marks[chord + 1].fresh;
}

/// The strip between two lines along a run's chord that holds the run and all within reach of it.
struct Band {
  Chord axis;
  std::int64_t low = 0, high = 0;  // of axis.side()

  Band(const GridPoint* points, Run run, std::int32_t reach) : axis{points[run.first], points[run.last]} {
    for (std::uint32_t i = run.first + 1; i < run.last; ++i) {
      low = std::min(low, axis.side(points[i]));
      high = std::max(high, axis.side(points[i]));
    }
    low -= reach * taxicab(axis.vector());
    high += reach * taxicab(axis.vector());
  }

  /// How far the band reaches from its axis, in units, or a little more.
  std::int64_t half_width() const {
    const GridPoint v = axis.vector();
    return std::max(high, -low) / std::max(std::abs(v.x), std::abs(v.y)) + 1;
  }

  /// A quick test, from another run's ends and its half_width() alone.
  bool is_clear_of(const Chord& other, std::int64_t other_half_width) const {
    const std::int64_t a = axis.side(other.a), b = axis.side(other.b), margin = other_half_width * taxicab(axis.vector());
    return std::max(std::min(a, b) - high, low - std::max(a, b)) > margin;
  }

  /// From the first to the last chord of a run that meets the band; nothing if none does.
  std::optional<Run> clip(const GridPoint* points, Run run) const {
    // A bit for each point, gathered without a branch: mispredictions are most of the cost of halving runs instead.
    std::uint64_t below = 0, above = 0;
    for (std::uint32_t i = run.last + 1; i-- > run.first;) {
      const std::int64_t side = axis.side(points[i]);
      below = 2 * below + static_cast<std::uint64_t>(side < low);
      above = 2 * above + static_cast<std::uint64_t>(side > high);
    }
    const std::uint64_t chords = (std::uint64_t{1} << (run.last - run.first)) - 1;
    const std::uint64_t meeting = chords & ~(below & below >> 1) & ~(above & above >> 1);
    if (meeting == 0) return std::nullopt;
    return Run{run.first + std::countr_zero(meeting), run.first + static_cast<std::uint32_t>(std::bit_width(meeting))};
  }
};

struct BandedRun {
  Run run;
  Band band;
  std::int64_t half_width;
};

/// Finds the contacts between two runs, by clipping each to the other's band in turn.
struct RunSearch {
  const Strands& strands;
  std::int32_t reach;
  bool only_fresh;
  std::vector<Pair>& found;

  bool boxes_meet(Run a, Run b) const {
    const GridPoint p = strands.points[a.first], q = strands.points[a.last];
    const GridPoint r = strands.points[b.first], s = strands.points[b.last];
    const std::int32_t gap =
        std::max({std::min(p.x, q.x) - std::max(r.x, s.x), std::min(r.x, s.x) - std::max(p.x, q.x),
                  std::min(p.y, q.y) - std::max(r.y, s.y), std::min(r.y, s.y) - std::max(p.y, q.y)});
    return gap <= reach;
  }

  /// Whether a strand turns by less than a right angle at this point. The runs on its two sides are then monotone
  /// along one axis together, and share no pixel but the point's own.
  bool runs_through(std::uint32_t i) const { return dot(strands.chord(i - 1).vector(), strands.chord(i).vector()) > 0; }

  void search(const BandedRun& a, const BandedRun& b) const {
    if (a.run.size() == 1 && b.run.size() == 1 && a.run.last != b.run.first && b.run.last != a.run.first) return test(a.run.first, b.run.first);
    if (a.band.is_clear_of(b.band.axis, b.half_width) || b.band.is_clear_of(a.band.axis, a.half_width)) return;
    if ((a.run.last == b.run.first && runs_through(a.run.last)) || (b.run.last == a.run.first && runs_through(b.run.last))) return;
    if (const auto rest = a.band.clip(strands.points.data(), b.run)) narrow(*rest, a.run);
  }

  /// Clips `b` to the band of `a`.
  void narrow(Run a, Run b) const {
    while (a.size() * b.size() > 2) {
      const auto rest = Band(strands.points.data(), a, reach).clip(strands.points.data(), b);
      if (!rest) return;
      if (2 * rest->size() > b.size() && a.size() <= rest->size()) {  // they run side by side
        const std::uint32_t middle = (rest->first + rest->last) / 2;
        for (const Run half : {Run{rest->first, middle}, Run{middle, rest->last}}) {
          if (boxes_meet(half, a)) narrow(half, a);
        }
        return;
      }
      b = std::exchange(a, *rest);
    }
    for (std::uint32_t i = a.first; i < a.last; ++i) {
      for (std::uint32_t j = b.first; j < b.last; ++j) test(i, j);
    }
  }

  void test(std::uint32_t i, std::uint32_t j) const {
    const Chord s = strands.chord(i), t = strands.chord(j);
    // Each chord's ends against a band around the other's line, at least `reach` wide on either side.
    const std::int64_t band_s = reach * taxicab(s.vector()), band_t = reach * taxicab(t.vector());
    const std::int64_t ta = s.side(t.a), tb = s.side(t.b), sa = t.side(s.a), sb = t.side(s.b);
    const auto clearance = [](std::int64_t p, std::int64_t q) { return std::max(std::min(p, q), -std::max(p, q)); };
    if (std::max(clearance(ta, tb) - band_s, clearance(sa, sb) - band_t) > 0) return;
    if (only_fresh && !is_fresh(strands, i) && !is_fresh(strands, j)) return;

    Contact contact{.other = j, .crosses = true};
    if (std::min(std::abs(ta), std::abs(tb)) <= band_s || std::min(std::abs(sa), std::abs(sb)) <= band_t) {
      contact.crosses = cross_properly(s, t);
      contact.close = std::min({s.distance(t.a), s.distance(t.b), t.distance(s.a), t.distance(s.b)}) <= reach;
      if (!contact.crosses && !contact.close) return;
    }
    if (contact.crosses) contact.at = rounded_crossing(s, t);
    found.push_back({i, contact});
  }
};

std::vector<Pair> find_pairs(const Strands& strands, std::int32_t reach, bool only_fresh) {
  const std::vector<Run> runs = monotone_runs(strands);
  Buffer<BandedRun> banded(runs.size());
  Buffer<Box> boxes(runs.size());
  std::vector<std::uint8_t> searched(runs.size());
  parallel_for(runs.size(), 2048, [&](std::size_t k) {
    const Run run = runs[k];
    const Band band(strands.points.data(), run, reach);
    banded[k] = {run, band, band.half_width()};
    boxes[k] = Box::around(real(strands.points[run.first]), real(strands.points[run.last]));
    searched[k] = !only_fresh || std::any_of(&strands.marks[run.first], &strands.marks[run.last] + 1,
                                             [](Marks marks) { return marks.fresh; });
  });
  const BoxTree tree(boxes);

  std::atomic<std::size_t> total = 0;
  return parallel_collect<Pair>(runs.size(), 256, [&](std::size_t position, std::vector<Pair>& found) {
    const std::uint32_t k = tree.order()[position];
    if (!searched[k]) return;
    const std::size_t before = found.size();
    const RunSearch search{strands, reach, only_fresh, found};
    tree.search_from(only_fresh ? 0 : position + 1, boxes[k].grown(reach), [&](std::uint32_t other) {
      if (!only_fresh || other > k || !searched[other]) search.search(banded[k], banded[other]);
    });
    // Counting only the runs that meet many others keeps the threads off each other's cache line.
    if (const std::size_t count = found.size() - before; count > max_run_length) {
      check_count(static_cast<double>(total += count), "crossings and contacts", "draw fewer curves over each other");
    }
  });
}

/// Crossings last, and in order: the pixels that a chord passes are at ever greater taxicab distances from its start.
void sort_along(const Chord& chord, std::span<Contact> contacts) {
  const auto key = [&](const Contact& c) {
    return c.crosses ? static_cast<std::int32_t>(taxicab(c.at - chord.a)) : -1;
  };
  constexpr std::size_t few = 64, lanes = 8;
  if (contacts.size() == 1) return;
  if (contacts.size() > few) {
    std::sort(contacts.begin(), contacts.end(), [&](const Contact& a, const Contact& b) { return key(a) < key(b); });
    return;
  }
  // Counting the smaller keys vectorises and has no branch to mispredict.
  thread_local std::array<Contact, few> copy;
  std::array<std::int32_t, few + lanes> keys;
  for (std::size_t i = 0; i < contacts.size(); ++i) keys[i] = key(copy[i] = contacts[i]);
  std::fill_n(&keys[contacts.size()], lanes, INT32_MAX);
  std::uint64_t taken = 0;
  for (std::size_t i = 0; i < contacts.size(); ++i) {
    std::array<std::int32_t, lanes> smaller{};
    for (std::size_t first = 0; first < contacts.size(); first += lanes) {
      for (std::size_t lane = 0; lane < lanes; ++lane) smaller[lane] += keys[first + lane] < keys[i] ? 1 : 0;
    }
    int place = std::accumulate(smaller.begin(), smaller.end(), 0);
    place += std::countr_one(taken >> place);  // past its equals
    taken |= std::uint64_t{1} << place;
    contacts[place] = copy[i];
  }
}

}  // namespace

Contacts::Contacts(const Strands& strands, std::int32_t reach) : pairs_(find_pairs(strands, reach, false)) {
  list(strands);
}

Contacts::Contacts(const Strands& strands, std::int32_t reach, Contacts old, std::span<const std::uint32_t> renumbered)
    : pairs_(std::move(old.pairs_)),
      starts_(std::move(old.starts_)),
      contacts_(std::move(old.contacts_)) {  // for their memory
  std::size_t kept = 0;
  for (Pair pair : pairs_) {
    pair.chord = renumbered[pair.chord];
    pair.contact.other = renumbered[pair.contact.other];
    if (pair.chord == UINT32_MAX || pair.contact.other == UINT32_MAX) continue;
    if (!is_fresh(strands, pair.chord) && !is_fresh(strands, pair.contact.other)) pairs_[kept++] = pair;
  }
  pairs_.resize(kept);
  const std::vector<Pair> fresh = find_pairs(strands, reach, true);
  pairs_.insert(pairs_.end(), fresh.begin(), fresh.end());
  list(strands);
}

void Contacts::list(const Strands& strands) {
  words_.resize(strands.points.size() / 64 + 1);
  for (const Pair& pair : pairs_) {
    for (const std::uint32_t chord : {pair.chord, pair.contact.other}) words_[chord / 64].touched |= std::uint64_t{1} << chord % 64;
  }
  for (std::uint32_t i = 0; i < words_.size(); ++i) {
    words_[i].before = static_cast<std::uint32_t>(chords_.size());
    for (std::uint64_t rest = words_[i].touched; rest != 0; rest &= rest - 1) chords_.push_back(64 * i + std::countr_zero(rest));
  }

  // Counts are shifted by two and cursors by one, so that filling in leaves each chord's start in its own place.
  Buffer<std::array<std::uint32_t, 2>> places(pairs_.size());
  parallel_for(pairs_.size(), 8192, [&](std::size_t i) { places[i] = {chords_before(pairs_[i].chord), chords_before(pairs_[i].contact.other)}; });
  starts_.assign(chords_.size() + 2, 0);
  for (const auto [own, other] : places) {
    ++starts_[own + 2];
    ++starts_[other + 2];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (auto& [own, other] : places) {
    own = starts_[own + 1]++;
    other = starts_[other + 1]++;
  }
  contacts_.clear();
  contacts_.resize(2 * pairs_.size());
  parallel_for(pairs_.size(), 8192, [&](std::size_t i) {
    contacts_[places[i][0]] = contacts_[places[i][1]] = pairs_[i].contact;
    contacts_[places[i][1]].other = pairs_[i].chord;
  });
  parallel_for(chords_.size(), 512, [&](std::size_t k) {
    sort_along(strands.chord(chords_[k]), std::span(contacts_).subspan(starts_[k], starts_[k + 1] - starts_[k]));
  });
}

}  // namespace planeflow::geometry
