#include "nodes/values/boxes.hpp"

#include "nodes/values/curve_codec.hpp"
#include "nodes/values/drawing.hpp"
#include "nodes/values/json.hpp"

namespace planeflow::nodes {
namespace {

using engine::Json;
using engine::ValuePtr;
using geometry::Box;

ValuePtr read_boxes(engine::Reader& in) {
  geometry::distances::BoxCover cover{in.array<Box>(), in.get<std::size_t>(), in.get<std::size_t>()};
  return std::make_shared<const BoxesValue>(std::move(cover), CurveReader(in).style());
}

/// Joins boxes that follow each other, as a quadtree's neighbours do, for as long as they fit in a square of this side.
std::vector<Box> coarsened(const std::vector<Box>& boxes, double side) {
  std::vector<Box> joined;
  for (const Box& box : boxes) {
    Box both = joined.empty() ? Box() : joined.back();
    both.add(box);
    if (!joined.empty() && both.size() <= side) {
      joined.back() = both;
    } else {
      joined.push_back(box);
    }
  }
  return joined;
}

}  // namespace

const engine::ValueType BoxesValue::kind{
    .name = "boxes", .read = read_boxes, .fields = with_bounds_fields({{"count"}, {"evaluations"}, {"cache_hits"}})};

BoxesValue::BoxesValue(geometry::distances::BoxCover cover, StylePtr style)
    : Drawable(kind), cover_(std::move(cover)), style_(std::move(style)) {}

void BoxesValue::write(engine::Writer& out) const {
  out.array(cover_.boxes);
  out.put(cover_.evaluations);
  out.put(cover_.cache_hits);
  CurveWriter(out).style(style_);
}

void BoxesValue::describe(Json& json, bool full) const {
  json.set("count", cover_.boxes.size()).set("evaluations", cover_.evaluations).set("cache_hits", cover_.cache_hits);
  if (!full) return;
  Json list = Json::array();
  for (const Box& box : cover_.boxes) list.push(to_json(box));
  json.set("boxes", std::move(list));
}

Box BoxesValue::bounds() const {
  Box all;
  for (const Box& box : cover_.boxes) all.add(box);
  return all;
}

render::Items BoxesValue::draw(const Canvas& canvas) const {
  geometry::Curves rectangles{{.style = style_}};
  for (const Box& box : coarsened(cover_.boxes, canvas.pixel / 2)) {
    rectangles.front().paths.push_back(geometry::rectangle(box));
  }
  return draw_curves(rectangles, canvas);
}

ValuePtr BoxesValue::restyled(const StyleChange& change) const {
  return std::make_shared<const BoxesValue>(cover_, change.applied_to(style_));
}

}  // namespace planeflow::nodes
