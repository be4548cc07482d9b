#include "nodes/geometry/map/insert/noding/contacts.hpp"

#include <array>
#include <numeric>

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::map {
namespace {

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

Contacts::Contacts(const Polylines& polylines, Reach reach) : pairs_(find_pairs(polylines, reach, false)) {
  list(polylines);
}

Contacts::Contacts(const Polylines& polylines, Contacts old, std::span<const std::uint32_t> renumbered)
    : pairs_(std::move(old.pairs_)),
      starts_(std::move(old.starts_)),
      contacts_(std::move(old.contacts_)) {  // for their memory
  std::size_t kept = 0;
  for (ChordPair pair : pairs_) {
    pair.chord = renumbered[pair.chord];
    pair.contact.other = renumbered[pair.contact.other];
    if (pair.chord == UINT32_MAX || pair.contact.other == UINT32_MAX) continue;
    if (!polylines.any_fresh(pair.chord, pair.chord + 1) &&
        !polylines.any_fresh(pair.contact.other, pair.contact.other + 1))
      pairs_[kept++] = pair;
  }
  pairs_.resize(kept);
  const std::vector<ChordPair> fresh = find_pairs(polylines, {}, true);
  pairs_.insert(pairs_.end(), fresh.begin(), fresh.end());
  list(polylines);
}

void Contacts::list(const Polylines& polylines) {
  words_.resize(polylines.points.size() / 64 + 1);
  for (const ChordPair& pair : pairs_) {
    for (const std::uint32_t chord : {pair.chord, pair.contact.other})
      words_[chord / 64].touched |= std::uint64_t{1} << chord % 64;
  }
  for (std::uint32_t i = 0; i < words_.size(); ++i) {
    words_[i].before = static_cast<std::uint32_t>(chords_.size());
    for (std::uint64_t rest = words_[i].touched; rest != 0; rest &= rest - 1)
      chords_.push_back(64 * i + std::countr_zero(rest));
  }

  // Counts are shifted by two and cursors by one, so that filling in leaves each chord's start in its own place.
  Buffer<std::array<std::uint32_t, 2>> places(pairs_.size());
  parallel_for(pairs_.size(), 8192, [&](std::size_t i) {
    places[i] = {chords_before(pairs_[i].chord), chords_before(pairs_[i].contact.other)};
  });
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
    sort_along(polylines.chord(chords_[k]), std::span(contacts_).subspan(starts_[k], starts_[k + 1] - starts_[k]));
  });
}

}  // namespace planeflow::geometry::map
