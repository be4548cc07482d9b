// Finding the pairs of chords that cross or come near each other.
#pragma once

#include <exception>

#include "nodes/geometry/map/noding/strands.hpp"

namespace planeflow::geometry {

/// How one chord meets another.
struct Contact {
  std::uint32_t other = 0;
  GridPoint at;          ///< The rounded crossing, if they cross.
  bool crosses = false;  ///< Properly.
  bool close = false;    ///< An end of one is within reach of the other. Most contacts are crossings and not close.
};

/// Thrown when so many new chords run along each other that listing all pairs would take far longer than inserting
/// the curves in several batches, each of which unites its own.
struct Crowded : std::exception {};

struct ChordPair {
  std::uint32_t chord;
  Contact contact;
};

/// Each pair of chords within `reach` grid units of each other, once; with `only_fresh`, those with a fresh point.
/// Chords of one strand that run on without turning back are no pair: they meet at their common point alone.
std::vector<ChordPair> find_pairs(const Strands& strands, std::int32_t reach, bool only_fresh);

}  // namespace planeflow::geometry
