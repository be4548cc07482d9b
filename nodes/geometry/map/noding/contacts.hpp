// Which chords cross or come near each other.
#pragma once

#include <bit>

#include "nodes/geometry/map/noding/strands.hpp"

namespace planeflow::geometry {

/// How one chord meets another.
struct Contact {
  std::uint32_t other = 0;
  GridPoint at;          ///< The rounded crossing, if they cross.
  bool crosses = false;  ///< Properly.
  bool close = false;    ///< An end of one is within reach of the other. Most contacts are crossings and not close.
};

/// The contacts of every chord, crossings last; each pair is listed from both sides. Chords of one strand that run
/// on without turning back are not in contact: they meet at their common point alone.
class Contacts {
 public:
  /// All pairs of chords within `reach` grid units of each other.
  Contacts(const Strands& strands, std::int32_t reach);

  /// The same after a change. A chord with no fresh end is the old one that `renumbered` maps to it, and two such
  /// keep the contact they had; only the others are searched for, within `reach`.
  Contacts(const Strands& strands, std::int32_t reach, Contacts old, std::span<const std::uint32_t> renumbered);

  bool any(std::uint32_t chord) const { return (words_[chord / 64].touched >> chord % 64 & 1) != 0; }
  /// Needs any(chord).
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

  struct Pair {
    std::uint32_t chord;
    Contact contact;
  };

 private:
  /// Most chords have no contact, so they get a bit each and no more.
  struct Word {
    std::uint64_t touched = 0;
    std::uint32_t before = 0;  // the bits set in earlier words
  };

  std::uint32_t chords_before(std::uint32_t chord) const {
    const Word& word = words_[chord / 64];
    return word.before + static_cast<std::uint32_t>(std::popcount(word.touched & ((std::uint64_t{1} << chord % 64) - 1)));
  }
  void list(const Strands& strands);

  std::vector<Pair> pairs_;
  std::vector<std::uint32_t> starts_, chords_;
  std::vector<Word> words_;
  Buffer<Contact> contacts_;
};

}  // namespace planeflow::geometry
