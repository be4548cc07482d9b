#include "nodes/geometry/regions/hatch.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/invariant.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/map/stretch.hpp"

namespace planeflow::geometry::regions {
namespace {

using map::Stretch;

// In tolerances: what keeps the end of a stroke from the outline.
/// Between the outline and its chords.
constexpr double flattening = 0.25;
/// A piece that stays this near to a row runs along it, and is moved onto it.
constexpr double along_row = 0.5;
/// In spacings: the most that a piece is moved, however coarse the tolerance.
constexpr double widest_move = 0.125;

/// Two metres at a hundredth of a millimetre. More is a slip, and would take minutes and gigabytes to draw.
constexpr double max_rows = 200'000, max_strokes = 4'000'000;

/// Where the outline meets a row. A stroke needs the region on both of its sides, so each side has its own parity.
struct Crossing {
  std::int64_t row;
  double way;  // along the row, in its own direction
  bool toggles_below, toggles_above;
};

double direction_of(std::int64_t row) { return row % 2 == 0 ? 1 : -1; }

/// The corners of a closed path in the frame of the rows. Decimals and rounded sines leave an edge that is meant to lie
/// on a row a hair to either side, or across it; such an edge is put right on it.
std::vector<Point> corners_of(const Path& path, const Affine& to_rows, double tolerance, double near) {
  std::vector<Point> corners{to_rows(start(path.pieces.front()))};
  for (const Piece& piece : path.pieces) {
    const auto first = static_cast<std::ptrdiff_t>(corners.size() - 1);
    const std::vector<double> steps = flatten(piece, flattening * tolerance);
    check_count(static_cast<double>(corners.size() + steps.size()), "chords", "use a larger tolerance");
    for (std::size_t i = 1; i < steps.size(); ++i) corners.push_back(to_rows(point_at(piece, steps[i])));
    const double row = std::round(corners.back().y);
    if (!std::all_of(corners.begin() + first, corners.end(), [&](Point p) { return std::abs(p.y - row) <= near; }))
      continue;
    std::for_each(corners.begin() + first, corners.end(), [&](Point& p) { p.y = row; });
  }
  if (corners.back().y == std::round(corners.back().y)) corners.front() = corners.back();
  corners.back() = corners.front();
  return corners;
}

/// Throws if the chords would cross too many rows. Returns about how many crossings there are.
std::size_t count_crossings(std::span<const Stretch> chords, double spacing) {
  Box box;
  double count = 0;
  for (const Stretch& chord : chords) {
    box.add(chord.bounds());
    count += std::abs(std::ceil(chord.a.y) - std::ceil(chord.b.y));
  }
  if (chords.empty()) return 0;
  if (box.empty() || !(std::max(-box.min.y, box.max.y) <= 0x1p52) || std::isnan(count))
    throw Error("the spacing is too small to tell rows apart this far from the origin; use a larger spacing");
  if (const double excess = std::max(box.height() / max_rows, count / 2 / max_strokes); !(excess <= 1)) {
    throw Error(
        fmt::format("a spacing of {:g} would take {:.3g} strokes in {:.3g} rows; use a larger spacing, {:.2g} or more",
                    spacing, count / 2, box.height(), 1.05 * excess * spacing));
  }
  return static_cast<std::size_t>(count);
}

/// Row by row, and in order along each.
std::vector<Crossing> cross_rows(std::span<const Stretch> chords, double spacing) {
  std::vector<Crossing> crossings;
  crossings.reserve(count_crossings(chords, spacing));
  for (const Stretch& chord : chords) {
    const double low = std::min(chord.a.y, chord.b.y), high = std::max(chord.a.y, chord.b.y);
    if (low == high) continue;
    for (auto row = static_cast<std::int64_t>(std::ceil(low)); static_cast<double>(row) <= high; ++row) {
      const auto y = static_cast<double>(row);
      crossings.push_back({row, direction_of(row) * (y == chord.b.y ? chord.b.x : chord.x_at(y)), low < y, y < high});
    }
  }
  std::sort(crossings.begin(), crossings.end(),
            [](const Crossing& a, const Crossing& b) { return std::pair(a.row, a.way) < std::pair(b.row, b.way); });
  return crossings;
}

/// A range of a row.
struct Stroke {
  std::int64_t row;
  double from, to;
};

/// A stroke runs on through a place where the outline only touches it, and a row that only touches the region has none.
std::vector<Stroke> strokes_between(std::span<const Crossing> crossings, double tolerance) {
  std::vector<Stroke> strokes;
  bool below = false, above = false;
  for (const Crossing& crossing : crossings) {
    const bool was_inside = below && above;
    below ^= crossing.toggles_below;
    above ^= crossing.toggles_above;
    if (was_inside) {
      strokes.back().to = crossing.way;
    } else if (below && above) {
      const bool runs_on =
          !strokes.empty() && strokes.back().row == crossing.row && crossing.way - strokes.back().to <= tolerance;
      if (!runs_on) strokes.push_back({crossing.row, crossing.way, crossing.way});
    }
  }
  invariant("the last row ends outside the region", [&] { return !below && !above; });
  std::erase_if(strokes, [&](const Stroke& stroke) { return stroke.to - stroke.from <= tolerance; });
  return strokes;
}

}  // namespace

std::vector<Path> hatch(std::span<const Path> outline, double spacing, double angle, double tolerance) {
  // In a frame where the strokes are level, and row k lies at y = k.
  const Affine to_rows = Affine::translation({0, -0.5}) * Affine::scaling(1, 1 / spacing) * Affine::rotation(-angle);
  const Affine from_rows = Affine::rotation(angle) * Affine::scaling(1, spacing) * Affine::translation({0, 0.5});
  const double near = std::min(along_row * tolerance / spacing, widest_move);
  std::vector<Stretch> chords;
  for (const Path& path : outline) {
    const std::vector<Point> corners = corners_of(path, to_rows, tolerance, near);
    check_count(static_cast<double>(chords.size() + corners.size()), "chords", "use a larger tolerance");
    for (std::size_t i = 1; i < corners.size(); ++i) chords.push_back({corners[i - 1], corners[i]});
  }

  std::vector<Path> paths;
  for (const auto& [row, from, to] : strokes_between(cross_rows(chords, spacing), tolerance)) {
    const double sign = direction_of(row), y = static_cast<double>(row);
    paths.push_back(polyline(std::array{from_rows({sign * from, y}), from_rows({sign * to, y})}));
  }
  return paths;
}

}  // namespace planeflow::geometry::regions
