// Finding the pairs of chords that cross or come near each other.
#pragma once

#include <exception>

#include "nodes/geometry/map/insert/noding/polylines.hpp"

namespace planeflow::geometry::map {

/// Two chords that pass through one pixel are within this many units of each other.
inline constexpr std::int32_t pixel_reach = 2;

/// In grid units. Between two settled chords it is always pixel_reach.
struct Reach {
  /// Covers the gap that flattening opens between two curves that touch.
  std::int32_t usual = pixel_reach;
  /// From a new piece's end to a settled edge, which may have been bent once already.
  std::int32_t to_settled = pixel_reach;
};

/// How two chords meet. Most cross steeply and are not close. Any of these may hold together, in three bits.
struct Manner {
  static constexpr std::uint32_t crossing = 1;  ///< Properly.
  static constexpr std::uint32_t close = 2;     ///< An end of one is within reach of the other.
  /// They cross, and the cross product of their vectors is over that of their taxicab lengths, by `steepness`.
  static constexpr std::uint32_t steep = 4;
  static constexpr std::int64_t steepness = 16;
};

struct ChordPair {
  static constexpr std::uint32_t chord_bits = (1U << 29) - 1;

  GridPoint at;  ///< The rounded crossing, if they cross.
  std::uint32_t first;
  std::uint32_t second : 29, manner : 3;

  bool is_close() const { return (manner & Manner::close) != 0; }
};

/// Thrown when so many new chords run along each other that listing all pairs would take far longer than inserting
/// the curves in several batches, each of which unites its own.
struct Crowded : std::exception {};

/// Pairs in any number of parts: there are too many to copy them into one.
using PairLists = std::vector<std::vector<ChordPair>>;

/// Throws an Error if they are too many.
void check_pair_count(std::size_t count);

/// Each pair of chords within reach of each other, once; with `only_fresh`, those with a fresh point.
/// Chords of one polyline that run on without turning back are no pair: they meet at their common point alone.
/// Nor are chords that only part from a common stop.
PairLists find_pairs(const Polylines& polylines, Reach reach, bool only_fresh);

}  // namespace planeflow::geometry::map
