// Nodes that change where and how a value shows, and nothing else: merge, transform, fit and style.
#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"
#include "nodes/values/arrows.hpp"
#include "nodes/values/boxes.hpp"
#include "nodes/values/field.hpp"
#include "nodes/values/map.hpp"
#include "nodes/values/strips.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Affine;
using geometry::Point;

const Choices<render::Cap> caps{
    {"butt", render::Cap::butt}, {"round", render::Cap::round}, {"square", render::Cap::square}};
const Choices<render::Join> joins{
    {"miter", render::Join::miter}, {"round", render::Join::round}, {"bevel", render::Join::bevel}};
const Choices<Arrow> arrows{{"start", Arrow::start}, {"end", Arrow::end}, {"both", Arrow::both}, {"none", Arrow::none}};

Affine get_transform(const Arguments& node) {
  Affine matrix;
  if (const auto n = node.numbers("scale"); !n.empty()) matrix = Affine::scaling(n.front(), n.back());
  if (node.has("rotate")) matrix = Affine::rotation(geometry::radians(std::fmod(node.number("rotate"), 360))) * matrix;
  if (node.has("about")) {
    const Point about = get_point(node, "about");
    matrix = Affine::translation(about) * matrix * Affine::translation(-about);
  }
  if (node.has("translate")) matrix = Affine::translation(get_point(node, "translate")) * matrix;
  if (const auto n = node.numbers("matrix"); !n.empty()) matrix = Affine{n[0], n[1], n[2], n[3], n[4], n[5]} * matrix;
  return matrix;
}

ValuePtr transform_input(const Context& node, const Affine& matrix) {
  const Drawable& input = as_drawable(*node.value("in"));
  if (const geometry::Box box = input.bounds(); !box.empty()) {
    for (const Point corner : {box.min, box.max, Point{box.min.x, box.max.y}, Point{box.max.x, box.min.y}}) {
      check_extent(node, {matrix(corner), matrix(corner)});
    }
  }
  return input.transformed(matrix);
}

ValuePtr run_fit(Context& node) {
  const geometry::Box own = as_drawable(*node.value("in")).bounds(), frame = as_drawable(*node.value("into")).bounds();
  if (own.empty()) return node.value("in");
  if (frame.empty()) node.fail("into", "this is empty, so it has no bounds to fit into");
  double scale = geometry::infinity;
  if (own.width() > 0 && frame.width() > 0) scale = frame.width() / own.width();
  if (own.height() > 0 && frame.height() > 0) scale = std::min(scale, frame.height() / own.height());
  if (scale == geometry::infinity && node.flag("scale") && own.size() > 0) {
    node.fail("into", "these bounds have no room to fit into; to move it there, give `scale: false`");
  }
  if (scale == geometry::infinity || !node.flag("scale")) scale = 1;
  if (!node.flag("enlarge")) scale = std::min(scale, 1.0);
  const Point align = get_point(node, "align");
  const auto anchor = [&](const geometry::Box& box) {
    return box.min + Point{align.x * box.width(), align.y * box.height()};
  };
  return transform_input(
      node, Affine::translation(anchor(frame)) * Affine::scaling(scale, scale) * Affine::translation(-anchor(own)));
}

ValuePtr run_style(Context& node) {
  StyleChange change{.stroke_width = node.optional_number("stroke_width"),
                     .opacity = node.optional_number("opacity"),
                     .cap = caps.get_optional(node, "cap"),
                     .join = joins.get_optional(node, "join"),
                     .arrow = arrows.get_optional(node, "arrow")};
  const Drawable& input = as_drawable(*node.value("in"));
  const auto area = [&] { return input.bounds(); };
  if (node.has("stroke")) change.stroke = to_paint(node.text("stroke"), area, node.y_up());
  if (node.has("fill")) change.fill = to_paint(node.text("fill"), area, node.y_up());
  if (node.has("dash")) change.dash.emplace(node.numbers("dash").begin(), node.numbers("dash").end());
  ValuePtr result = input.restyled(change);
  const auto* curves = dynamic_cast<const CurvesValue*>(result.get());
  if (change.arrow.value_or(Arrow::none) != Arrow::none && curves && !curves->curves().empty() &&
      std::ranges::none_of(curves->curves(), has_arrows)) {
    node.warn("arrow", "no arrow is drawn: heads need a stroke, and a path with two ends");
  }
  return result;
}

}  // namespace

void add_appearance_nodes(Registry& registry, const std::vector<const engine::ValueType*>& own_types) {
  const std::vector<const engine::ValueType*> joinable{&CurvesValue::kind, &PointsValue::kind};
  std::vector<const engine::ValueType*> movable{&CurvesValue::kind, &PointsValue::kind, &MapValue::kind};
  movable.insert(movable.end(), own_types.begin(), own_types.end());
  std::vector<const engine::ValueType*> paintable = movable;
  paintable.insert(paintable.end(), {&StripsValue::kind, &BoxesValue::kind});

  registry.add({.op = "merge",
                .family = family::curves,
                .help = "Its inputs as one, in order.",
                .result_like = "in",
                .keys = {Key::input("in", "Curves, or points.", joinable)},
                .run = [](Context& node) { return node.value("in"); }});
  registry.add(
      {.op = "transform",
       .family = family::curves,
       .help = "Scales, rotates and moves, in this order. Stroke widths that were set, dashes, gradients and "
               "clips go along. A map is rebuilt and keeps its colours.",
       .result_like = "in",
       .keys = {Key::input("in", "What to transform.", movable),
                Key::numbers("scale", "One factor, or `[sx, sy]`; a negative one mirrors.").count(1, 2).optional(),
                Key::number("rotate", "Degrees, from +x towards +y.").optional(),
                Key::point("translate", "`[dx, dy]`.").optional(),
                Key::point("about", "The point that `scale` and `rotate` leave in place; else the origin.").optional(),
                Key::numbers("matrix", "`[a, b, c, d, e, f]` as in SVG, applied last.").count(6).optional()},
       .run = [](Context& node) { return transform_input(node, get_transform(node)); },
       .also_known_as = {"move", "mirror", "flip", "reflect", "resize", "skew", "shear", "shift"}});

  std::vector<const engine::ValueType*> bounded = paintable;
  bounded.push_back(&FieldValue::kind);
  registry.add(
      {.op = "fit",
       .family = family::curves,
       .help = "Moves, and scales evenly, into the bounds of another value. The widths of strokes do not count.",
       .result_like = "in",
       .keys = {Key::input("in", "What to fit.", movable),
                Key::input("into", "Anything with bounds, such as two corners.", bounded),
                Key::point("align",
                           "Which places of the two bounds coincide: from 0, the least x or y, to 1, the greatest.")
                    .by_default(0.5),
                Key::flag("scale", "With `false` it is only moved.", true),
                Key::flag("enlarge", "With `false` it only ever shrinks.", true)},
       .run = run_fit,
       .also_known_as = {"center", "centre", "place", "layout"}});
  registry.add(
      {.op = "style",
       .family = family::curves,
       .help = "The same value, painted otherwise. What is not given stays as it was. Unstyled curves are black, "
               "unfilled, and 1/500 of the view wide; points are dots five strokes across.",
       .result_like = "in",
       .keys = {Key::input("in", "What to style.", paintable),
                paint_key("stroke", "A colour, a gradient across all of the input, or `none`.").optional(),
                paint_key("fill", "Likewise.").optional(),
                Key::number("stroke_width", "In drawing units.").at_least(0).optional(),
                Key::numbers("dash", "Lengths on and off, in drawing units; `none` is solid.")
                    .at_least(0)
                    .or_words({"none"})
                    .optional(),
                caps.key("cap", "The shape of a stroke's ends.").optional(),
                joins.key("join", "The shape of a stroke's corners.").optional(),
                arrows.key("arrow", "Heads at the ends of each open path, five strokes long and four wide.").optional(),
                Key::number("opacity", "Of each shape, its fill and stroke as one.").at_least(0).at_most(1).optional()},
       .run = run_style});
}

}  // namespace planeflow::nodes
