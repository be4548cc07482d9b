#include "nodes/values/curve_codec.hpp"

#include <array>
#include <stdexcept>

#include "nodes/values/attributes.hpp"
#include "nodes/values/formula_codec.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Bezier;
using geometry::Point;

/// A piece begins with one of these, or with the degree of a Bézier.
enum Tag : std::uint8_t { arc_tag = Bezier::max_degree + 1, line_tag, formula_tag };

template <class... T>
void put_all(engine::Writer& out, const T&... fields) {
  (out.put(fields), ...);
}

template <class... T>
void get_all(engine::Reader& in, T&... fields) {
  ((fields = in.get<T>()), ...);
}

}  // namespace

bool CurveWriter::introduce(Numbers& numbers, const void* object) {
  if (!object) {
    out_.put<std::uint32_t>(0);
    return false;
  }
  const auto [entry, is_new] = numbers.try_emplace(object, numbers.size() + 1);
  out_.put(entry->second);
  return is_new;
}

template <class T, class Read>
std::shared_ptr<const T> CurveReader::shared(std::vector<std::shared_ptr<const T>>& known, Read read) {
  const auto number = in_.get<std::uint32_t>();
  if (number == known.size() + 1) {
    known.emplace_back();  // takes its number before those that it refers to
    std::shared_ptr<const T> object = read();
    known[number - 1] = std::move(object);
  }
  return number == 0 ? nullptr : known.at(number - 1);
}

void CurveWriter::curves(const geometry::Curves& curves) {
  out_.count(curves.size());
  for (const geometry::Shape& shape : curves) {
    out_.put(shape.rule);
    style(shape.style);
    out_.count(shape.paths.size());
    for (const geometry::Path& each : shape.paths) path(each);
  }
}

geometry::Curves CurveReader::curves() {
  geometry::Curves curves(in_.count());
  for (geometry::Shape& shape : curves) {
    get_all(in_, shape.rule);
    shape.style = style();
    shape.paths.resize(in_.count());
    for (geometry::Path& each : shape.paths) each = path();
  }
  return curves;
}

void CurveWriter::path(const geometry::Path& path) {
  out_.put(path.closed);
  out_.count(path.pieces.size());
  for (const geometry::Piece& each : path.pieces) piece(each);
}

geometry::Path CurveReader::path() {
  geometry::Path path;
  get_all(in_, path.closed);
  const std::size_t count = in_.count();
  path.pieces.reserve(count);
  for (std::size_t i = 0; i < count; ++i) path.pieces.push_back(piece());
  return path;
}

void CurveWriter::piece(const geometry::Piece& piece) {
  if (const auto* curve = std::get_if<Bezier>(&piece)) {
    out_.put(static_cast<std::uint8_t>(curve->degree()));
    out_.bytes(curve->points().data(), curve->points().size_bytes());
  } else if (const auto* arc = std::get_if<geometry::Arc>(&piece)) {
    put_all(out_, arc_tag, *arc);
  } else if (const auto* line = std::get_if<geometry::Line>(&piece)) {
    put_all(out_, line_tag, line->a, line->b, line->ray);
  } else {
    const auto& stretch = std::get<geometry::FormulaPiece>(piece);
    put_all(out_, formula_tag, stretch.from, stretch.to, stretch.matrix);
    if (introduce(formulas_, stretch.formula.get())) write_formula(out_, *stretch.formula);
  }
}

geometry::Piece CurveReader::piece() {
  const auto tag = in_.get<std::uint8_t>();
  if (tag == 1) return Bezier{in_.get<Point>(), in_.get<Point>()};
  if (tag == 3) return Bezier(in_.get<std::array<Point, 4>>());
  if (tag <= Bezier::max_degree) {
    std::array<Point, Bezier::max_degree + 1> room;
    const std::span points(room.data(), tag + 1U);
    in_.bytes(points.data(), points.size_bytes());
    return Bezier(points);
  }
  if (tag == arc_tag) return in_.get<geometry::Arc>();
  if (tag == line_tag) return geometry::Line{in_.get<Point>(), in_.get<Point>(), in_.get<bool>()};
  if (tag != formula_tag) throw std::runtime_error("unknown kind of piece");
  geometry::FormulaPiece stretch;
  get_all(in_, stretch.from, stretch.to, stretch.matrix);
  stretch.formula = shared(formulas_, [&] { return read_formula(in_); });
  return stretch;
}

void CurveWriter::style(const StylePtr& style) {
  if (!introduce(styles_, style.get())) return;
  const render::Stroke& s = style->stroke;
  put_all(out_, style->has_width, style->stroke_first, style->arrow, style->opacity);
  put_all(out_, s.width, s.cap, s.join, s.miter_limit, s.dash_offset, s.pen);
  out_.array(s.dashes);
  paint(s.paint);
  paint(style->fill);
  group(style->group.get());
  attributes(style->attributes);
}

StylePtr CurveReader::style() {
  return shared(styles_, [&] {
    auto style = std::make_shared<Style>();
    render::Stroke& s = style->stroke;
    get_all(in_, style->has_width, style->stroke_first, style->arrow, style->opacity);
    get_all(in_, s.width, s.cap, s.join, s.miter_limit, s.dash_offset, s.pen);
    s.dashes = in_.array<double>();
    s.paint = paint();
    style->fill = paint();
    style->group = group();
    style->attributes = attributes();
    return style;
  });
}

void CurveWriter::attributes(const AttributeRow& row) {
  if (introduce(tables_, row.table.get())) {
    out_.count(row.table->columns.size());
    for (const AttributeColumn& column : row.table->columns) out_.text(column.name);
  }
  if (!row.table) return;
  for (const AttributeColumn& column : row.table->columns) write_datum(out_, column[row.index]);
}

AttributeRow CurveReader::attributes() {
  const auto number = in_.get<std::uint32_t>();
  if (number == 0) return {};
  if (number == tables_.size() + 1) {
    std::vector<AttributeColumn> columns(in_.count());
    for (AttributeColumn& column : columns) column.name = in_.text();
    tables_.push_back(std::make_shared<AttributeTable>(AttributeTable{0, std::move(columns)}));
  }
  const std::shared_ptr<AttributeTable>& table = tables_.at(number - 1);
  for (AttributeColumn& column : table->columns) column.cells.push_back(read_datum(in_));
  return {table, table->rows++};
}

void CurveWriter::group(const StyleGroup* group) {
  if (!introduce(groups_, group)) return;
  put_all(out_, group->opacity, group->mosaic, group->clip.has_value());
  if (group->clip) curves(*group->clip);
  this->group(group->parent.get());
}

std::shared_ptr<const StyleGroup> CurveReader::group() {
  return shared(groups_, [&] {
    auto result = std::make_shared<StyleGroup>();
    get_all(in_, result->opacity, result->mosaic);
    if (in_.get<bool>()) result->clip = curves();
    result->parent = group();
    return result;
  });
}

void CurveWriter::paint(const render::Paint& paint) {
  out_.put(paint.gradient != nullptr);
  if (!paint.gradient) return out_.put(paint.color);
  const render::Gradient& g = *paint.gradient;
  put_all(out_, g.kind, g.spread, g.from, g.to, g.from_radius, g.to_radius, g.matrix);
  out_.count(g.stops.size());
  for (const render::Gradient::Stop& stop : g.stops) put_all(out_, stop.offset, stop.color);
}

render::Paint CurveReader::paint() {
  if (!in_.get<bool>()) return in_.get<render::Color>();
  render::Gradient g;
  get_all(in_, g.kind, g.spread, g.from, g.to, g.from_radius, g.to_radius, g.matrix);
  g.stops.resize(in_.count());
  for (render::Gradient::Stop& stop : g.stops) get_all(in_, stop.offset, stop.color);
  return render::Paint(std::move(g));
}

}  // namespace planeflow::nodes
