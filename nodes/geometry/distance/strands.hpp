// A path as strands: stretches whose tangent turns without a jump, which is what an offset can follow.
#pragma once

#include <memory>

#include "nodes/geometry/curve/cubic.hpp"
#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::distances {

struct Frame : Heading {
  double curvature = 0;  ///< positive in a turn to the left
};

/// Of a cubic that does not stop, except at an end; the curvature there is that of a point just inside.
Frame frame_at(const Cubic& cubic, double t);

/// Whether a cubic turns so little that it has no cusp or loop, and three points tell its shape.
bool is_gentle(const Cubic& cubic);

/// A circular arc, or a chain of cubics that do not stop between their ends, or else a segment.
struct Strand {
  Frame first, last;
  std::shared_ptr<const Arc> arc;  // apart, to keep segments small
  std::vector<Cubic> cubics;
  bool is_capped = false;  ///< its loop turns back after it, at an end of an open path

  bool is_segment() const { return !arc && cubics.empty(); }
};

/// Strands in a ring: each ends near the start of the next.
using StrandLoop = std::vector<Strand>;

/// Within `tolerance` of a bounded path. A cusp, or a turn too tight to see at that tolerance, becomes a corner between
/// strands. A path too short to see gives a segment of no length.
std::vector<Strand> to_strands(const Path& path, double tolerance);

std::vector<Strand> reversed(std::vector<Strand> strands);

/// Where an outline touched itself, as at the thin side of a crescent, a map will have cut it into two tips. These are
/// the curves from each such tip to the other: their sides, carried on, would touch at one point within `tolerance`.
std::vector<Cubic> cut_necks(std::span<const StrandLoop> loops, double tolerance);

}  // namespace planeflow::geometry::distances
