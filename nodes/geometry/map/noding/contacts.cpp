#include "nodes/geometry/map/noding/contacts.hpp"

#include <atomic>

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry {
namespace {

using Pair = Contacts::Pair;

/// Points `first` to `last` of a strand, monotone in x and in y, so that any part's box is that of its two ends.
struct Run {
  std::uint32_t first, last;
};

/// Longer runs have boxes that meet in vain; shorter ones make the tree large.
constexpr std::uint32_t max_run_length = 64;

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

/// Finds the contacts between two runs by halving them.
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

  void descend(Run a, Run b) const {
    while (a.last - a.first > 1 || b.last - b.first > 1) {
      if (a.last - a.first < b.last - b.first) std::swap(a, b);
      const std::uint32_t middle = (a.first + a.last) / 2;
      const bool head = boxes_meet({a.first, middle}, b), tail = boxes_meet({middle, a.last}, b);
      if (!head && !tail) return;
      if (head && tail) descend({middle, a.last}, b);
      a = head ? Run{a.first, middle} : Run{middle, a.last};
    }
    test(a.first, b.first);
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
      if ((i + 1 == j || j + 1 == i) && is_monotone(headings(s.vector()) | headings(t.vector()))) return;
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
    tree.search_from(only_fresh ? 0 : position + 1, boxes[k].grown(reach), [&](std::uint32_t other) {
      if (!only_fresh || other > k || !searched[other]) search.descend(runs[k], runs[other]);
    });
    // Counting only the runs that meet many others keeps the threads off each other's cache line.
    if (const std::size_t count = found.size() - before; count > max_run_length) {
      check_count(static_cast<double>(total += count), "crossings and contacts", "draw fewer curves over each other");
    }
  });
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
    std::sort(std::partition(first, end, [](const Contact& contact) { return !contact.crosses; }), end,
              [&](const Contact& p, const Contact& q) { return dot(chord.vector(), q.at - p.at) > 0; });
  });
}

}  // namespace planeflow::geometry
