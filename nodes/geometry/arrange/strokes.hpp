// The pieces of an arrangement, each on a line or circle of its own, before they share any.
#pragma once

#include "nodes/geometry/arrange/kernel.hpp"
#include "nodes/geometry/map/sources.hpp"

namespace planeflow::geometry::arrange {

using HubId = Id<struct HubTag>;

/// A sweep this near to nothing or to a full turn is that: rounding could put its two ends in either order.
inline constexpr double least_sweep = 1e-14;

/// A source piece, or a weld.
struct Stroke {
  Carrier carrier;
  Point from, to;  ///< A straight one's are its carrier's two points, unless a hub has moved that.
  const map::Source* source = nullptr;
  map::SourceId id;
  HubId hub;  ///< One that it passes through exactly.
  Box box;
  double way = 0;  ///< Roughly how far along its path its middle is.
  /// An earlier stroke that is just the same, and stands for it in searches.
  std::optional<std::uint32_t> original;

  const Arc* arc() const { return source != nullptr ? std::get_if<Arc>(source->piece) : nullptr; }
  const Line* line() const { return source != nullptr ? std::get_if<Line>(source->piece) : nullptr; }
  bool is_full_circle() const {
    return !carrier.is_line() && (source == nullptr || std::abs(arc()->sweep) > 2 * pi - least_sweep);
  }
  // Of a straight one: whether `from` and `to` are ends.
  bool starts() const { return line() == nullptr || line()->ray; }
  bool stops() const { return line() == nullptr; }
  bool has_moved() const { return carrier.is_line() && (carrier.p != from || carrier.q != to); }
};

/// Leaves out pieces of no length. Throws an Error for one that is no line, ray, segment or circular arc.
std::vector<Stroke> strokes_of(const map::Sources& sources);

/// From the centre.
Point offset_at(const Arc& arc, double angle);
double distance_to_carrier(const Carrier& carrier, Point p);
/// Not of a weld.
double distance_to(const Stroke& stroke, Point p);

}  // namespace planeflow::geometry::arrange
