#include "nodes/values/pen.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/regions/boolean.hpp"
#include "nodes/values/arrows.hpp"
#include "nodes/values/clipping.hpp"
#include "nodes/values/drawable.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Curves;
using geometry::Path;
using geometry::Shape;

/// Gives each of the chosen shapes its style as_stroke().
void make_strokes(Curves& curves, const std::predicate<const StylePtr&> auto& chosen) {
  std::unordered_map<StylePtr, StylePtr> strokes;
  for (Shape& shape : curves) {
    if (!shape.style || !shape.style->fill.visible() || !chosen(shape.style)) continue;
    StylePtr& stroke = strokes[shape.style];
    if (!stroke) stroke = as_stroke(shape.style);
    shape.style = stroke;
  }
}

Curves with_heads_outlined(Curves curves, double default_width) {
  for (Shape& shape : curves) {
    if (!has_arrows(shape)) continue;
    auto [shaft, heads] = arrows_of(shape, default_width, ShaftEnd::at_head);
    shape = std::move(shaft);
    shape.paths.insert(shape.paths.end(), heads.begin(), heads.end());
  }
  return curves;
}

void keep_what_is_drawn(Shape& shape, double tolerance) {
  const Style& style = style_or_default(shape.style);
  switch (what_a_pen_draws(shape.style)) {
    case PenDraws::nothing:
      shape.paths.clear();
      break;
    case PenDraws::stroke:
      // Only its cap shows a path of no length.
      if (style.stroke.cap != render::Cap::butt) break;
      std::erase_if(shape.paths, [](const Path& path) { return !(bounds(path).size() > 0); });
      break;
    case PenDraws::outline:
      // The tiles of a mosaic are true outlines already, and must go on matching their neighbours bit for bit.
      if (style.group && style.group->mosaic) break;
      std::erase_if(shape.paths, geometry::is_unbounded);
      shape.paths = geometry::regions::true_outline(shape, tolerance);
      break;
  }
}

}  // namespace

bool has_stroke(const Style& style) { return style.has_width ? style.stroke.visible() : style.stroke.paint.visible(); }

geometry::Affine pen_matrix(const render::Stroke& stroke) {
  return {stroke.pen.a, stroke.pen.b, stroke.pen.c, stroke.pen.d, 0, 0};
}

double total_opacity(const Style& style) {
  double opacity = style.opacity;
  for (const StyleGroup* group = style.group.get(); group != nullptr; group = group->parent.get())
    opacity *= group->opacity;
  return opacity;
}

render::Paint visible_fill(const StylePtr& style) {
  const double opacity = style ? total_opacity(*style) : 0;
  return opacity > 0 ? style->fill.faded(opacity) : render::Paint{};
}

PenDraws what_a_pen_draws(const StylePtr& style) {
  const Style& look = style_or_default(style);
  if (total_opacity(look) == 0) return PenDraws::nothing;
  if (has_stroke(look)) return PenDraws::stroke;
  return look.fill.visible() ? PenDraws::outline : PenDraws::nothing;
}

StylePtr as_stroke(const StylePtr& style) {
  if (!style || !style->fill.visible()) return style;
  Style stroke = *style;
  stroke.fill = {};
  if (!has_stroke(stroke)) {
    stroke.stroke = {.paint = style->fill};
    stroke.has_width = false;
  }
  return std::make_shared<const Style>(std::move(stroke));
}

Curves as_strokes(Curves curves) {
  make_strokes(curves, [](const StylePtr&) { return true; });
  return curves;
}

Curves pen_lines(const Curves& curves, double tolerance, std::optional<double> default_width) {
  if (std::ranges::any_of(curves, has_arrows)) {
    const double width = default_width.value_or(Canvas{bounds(curves)}.default_stroke_width());
    return pen_lines(with_heads_outlined(curves, width), tolerance);
  }
  Curves lines = cut_to_clips(curves, Reading::lines);
  geometry::parallel_for(lines.size(), 16, [&](std::size_t i) { keep_what_is_drawn(lines[i], tolerance); });
  make_strokes(lines, [](const StylePtr& style) { return what_a_pen_draws(style) == PenDraws::stroke; });
  return lines;
}

void keep_enclosing_paths(Shape& shape) {
  const bool is_filled = style_or_default(shape.style).fill.visible();
  std::erase_if(shape.paths, [&](const Path& path) { return is_unbounded(path) || (!path.closed && !is_filled); });
}

Curves pen_covers(const Curves& curves) {
  Curves covers = curves;
  for (Shape& shape : covers) {
    if (total_opacity(style_or_default(shape.style)) == 0) shape.paths.clear();
    keep_enclosing_paths(shape);
    for (Path& path : shape.paths) path.close();
  }
  return cut_to_clips(covers, Reading::region);
}

}  // namespace planeflow::nodes
