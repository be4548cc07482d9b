// Polylines on the grid, on their way to becoming edges.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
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
  bool joint : 1 = false;   ///< Between two pieces of one polyline.
  bool fresh : 1 = false;   ///< Moved or put in since the contacts were last found.
  bool twin : 1 = false;    ///< The chord from here is a Twin.
  bool unused : 1 = false;  // so that the whole byte has a value

  void add(Marks other) {
    *this = {settled || other.settled, stop || other.stop,   path_end || other.path_end, far || other.far,
             joint || other.joint,     fresh || other.fresh, twin || other.twin};
  }
};

/// As they are flattened, polylines with one centre meet neither each other nor themselves, but at their ends.
enum class Center : std::uint16_t { busiest = 0, none = UINT16_MAX };

/// The points `first` to `last` follow one source piece, or a row of them: see Track. A polyline that has shrunk to a
/// point has first == last.
struct Polyline {
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  SourceId source;
  EdgeId edge;  ///< The edge of the map that it copies, if any.
  Ink ink = Ink::stroked;
  std::int8_t weight = 1;  ///< See cut_to_border().
  Center center = Center::none;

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
  std::span<const GridPoint> points_of(const Polyline& polyline) const {
    return std::span(points).subspan(polyline.first, polyline.last - polyline.first + 1);
  }

  /// The last polyline that starts no later than point i. There must be one.
  const Polyline& holding(std::uint32_t i) const { return *--std::ranges::upper_bound(list, i, {}, &Polyline::first); }

  bool has_chord(std::uint32_t i) const { return !list.empty() && i >= list.front().first && i < holding(i).last; }

  /// Leaves room for the points that noding usually puts in. Pages that are never touched cost nothing.
  void reserve(std::size_t point_count) {
    const std::size_t room = point_count + point_count / 2;
    points.reserve(room);
    parameters.reserve(room);
    marks.reserve(room);
  }

  void resize(std::size_t point_count) {
    points.resize(point_count);
    parameters.resize(point_count);
    marks.resize(point_count);
  }

  bool any_fresh(std::uint32_t first, std::uint32_t last) const {
    // As bytes, so that long polylines take vector instructions.
    std::uint8_t all = 0;
    for (const Marks own : std::span(&marks[first], last - first + 1)) all |= std::bit_cast<std::uint8_t>(own);
    return std::bit_cast<Marks>(all).fresh;
  }

  /// A bit for each of up to 32 points, from `first` up to `end`, that has this mark.
  std::uint32_t with(Marks mark, std::uint32_t first, std::uint32_t end) const {
    std::array<std::uint64_t, 4> bytes{};
    first + sizeof bytes <= marks.size() ? std::memcpy(bytes.data(), &marks[first], sizeof bytes)
                                         : std::memcpy(bytes.data(), &marks[first], end - first);
    std::uint64_t bits = 0;
    static_assert(std::endian::native == std::endian::little);
#pragma GCC unroll 4
    for (std::size_t k = 0; k < bytes.size(); ++k) {
      const std::uint64_t lowest = bytes[k] >> std::countr_zero(std::bit_cast<std::uint8_t>(mark)) & 0x0101010101010101;
      bits |= lowest * 0x0102040810204080 >> 56 << 8 * k;
    }
    return static_cast<std::uint32_t>(bits & ((std::uint64_t{1} << (end - first)) - 1));
  }

  /// The first point from `first` on that has this mark, or else `last`.
  std::uint32_t next_with(Marks mark, std::uint32_t first, std::uint32_t last) const {
    for (; first < last; first += 32) {
      if (const std::uint32_t bits = with(mark, first, std::min(first + 32, last)))
        return first + std::countr_zero(bits);
    }
    return last;
  }

  /// How far, from point `first` towards `last`, the chords all have a fresh point, or all have none.
  std::uint32_t end_of_alike(std::uint32_t first, std::uint32_t last) const {
    if (!any_fresh(first, first + 1)) {
      const std::uint32_t next = next_with({.fresh = true}, first, last);
      return marks[next].fresh ? next - 1 : next;
    }
    while (first < last && any_fresh(first, first + 1)) ++first;
    return first;
  }

  /// Gives the unused points a value, so that equal maps have equal bytes: one that widens no box around them.
  void clear_unused() {
    for (std::size_t k = 0, i = 0; k <= list.size(); ++k) {
      for (; i < (k < list.size() ? list[k].first : points.size()); ++i) {
        points[i] = i > 0 ? points[i - 1] : GridPoint{};
        parameters[i] = 0;
      }
      if (k < list.size()) i = list[k].last + 1;
    }
  }
};

/// Two points of polylines that are in one place, and alone there; or else, if either is `none`, nothing.
struct Crossroads {
  static constexpr std::uint32_t none = UINT32_MAX;
  std::array<std::uint32_t, 2> points;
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

  std::uint32_t first() const { return first_; }
  /// The index of the last point written.
  std::uint32_t last() const { return end_ - 1; }

  /// Makes the last point a joint. The parameters that are added from now on count from it.
  void begin_next_piece() {
    marks_[last()].joint = true;
    ++pieces_before_;
  }

  void add(GridPoint p, double parameter, Marks marks = {}) {
    parameter += pieces_before_;
    if (end_ > first_ && points_[last()] == p) [[unlikely]] {
      marks_[last()].add(marks);
      const bool ends_piece = parameter >= 1 && parameter == std::trunc(parameter);
      if (ends_piece && last() > first_) parameters_[last()] = parameter;  // its true end stays known
      return;
    }
    points_[end_] = p;
    parameters_[end_] = parameter;
    marks_[end_++] = marks;
  }

  /// Adds points of which none repeats the one before, at the parameters `first` × `step` and on.
  void add_distinct(std::span<const GridPoint> row, std::int32_t first, double step) {
    const auto count = static_cast<std::int32_t>(row.size());
    std::ranges::copy(row, points_ + end_);
    double *const parameters = parameters_ + end_, base = pieces_before_;
    for (std::int32_t k = 0; k < count; ++k) parameters[k] = (first + k) * step + base;
    std::fill_n(marks_ + end_, count, Marks{});
    end_ += count;
  }

  /// Adds the points `first` to `last`, which lie no earlier than where they go, and of which none repeats the one
  /// before.
  void take(std::uint32_t first, std::uint32_t last) {
    add(points_[first], parameters_[first], marks_[first]);
    if (first < last && end_ <= first) {
      std::copy(points_ + first + 1, points_ + last + 1, points_ + end_);
      std::copy(parameters_ + first + 1, parameters_ + last + 1, parameters_ + end_);
      std::copy(marks_ + first + 1, marks_ + last + 1, marks_ + end_);
    }
    end_ += last - first;
  }

 private:
  GridPoint* points_;
  double* parameters_;
  Marks* marks_;
  std::uint32_t first_, end_;
  double pieces_before_ = 0;
};

}  // namespace planeflow::geometry::map
