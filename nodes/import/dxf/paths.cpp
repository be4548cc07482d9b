#include "nodes/import/dxf/paths.hpp"

#include "nodes/geometry/curve/adjust.hpp"

namespace planeflow::io::dxf {
namespace {

using geometry::Arc;
using geometry::Bezier;
using geometry::Path;
using geometry::pi;
using geometry::Piece;
using geometry::Point;

/// A smaller bulge is straight to 1e-7 of the chord, and its centre is too far away to compute with.
constexpr double least_bulge = 1e-7;

/// Of a piece's size, or of a turn: what writing numbers with six decimals can do.
constexpr double written_error = 1e-6;

Piece bulged(Point from, Point to, double bulge) {
  if (std::abs(bulge) < least_bulge) return Bezier{from, to};
  const Point center = 0.5 * (from + to) + (1 / bulge - bulge) / 4 * perpendicular(to - from);
  const Point spoke = from - center;
  const double radius = std::hypot(spoke.x, spoke.y);
  return Arc{center, {radius, 0}, {0, radius}, std::atan2(spoke.y, spoke.x), 4 * std::atan(bulge), from, to};
}

bool nearly_ends_at(const Path& path, Point p) {
  return distance(end(path.pieces.back()), p) <= written_error * bounds(path.pieces.back()).size();
}

void lead_to(Path& path, Point to) {
  const Point from = end(path.pieces.back());
  if (from == to) return;
  if (nearly_ends_at(path, to)) {
    move_end(path, to);
  } else {
    path.pieces.emplace_back(Bezier{from, to});
  }
}

}  // namespace

std::vector<Corner> corners_in(const TagFile& file, std::span<const Tag> tags) {
  std::vector<Corner> corners;
  for (const Tag tag : tags) {
    if (tag.code == 10) corners.push_back({{file.number(tag), 0}});
    if (tag.code == 20 && !corners.empty()) corners.back().at.y = file.number(tag);
    if (tag.code == 42 && !corners.empty()) corners.back().bulge = file.number(tag);
  }
  return corners;
}

Path bulged_polyline(std::span<const Corner> corners, bool closed) {
  if (corners.empty()) return {};
  Path path{.closed = closed};
  for (std::size_t i = 0; i < corners.size() - (closed ? 0 : 1); ++i) {
    const Point from = corners[i].at, to = corners[(i + 1) % corners.size()].at;
    if (from != to) path.pieces.push_back(bulged(from, to, corners[i].bulge));
  }
  if (path.pieces.empty()) return {{Bezier{corners.front().at, corners.front().at}}};
  return path;
}

double sweep_between(double from, double to, double turn) {
  const double turns = (to - from) / turn, whole = std::round(turns);
  if (whole != 0 && std::abs(turns - whole) <= written_error / 8) return 2 * pi;
  return 2 * pi * (turns - std::floor(turns));
}

Path arc_path(const Arc& arc) { return {{arc}, std::abs(arc.sweep) >= 2 * pi}; }

void continue_path(Path& path, Path more) {
  if (more.pieces.empty()) return;
  if (!path.pieces.empty()) lead_to(path, start(more.pieces.front()));
  std::ranges::move(more.pieces, std::back_inserter(path.pieces));
}

void close_path(Path& path) {
  if (path.pieces.empty()) return;
  lead_to(path, start(path.pieces.front()));
  path.closed = true;
}

bool returns_to_start(const Path& path) {
  return !path.pieces.empty() && nearly_ends_at(path, start(path.pieces.front())) && bounds(path).size() > 0;
}

}  // namespace planeflow::io::dxf
