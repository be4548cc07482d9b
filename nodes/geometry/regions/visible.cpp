#include "nodes/geometry/regions/visible.hpp"

#include <set>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/window.hpp"
#include "nodes/geometry/map/budget.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/face_shape.hpp"
#include "nodes/geometry/map/insert/insert.hpp"
#include "nodes/geometry/map/read/trace.hpp"

namespace planeflow::geometry::regions {
namespace {

using map::EdgeId;
using map::FaceId;
using map::Ink;
using map::Subdivision;

/// Whether the lines of a shape show where this is the topmost cover, if there is any.
using Shows = bool (*)(std::uint32_t shape, std::optional<std::uint32_t> cover);

/// A path so small that a map might shrink it to nothing.
struct Dot {
  std::uint32_t shape;
  Path path;
};

std::vector<Dot> take_dots(Curves& lines, double tolerance) {
  std::vector<Dot> dots;
  for (std::uint32_t shape = 0; shape < lines.size(); ++shape) {
    std::erase_if(lines[shape].paths, [&](const Path& path) {
      const bool is_dot = !path.pieces.empty() && !is_unbounded(path) && bounds(path).size() <= tolerance;
      if (is_dot) dots.push_back({shape, path});
      return is_dot;
    });
  }
  return dots;
}

/// As a line does, a dot shows if it does on any side. Of those in one place, the last stays.
void drop_hidden_dots(std::vector<Dot>& dots, const Curves& covers, double tolerance, Shows shows) {
  if (dots.empty()) return;
  const Interior interior(covers, tolerance);
  std::set<std::pair<double, double>> taken;
  std::reverse(dots.begin(), dots.end());
  std::erase_if(dots, [&](const Dot& dot) {
    const Point at = start(dot.path.pieces.front());
    const auto shows_towards = [&](Point side) {
      return shows(dot.shape, interior.topmost(at + map::budget::reach * tolerance * side));
    };
    constexpr std::array<Point, 4> sides{{{1, 1}, {-1, 1}, {-1, -1}, {1, -1}}};
    return std::none_of(sides.begin(), sides.end(), shows_towards) || !taken.emplace(at.x, at.y).second;
  });
  std::reverse(dots.begin(), dots.end());
}

/// The lines, and what they need of the covers, which follow them in the same curves and are not drawn.
Subdivision map_of(Curves lines, const Curves& covers, double tolerance) {
  std::vector<map::Role> roles(lines.size());
  roles.resize(lines.size() + covers.size(), {Ink::hidden});
  lines.insert(lines.end(), covers.begin(), covers.end());
  Subdivision map{.tolerance = tolerance};
  insert(map, std::make_shared<const map::Sources>(std::make_shared<const Curves>(std::move(lines)), std::move(roles)));
  return map;
}

Curves visible_lines(Curves lines, const Curves& covers, double tolerance, Shows shows) {
  Curves seen;
  for (const Shape& shape : lines) seen.push_back({{}, shape.rule, shape.style});
  std::vector<Dot> dots = take_dots(lines, tolerance);
  drop_hidden_dots(dots, covers, tolerance, shows);

  Subdivision map = map_of(std::move(lines), covers, tolerance);
  const Interior interior(covers, tolerance);
  const std::vector<FaceId> faces = bounded_faces(map);
  std::vector<std::optional<std::uint32_t>> top(map.topology.faces.size());
  parallel_for(faces.size(), 64, [&](std::size_t i) {
    top[faces[i].index] = interior.topmost(map::FaceShape(map, faces[i]).inner_point());
  });
  map.erase(map.topology.edges_where([&](EdgeId edge) {
    const map::Source& source = map.source(edge);
    return source.ink == Ink::hidden || !(shows(source.shape, top[map.topology.face(forward(edge)).index]) ||
                                          shows(source.shape, top[map.topology.face(twin(forward(edge))).index]));
  }));

  map::TracedEdges traced = trace_edges(map, Ink::stroked);
  for (std::size_t i = 0; i < traced.curves.size(); ++i)
    seen[traced.shapes[i]].paths = std::move(traced.curves[i].paths);
  for (Dot& dot : dots) seen[dot.shape].paths.push_back(std::move(dot.path));
  std::erase_if(seen, [](const Shape& shape) { return shape.paths.empty(); });
  return seen;
}

}  // namespace

Curves clip_outlines(const Curves& curves, const Curves& region, double tolerance) {
  if (curves.empty()) return {};
  const Box window = bounds(curves).grown(map::budget::surely_apart * tolerance);
  return visible_lines(curves, confined(region, window), tolerance,
                       [](std::uint32_t, std::optional<std::uint32_t> cover) { return cover.has_value(); });
}

Curves occlude(const Curves& lines, const Curves& covers, double tolerance) {
  return visible_lines(lines, covers, tolerance,
                       [](std::uint32_t shape, std::optional<std::uint32_t> cover) { return cover <= shape; });
}

}  // namespace planeflow::geometry::regions
