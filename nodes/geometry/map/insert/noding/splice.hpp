// Putting points into polylines in place. Most points only move up, and a copy would double the memory.
#pragma once

#include <functional>

#include "nodes/geometry/map/insert/noding/polylines.hpp"

namespace planeflow::geometry::map {

/// A point that a chord is to pass through.
struct Detour {
  std::uint32_t chord;
  GridPoint point;

  friend auto operator<=>(const Detour&, const Detour&) = default;
};

/// By chord, and along each.
std::vector<Detour> in_order(const Polylines& polylines, std::span<const Detour> detours);

/// For each of some sorted chords, how many of the sorted detours are on earlier ones; and then their number.
std::vector<std::uint32_t> detours_before(std::span<const Detour> detours, std::span<const std::uint32_t> chords);

/// Rewrites one polyline from its start to its end. Points go by their old names.
class Splicer {
 public:
  /// The old points lie `shift` places on, at the end of the room that starts at `first`.
  Splicer(Polylines& polylines, const Polyline& old, std::uint32_t first, std::uint32_t shift)
      : polylines_(&polylines), old_(old), shift_(shift), next_(old.first), out_(polylines, first) {}

  const Polyline& old() const { return old_; }
  /// The new name of the first point.
  std::uint32_t first() const { return out_.first(); }
  /// The new name of the last point that was kept or put in.
  std::uint32_t last() const { return out_.last(); }
  /// Whether an end of chord i is fresh. No point after its first may have been kept yet.
  bool has_moved(std::uint32_t i) const {
    return polylines_->marks[i < next_ ? last() : i + shift_].fresh || polylines_->marks[i + 1 + shift_].fresh;
  }

  /// Keeps the points up to i, if it has not yet. Only the first of them may repeat the one before.
  void keep_through(std::uint32_t i) {
    if (i < next_) return;
    const std::uint32_t at = i + shift_, after = i < old_.last ? at + 1 : at;
    chord_ = {polylines_->points[at], polylines_->points[after]};
    from_ = polylines_->parameters[at];
    to_ = polylines_->parameters[after];
    out_.take(next_ + shift_, at);
    next_ = i + 1;
  }

  /// The old chord from the last point that was kept.
  const Chord& chord() const { return chord_; }

  /// Puts a point into that chord, with the parameter of the nearest place on it.
  void put(GridPoint p, Marks marks) {
    const double share = static_cast<double>(chord_.along(p)) / static_cast<double>(chord_.along(chord_.b));
    out_.add(p, from_ + std::min(std::max(0.0, share), 1.0) * (to_ - from_), marks);
  }

 private:
  const Polylines* polylines_;
  Polyline old_;
  std::uint32_t shift_, next_;
  PolylineWriter out_;
  Chord chord_{};
  double from_ = 0, to_ = 0;  // its parameters
};

/// Calls rewrite(splicer, begin, end), side by side, for each polyline that has any of these sorted chords: those at
/// the positions from `begin` up to `end`. It must keep all points, and may put room_before[k] points, in all, into the
/// chords before position k.
void splice(Polylines& polylines, std::span<const std::uint32_t> chords, std::span<const std::uint32_t> room_before,
            const std::function<void(Splicer&, std::uint32_t, std::uint32_t)>& rewrite);

}  // namespace planeflow::geometry::map
