// Where curves cross, touch and overlap.
#pragma once

#include <array>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::intersect {

/// In rising order of precedence, where several meetings fall on one place.
enum class MeetingKind : std::uint8_t {
  touch,    ///< Neither path passes through the other: a tangency, a corner that turns back, a free end.
  cross,    ///< Each path passes to the other's far side, at any angle.
  overlap,  ///< An end of a shared stretch.
};

struct Meeting {
  Point at;
  std::array<std::uint32_t, 2> paths{};  ///< Subpaths, counted through all shapes.
  std::array<double, 2> t{};             ///< On each: the piece's index plus its parameter.
  MeetingKind kind = MeetingKind::cross;
};

/// A range of t on a path that a later path, or a later part of the same one, covers too.
struct CoveredStretch {
  std::uint32_t path = 0;
  double from = 0, to = 0;
};

/// A path's way through a point that dozens of segments come to, on a segment either side.
struct HubPassage {
  Point at;
  std::uint32_t hub = 0, path = 0;
  double t = 0;
  std::uint32_t crossings = 0;  ///< Of the hub's other passages, whether or not they are listed as meetings.
};

/// All that the pairs of paths have in common, before meetings at one place are merged. Of many copies of a
/// path, most are only listed as covered. At a hub, the meetings are any overlaps and one or more for each segment,
/// among them the first of each kind.
struct Incidences {
  std::vector<Meeting> meetings;
  std::vector<CoveredStretch> covered;
  std::vector<HubPassage> passages;
};

/// The crossings, touches and overlaps of all pairs of paths and of each path with itself, one a place, in order
/// along the first path of each pair. Curves within 1e-9 of the drawing's size of each other meet.
std::vector<Meeting> intersect(const Curves& curves);

/// As above, between a path of `first` and one of `second`. Each counts its own paths from 0.
std::vector<Meeting> intersect(const Curves& first, const Curves& second);

/// Curves meet within the same distance as in intersect(), or within `at_most` if that is less.
Incidences incidences(const Curves& curves, double at_most);

}  // namespace planeflow::geometry::intersect
