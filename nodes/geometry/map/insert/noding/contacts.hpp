// The contacts of every chord.
#pragma once

#include "nodes/geometry/map/insert/noding/pairs.hpp"

namespace planeflow::geometry::map {

/// Each pair is listed from both sides, and a chord's crossings come last.
class Contacts {
 public:
  static constexpr std::uint32_t no_chord = UINT32_MAX;

  Contacts(const Polylines& polylines, const PairLists& pairs);

  /// After a change: the `fresh` contacts, and those between old chords that are as they were. Such a chord
  /// old.chords()[k] is now names[k]; the others' names are no_chord.
  Contacts(const Polylines& polylines, Contacts old, std::span<const std::uint32_t> names, const Contacts& fresh);

  std::span<const Contact> of(std::uint32_t chord) const {
    return (words_[chord / 64].touched >> chord % 64 & 1) != 0 ? of_rank(chords_before(chord))
                                                               : std::span<const Contact>();
  }
  /// Those that cross, in order along the chord.
  std::span<const Contact> crossings_of(std::uint32_t chord) const {
    const std::span<const Contact> all = of(chord);
    return {std::find_if(all.begin(), all.end(), [](const Contact& contact) { return contact.crosses; }), all.end()};
  }
  /// How many contacts the chords before this one have.
  std::uint32_t count_before(std::uint32_t chord) const { return starts_[chords_before(chord)]; }
  /// The chords that have any, in order.
  std::span<const std::uint32_t> chords() const { return chords_; }
  /// How many of them come before this one.
  std::uint32_t chords_before(std::uint32_t chord) const {
    const Word& word = words_[chord / 64];
    return word.before + count_bits(word.touched & ((std::uint64_t{1} << chord % 64) - 1));
  }

 private:
  /// std::popcount() is a call into libgcc unless the build is for newer processors only.
  static std::uint32_t count_bits(std::uint64_t bits) {
    bits -= bits >> 1 & 0x5555555555555555;
    bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
    return static_cast<std::uint32_t>(((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
  }

  /// Most chords have no contact, so they get a bit each and no more.
  struct Word {
    std::uint64_t touched = 0;
    std::uint32_t before = 0;  // the bits set in earlier words
  };

  std::span<const Contact> of_rank(std::size_t k) const {
    return std::span(contacts_).subspan(starts_[k], starts_[k + 1] - starts_[k]);
  }
  std::span<Contact> of_rank(std::size_t k) {
    return std::span(contacts_).subspan(starts_[k], starts_[k + 1] - starts_[k]);
  }
  void touch(std::uint32_t chord) { words_[chord / 64].touched |= std::uint64_t{1} << chord % 64; }
  /// Fills in all but the contacts and where they start.
  void list_touched();

  std::vector<std::uint32_t> starts_, chords_;
  std::vector<Word> words_;
  Buffer<Contact> contacts_;
};

}  // namespace planeflow::geometry::map
