// The local offset of a smooth chain of cubics.
#pragma once

#include "nodes/geometry/distance/strands.hpp"

namespace planeflow::geometry::distances {

inline Point beside(const Heading& heading, double distance) {
  return heading.at - distance * perpendicular(heading.tangent);
}

/// Whether the offset runs the way that the curve does.
inline bool runs_forward(const Frame& frame, double distance) { return 1 + distance * frame.curvature > 0; }

/// The offset point, or the centre of curvature if that comes first.
inline Point reached(const Frame& frame, double distance) {
  return beside(frame, runs_forward(frame, distance) ? distance : -1 / frame.curvature);
}

/// A piece of the offset, or of a detour: a way in to a corner or along the centres of curvature, and back.
struct Step {
  Piece piece;
  bool is_detour = false;
  bool is_buried = false;  ///< of a segment
  std::size_t strand = 0;
};

inline void add_segment(Point from, Point to, std::vector<Step>& out) {
  if (from != to) out.push_back({Bezier{from, to}});
}

inline void add_detour(Point from, Point to, std::vector<Step>& out) {
  if (from != to) out.push_back({Bezier{from, to}, true});
}

/// From where the strand's first frame has reached() to where its last has: cubics within `tolerance` where the offset
/// runs forward, and detours elsewhere.
void trace_chain(const Strand& strand, double distance, double tolerance, std::vector<Step>& out);

}  // namespace planeflow::geometry::distances
