// The value `points`: places, with what their node found out about each.
#include "nodes/values/points.hpp"

#include <stdexcept>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/values/curve_codec.hpp"
#include "nodes/values/drawing.hpp"
#include "nodes/values/json.hpp"

namespace planeflow::nodes {
namespace {

using engine::Json;
using engine::ValuePtr;
using geometry::Point;

/// In stroke widths: a dot must stand out from a curve that runs through it.
constexpr double dot_radius = 2.5;

std::size_t values_per_point(const Fact& fact) {
  return fact.form == Fact::Form::pair || fact.form == Fact::Form::index_pair ? 2 : 1;
}

Json index_json(double value) { return value < 0 ? Json() : Json(static_cast<std::int64_t>(value)); }

Json fact_json(const Fact& fact, std::size_t point) {
  const double* value = &fact.values[point * values_per_point(fact)];
  switch (fact.form) {
    case Fact::Form::index:
      return index_json(*value);
    case Fact::Form::flag:
      return *value != 0;
    case Fact::Form::word:
      return fact.words.at(static_cast<std::size_t>(*value));
    case Fact::Form::pair:
      return Json::array({value[0], value[1]});
    case Fact::Form::index_pair:
      return Json::array({index_json(value[0]), index_json(value[1])});
    default:
      return *value;
  }
}

ValuePtr read_points(engine::Reader& in) {
  std::vector<Point> points = in.array<Point>();
  std::vector<Fact> facts(in.count());
  for (Fact& fact : facts) {
    fact = {in.text(), in.get<Fact::Form>(), in.array<double>(), std::vector<std::string>(in.count())};
    for (std::string& word : fact.words) word = in.text();
  }
  std::vector<StylePtr> styles(in.count());
  CurveReader reader(in);
  for (StylePtr& style : styles) style = reader.style();
  return std::make_shared<const PointsValue>(std::move(points), std::move(facts), std::move(styles));
}

/// Appends the values of `more`, and drops the facts that it does not have.
void join_facts(std::vector<Fact>& facts, const std::vector<Fact>& more) {
  const auto match = [&](const Fact& fact) {
    return std::find_if(more.begin(), more.end(), [&](const Fact& other) {
      return other.name == fact.name && other.form == fact.form && other.words == fact.words;
    });
  };
  std::erase_if(facts, [&](const Fact& fact) { return match(fact) == more.end(); });
  for (Fact& fact : facts) {
    const std::vector<double>& values = match(fact)->values;
    fact.values.insert(fact.values.end(), values.begin(), values.end());
  }
}

ValuePtr join_points(std::span<const ValuePtr> values) {
  if (values.size() == 1) return values.front();
  std::vector<Point> points;
  std::vector<Fact> facts;
  std::vector<StylePtr> styles;
  for (const ValuePtr& value : values) {
    const auto& part = static_cast<const PointsValue&>(*value);
    geometry::check_count(static_cast<double>(points.size() + part.points().size()), "points", "join fewer");
    if (points.empty()) {
      facts = part.facts();
    } else if (!part.points().empty()) {
      join_facts(facts, part.facts());
    }
    points.insert(points.end(), part.points().begin(), part.points().end());
    for (std::size_t i = 0; i < part.points().size(); ++i) styles.push_back(part.style(i));
  }
  if (std::all_of(styles.begin(), styles.end(), [](const StylePtr& style) { return !style; })) styles.clear();
  return std::make_shared<const PointsValue>(std::move(points), std::move(facts), std::move(styles));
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

}  // namespace

const engine::ValueType PointsValue::kind{
    .name = "points", .read = read_points, .join = join_points, .from_pairs = points_from_pairs};

PointsValue::PointsValue(std::vector<Point> points, std::vector<Fact> facts, std::vector<StylePtr> styles)
    : Drawable(kind), points_(std::move(points)), facts_(std::move(facts)), styles_(std::move(styles)) {
  const auto fits = [&](const Fact& fact) { return fact.values.size() == points_.size() * values_per_point(fact); };
  if (!std::all_of(facts_.begin(), facts_.end(), fits) || !(styles_.empty() || styles_.size() == points_.size())) {
    throw std::logic_error("facts and styles must be given for every point");
  }
}

void PointsValue::write(engine::Writer& out) const {
  out.array(points_);
  out.count(facts_.size());
  for (const Fact& fact : facts_) {
    out.text(fact.name);
    out.put(fact.form);
    out.array(fact.values);
    out.count(fact.words.size());
    for (const std::string& word : fact.words) out.text(word);
  }
  out.count(styles_.size());
  CurveWriter writer(out);
  for (const StylePtr& each : styles_) writer.style(each);
}

void PointsValue::describe(Json& json, bool full) const {
  json.set("count", points_.size());
  if (!full) return;
  Json list = Json::array();
  for (std::size_t i = 0; i < points_.size(); ++i) {
    Json point = Json::object().set("at", to_json(points_[i]));
    for (const Fact& fact : facts_) point.set(fact.name, fact_json(fact, i));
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
  return std::make_shared<const PointsValue>(points_, facts_, std::move(styles));
}

ValuePtr PointsValue::transformed(const geometry::Affine& matrix) const {
  std::vector<Point> points = points_;
  for (Point& p : points) p = matrix(p);
  std::vector<StylePtr> styles = styles_;
  StyleTransformer move(matrix);
  for (StylePtr& each : styles) each = move(each);
  return std::make_shared<const PointsValue>(std::move(points), std::vector<Fact>(), std::move(styles));
}

ValuePtr make_points(std::vector<Point> points, std::vector<Fact> facts) {
  return std::make_shared<const PointsValue>(std::move(points), std::move(facts));
}

}  // namespace planeflow::nodes
