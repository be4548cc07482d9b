// Polylines on the grid, on their way to becoming edges.
#pragma once

#include <span>
#include <vector>

#include "nodes/geometry/core/buffer.hpp"
#include "nodes/geometry/map/grid.hpp"
#include "nodes/geometry/map/sources.hpp"
#include "nodes/geometry/map/topology.hpp"

namespace planeflow::geometry::map {

/// What is known of one point of a polyline.
struct Marks {
  bool settled : 1 = false;   ///< On an edge that the map has already. It never moves.
  bool stop : 1 = false;      ///< An edge ends here: the polyline does, or something else meets it.
  bool path_end : 1 = false;  ///< See EndKind.
  bool far : 1 = false;
  bool fresh : 1 = false;  ///< Moved or put in since the contacts were last found.

  void add(Marks other) {
    *this = {settled || other.settled, stop || other.stop, path_end || other.path_end, far || other.far,
             fresh || other.fresh};
  }
};

/// The points `first` to `last` follow one source piece. A polyline that has shrunk to a point has first == last.
struct Polyline {
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  SourceId source;
  EdgeId edge;  ///< The edge of the map that it copies, if any.
  Ink ink = Ink::stroked;

  /// Whether it owns an edge that the two share.
  bool outranks(const Polyline& other) const { return std::pair(ink, source) > std::pair(other.ink, other.source); }
};

/// A chord is named by the index of its first point. Polylines lie in order, perhaps with unused points between them,
/// so each can be written on its own into room that was reckoned generously.
struct Polylines {
  std::vector<Polyline> list;
  Buffer<GridPoint> points;
  Buffer<double> parameters;
  Buffer<Marks> marks;

  Chord chord(std::uint32_t i) const { return {points[i], points[i + 1]}; }

  void resize(std::size_t point_count) {
    points.resize(point_count);
    parameters.resize(point_count);
    marks.resize(point_count);
  }

  bool any_fresh(std::uint32_t first, std::uint32_t last) const {
    bool any = false;
    for (std::uint32_t i = first; i <= last; ++i) any |= marks[i].fresh;
    return any;
  }

  /// Gives the unused points a value, so that equal maps have equal bytes.
  void clear_unused() {
    for (std::size_t k = 0, i = 0; k <= list.size(); ++k) {
      for (; i < (k < list.size() ? list[k].first : points.size()); ++i) {
        points[i] = {};
        parameters[i] = 0;
      }
      if (k < list.size()) i = list[k].last + 1;
    }
  }

  /// The parameter of the place on chord i that is nearest to `p`.
  double parameter_near(std::uint32_t i, GridPoint p) const {
    const Chord c = chord(i);
    const double share = static_cast<double>(c.along(p)) / static_cast<double>(c.along(c.b));
    return parameters[i] + (share > 0 ? std::min(share, 1.0) : 0) * (parameters[i + 1] - parameters[i]);
  }
};

/// Writes one polyline point by point. A point that repeats the last one only adds its marks.
class PolylineWriter {
 public:
  PolylineWriter(Polylines& into, std::uint32_t first)
      : points_(into.points.data()),
        parameters_(into.parameters.data()),
        marks_(into.marks.data()),
        first_(first),
        end_(first) {}

  /// The index of the last point written.
  std::uint32_t last() const { return end_ - 1; }

  void add(GridPoint p, double parameter, Marks marks = {}) {
    if (end_ > first_ && points_[last()] == p) [[unlikely]] {
      marks_[last()].add(marks);
      if (parameter == 1 && last() > first_) parameters_[last()] = 1;  // a piece's true end stays known
      return;
    }
    points_[end_] = p;
    parameters_[end_] = parameter;
    marks_[end_++] = marks;
  }

  /// Adds points `first` to `last` of other polylines, among which none repeats the one before.
  void copy(const Polylines& from, std::uint32_t first, std::uint32_t last) {
    add(from.points[first], from.parameters[first], from.marks[first]);
    std::copy_n(&from.points[first] + 1, last - first, points_ + end_);
    std::copy_n(&from.parameters[first] + 1, last - first, parameters_ + end_);
    std::copy_n(&from.marks[first] + 1, last - first, marks_ + end_);
    end_ += last - first;
  }

 private:
  GridPoint* points_;
  double* parameters_;
  Marks* marks_;
  std::uint32_t first_, end_;
};

/// A point that a chord is to pass through.
struct Detour {
  std::uint32_t chord;
  GridPoint point;

  friend auto operator<=>(const Detour&, const Detour&) = default;
};

/// The position in sorted detours of the first one of this chord or a later one.
inline std::uint32_t detours_before(std::span<const Detour> detours, std::uint32_t chord) {
  const auto earlier = [&](const Detour& detour) { return detour.chord < chord; };
  return static_cast<std::uint32_t>(std::partition_point(detours.begin(), detours.end(), earlier) - detours.begin());
}

}  // namespace planeflow::geometry::map
