#include "nodes/geometry/map/insert/noding/contacts.hpp"

#include <array>
#include <numeric>

#include "nodes/geometry/core/bucket_sort.hpp"
#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::map {
namespace {

/// Crossings last, and in order: the pixels that a chord passes are at ever greater taxicab distances from its start.
std::int32_t order_along(GridPoint start, const Contact& contact) {
  return contact.crosses ? static_cast<std::int32_t>(taxicab(contact.at - start)) : -1;
}

void sort_along(GridPoint start, std::span<Contact> contacts) {
  const auto key = [start](const Contact& contact) { return order_along(start, contact); };
  contacts = {std::partition(contacts.begin(), contacts.end(), [](const Contact& c) { return !c.crosses; }),
              contacts.end()};
  if (contacts.size() < 2) return;
  constexpr std::size_t few = 64, lanes = 8;
  if (contacts.size() > few) {
    const std::vector<Contact> copy(contacts.begin(), contacts.end());
    return bucket_sort<Contact>(copy, contacts, key,
                                [&](const Contact& a, const Contact& b) { return key(a) < key(b); });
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

Contacts::Contacts(const Polylines& polylines, const PairLists& pairs) : words_(polylines.points.size() / 64 + 1) {
  const auto for_each_pair = [&](const auto& visit) {
    for (const std::vector<ChordPair>& part : pairs) std::for_each(part.begin(), part.end(), visit);
  };
  std::size_t count = 0;
  for_each_pair([&](const ChordPair& pair) {
    touch(pair.chord);
    touch(pair.contact.other);
    ++count;
  });
  list_touched();

  // Each side of the pairs is counted and then filled in on its own, so that two threads can share the work.
  std::array<std::vector<std::uint32_t>, 2> cursors;
  Buffer<std::uint32_t> ranks(2 * count);
  constexpr std::size_t least_to_share = 8192;
  const std::size_t sides_to_a_thread = count < least_to_share ? 2 : 1;
  parallel_for(2, sides_to_a_thread, [&](std::size_t side) {
    cursors[side].resize(chords_.size());
    std::uint32_t *rank = ranks.data() + side * count, *const first = rank;
    for_each_pair([&](const ChordPair& pair) { *rank++ = chords_before(side == 0 ? pair.chord : pair.contact.other); });
    for (const std::uint32_t k : std::span(first, rank)) ++cursors[side][k];
  });
  for (std::size_t k = 0; k < chords_.size(); ++k) {
    starts_[k + 1] = starts_[k];
    for (auto& cursor : cursors) starts_[k + 1] += std::exchange(cursor[k], starts_[k + 1]);
  }
  contacts_.resize(2 * count);
  parallel_for(2, sides_to_a_thread, [&](std::size_t side) {
    const std::uint32_t* rank = ranks.data() + side * count;
    for_each_pair([&](const ChordPair& pair) {
      contacts_[cursors[side][*rank++]++] = side == 0 ? pair.contact : pair.contact.with(pair.chord);
    });
  });
  parallel_for(chords_.size(), 256, [&](std::size_t k) {
    if (starts_[k + 1] - starts_[k] > 1) sort_along(polylines.points[chords_[k]], of_rank(k));
  });
}

Contacts::Contacts(const Polylines& polylines, Contacts old, std::span<const std::uint32_t> names,
                   const Contacts& fresh)
    : words_(fresh.words_) {
  std::vector<std::uint32_t> kept(names.size());  // by old chord: how many of its contacts are left, at their start
  parallel_for(names.size(), 512, [&](std::size_t k) {
    if (names[k] == no_chord) return;
    Contact* end = old.of_rank(k).data();
    for (const Contact contact : old.of_rank(k)) {
      const std::uint32_t other = names[old.chords_before(contact.other)];
      *end = contact.with(other);
      end += other != no_chord ? 1 : 0;
    }
    kept[k] = static_cast<std::uint32_t>(end - old.of_rank(k).data());
  });
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (kept[k] > 0) touch(names[k]);
  }
  list_touched();

  std::vector<std::array<std::span<const Contact>, 2>> parts(chords_.size());
  for (std::size_t k = 0, i = 0, j = 0; k < chords_.size(); ++k) {
    while (i < names.size() && kept[i] == 0) ++i;
    if (i < names.size() && names[i] == chords_[k]) {
      parts[k][0] = old.of_rank(i).first(kept[i]);
      ++i;
    }
    if (j < fresh.chords_.size() && fresh.chords_[j] == chords_[k]) parts[k][1] = fresh.of_rank(j++);
    starts_[k + 1] = starts_[k] + static_cast<std::uint32_t>(parts[k][0].size() + parts[k][1].size());
  }
  contacts_.resize(starts_.back());
  parallel_for(chords_.size(), 512, [&](std::size_t k) {
    std::ranges::merge(parts[k][0], parts[k][1], of_rank(k).begin(), [&](const Contact& a, const Contact& b) {
      const GridPoint start = polylines.points[chords_[k]];
      return order_along(start, a) < order_along(start, b);
    });
  });
}

void Contacts::list_touched() {
  for (std::uint32_t i = 0; i < words_.size(); ++i) {
    words_[i].before = static_cast<std::uint32_t>(chords_.size());
    for (std::uint64_t rest = words_[i].touched; rest != 0; rest &= rest - 1)
      chords_.push_back(64 * i + std::countr_zero(rest));
  }
  starts_.resize(chords_.size() + 1);
}

}  // namespace planeflow::geometry::map
