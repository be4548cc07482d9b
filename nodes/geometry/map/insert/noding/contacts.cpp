#include "nodes/geometry/map/insert/noding/contacts.hpp"

#include <array>
#include <cstring>

#include "nodes/geometry/core/bucket_sort.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/vectorized.hpp"

namespace planeflow::geometry::map {
namespace {

/// Crossings last, and in order: the pixels that a chord passes are at ever greater taxicab distances from its start.
std::int32_t order_along(GridPoint start, const Contact& contact) {
  return contact.crosses() ? std::abs(contact.at.x - start.x) + std::abs(contact.at.y - start.y) + 1 : 0;
}

/// A crossing this far from a steep one, by taxicab, is over 4 units from that one's chord: rounding takes 2 units from
/// the first distance, and 1.5 from the second.
constexpr std::int32_t clear_of_steep = 6 * Manner::steepness;

/// Sorted crossings that are near each other are not aloof.
void mark_crowded(GridPoint start, std::span<Contact> contacts) {
  for (std::size_t i = 1; i < contacts.size(); ++i) {
    if (order_along(start, contacts[i]) - order_along(start, contacts[i - 1]) > clear_of_steep) continue;
    for (Contact& contact : contacts.subspan(i - 1, 2)) contact.manner &= Manner::crossing | Manner::close;
  }
}

constexpr std::size_t few = 64;

/// Counting the smaller keys vectorises and has no branch to mispredict.
PLANEFLOW_VECTORIZED void sort_few_along(GridPoint start, std::span<Contact> contacts) {
  using Eight = std::int32_t __attribute__((vector_size(32)));
  struct Scratch {
    std::array<Contact, few> copy;
    std::array<std::int32_t, few> keys, places, sorted;
  };
  thread_local Scratch scratch;
  auto& [copy, keys, places, sorted] = scratch;
  for (std::size_t i = 0; i < contacts.size(); ++i) keys[i] = order_along(start, copy[i] = contacts[i]);
  for (std::size_t first = 0; first < contacts.size(); first += 16) {
    Eight low, high, below_low{}, below_high{};
    std::memcpy(&low, &keys[first], sizeof low);
    std::memcpy(&high, &keys[first + 8], sizeof high);
    for (const std::int32_t key : std::span(keys).first(contacts.size())) {
      below_low -= (key - low) >> 31;
      below_high -= (key - high) >> 31;
    }
    std::memcpy(&places[first], &below_low, sizeof low);
    std::memcpy(&places[first + 8], &below_high, sizeof high);
  }
  std::array<std::uint8_t, few> equals_placed{};
  for (std::size_t i = 0; i < contacts.size(); ++i) {
    const std::size_t place = places[i] + equals_placed[places[i]]++;
    contacts[place] = copy[i];
    sorted[place] = keys[i];
  }
  const auto are_near = [](std::int32_t a, std::int32_t b) { return b - a <= clear_of_steep; };
  const std::span own = std::span(sorted).first(contacts.size());
  if (std::ranges::adjacent_find(own, are_near) != own.end()) mark_crowded(start, contacts);
}

void sort_along(GridPoint start, std::span<Contact> contacts) {
  if (contacts.size() < 2) return;
  if (contacts.size() <= few) return sort_few_along(start, contacts);
  const auto key = [start](const Contact& contact) { return order_along(start, contact); };
  const std::span crossings(std::ranges::partition(contacts, [](const Contact& c) { return !c.crosses(); }));
  const std::vector<Contact> copy(crossings.begin(), crossings.end());
  bucket_sort<Contact>(copy, crossings, key, [&](const Contact& a, const Contact& b) { return key(a) < key(b); });
  mark_crowded(start, crossings);
}

[[gnu::always_inline]] inline void for_each_pair(const PairLists& pairs, const auto& visit) {
  for (const std::vector<ChordPair>& part : pairs) {
    for (const ChordPair& pair : part) visit(pair);
  }
}

/// Each side of the pairs is dealt with on its own, so that two threads can share the work.
void for_each_side(const PairLists& pairs, const auto& visit) {
  parallel_for(2, count_of(pairs) < 8192 ? 2 : 1, visit);
}

}  // namespace

RankedSet paired_chords(std::size_t point_count, const PairLists& pairs) {
  std::array<RankedSet, 2> sides;
  for_each_side(pairs, [&](std::size_t side) {
    RankedSet chords(point_count);
    for_each_pair(pairs, [&](const ChordPair& pair) { chords.insert(pair.chord(side)); });
    sides[side] = std::move(chords);
  });
  sides[0].insert_all(sides[1]);
  sides[0].close();
  return std::move(sides[0]);
}

Contacts::Contacts(const Polylines& polylines, PairLists pairs)
    : paired_(paired_chords(polylines.points.size(), pairs)), chords_(paired_.members()), starts_(chords_.size() + 1) {
  const std::size_t count = count_of(pairs);
  check_pair_count(count);
  constexpr std::uint32_t passage_bits = (1U << 28) - 1;
  static_assert(2 * max_pieces <= passage_bits);

  constexpr std::size_t ahead = 24;
  std::array<std::vector<std::uint32_t>, 2> cursors;
  Buffer<std::uint32_t> ranks(2 * count + ahead);
  std::fill_n(ranks.end() - ahead, ahead, 0);
  for_each_side(pairs, [&](std::size_t side) {
    cursors[side].resize(chords_.size());
    vectorized([&, side, first = ranks.data() + side * count, cursor = cursors[side].data()] {
      std::uint32_t* rank = first;
      for_each_pair(pairs, [&](const ChordPair& pair) { ++cursor[*rank++ = paired_.rank(pair.chord(side))]; });
    });
  });
  for (std::size_t k = 0; k < chords_.size(); ++k) {
    starts_[k + 1] = starts_[k];
    for (auto& cursor : cursors) starts_[k + 1] += std::exchange(cursor[k], starts_[k + 1]);
  }
  contacts_.resize(2 * count);
  for_each_side(pairs, [&](std::size_t side) {
    const std::uint32_t* rank = ranks.data() + side * count;
    auto passage = static_cast<std::uint32_t>(side);
    std::uint32_t* const cursor = cursors[side].data();
    Contact* const contacts = contacts_.data();
    for_each_pair(pairs, [&](const ChordPair pair) {
      __builtin_prefetch(contacts + cursor[rank[ahead]]);
      contacts[cursor[*rank++]++] = {pair.at, pair.chord(1 - side), pair.manner, false, passage & passage_bits};
      passage += 2;
    });
  });
  pairs.clear();
  parallel_for(chords_.size(), 256, [&](std::size_t k) { sort_along(polylines.points[chords_[k]], of_rank(k)); });
}

}  // namespace planeflow::geometry::map
