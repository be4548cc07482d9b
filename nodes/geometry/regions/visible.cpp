#include "nodes/geometry/regions/visible.hpp"

#include <set>

#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/window.hpp"
#include "nodes/geometry/map/budget.hpp"
#include "nodes/geometry/map/insert/insert.hpp"
#include "nodes/geometry/map/read/trace.hpp"

namespace planeflow::geometry::regions {
namespace {

using map::EdgeId;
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

/// The map of the lines and of the covers, which are not drawn. A face's label is one more than its topmost cover.
Subdivision map_of(Curves lines, const Curves& covers, double tolerance) {
  const auto first_cover = static_cast<std::uint32_t>(lines.size());
  std::vector<map::Role> roles(lines.size());
  roles.resize(lines.size() + covers.size(), {Ink::hidden});
  lines.insert(lines.end(), covers.begin(), covers.end());
  return overlay(
      std::make_shared<const map::Sources>(std::make_shared<const Curves>(std::move(lines)), std::move(roles)),
      tolerance, first_cover, [&](Cover cover) { return map::Label{cover.top - first_cover + 1}; });
}

std::optional<std::uint32_t> cover_beside(const Subdivision& map, map::HalfEdgeId half) {
  const auto label = static_cast<std::uint32_t>(map.labels[map.topology.face(half)]);
  return label == 0 ? std::nullopt : std::optional(label - 1);
}

Curves visible_lines(Curves lines, const Curves& covers, double tolerance, Shows shows) {
  Curves seen;
  for (const Shape& shape : lines) seen.push_back({{}, shape.rule, shape.style});
  std::vector<Dot> dots = take_dots(lines, tolerance);
  drop_hidden_dots(dots, covers, tolerance, shows);

  Subdivision map = map_of(std::move(lines), covers, tolerance);
  const std::vector<EdgeId> hidden = map.topology.edges_where([&](EdgeId edge) {
    const map::Source& source = map.source(edge);
    return source.ink == Ink::hidden || !(shows(source.shape, cover_beside(map, forward(edge))) ||
                                          shows(source.shape, cover_beside(map, twin(forward(edge)))));
  });
  // Lines are traced as if the others had never been, so those are erased first.
  map.labels = {};
  map.erase(hidden);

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
