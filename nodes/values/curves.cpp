#include "nodes/values/curves.hpp"

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/plot/order.hpp"
#include "nodes/values/attributes.hpp"
#include "nodes/values/curve_codec.hpp"
#include "nodes/values/curve_elements.hpp"
#include "nodes/values/drawing.hpp"
#include "nodes/values/face_elements.hpp"
#include "nodes/values/json.hpp"

namespace planeflow::nodes {
namespace {

using engine::Json;
using engine::ValuePtr;
using geometry::Curves;

/// `inspect --full` shows arcs and formulas as cubics within this much of their own size.
constexpr double listing_accuracy = 1e-7;

Json list_path(const geometry::Path& path) {
  Json pieces = Json::array();
  for (const geometry::Piece& piece : path.pieces) {
    const double size = std::max(bounds(piece).size(), std::numeric_limits<double>::min());
    for (const geometry::Bezier& curve : to_beziers(piece, listing_accuracy * size)) {
      Json points = Json::array();
      for (const geometry::Point p : curve.points()) points.push(to_json(p));
      pieces.push(std::move(points));
    }
  }
  return Json::object().set("closed", path.closed).set("pieces", std::move(pieces));
}

ValuePtr read_curves(engine::Reader& in) {
  if (in.get<bool>()) return std::make_shared<const CurvesValue>(ChosenFaces::read(in));
  std::optional<SourcePage> page;
  if (in.get<bool>()) {
    page = {in.get<geometry::Box>(), std::nullopt};
    const auto length = [&] { return render::Length{in.get<double>(), in.get<render::Unit>()}; };
    if (in.get<bool>()) page->size = {length(), length()};
  }
  return make_curves(CurveReader(in).curves(), page);
}

ValuePtr join_curves(std::span<const ValuePtr> values) {
  if (values.size() == 1) return values.front();
  std::size_t shapes = 0, pieces = 0;
  for (const ValuePtr& value : values) {
    const Curves& part = static_cast<const CurvesValue&>(*value).curves();
    shapes += part.size();
    pieces += count_pieces(part);
    geometry::check_count(static_cast<double>(pieces), "pieces", "join fewer curves");
  }
  Curves all;
  all.reserve(shapes);
  for (const ValuePtr& value : values) {
    const Curves& part = static_cast<const CurvesValue&>(*value).curves();
    all.insert(all.end(), part.begin(), part.end());
  }
  return make_curves(std::move(all));
}

}  // namespace

const engine::ValueType CurvesValue::kind{.name = "curves",
                                          .read = read_curves,
                                          .join = join_curves,
                                          .fields = curve_fields(),
                                          .element_type = &kind,
                                          .elements = shapes_of,
                                          .weight = [](const engine::Value& value) {
                                            // Every result is weighed, which must not trace faces.
                                            const auto& self = static_cast<const CurvesValue&>(value);
                                            return self.faces_ ? self.faces_->size() : count_pieces(self.curves());
                                          }};

CurvesValue::CurvesValue(Curves curves, std::optional<SourcePage> page)
    : Drawable(kind),
      clipped_(std::any_of(curves.begin(), curves.end(), [](const auto& shape) { return is_clipped(shape.style); })),
      page_(page),
      curves_(std::move(curves)) {}

CurvesValue::CurvesValue(std::shared_ptr<const ChosenFaces> faces) : Drawable(kind), faces_(std::move(faces)) {}

const Curves& CurvesValue::curves() const {
  return curves_.get([&] { return faces_->traced(); });
}

const Curves& CurvesValue::cut(Reading reading, const Lazy<Curves>& kept) const {
  if (!clipped_) return curves();
  return kept.get([&] {
    Curves left = cut_to_clips(curves(), reading);
    std::erase_if(left, [](const geometry::Shape& shape) { return shape.paths.empty(); });
    return left;
  });
}

void CurvesValue::write(engine::Writer& out) const {
  out.put(faces_ != nullptr);
  if (faces_) return faces_->write(out);
  out.put(page_.has_value());
  if (page_) {
    out.put(page_->view);
    out.put(page_->size.has_value());
  }
  if (page_ && page_->size) {
    for (const render::Length& length : {page_->size->width, page_->size->height}) {
      out.put(length.value);
      out.put(length.unit);
    }
  }
  CurveWriter(out).curves(curves());
}

void CurvesValue::describe(Json& json, bool full) const {
  std::size_t count = 0;
  Json paths = Json::array();
  for (const geometry::Shape& shape : curves()) {
    count += shape.paths.size();
    if (!full) continue;
    for (const geometry::Path& path : shape.paths) {
      Json entry = list_path(path);
      describe_attributes(entry, style_or_default(shape.style).attributes);
      paths.push(std::move(entry));
    }
  }
  json.set("count", count).set("pieces", count_pieces(curves())).set("length", geometry::length(curves()));
  json.set("bounds", to_json(geometry::bounds(curves()))).set("area", geometry::area(curves()));
  json.set("travel", geometry::plot::travel(curves()));
  if (full) json.set("paths", std::move(paths));
}

geometry::Box CurvesValue::bounds() const { return visible_bounds(curves()); }

render::Items CurvesValue::draw(const Canvas& canvas) const { return draw_curves(curves(), canvas); }

Marks CurvesValue::marks() const {
  Marks marks;
  for (const geometry::Shape& shape : curves()) {
    for (const geometry::Path& path : shape.paths) {
      if (path.closed || path.pieces.empty()) continue;
      const auto* line = std::get_if<geometry::Line>(&path.pieces.front());
      if (!line || line->ray) marks.free_ends.push_back(start(path.pieces.front()));
      if (!line) marks.free_ends.push_back(end(path.pieces.back()));
    }
  }
  return marks;
}

ValuePtr CurvesValue::restyled(const StyleChange& change) const {
  return make_curves(change.applied_to(curves()), page_);
}

ValuePtr CurvesValue::transformed(const geometry::Affine& matrix) const {
  return make_curves(StyleTransformer(matrix)(curves()));
}

std::size_t count_pieces(const Curves& curves) {
  std::size_t count = 0;
  for (const geometry::Shape& shape : curves) {
    for (const geometry::Path& path : shape.paths) count += path.pieces.size();
  }
  return count;
}

ValuePtr make_curves(Curves curves, std::optional<SourcePage> page) {
  return std::make_shared<const CurvesValue>(std::move(curves), page);
}

ValuePtr make_curves(geometry::Path path) { return make_curves(geometry::as_curves(std::move(path))); }

}  // namespace planeflow::nodes
