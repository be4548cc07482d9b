#include "render/painter.hpp"

#include <array>
#include <string>

#include "render/dots.hpp"
#include "render/page.hpp"

namespace planeflow::render {
namespace {

/// In the device's units: the step of Cairo's own coordinates.
constexpr double arc_tolerance = 1.0 / 256;

/// Likewise: four steps, so that rounding leaves a dot its direction.
constexpr double dot_length = 1.0 / 64;

/// Whether Cairo's own clip can hold it: that intersects, but does not unite.
bool is_intersection(const Clip& clip) {
  return clip.parts.size() == 1 && std::all_of(clip.parts[0].clips.begin(), clip.parts[0].clips.end(), is_intersection);
}

/// The pixels of a raster that lie in a rectangle of its own, whose corners are whole.
Surface raster_part(const Raster& raster, const Rect& part) {
  const Vec size = part.size();
  Surface image(cairo_image_surface_create(CAIRO_FORMAT_ARGB32, static_cast<int>(size.x), static_cast<int>(size.y)),
                cairo_surface_destroy);
  check(cairo_surface_status(image.get()));
  auto* out = reinterpret_cast<std::uint32_t*>(cairo_image_surface_get_data(image.get()));
  for (auto y = static_cast<std::size_t>(part.min.y); y < static_cast<std::size_t>(part.max.y); ++y) {
    const Color* row = &raster.pixels[y * raster.width + static_cast<std::size_t>(part.min.x)];
    out = std::transform(row, row + static_cast<std::size_t>(size.x), out, premultiplied);
  }
  cairo_surface_mark_dirty(image.get());
  return image;
}

/// The whole units that hold the part of `rect` inside `limit`, whose corners are whole.
Rect whole_units(const Rect& rect, const Rect& limit) {
  if (!limit.meets(rect)) return {limit.min, limit.min};
  return {limit.clamp({std::floor(rect.min.x), std::floor(rect.min.y)}),
          limit.clamp({std::ceil(rect.max.x), std::ceil(rect.max.y)})};
}

}  // namespace

void check(cairo_status_t status) {
  if (status != CAIRO_STATUS_SUCCESS) throw Error(std::string("drawing failed: ") + cairo_status_to_string(status));
}

std::uint32_t premultiplied(Color color) {
  const auto scaled = [&](std::uint32_t channel) { return (channel * color.alpha + 127) / 255; };
  return scaled(255) << 24 | scaled(color.red) << 16 | scaled(color.green) << 8 | scaled(color.blue);
}

Painter::Painter(cairo_surface_t* surface, const Matrix& to_device, const Rect& view, const Rect& area)
    : cairo_(cairo_create(surface)),
      to_device_(to_device),
      window_(view, 1 / to_device.stretch()),
      area_(area),
      visible_(to_device.inverse().around(area)) {}

Painter::~Painter() { cairo_destroy(cairo_); }

void Painter::draw(const Scene& scene, Color background) {
  if (background.alpha > 0) {
    set_source(cairo_, background, visible_);
    cairo_paint(cairo_);
  }
  for (const Items& layer : scene.layers) draw_items(layer);
  check(cairo_status(cairo_));
}

void Painter::draw_items(const Items& items) {
  for (const Item& item : items) {
    if (const auto* figure = std::get_if<Figure>(&item)) {
      if (!may_show(figure->hull())) continue;
      if (window_.holds(*figure)) {
        draw_figure(*figure);
      } else {
        for (const Figure& near : window_.confined(*figure)) draw_figure(near);
      }
    } else if (const auto* mosaic = std::get_if<Mosaic>(&item)) {
      draw_mosaic(*mosaic);
    } else if (const auto* raster = std::get_if<Raster>(&item)) {
      draw_raster(*raster);
    } else {
      draw_group(std::get<Group>(item));
    }
  }
}

void Painter::draw_figure(const Figure& figure) {
  if (figure.fill.visible()) fill(figure.path, figure.rule, figure.fill);
  if (!figure.stroke || !figure.stroke->visible()) return;
  if (!has_square_caps(figure)) return stroke(figure.path, *figure.stroke);
  const Figure dotted = with_dots_lengthened(figure, dot_length / to_device_.stretch());
  stroke(dotted.path, *dotted.stroke);
}

void Painter::fill(const Path& path, FillRule rule, const Paint& paint) {
  trace_region(path, rule);
  set_source(cairo_, paint, path.hull());
  cairo_fill(cairo_);
}

void Painter::stroke(const Path& path, const Stroke& stroke) {
  constexpr std::array caps{CAIRO_LINE_CAP_BUTT, CAIRO_LINE_CAP_ROUND, CAIRO_LINE_CAP_SQUARE};
  constexpr std::array joins{CAIRO_LINE_JOIN_MITER, CAIRO_LINE_JOIN_ROUND, CAIRO_LINE_JOIN_BEVEL};
  const Stroke placed = stroke.transformed(to_device_);
  const cairo_matrix_t pen = to_cairo(placed.pen);
  const int dashes = placed.dash_period() > 0 ? static_cast<int>(placed.dashes.size()) : 0;
  trace(path);
  set_source(cairo_, stroke.paint, path.hull().grown(stroke.reach()));
  cairo_set_matrix(cairo_, &pen);
  cairo_set_line_width(cairo_, placed.width);
  cairo_set_line_cap(cairo_, caps[static_cast<std::size_t>(placed.cap)]);
  cairo_set_line_join(cairo_, joins[static_cast<std::size_t>(placed.join)]);
  cairo_set_miter_limit(cairo_, placed.miter_limit);
  cairo_set_dash(cairo_, placed.dashes.data(), dashes, placed.dash_offset);
  cairo_stroke(cairo_);
  cairo_identity_matrix(cairo_);
}

void Painter::draw_raster(const Raster& raster) {
  if (raster.pixels.empty() || !may_show(raster.box)) return;
  const Vec size{1.0 * raster.width, 1.0 * raster.height}, extent = raster.box.size();
  const Matrix from_device =
      (to_device_ * Matrix{extent.x / size.x, 0, 0, extent.y / size.y, raster.box.min.x, raster.box.min.y}).inverse();
  constexpr double filter_reach = 2;
  const Rect part = whole_units(from_device.around(area_.grown(filter_reach)).grown(filter_reach), {{}, size});
  const Surface image = raster_part(raster, part);
  const cairo_matrix_t matrix = to_cairo(Matrix{1, 0, 0, 1, -part.min.x, -part.min.y} * from_device);
  cairo_set_source_surface(cairo_, image.get(), 0, 0);
  cairo_pattern_set_matrix(cairo_get_source(cairo_), &matrix);
  cairo_pattern_set_extend(cairo_get_source(cairo_), CAIRO_EXTEND_PAD);
  trace_region(Path::rectangle(raster.box), FillRule::nonzero);
  cairo_fill(cairo_);
}

void Painter::draw_group(const Group& group) {
  if (group.opacity >= 1 && !group.clip) return draw_items(group.items);
  const Rect extent = hull(group.items);
  if (group.opacity <= 0 || !may_show(extent)) return;
  const bool masked = group.clip && !is_intersection(*group.clip);
  const bool apart = group.opacity < 1 || masked || !draws_through_clip(group);

  cairo_save(cairo_);
  if (apart) clip_to_area(extent);  // bounds the surface that Cairo allocates
  if (group.clip && !masked) clip_to(*group.clip);
  if (apart) {
    cairo_push_group(cairo_);
    cairo_reset_clip(cairo_);
  }
  draw_items(group.items);
  if (masked) {
    const Pattern picture(cairo_pop_group(cairo_), cairo_pattern_destroy);
    cairo_push_group(cairo_);
    cairo_set_source(cairo_, picture.get());
    paint_through(*group.clip);
  }
  if (apart) {
    cairo_pop_group_to_source(cairo_);
    cairo_paint_with_alpha(cairo_, group.opacity);
  }
  cairo_restore(cairo_);
}

void Painter::clip_to_area(const Rect& hull) {
  const Rect area = device_area(hull);
  cairo_rectangle(cairo_, area.min.x, area.min.y, area.size().x, area.size().y);
  cairo_clip(cairo_);
}

void Painter::clip_to(const Clip& clip) {
  const Clip::Part& part = clip.parts.front();
  trace_region(part.path, part.rule);
  cairo_clip(cairo_);
  for (const Clip& inner : part.clips) clip_to(inner);
}

/// Paints the current source where the clip lets it show.
void Painter::paint_through(const Clip& clip) {
  cairo_push_group(cairo_);
  for (const Clip::Part& part : clip.parts) {
    for (std::size_t i = 0; i < part.clips.size(); ++i) cairo_push_group(cairo_);
    Painter::fill(part.path, part.rule, black);
    for (const Clip& inner : part.clips) {
      cairo_pop_group_to_source(cairo_);
      paint_through(inner);
    }
  }
  const Pattern mask(cairo_pop_group(cairo_), cairo_pattern_destroy);
  cairo_mask(cairo_, mask.get());
}

void Painter::trace(const Path& path) {
  const auto curve_to = [&](const Cubic& cubic) {
    const Vec a = to_device_(cubic[1]), b = to_device_(cubic[2]), c = to_device_(cubic[3]);
    cairo_curve_to(cairo_, a.x, a.y, b.x, b.y, c.x, c.y);
  };
  const double tolerance = arc_tolerance / to_device_.stretch();
  path.for_each([&](const Step& step) {
    const Vec to = to_device_(step.to);
    switch (step.verb) {
      case Verb::move:
        return cairo_move_to(cairo_, to.x, to.y);
      case Verb::line:
        return cairo_line_to(cairo_, to.x, to.y);
      case Verb::cubic:
        return curve_to(step.cubic());
      case Verb::close:
        return cairo_close_path(cairo_);
      case Verb::arc:
        for (const Cubic& cubic : step.arc().to_cubics(step.from, step.to, tolerance)) curve_to(cubic);
    }
  });
}

void Painter::trace_region(const Path& path, FillRule rule) {
  window_.holds(path) ? trace(path) : trace(window_.confined(path));
  cairo_set_fill_rule(cairo_, rule == FillRule::evenodd ? CAIRO_FILL_RULE_EVEN_ODD : CAIRO_FILL_RULE_WINDING);
}

void Painter::set_source(cairo_t* context, const Paint& paint, const Rect& hull) const {
  if (paint.gradient) {
    if (const Pattern pattern = pattern_of(*paint.gradient, device_area(hull))) {
      return cairo_set_source(context, pattern.get());
    }
  }
  const Color c = paint.color;
  cairo_set_source_rgba(context, c.red / 255.0, c.green / 255.0, c.blue / 255.0, c.alpha / 255.0);
}

Rect Painter::device_area(const Rect& hull) const { return whole_units(to_device_.around(hull).grown(1), area_); }

}  // namespace planeflow::render
