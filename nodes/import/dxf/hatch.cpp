#include "nodes/import/dxf/hatch.hpp"

#include <utility>

#include "nodes/import/dxf/paths.hpp"
#include "nodes/import/dxf/spline.hpp"

namespace planeflow::io::dxf {
namespace {

using geometry::Arc;
using geometry::Path;
using geometry::Point;

constexpr int loop_code = 92, edge_code = 72;
enum class Edge : std::int32_t { line = 1, circular = 2, elliptic = 3, spline = 4 };

/// The stretches of tags that each begin with this code.
std::vector<Record> split_at(const Record& record, std::span<const Tag> tags, int code) {
  std::vector<Record> parts;
  for (auto at = std::ranges::find(tags, code, &Tag::code); at != tags.end();) {
    const auto next = std::ranges::find(at + 1, tags.end(), code, &Tag::code);
    parts.emplace_back(record.file(), std::span(at, next));
    at = next;
  }
  return parts;
}

/// Its angles are those of points, not parameters, and on a clockwise edge they count clockwise.
Path arc_edge(const Record& edge, Point major, double ratio) {
  const double from = edge.number(50), to = edge.number(51, 360), sweep = sweep_between(from, to, 360);
  const auto parameter = [&](double degrees) {
    const Point towards = geometry::direction(geometry::radians(std::fmod(degrees, 360)));
    return std::atan2(towards.y, ratio * towards.x);
  };
  const double turn = 2 * geometry::pi;
  const Point minor = (edge.integer(73, 1) != 0 ? ratio : -ratio) * perpendicular(major);
  return {{Arc::elliptic(above(edge.point(10)), major, minor, parameter(from),
                         sweep == turn ? turn : sweep_between(parameter(from), parameter(to), turn))}};
}

Path edge_path(const Record& edge) {
  switch (static_cast<Edge>(edge.integer(edge_code))) {
    case Edge::line:
      return {{geometry::Bezier{above(edge.point(10)), above(edge.point(11))}}};
    case Edge::circular:
      return arc_edge(edge, {edge.number(40), 0}, 1);
    case Edge::elliptic:
      return arc_edge(edge, above(edge.point(11)), edge.number(40, 1));
    case Edge::spline:
      if (!edge.find(10))
        return spline_through(above(edge.points(11)), false, above(edge.point(12)), above(edge.point(13)));
      return to_path({edge.integer(94, 3), above(edge.points(10)), edge.numbers(40), edge.numbers(42)});
    default:
      return {};
  }
}

/// Some programs list edges in order, but leave each in the direction in which it was drawn. Some put several
/// outlines into one loop.
void add_edge_loop(const Record& loop, std::vector<Path>& paths) {
  Path path;
  std::size_t count = 0;
  for (const Record& edge : split_at(loop, loop.tags(), edge_code)) {
    Path next = edge_path(edge);
    if (next.pieces.empty()) continue;
    const Point first = start(next.pieces.front()), last = end(next.pieces.back());
    const auto gap = [&](Point p) { return std::min(distance(p, first), distance(p, last)); };
    constexpr double clearly = 1e-3;
    const auto is_apart = [&](Point p) { return gap(p) > clearly * bounds(next).size(); };
    if (returns_to_start(path) && is_apart(end(path.pieces.back()))) {
      close_path(paths.emplace_back(std::exchange(path, {})));
      count = 0;
    }
    // The second edge tells which way the first runs, unless it meets both of its ends.
    if (count == 1 && gap(start(path.pieces.front())) + clearly * bounds(path).size() < gap(end(path.pieces.back())))
      path = reversed(path);
    if (count++ > 0 && distance(end(path.pieces.back()), last) < distance(end(path.pieces.back()), first))
      next = reversed(next);
    continue_path(path, std::move(next));
  }
  close_path(paths.emplace_back(std::move(path)));
}

}  // namespace

std::vector<Path> hatch_outlines(const Record& hatch) {
  constexpr int is_polyline = 2;
  // The pattern and the seed points follow the loops, and use their codes again.
  const std::span<const Tag> tags = hatch.tags();
  const auto first = std::ranges::find(tags, loop_code, &Tag::code);
  const auto end = std::find_if(first, tags.end(), [](Tag tag) { return tag.code == 75 || tag.code == 98; });
  std::vector<Path> paths;
  for (const Record& loop : split_at(hatch, {first, end}, loop_code)) {
    if ((loop.integer(loop_code) & is_polyline) != 0) {
      paths.push_back(bulged_polyline(corners_in(hatch.file(), loop.tags()), true));
    } else {
      add_edge_loop(loop, paths);
    }
  }
  return paths;
}

}  // namespace planeflow::io::dxf
