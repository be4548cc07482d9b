// The contacts of every chord.
#pragma once

#include "nodes/geometry/core/ranked_set.hpp"
#include "nodes/geometry/map/insert/noding/pairs.hpp"

namespace planeflow::geometry::map {

/// A ChordPair, as one of its chords sees it.
struct Contact {
  GridPoint at;
  std::uint32_t other;
  /// Of the pair, but `steep` only if the other chord is well clear of the pixels of this one's other crossings.
  std::uint32_t manner : 3;
  bool shared : 1;             ///< More than these two chords are known to pass the pixel of their crossing.
  std::uint32_t passage : 28;  ///< Twice the number of the pair, and 1 more for its second chord.

  bool crosses() const { return (manner & Manner::crossing) != 0; }
  bool is_close() const { return (manner & Manner::close) != 0; }
  bool is_aloof() const { return (manner & Manner::steep) != 0; }
};

/// Some of each of the PairLists.
using PairParts = std::vector<std::span<const ChordPair>>;

inline PairParts parts_of(const PairLists& pairs) { return {pairs.begin(), pairs.end()}; }

std::size_t count_of(const PairParts& pairs);

/// The chords that are in any pair.
RankedSet paired_chords(std::size_t point_count, const PairParts& pairs);

/// Each pair is listed from both sides, and a chord's crossings come last.
class Contacts {
 public:
  Contacts(const Polylines& polylines, const PairParts& pairs);

  std::size_t pair_count() const { return contacts_.size() / 2; }
  /// The chords that have any, in order. Most have none, and take two bits each.
  std::span<const std::uint32_t> chords() const { return chords_; }

  /// Those of chords()[k].
  std::span<Contact> of_rank(std::size_t k) { return {contacts_.data() + starts_[k], starts_[k + 1] - starts_[k]}; }
  std::span<const Contact> of_rank(std::size_t k) const {
    return {contacts_.data() + starts_[k], starts_[k + 1] - starts_[k]};
  }
  std::span<Contact> of(std::uint32_t chord) {
    return paired_.contains(chord) ? of_rank(paired_.rank(chord)) : std::span<Contact>();
  }
  std::span<const Contact> of(std::uint32_t chord) const {
    return paired_.contains(chord) ? of_rank(paired_.rank(chord)) : std::span<const Contact>();
  }
  /// How many contacts the chords before this one have.
  std::uint32_t count_before(std::uint32_t chord) const { return starts_[paired_.rank(chord)]; }

 private:
  RankedSet paired_;
  std::vector<std::uint32_t> chords_, starts_;
  Buffer<Contact> contacts_;
};

/// Among the contacts of one chord, in order along it.
template <class OneContact>
std::span<OneContact> crossings_among(std::span<OneContact> contacts) {
  return {std::ranges::find_if(contacts, [](const Contact& contact) { return contact.crosses(); }), contacts.end()};
}

}  // namespace planeflow::geometry::map
