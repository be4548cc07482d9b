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

  void search(Run a, const Band& band_of_a, Run b) const {
    if ((a.last == b.first && runs_through(b.first)) || (b.last == a.first && runs_through(a.first))) return;
    if (a.size() == 1 && b.size() == 1) return test(a.first, b.first);
    if (const auto rest = band_of_a.clip(strands.points.data(), b)) narrow(*rest, a);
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
  std::vector<Box> boxes(runs.size());
  std::vector<std::uint8_t> searched(runs.size());
  parallel_for(runs.size(), 2048, [&](std::size_t k) {
    const Run run = runs[k];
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
    const Band band(strands.points.data(), runs[k], reach);
    tree.search_from(only_fresh ? 0 : position + 1, boxes[k].grown(reach), [&](std::uint32_t other) {
      if (!only_fresh || other > k || !searched[other]) search.search(runs[k], band, runs[other]);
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
  // Counts are shifted by two and cursors by one, so that filling in leaves each chord's start in its own place.
  starts_.assign(strands.points.size() + 2, 0);
  for (const Pair& pair : pairs_) {
    ++starts_[pair.chord + 2];
    ++starts_[pair.contact.other + 2];
  }
  for (std::uint32_t i = 2; i < starts_.size(); ++i) {
    if (starts_[i] > 0) chords_.push_back(i - 2);
    starts_[i] += starts_[i - 1];
  }
  contacts_.resize(2 * pairs_.size());
  for (const Pair& pair : pairs_) {
    contacts_[starts_[pair.chord + 1]++] = pair.contact;
    (contacts_[starts_[pair.contact.other + 1]++] = pair.contact).other = pair.chord;
  }

  parallel_for(chords_.size(), 512, [&](std::size_t k) {
    const Chord chord = strands.chord(chords_[k]);
    const auto first = contacts_.begin() + starts_[chords_[k]], end = contacts_.begin() + starts_[chords_[k] + 1];
    sort_along(chord, {first, end});
  });
}

}  // namespace planeflow::geometry
