#include "nodes/values/outline.hpp"

#include <atomic>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/ruler.hpp"
#include "nodes/geometry/distance/offset.hpp"
#include "nodes/geometry/regions/boolean.hpp"
#include "nodes/values/arrows.hpp"
#include "nodes/values/pen.hpp"

namespace planeflow::nodes {
namespace {

namespace distances = geometry::distances;
using geometry::Curves;
using geometry::Path;
using geometry::Shape;

distances::Pen pen_of(const render::Stroke& stroke) {
  using distances::Cap;
  using distances::Join;
  return {stroke.width,
          stroke.cap == render::Cap::butt    ? Cap::butt
          : stroke.cap == render::Cap::round ? Cap::round
                                             : Cap::square,
          {stroke.join == render::Join::miter   ? Join::miter
           : stroke.join == render::Join::round ? Join::round
                                                : Join::bevel,
           stroke.miter_limit}};
}

/// A stroke that was stretched unevenly is laid where its pen is round.
std::vector<Path> region_of(std::span<const Path> paths, const render::Stroke& stroke, double tolerance,
                            std::atomic<std::size_t>& too_thin) {
  const geometry::Affine from_pen = pen_matrix(stroke);
  const bool is_round = from_pen == geometry::Affine{};
  Curves lines(1);
  for (const Path& path : paths) {
    if (path.pieces.empty()) continue;
    Path own = is_round ? path : transformed(path, from_pen.inverse());
    if (stroke.dash_period() > 0) {
      std::ranges::move(dashes_of(own, stroke.dashes, stroke.dash_offset), std::back_inserter(lines[0].paths));
    } else {
      lines[0].paths.push_back(std::move(own));
    }
  }
  std::optional<Curves> region =
      distances::stroke_region_unless_too_thin(lines, pen_of(stroke), tolerance / from_pen.stretch());
  if (!region) ++too_thin;
  if (!region || region->empty()) return {};
  if (!is_round) region = transformed(*region, from_pen);
  return std::move(region->front().paths);
}

std::vector<Path> region_of_stroke(const Shape& shape, double default_width, double tolerance,
                                   std::atomic<std::size_t>& too_thin) {
  if (has_arrows(shape)) {
    auto [shaft, heads] = arrows_of(shape, default_width);
    Curves arrow = geometry::regions::unite(
        {{region_of_stroke(shaft, default_width, tolerance / 2, too_thin)}, {std::move(heads)}}, tolerance / 2);
    return arrow.empty() ? std::vector<Path>() : std::move(arrow[0].paths);
  }
  const Style& style = style_or_default(shape.style);
  render::Stroke stroke = style.stroke;
  if (!style.has_width) stroke.width = default_width;
  return region_of(shape.paths, stroke, tolerance, too_thin);
}

/// The styles of a shape's fill and of its stroke's region; null for what does not show.
struct Inks {
  StylePtr fill, stroke;
};

Inks inks_of(const StylePtr& given) {
  const Style& style = style_or_default(given);
  if (!style.stroke.visible()) return {style.fill.visible() ? given : nullptr, nullptr};
  Style plain{
      .fill = style.fill, .stroke = {}, .opacity = style.opacity, .group = style.group, .attributes = style.attributes};
  const bool is_tile = style.group && style.group->mosaic;
  const bool fades_as_one = style.fill.visible() && style.opacity < 1 && !is_tile;
  const auto own_group = [&] {
    return std::make_shared<const StyleGroup>(
        StyleGroup{.parent = style.group, .opacity = std::exchange(plain.opacity, 1)});
  };
  if (fades_as_one) plain.group = own_group();
  Inks inks{style.fill.visible() ? std::make_shared<const Style>(plain) : nullptr, nullptr};
  if (is_tile) plain.group = own_group();
  plain.fill = style.stroke.paint;
  inks.stroke = std::make_shared<const Style>(std::move(plain));
  return inks;
}

}  // namespace

Outlined outlined(const Curves& curves, double default_width, double tolerance) {
  std::atomic<std::size_t> too_thin = 0;
  Curves shapes = geometry::parallel_collect<Shape>(curves.size(), 8, [&](std::size_t i, Curves& out) {
    const Shape& shape = curves[i];
    const Style& style = style_or_default(shape.style);
    const Inks inks = inks_of(shape.style);
    if (inks.fill && !style.stroke_first) out.push_back({shape.paths, shape.rule, inks.fill});
    if (inks.stroke) {
      std::vector<Path> region = region_of_stroke(shape, default_width, tolerance, too_thin);
      if (!region.empty()) out.push_back({std::move(region), geometry::FillRule::nonzero, inks.stroke});
    }
    if (inks.fill && style.stroke_first) out.push_back({shape.paths, shape.rule, inks.fill});
  });
  return {std::move(shapes), too_thin};
}

}  // namespace planeflow::nodes
