#include "nodes/import/svg/painter.hpp"

#include <bit>

#include <fmt/core.h>

#include "nodes/geometry/curve/measure.hpp"
#include "nodes/import/scanner.hpp"
#include "nodes/import/svg/limits.hpp"

namespace planeflow::io::svg {
namespace {

using geometry::Affine;
using geometry::Box;
using geometry::Point;
using render::Gradient;
using render::Paint;

bool is_gradient(const Element* element) {
  return element != nullptr && (element->tag == Tag::linear_gradient || element->tag == Tag::radial_gradient);
}

/// As SVG 1.1 and the editors do. Only with a focal radius, which is SVG 2's, does a focus outside make a cone.
void move_focus_inside(Gradient& blend) {
  const double reach = 0.999 * blend.to_radius;  // on the circle itself, half of the plane would go unpainted
  const double away = norm(blend.from - blend.to);
  if (away > reach) blend.from = blend.to + reach / away * (blend.from - blend.to);
}

class StyleHash {
 public:
  explicit StyleHash(const Style& style) {
    const render::Stroke& stroke = style.stroke;
    add(style.fill);
    add(stroke.paint);
    add(stroke.pen);
    add({stroke.width, stroke.miter_limit, stroke.dash_offset, style.opacity});
    for (const double dash : stroke.dashes) add({dash});
    mix(std::hash<GroupPtr>()(style.group));
  }

  std::size_t value() const { return value_; }

 private:
  void mix(std::uint64_t bits) { value_ = std::rotl((value_ ^ bits) * 0x9e3779b97f4a7c15, 29); }
  void add(std::initializer_list<double> numbers) {
    for (const double number : numbers) mix(std::bit_cast<std::uint64_t>(number + 0.0));
  }
  void add(const render::Matrix& m) { add({m.a, m.b, m.c, m.d, m.e, m.f}); }
  void add(const Paint& paint) {
    mix(std::bit_cast<std::uint32_t>(paint.color));
    if (!paint.gradient) return;
    const Gradient& g = *paint.gradient;
    add({g.from.x, g.from.y, g.to.x, g.to.y, g.from_radius, g.to_radius});
    add(g.matrix);
  }

  std::uint64_t value_ = 0;
};

bool is_finite(const render::Stroke& stroke) {
  return std::isfinite(stroke.width + stroke.dash_offset + stroke.dash_period() + stroke.pen.stretch());
}

}  // namespace

StylePtr Painter::style(const Element& element, const Properties& properties, const Placement& placement,
                        std::span<const geometry::Path> paths, const Box& bounds) {
  Style style{.has_width = true,
              .stroke_first = properties.stroke_first,
              .opacity = properties.opacity,
              .group = placement.group};
  style.fill = paint(element, properties.fill, properties, placement, bounds).faded(properties.fill_opacity);
  style.stroke = stroke(element, properties, placement, paths);
  style.stroke.paint =
      paint(element, properties.stroke, properties, placement, bounds).faded(properties.stroke_opacity);
  return shared(std::move(style));
}

render::Stroke Painter::stroke(const Element& element, const Properties& properties, const Placement& placement,
                               std::span<const geometry::Path> paths) {
  const auto resolved = [&](Length length) { return length.resolved({placement.viewport}, Axis::diagonal); };
  render::Stroke stroke{.width = resolved(properties.stroke_width),
                        .cap = properties.cap,
                        .join = properties.join,
                        .miter_limit = properties.miter_limit};
  if (properties.dashes) {
    budget_.spend(properties.dashes->size() * sizeof(double), element);
    double scale = 1;
    if (const auto claimed = parse_number(stylist_.document().attribute(element, Name::path_length).value_or(""));
        claimed > 0.0) {
      scale = 0;
      for (const geometry::Path& path : paths) scale += length(path) / *claimed;
    }
    for (const Length dash : *properties.dashes) stroke.dashes.push_back(scale * resolved(dash));
    stroke.dash_offset = scale * resolved(properties.dash_offset);
  }
  stroke = stroke.transformed(to_matrix(properties.scales_stroke ? placement.matrix : Affine::scaling(pixel_, pixel_)));
  return is_finite(stroke) ? stroke : render::Stroke{.width = 0};
}

Paint Painter::paint(const Element& element, const PaintValue& value, const Properties& properties,
                     const Placement& placement, const Box& bounds) {
  const render::Color fallback = properties.flat(value);
  if (value.server.empty()) return fallback;
  const Element* server = stylist_.document().find(value.server);
  if (is_gradient(server)) {
    budget_.spend(definition(*server).stops->size() * sizeof(Gradient::Stop), element);
    return gradient(*server, placement.viewport, bounds).value_or(fallback).transformed(to_matrix(placement.matrix));
  }
  if (server != nullptr && server->tag == Tag::pattern) {
    stylist_.warn(element, "pattern", "a pattern is skipped; its shape keeps its outline");
  } else {
    stylist_.warn(element, "paint",
                  fmt::format("the paint '{}' is no gradient of this file, and is skipped", excerpt(value.server)));
  }
  return fallback;
}

std::optional<Paint> Painter::gradient(const Element& server, Point viewport, const Box& bounds) {
  const Definition& defined = definition(server);
  const std::vector<Gradient::Stop>& colors = *defined.stops;
  if (colors.size() < 2) return colors.empty() ? Paint() : colors.front().color;
  const auto text = [&](Name name) {
    const auto found = defined.attributes.find(name);
    return found == defined.attributes.end() ? std::string_view() : trimmed(found->second);
  };
  const bool spans_shape = text(Name::gradient_units) != "userSpaceOnUse";
  const Measures measures{spans_shape ? Point{1, 1} : viewport, stylist_.in_place(server).text.size};
  const auto length = [&](Name name, Axis axis, double usual_percent) {
    return parse_length(text(name)).value_or(Length{usual_percent, Length::Unit::percent}).resolved(measures, axis);
  };
  const Affine matrix = (spans_shape ? unit_square_to(bounds) : Affine{}) *
                        parse_transform(text(Name::gradient_transform)).value_or(Affine{});
  if (!is_invertible(matrix)) return std::nullopt;

  Gradient blend{.stops = colors, .matrix = to_matrix(matrix)};
  if (text(Name::spread_method) == "reflect") blend.spread = Gradient::Spread::reflect;
  if (text(Name::spread_method) == "repeat") blend.spread = Gradient::Spread::repeat;
  if (server.tag == Tag::linear_gradient) {
    blend.from = {length(Name::x1, Axis::x, 0), length(Name::y1, Axis::y, 0)};
    blend.to = {length(Name::x2, Axis::x, 100), length(Name::y2, Axis::y, 0)};
    if (blend.from == blend.to) return colors.back().color;
  } else {
    blend.kind = Gradient::Kind::radial;
    blend.to = {length(Name::cx, Axis::x, 50), length(Name::cy, Axis::y, 50)};
    blend.from = {text(Name::fx).empty() ? blend.to.x : length(Name::fx, Axis::x, 50),
                  text(Name::fy).empty() ? blend.to.y : length(Name::fy, Axis::y, 50)};
    blend.from_radius = std::max(length(Name::fr, Axis::diagonal, 0), 0.0);
    blend.to_radius = length(Name::r, Axis::diagonal, 50);
    if (blend.to_radius <= 0) return colors.back().color;
    if (text(Name::fr).empty()) move_focus_inside(blend);
  }
  if (!std::isfinite(norm(blend.to - blend.from) + blend.from_radius + blend.to_radius)) return std::nullopt;
  return Paint(std::move(blend));
}

const Painter::Definition& Painter::definition(const Element& server) {
  const auto [known, fresh] = definitions_.try_emplace(&server);
  Definition& defined = known->second;
  if (!fresh) return defined;
  const Document& document = stylist_.document();
  const Element* link = &server;
  for (int steps = 0; is_gradient(link) && steps < max_nesting; ++steps, link = document.target(*link)) {
    budget_.spend(link->attribute_count, server);
    for (const Attribute& attribute : document.attributes(*link))
      defined.attributes.try_emplace(attribute.name, document.text(attribute.value));
    if (defined.stops == nullptr || defined.stops->empty()) defined.stops = &stops(*link);
  }
  return defined;
}

const std::vector<Gradient::Stop>& Painter::stops(const Element& server) {
  const auto [known, fresh] = stops_.try_emplace(&server);
  std::vector<Gradient::Stop>& all = known->second;
  for (const Element* stop = server.first_child(); fresh && stop != nullptr; stop = stop->next()) {
    if (stop->tag != Tag::stop) continue;
    const Properties& parent = stylist_.in_place(server);
    const Properties properties = stylist_.compute(*stop, stylist_.declarations(*stop), parent);
    const double offset = parse_fraction(stylist_.document().attribute(*stop, Name::offset).value_or("")).value_or(0);
    all.push_back({std::max(offset, all.empty() ? 0 : all.back().offset),
                   properties.flat(properties.stop_color).faded(properties.stop_opacity)});
  }
  return all;
}

StylePtr Painter::shared(Style&& style) {
  const std::size_t hash = StyleHash(style).value();
  for (auto [known, end] = styles_.equal_range(hash); known != end; ++known) {
    if (*known->second == style) return known->second;
  }
  return styles_.emplace(hash, std::make_shared<const Style>(std::move(style)))->second;
}

}  // namespace planeflow::io::svg
