// Which chords cross or come near each other.
#pragma once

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

  std::span<const Contact> of(std::uint32_t chord) const {
    return std::span(contacts_).subspan(starts_[chord], starts_[chord + 1] - starts_[chord]);
  }
  /// Those that cross, in order along the chord.
  std::span<const Contact> crossings_of(std::uint32_t chord) const {
    const std::span<const Contact> all = of(chord);
    return {std::find_if(all.begin(), all.end(), [](const Contact& contact) { return contact.crosses; }), all.end()};
  }
  /// How many contacts the chords before this one have.
  std::uint32_t count_before(std::uint32_t chord) const { return starts_[chord]; }
  std::size_t size() const { return contacts_.size(); }
  /// The chords that have any, in order.
  std::span<const std::uint32_t> chords() const { return chords_; }

  struct Pair {
    std::uint32_t chord;
    Contact contact;
  };

 private:
  void list(const Strands& strands);

  std::vector<Pair> pairs_;
  std::vector<std::uint32_t> starts_, chords_;
  std::vector<Contact> contacts_;
};

}  // namespace planeflow::geometry
