#include "nodes/values/curve_elements.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/plot/order.hpp"
#include "nodes/geometry/regions/boolean.hpp"
#include "nodes/geometry/regions/centers.hpp"
#include "nodes/values/collection.hpp"
#include "nodes/values/pen.hpp"
#include "render/oklab.hpp"

namespace planeflow::nodes {
namespace {

using engine::Datum;
using engine::Field;
using engine::Value;
using engine::ValuePtr;
using geometry::Curves;
using geometry::Path;
using geometry::Point;
using geometry::Shape;

const CurvesValue& as_curves(const Value& value) { return static_cast<const CurvesValue&>(value); }
const Curves& curves_of(const Value& value) { return as_curves(value).curves(); }

Datum to_datum(std::optional<Point> p) { return p ? Datum(to_pair(*p)) : Datum(); }

Datum count_subpaths(const Value& value) {
  double count = 0;
  for (const Shape& shape : curves_of(value)) count += static_cast<double>(shape.paths.size());
  return count;
}

Datum start_of(const Value& value) {
  for (const Shape& shape : curves_of(value)) {
    for (const Path& path : shape.paths) {
      if (!path.pieces.empty()) return to_datum(start(path.pieces.front()));
    }
  }
  return {};
}

Datum end_of(const Value& value) {
  const Curves& curves = curves_of(value);
  for (auto shape = curves.rbegin(); shape != curves.rend(); ++shape) {
    for (auto path = shape->paths.rbegin(); path != shape->paths.rend(); ++path) {
      if (!path->pieces.empty()) return to_datum(end(path->pieces.back()));
    }
  }
  return {};
}

/// Of what the closed paths enclose, and the open ones that are filled.
Shape outline_of(const Value& value) {
  Curves region = as_curves(value).region();
  for (Shape& shape : region) keep_enclosing_paths(shape);
  Curves outline = geometry::regions::unite(region, geometry::regions::own_tolerance(bounds(region)));
  return outline.empty() ? Shape() : std::move(outline.front());
}

Datum centroid_of(const Value& value) {
  const std::optional<Point> center = geometry::regions::center_of_area(outline_of(value).paths);
  return to_datum(center ? center : geometry::regions::center_of_length(as_curves(value).outlines()));
}

/// Curves that enclose nothing have their point nearest to their middle.
Datum inner_of(const Value& value) {
  if (const auto inner = geometry::regions::roomiest_point(outline_of(value))) return to_datum(inner);
  const Curves& lines = as_curves(value).outlines();
  const std::optional<Point> middle = geometry::regions::center_of_length(lines);
  if (!middle) return {};
  const geometry::Box box = bounds(lines);
  return to_datum(geometry::Proximity(with_lines_cut(lines, box), default_tolerance(box)).nearest(*middle).at);
}

std::string written(const render::Paint& paint) {
  return paint.visible() ? render::Color{paint.color.red, paint.color.green, paint.color.blue, 255}.hex() : "none";
}

/// As it shows on white paper.
double lightness(render::Color color) {
  const render::Color seen = mix(render::white, {color.red, color.green, color.blue, 255}, color.alpha / 255.0);
  return to_oklab(seen).lightness / to_oklab(render::white).lightness;
}

/// That of all the shapes.
Datum common_paint(const Value& value, std::string_view name) {
  const Curves& curves = curves_of(value);
  if (curves.empty()) return {};
  Datum first = *paint_field(curves.front().style, name);
  for (std::size_t i = 1; i < curves.size(); ++i) {
    if (curves[i].style == curves[i - 1].style || paint_field(curves[i].style, name) == first) continue;
    throw std::runtime_error(fmt::format("its shapes differ in '{}'; pick one with item(..., 0)", name));
  }
  return first;
}

template <std::size_t Which>
Field relation_field() {
  return {face_relations[Which], Field::Kind::number, [](const Value& value) -> Datum {
            const Curves& curves = curves_of(value);
            const auto datum = curves.size() == 1 ? find_attribute(style_or_default(curves.front().style).attributes,
                                                                   face_relations[Which])
                                                  : std::nullopt;
            if (datum && std::holds_alternative<double>(*datum)) return *datum;
            throw std::runtime_error(fmt::format("only one face of a map has '{}'", face_relations[Which]));
          }};
}

/// Copies of the groups that still matter to one shape alone. If turns of a loop shared a group, they would be faded as
/// one when they have just run, but not when they come from the cache.
std::shared_ptr<const StyleGroup> unshared(const StyleGroup* group) {
  if (!group) return nullptr;
  auto parent = unshared(group->parent.get());
  if (group->opacity == 1 && !group->clip) return parent;
  return std::make_shared<const StyleGroup>(StyleGroup{std::move(parent), group->opacity, group->clip});
}

class Shapes final : public Collection {
 public:
  explicit Shapes(ValuePtr value)
      : Collection(CurvesValue::kind), value_(std::move(value)), curves_(curves_of(*value_)) {}

  std::size_t size() const override { return curves_.size(); }

  ValuePtr value(std::size_t index) const override {
    Curves alone(1, curves_[index]);
    if (StylePtr& style = alone.front().style; style && style->group) {
      Style own = *style;
      own.group = unshared(style->group.get());
      style = std::make_shared<const Style>(std::move(own));
    }
    return make_curves(std::move(alone));
  }

  Datum field(std::size_t index, const Field& field) const override {
    if (std::ranges::count(face_relations, field.name) > 0) return attribute(index, field.name).value_or(Datum());
    std::optional<Datum> paint = paint_field(curves_[index].style, field.name);
    return paint ? std::move(*paint) : read_field(CurvesValue(Curves(1, curves_[index])), field);
  }

  std::optional<Datum> attribute(std::size_t index, std::string_view name) const override {
    return find_attribute(row(index), name);
  }
  std::vector<std::string> attribute_names(std::size_t index) const override {
    return nodes::attribute_names(row(index));
  }

  ValuePtr chosen(std::span<const std::size_t> indices) const override {
    Curves some(indices.size());
    geometry::parallel_for(some.size(), 256, [&](std::size_t i) { some[i] = curves_[indices[i]]; });
    return make_curves(std::move(some), as_curves(*value_).page());
  }

  ValuePtr with_attributes(AttributeTable more) const override {
    std::vector<AttributeRow> rows(size());
    for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = row(i);
    AttributeTable table = tabulated(rows);
    table.overlay(std::move(more));
    Curves curves = curves_;
    set_attributes(curves, std::move(table));
    return make_curves(std::move(curves), as_curves(*value_).page());
  }

 private:
  const AttributeRow& row(std::size_t index) const { return style_or_default(curves_[index].style).attributes; }

  ValuePtr value_;
  const Curves& curves_;
};

}  // namespace

std::vector<Field> curve_fields() {
  using enum Field::Kind;
  return with_bounds_fields(
      {{"count", number, count_subpaths},
       {"pieces", number, [](const Value& v) -> Datum { return static_cast<double>(count_pieces(curves_of(v))); }},
       {"length", number, [](const Value& v) -> Datum { return geometry::length(curves_of(v)); }},
       {"area", number, [](const Value& v) -> Datum { return geometry::area(curves_of(v)); }},
       {"travel", number, [](const Value& v) -> Datum { return geometry::plot::travel(curves_of(v)); }},
       {"start", point, start_of},
       {"end", point, end_of},
       {"centroid", point, centroid_of},
       {"inner", point, inner_of},
       {"fill", text, [](const Value& v) { return common_paint(v, "fill"); }},
       {"stroke", text, [](const Value& v) { return common_paint(v, "stroke"); }},
       {"lightness", number, [](const Value& v) { return common_paint(v, "lightness"); }},
       relation_field<0>(),
       relation_field<1>(),
       relation_field<2>()});
}

std::optional<Datum> paint_field(const StylePtr& style, std::string_view name) {
  if (name == "fill") return written(visible_fill(style));
  if (name == "lightness") return lightness(visible_fill(style).color);
  if (name != "stroke") return std::nullopt;
  return what_a_pen_draws(style) == PenDraws::stroke ? written(style_or_default(style).stroke.paint) : "none";
}

std::shared_ptr<const engine::Elements> shapes_of(const ValuePtr& curves) { return std::make_shared<Shapes>(curves); }

}  // namespace planeflow::nodes
