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

/// The parts of the pairs that one thread deals with, and the number of the first pair in them.
struct Share {
  std::span<const std::span<const ChordPair>> parts;
  std::size_t first = 0, count = 0;

  [[gnu::always_inline]] void for_each_pair(const auto& visit) const {
    for (const std::span<const ChordPair>& part : parts) {
      for (const ChordPair& pair : part) visit(pair);
    }
  }
};

/// A few at most, as each needs a number for every chord.
std::vector<Share> shares_of(const PairParts& pairs) {
  const std::size_t count = count_of(pairs), size = even_share(count, std::max<std::size_t>(8192, count / 4));
  std::vector<Share> shares{{std::span(pairs).first(0)}};
  for (const std::span<const ChordPair>& part : pairs) {
    if (shares.back().count >= size) shares.push_back({{&part, 0}, shares.back().first + shares.back().count});
    shares.back().parts = {shares.back().parts.data(), &part + 1};
    shares.back().count += part.size();
  }
  return shares;
}

}  // namespace

std::size_t count_of(const PairParts& pairs) {
  std::size_t count = 0;
  for (const std::span<const ChordPair> part : pairs) count += part.size();
  return count;
}

RankedSet paired_chords(std::size_t point_count, const PairParts& pairs) {
  const std::vector<Share> shares = shares_of(pairs);
  std::vector<RankedSet> sets(shares.size());
  parallel_for(shares.size(), 1, [&](std::size_t k) {
    RankedSet chords(point_count);
    shares[k].for_each_pair([&](const ChordPair pair) {
      chords.insert(pair.first);
      chords.insert(pair.second);
    });
    sets[k] = std::move(chords);
  });
  for (const RankedSet& other : std::span(sets).subspan(1)) sets[0].insert_all(other);
  sets[0].close();
  return std::move(sets[0]);
}

Contacts::Contacts(const Polylines& polylines, const PairParts& pairs)
    : paired_(paired_chords(polylines.points.size(), pairs)), chords_(paired_.members()), starts_(chords_.size() + 1) {
  const std::size_t count = count_of(pairs);
  check_pair_count(count);
  constexpr std::uint32_t passage_bits = (1U << 28) - 1;
  static_assert(2 * max_pieces <= passage_bits);

  // A counting sort. By passage: the rank of its chord, and then its place among the contacts.
  constexpr std::size_t ahead = 32;
  Buffer<std::uint32_t> places(2 * count);
  const std::vector<Share> shares = shares_of(pairs);
  std::vector<std::vector<std::uint32_t>> cursors(shares.size());
  parallel_for(shares.size(), 1, [&](std::size_t k) {
    cursors[k].resize(chords_.size());
    vectorized([&, cursor = cursors[k].data()] {
      std::uint32_t* rank = places.data() + 2 * shares[k].first;
      shares[k].for_each_pair([&](const ChordPair pair) {
        ++cursor[*rank++ = paired_.rank(pair.first)];
        ++cursor[*rank++ = paired_.rank(pair.second)];
      });
    });
  });
  for (std::size_t k = 0; k < chords_.size(); ++k) {
    starts_[k + 1] = starts_[k];
    for (auto& cursor : cursors) starts_[k + 1] += std::exchange(cursor[k], starts_[k + 1]);
  }
  contacts_.resize(2 * count);
  parallel_for(shares.size(), 1, [&](std::size_t k) {
    const std::span own = std::span(places).subspan(2 * shares[k].first, 2 * shares[k].count);
    for (std::uint32_t& place : own) place = cursors[k][place]++;
    Contact* const contacts = contacts_.data();
    const std::uint32_t* place = own.data();
    auto passage = static_cast<std::uint32_t>(2 * shares[k].first);
    shares[k].for_each_pair([&](const ChordPair pair) {
      if (own.data() + own.size() - place > std::ptrdiff_t{ahead}) __builtin_prefetch(contacts + place[ahead + 1]);
      contacts[*place++] = {pair.at, pair.second, pair.manner, false, passage++ & passage_bits};
      contacts[*place++] = {pair.at, pair.first, pair.manner, false, passage++ & passage_bits};
    });
  });
  parallel_for(chords_.size(), 256, [&](std::size_t k) { sort_along(polylines.points[chords_[k]], of_rank(k)); });
}

}  // namespace planeflow::geometry::map
