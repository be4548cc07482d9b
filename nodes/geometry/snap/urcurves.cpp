#include "nodes/geometry/snap/urcurves.hpp"

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/intersect/intersect.hpp"

namespace planeflow::geometry::snap {
namespace {

using intersect::CoveredStretch;
using intersect::Incidences;
using intersect::Meeting;
using intersect::MeetingKind;

/// Where a path is to be cut, and which of its parts to leave out, as a piece's index plus its parameter.
struct Marks {
  std::vector<double> cuts;
  std::vector<std::array<double, 2>> covered;  // in order, and apart

  void sort() {
    std::sort(cuts.begin(), cuts.end());
    std::sort(covered.begin(), covered.end());
    std::vector<std::array<double, 2>> united;
    for (const auto& range : covered) {
      if (united.empty() || united.back()[1] < range[0]) united.push_back(range);
      united.back()[1] = std::max(united.back()[1], range[1]);
    }
    covered = std::move(united);
  }

  bool covers(double t) const {
    const auto next = std::upper_bound(covered.begin(), covered.end(), std::array{t, infinity});
    return next != covered.begin() && t <= next[-1][1];
  }
};

/// Cuts at the ends of shared stretches, and at the meetings of arcs and formulas, which conversion would move or lose.
std::vector<Marks> mark(const Curves& drawing, std::span<const Path* const> paths, double grid) {
  const Incidences found = intersect::incidences(drawing, conversion_error * grid);
  std::vector<Marks> marks(paths.size());
  for (const Meeting& meeting : found.meetings) {
    for (const std::size_t side : {0, 1}) {
      const std::vector<Piece>& pieces = paths[meeting.paths[side]]->pieces;
      const Piece& piece = pieces[std::min(static_cast<std::size_t>(meeting.t[side]), pieces.size() - 1)];
      if (meeting.kind == MeetingKind::overlap || !std::holds_alternative<Bezier>(piece)) {
        marks[meeting.paths[side]].cuts.push_back(meeting.t[side]);
      }
    }
  }
  for (const CoveredStretch& stretch : found.covered) {
    Marks& own = marks[stretch.path];
    own.cuts.insert(own.cuts.end(), {stretch.from, stretch.to});
    own.covered.push_back({stretch.from, stretch.to});
  }
  for (Marks& own : marks) own.sort();
  return marks;
}

void append_beziers(const Path& path, const Marks& marks, double grid, std::vector<Bezier>& out) {
  auto cut = marks.cuts.begin();
  for (std::size_t i = 0; i < path.pieces.size(); ++i) {
    const Piece& piece = path.pieces[i];
    const auto first = static_cast<double>(i);
    for (double from = 0, to = 0; from < 1; from = to) {
      while (cut != marks.cuts.end() && *cut - first <= from) ++cut;
      to = cut == marks.cuts.end() ? 1 : std::min(*cut - first, 1.0);
      if (marks.covers(first + (from + to) / 2)) continue;
      for (Bezier& curve : to_beziers(to - from == 1 ? piece : part(piece, from, to), conversion_error * grid)) {
        out.push_back(std::move(curve));
      }
    }
  }
}

}  // namespace

Urcurves prepare_urcurves(const Curves& drawing, double grid, Overlaps overlaps) {
  std::vector<const Path*> paths;
  bool only_segments = true;
  for (const Shape& shape : drawing) {
    for (const Path& path : shape.paths) {
      paths.push_back(&path);
      for (const Piece& piece : path.pieces) {
        if (std::holds_alternative<Line>(piece)) throw Error("a line or a ray has no end to round; use a segment");
        only_segments = only_segments && is_segment(piece);
      }
    }
  }
  // A grid that is too fine is refused before any work is done to its scale.
  Urcurves urcurves{Lattice(bounds(drawing), grid), {}, {}, only_segments};
  const std::vector<Marks> marks =
      only_segments && overlaps == Overlaps::of_curves ? std::vector<Marks>(paths.size()) : mark(drawing, paths, grid);

  std::vector<Bezier> beziers;
  beziers.reserve(paths.size());
  auto own = marks.begin();
  for (std::uint32_t shape = 0; shape < drawing.size(); ++shape) {
    for (const Path& path : drawing[shape].paths) append_beziers(path, *own++, grid, beziers);
    urcurves.shapes.resize(beziers.size(), shape);
  }
  Box hull = bounds(drawing);
  for (const Bezier& curve : beziers) hull.add(curve.hull_bounds());
  urcurves.lattice = Lattice(hull, grid);
  urcurves.curves.reserve(beziers.size());
  for (std::uint32_t i = 0; i < beziers.size(); ++i) {
    Urcurve& urcurve = urcurves.curves.emplace_back(Urcurve{{}, urcurves.lattice.pixels(), i});
    for (const Point p : beziers[i].points()) urcurve.points.push_back(urcurves.lattice.to_lattice(p));
  }
  return urcurves;
}

}  // namespace planeflow::geometry::snap
