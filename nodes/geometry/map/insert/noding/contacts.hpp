// The contacts of every chord.
#pragma once

#include <bit>

#include "nodes/geometry/map/insert/noding/pairs.hpp"

namespace planeflow::geometry::map {

/// Each pair is listed from both sides, and a chord's crossings come last.
class Contacts {
 public:
  /// All pairs of chords within reach of each other.
  Contacts(const Polylines& polylines, Reach reach);

  /// The same after a change. A chord with no fresh end is the old one that `renumbered` maps to it, and two such
  /// keep the contact they had; only the others are searched for, within pixel_reach.
  Contacts(const Polylines& polylines, Contacts old, std::span<const std::uint32_t> renumbered);

  /// Of one of chords().
  std::span<const Contact> of(std::uint32_t chord) const {
    const std::uint32_t k = chords_before(chord);
    return std::span(contacts_).subspan(starts_[k], starts_[k + 1] - starts_[k]);
  }
  /// Those that cross, in order along the chord.
  std::span<const Contact> crossings_of(std::uint32_t chord) const {
    const std::span<const Contact> all = of(chord);
    return {std::find_if(all.begin(), all.end(), [](const Contact& contact) { return contact.crosses; }), all.end()};
  }
  /// How many contacts the chords before this one have.
  std::uint32_t count_before(std::uint32_t chord) const { return starts_[chords_before(chord)]; }
  std::size_t size() const { return contacts_.size(); }
  /// The chords that have any, in order.
  std::span<const std::uint32_t> chords() const { return chords_; }
  /// Those of them from `first` on and before `end`.
  std::span<const std::uint32_t> chords_between(std::uint32_t first, std::uint32_t end) const {
    return chords().subspan(chords_before(first), chords_before(end) - chords_before(first));
  }

 private:
  /// Most chords have no contact, so they get a bit each and no more.
  struct Word {
    std::uint64_t touched = 0;
    std::uint32_t before = 0;  // the bits set in earlier words
  };

  std::uint32_t chords_before(std::uint32_t chord) const {
    const Word& word = words_[chord / 64];
    return word.before +
           static_cast<std::uint32_t>(std::popcount(word.touched & ((std::uint64_t{1} << chord % 64) - 1)));
  }
  void list(const Polylines& polylines);

  std::vector<ChordPair> pairs_;
  std::vector<std::uint32_t> starts_, chords_;
  std::vector<Word> words_;
  Buffer<Contact> contacts_;
};

}  // namespace planeflow::geometry::map
