// From pairs of runs to the pairs of their chords.
#pragma once

#include "nodes/geometry/map/insert/noding/runs.hpp"

namespace planeflow::geometry::map {

/// Takes pairs of runs, and appends the pairs of their chords as find_pairs() lists them. It does that some runs at a
/// time, so that no search for runs is mispredicted while the divisions of a crossing are under way.
class RunComparer {
 public:
  /// The second run of each pair is named by its position in `order`, which lists places in `runs`.
  RunComparer(const Polylines& polylines, std::span<const BandedRun> runs, std::span<const std::uint32_t> order,
              Reach reach, std::vector<ChordPair>& found)
      : polylines_(polylines), runs_(runs), order_(order), reach_(reach), found_(found) {}

  /// With the runs at the positions `first` + k, for each of the low eight bits k, unless they come from its hub.
  /// It must last until finish(). There is no branch on the bits.
  void add(const BandedRun& own, std::uint32_t first, unsigned bits) {
    const Places places = places_of_bits[bits % 256];
    for (std::size_t k = 0; k < 8; ++k) positions_[count_ + k] = first + places.of[k];
    for (std::size_t k = 0; k < 8; ++k) owns_[count_ + k] = &own;
    count_ += places.count;
    if (count_ > batch) finish();
  }

  /// At once, even if they come from one hub.
  void compare(const BandedRun& a, const BandedRun& b) const;

  [[gnu::noinline]] void finish();

 private:
  struct Places {
    std::array<std::uint8_t, 8> of;
    std::uint8_t count;
  };
  static constexpr auto places_of_bits = [] {
    std::array<Places, 256> table{};
    for (unsigned bits = 0; bits < table.size(); ++bits) {
      for (unsigned rest = bits; rest != 0; rest &= rest - 1)
        table[bits].of[table[bits].count++] = static_cast<std::uint8_t>(std::countr_zero(rest));
    }
    return table;
  }();
  static constexpr std::size_t batch = 128;

  const Polylines& polylines_;
  std::span<const BandedRun> runs_;
  std::span<const std::uint32_t> order_;
  Reach reach_;
  std::vector<ChordPair>& found_;
  std::array<const BandedRun*, batch + 8> owns_;
  std::array<std::uint32_t, batch + 8> positions_;
  std::size_t count_ = 0;
};

}  // namespace planeflow::geometry::map
