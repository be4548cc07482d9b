#include "nodes/values/points.hpp"

#include <stdexcept>

#include <fmt/core.h>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/values/collection.hpp"
#include "nodes/values/curve_codec.hpp"
#include "nodes/values/drawing.hpp"
#include "nodes/values/json.hpp"

namespace planeflow::nodes {
namespace {

using engine::Datum;
using engine::Json;
using engine::ValuePtr;
using geometry::Point;

/// In stroke widths: a dot must stand out from a curve that runs through it.
constexpr double dot_radius = 2.5;

const PointsValue& as_points(const engine::Value& value) { return static_cast<const PointsValue&>(value); }

ValuePtr read_points(engine::Reader& in) {
  std::vector<Point> points = in.array<Point>();
  AttributeTable attributes = read_table(in);
  std::vector<StylePtr> styles(in.count());
  CurveReader reader(in);
  for (StylePtr& style : styles) style = reader.style();
  return std::make_shared<const PointsValue>(std::move(points), std::move(attributes), std::move(styles));
}

ValuePtr join_points(std::span<const ValuePtr> values) {
  if (values.size() == 1) return values.front();
  std::vector<Point> points;
  std::vector<const AttributeTable*> tables;
  std::vector<StylePtr> styles;
  for (const ValuePtr& value : values) {
    const PointsValue& part = as_points(*value);
    geometry::check_count(static_cast<double>(points.size() + part.points().size()), "points", "join fewer");
    tables.push_back(&part.attributes());
    points.insert(points.end(), part.points().begin(), part.points().end());
    for (std::size_t i = 0; i < part.points().size(); ++i) styles.push_back(part.style(i));
  }
  return std::make_shared<const PointsValue>(std::move(points), concatenated(tables), std::move(styles));
}

ValuePtr points_from_pairs(std::span<const engine::Pair> pairs) {
  std::vector<Point> points;
  points.reserve(pairs.size());
  for (const auto& [x, y] : pairs) points.push_back({x, y});
  return make_points(std::move(points));
}

/// Without a fill of its own, a dot is solid in the stroke's paint.
StylePtr dot_style(const StylePtr& style) {
  Style dot = style_or_default(style);
  if (!dot.fill.visible()) std::swap(dot.fill, dot.stroke.paint);
  return std::make_shared<const Style>(std::move(dot));
}

template <double Point::* Axis>
Datum coordinate(const engine::Value& value) {
  const std::vector<Point>& points = as_points(value).points();
  if (points.size() <= 1) return points.empty() ? Datum() : points.front().*Axis;
  throw std::runtime_error(
      fmt::format("it has {} points, where one is wanted; pick one with item(..., 0)", points.size()));
}

class EachPoint final : public Collection {
 public:
  explicit EachPoint(ValuePtr value)
      : Collection(PointsValue::kind), value_(std::move(value)), all_(as_points(*value_)) {}

  std::size_t size() const override { return all_.points().size(); }

  Datum field(std::size_t index, const engine::Field& field) const override {
    const Point p = all_.points()[index];
    if (field.name == "x" || field.name == "y") return field.name == "x" ? p.x : p.y;
    return read_field(PointsValue({p}), field);
  }

  std::optional<Datum> attribute(std::size_t index, std::string_view name) const override {
    return all_.attributes().cell(index, name);
  }
  std::vector<std::string> attribute_names(std::size_t /*index*/) const override { return all_.attributes().names(); }

  ValuePtr chosen(std::span<const std::size_t> indices) const override {
    std::vector<Point> points;
    std::vector<StylePtr> styles;
    for (const std::size_t index : indices) {
      points.push_back(all_.points()[index]);
      styles.push_back(all_.style(index));
    }
    return std::make_shared<const PointsValue>(std::move(points), all_.attributes().chosen(indices), std::move(styles));
  }

  ValuePtr with_attributes(AttributeTable more) const override {
    AttributeTable table = all_.attributes();
    table.overlay(std::move(more));
    return std::make_shared<const PointsValue>(all_.points(), std::move(table), all_.styles());
  }

 private:
  ValuePtr value_;
  const PointsValue& all_;
};

}  // namespace

const engine::ValueType PointsValue::kind{
    .name = "points",
    .read = read_points,
    .join = join_points,
    .from_pairs = points_from_pairs,
    .fields = with_bounds_fields(
        {{.name = "count"}, {.name = "x", .of = coordinate<&Point::x>}, {.name = "y", .of = coordinate<&Point::y>}}),
    .element_type = &kind,
    .elements = [](const ValuePtr& value) -> std::shared_ptr<const engine::Elements> {
      return std::make_shared<EachPoint>(value);
    },
    .weight = [](const engine::Value& value) { return as_points(value).points().size(); }};

PointsValue::PointsValue(std::vector<Point> points, AttributeTable attributes, std::vector<StylePtr> styles)
    : Drawable(kind), points_(std::move(points)), attributes_(std::move(attributes)), styles_(std::move(styles)) {
  attributes_.rows = points_.size();
  if (std::ranges::none_of(styles_, [](const StylePtr& style) { return style != nullptr; })) styles_.clear();
  const auto fits = [&](const AttributeColumn& column) { return column.size() == points_.size(); };
  if (!std::ranges::all_of(attributes_.columns, fits) || !(styles_.empty() || styles_.size() == points_.size())) {
    throw std::logic_error("attributes and styles must be given for every point");
  }
}

void PointsValue::write(engine::Writer& out) const {
  out.array(points_);
  write_table(out, attributes_);
  out.count(styles_.size());
  CurveWriter writer(out);
  for (const StylePtr& each : styles_) writer.style(each);
}

void PointsValue::describe(Json& json, bool full) const {
  json.set("count", points_.size());
  if (points_.size() == 1) json.set("value", to_json(points_.front()));  // as of an expression
  if (!full) return;
  Json list = Json::array();
  for (std::size_t i = 0; i < points_.size(); ++i) {
    Json point = Json::object().set("at", to_json(points_[i]));
    for (const AttributeColumn& column : attributes_.columns) {
      if (column.is_finding) point.set(column.name, column.json(i));
    }
    describe_attributes(point, attributes_, i);
    list.push(std::move(point));
  }
  json.set("points", std::move(list));
}

geometry::Box PointsValue::bounds() const {
  geometry::Box box;
  for (const Point p : points_) box.add(p);
  return box;
}

render::Items PointsValue::draw(const Canvas& canvas) const {
  geometry::Curves dots(points_.size());
  for (std::size_t i = 0; i < points_.size(); ++i) {
    dots[i].style = i > 0 && style(i) == style(i - 1) ? dots[i - 1].style : dot_style(style(i));
    const double width = dots[i].style->has_width ? dots[i].style->stroke.width : canvas.default_stroke_width();
    dots[i].paths.push_back(geometry::circle(points_[i], dot_radius * width));
  }
  return draw_curves(dots, canvas);
}

Marks PointsValue::marks() const {
  Marks marks;
  for (std::size_t i = 0; i < points_.size(); ++i) marks.labels.push_back({.at = points_[i], .number = i});
  return marks;
}

ValuePtr PointsValue::restyled(const StyleChange& change) const {
  std::vector<StylePtr> styles(points_.size());
  for (std::size_t i = 0; i < styles.size(); ++i) {
    styles[i] = i > 0 && style(i) == style(i - 1) ? styles[i - 1] : change.applied_to(style(i));
  }
  return std::make_shared<const PointsValue>(points_, attributes_, std::move(styles));
}

ValuePtr PointsValue::transformed(const geometry::Affine& matrix) const {
  std::vector<Point> points = points_;
  for (Point& p : points) p = matrix(p);
  std::vector<StylePtr> styles = styles_;
  StyleTransformer move(matrix);
  for (StylePtr& each : styles) each = move(each);
  return std::make_shared<const PointsValue>(std::move(points), with_findings(attributes_, {}), std::move(styles));
}

ValuePtr make_points(std::vector<Point> points, AttributeTable attributes) {
  return std::make_shared<const PointsValue>(std::move(points), std::move(attributes));
}

AttributeTable with_findings(AttributeTable attributes, std::vector<AttributeColumn> findings) {
  for (AttributeColumn& column : attributes.columns) column.is_finding = false;
  for (AttributeColumn& column : findings) column.is_finding = true;
  attributes.overlay({attributes.rows, std::move(findings)});
  return attributes;
}

}  // namespace planeflow::nodes
