#include "nodes/ops/keys.hpp"

#include <fmt/core.h>

#include "engine/support/words.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/import/color.hpp"
#include "nodes/import/gradient.hpp"

namespace planeflow::nodes {

Key curves_key(std::string_view name, std::string_view help) { return Key::input(name, help, {&CurvesValue::kind}); }

const geometry::Curves& get_curves(const Context& node, std::string_view key) {
  return node.input<CurvesValue>(key).outlines();
}

const geometry::Curves& get_region(const Context& node, std::string_view key) {
  const auto& value = node.input<CurvesValue>(key);
  for (const geometry::Shape& shape : value.curves()) {
    if (std::any_of(shape.paths.begin(), shape.paths.end(), geometry::is_unbounded))
      node.fail(key, "a line or a ray encloses nothing; for a half-plane use a large `rect`");
  }
  return value.region();
}

Key points_key(std::string_view name, std::string_view help) { return Key::input(name, help, {&PointsValue::kind}); }

const std::vector<geometry::Point>& get_points(const Context& node, std::string_view key) {
  return node.input<PointsValue>(key).points();
}

geometry::Point get_point(const Arguments& node, std::string_view key) {
  const auto [x, y] = node.point(key);
  return {x, y};
}

Key box_key(std::string_view name, std::string_view help) { return Key::numbers(name, help).count(4); }

geometry::Box get_box(const Arguments& node, std::string_view key) {
  const auto n = node.numbers(key);
  if (!(n[0] < n[2] && n[1] < n[3])) {
    node.fail(key, fmt::format("'{}' is two corners, [x0, y0, x1, y1], and needs x0 < x1 and y0 < y1", key));
  }
  return {{n[0], n[1]}, {n[2], n[3]}};
}

Key tolerance_key(std::string_view help) {
  return Key::number("tolerance", fmt::format("{} By default the graph's, else 1e-5 of the input's size.", help))
      .above(0)
      .optional();
}

double get_tolerance(Context& node, const geometry::Box& bounds) {
  return node.tolerance().value_or(geometry::default_tolerance(bounds));
}

render::Unit drawing_unit(const Arguments& node) { return render::unit_named(node.units()).value_or(render::Unit::px); }

void check_extent(const Arguments& node, const geometry::Box& bounds) {
  constexpr double largest = 1e75;  // products of four coordinates must not overflow
  const bool is_number = !std::isnan(bounds.min.x + bounds.min.y);
  if (!is_number || !geometry::Box{{-largest, -largest}, {largest, largest}}.contains(bounds)) {
    node.fail({}, fmt::format("the result has coordinates beyond {:g}; use smaller numbers", largest));
  }
}

Key paint_key(std::string_view name, std::string_view help) { return Key::text(name, help).check(check_paint); }

void check_paint(std::string_view text) {
  to_paint(text, [] { return geometry::Box{}; }, false);
}

render::Paint to_paint(std::string_view text, const std::function<geometry::Box()>& area, bool y_up) {
  if (!io::is_gradient(text)) return to_color(text);
  geometry::Box box = area();
  if (box.empty()) box = {{0, 0}, {1, 1}};
  // The stroke of a level or upright line has a breadth all the same.
  if (box.width() == 0 || box.height() == 0)
    box = geometry::Box{box.center(), box.center()}.grown(box.size() > 0 ? box.size() / 2 : 1 + norm(box.min));
  const render::Paint paint = io::parse_gradient(text, to_rect(box));
  return y_up ? paint.transformed({1, 0, 0, -1, 0, box.min.y + box.max.y}) : paint;
}

render::Color to_color(std::string_view text) {
  if (text == "none") return {};
  if (const auto color = io::parse_color(text)) return *color;
  if (io::is_gradient(text)) throw std::runtime_error("this key takes flat colours, and no gradient");
  if (text.starts_with("color-mix(")) {
    throw std::runtime_error(engine::quote(text) + " is not a colour; write color-mix(in oklab, red 30%, white)");
  }
  const std::vector<std::string_view> names = io::color_names();
  std::string advice = engine::suggest(text, {names.begin(), names.end()}, "colours");
  if (advice.empty()) advice = "; write a CSS name such as tomato, \"#ff6347\", rgb(), hsl(), oklch() or none";
  throw std::runtime_error(engine::quote(text) + " is not a colour" + advice);
}

}  // namespace planeflow::nodes
