#include "nodes/values/arrows.hpp"

#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/ruler.hpp"
#include "nodes/values/pen.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Affine;
using geometry::Path;
using geometry::Point;
using geometry::Shape;

// In widths of the stroke. A shaft that ends `inset` inside a head is hidden by it, with any cap.
constexpr double head_length = 5, head_width = 4, inset = 1;

bool has_ends(const Path& path) { return !path.closed && !is_unbounded(path) && bounds(path).size() > 0; }

/// It lies along the chord of the stretch that it replaces, so that a curved shaft still enters the middle of its base.
Path head(const geometry::Ruler& ruler, double tip_at, double base_at) {
  const geometry::Heading tip = ruler.heading_at(tip_at);
  const Point chord = tip.at - ruler.heading_at(base_at).at;
  const Point way =
      (tip_at - base_at) * (chord == Point{} ? tip.tangent : std::copysign(1.0, tip_at - base_at) * normalized(chord));
  const Point base = tip.at - way, wing = head_width / head_length / 2 * perpendicular(way);
  return geometry::polyline(std::array{tip.at, base + wing, base - wing}, true);
}

/// One paint over all the parts of an arrow, however they overlap.
std::shared_ptr<const StyleGroup> faded_as_one(std::shared_ptr<const StyleGroup> parent, double opacity) {
  return opacity == 1 ? parent : std::make_shared<const StyleGroup>(StyleGroup{std::move(parent), opacity});
}

void append_drawn(const Shape& shape, double default_width, geometry::Curves& out) {
  auto [shaft, heads] = arrows_of(shape, default_width);
  Style line = *shaft.style;
  line.group = faded_as_one(line.group, std::exchange(line.opacity, 1));
  const Shape inside{
      shape.paths, shape.rule,
      std::make_shared<const Style>(Style{.fill = shape.style->fill, .stroke = {}, .group = line.group})};
  if (render::Paint& ink = line.stroke.paint; !ink.gradient)
    line.group = faded_as_one(line.group, std::exchange(ink.color.alpha, 255) / 255.0);
  const Style solid{.fill = line.stroke.paint, .stroke = {}, .group = line.group};

  const bool is_filled = inside.style->fill.visible();
  if (is_filled && !line.stroke_first) out.push_back(inside);
  out.push_back({std::move(shaft.paths), shape.rule, std::make_shared<const Style>(line)});
  out.push_back({std::move(heads), geometry::FillRule::nonzero, std::make_shared<const Style>(solid)});
  if (is_filled && line.stroke_first) out.push_back(inside);
}

}  // namespace

bool has_arrows(const Shape& shape) {
  const Style& style = style_or_default(shape.style);
  return style.arrow != Arrow::none && has_stroke(style) && std::ranges::any_of(shape.paths, has_ends);
}

Arrows arrows_of(const Shape& shape, double default_width, ShaftEnd end) {
  Style style = *shape.style;
  const Arrow arrow = std::exchange(style.arrow, Arrow::none);
  style.fill = {};
  const double width = style.has_width ? style.stroke.width : default_width, full = head_length * width;
  const double at_start = arrow == Arrow::end ? 0 : 1, at_end = arrow == Arrow::start ? 0 : 1;
  const double cut = end == ShaftEnd::at_head ? full : full - inset * width;
  if (std::ranges::all_of(shape.paths, has_ends)) style.stroke.dash_offset += at_start * cut;
  // Lengths hold in the pen's own space.
  const Affine from_pen = pen_matrix(style.stroke);
  const auto in_drawing = [&](const Path& path) { return transformed(path, from_pen); };

  Arrows arrows{{{}, shape.rule, std::make_shared<const Style>(style)}};
  for (const Path& path : shape.paths) {
    if (!has_ends(path)) {
      arrows.shaft.paths.push_back(path);
      continue;
    }
    const Path in_pen = transformed(path, from_pen.inverse());
    const geometry::Ruler ruler(in_pen);
    // Heads that have no room shrink until they fill the path.
    const double total = ruler.length(), length = std::min(full, total / (at_start + at_end));
    const auto add_head = [&](double tip, double base) {
      const Path triangle = in_drawing(head(ruler, tip, base));
      arrows.heads.push_back(from_pen.determinant() > 0 ? triangle : reversed(triangle));
    };
    if (at_start > 0) add_head(0, length);
    if (at_end > 0) add_head(total, total - length);
    if (total > full * (at_start + at_end))
      arrows.shaft.paths.push_back(in_drawing(ruler.stretch(at_start * cut, total - at_end * cut)));
  }
  return arrows;
}

geometry::Curves with_arrows_drawn(const geometry::Curves& curves, double default_width) {
  geometry::Curves drawn;
  for (const Shape& shape : curves)
    has_arrows(shape) ? append_drawn(shape, default_width, drawn) : drawn.push_back(shape);
  return drawn;
}

}  // namespace planeflow::nodes
