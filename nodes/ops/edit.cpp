// Nodes that hand their input on, changed a little: merge, transform, style and subdivide.
#include <algorithm>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/ops/common.hpp"
#include "nodes/ops/ops.hpp"
#include "nodes/values/boxes.hpp"
#include "nodes/values/map.hpp"
#include "nodes/values/strips.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Affine;
using geometry::Piece;
using geometry::Point;

const Key::Words cap_words{"butt", "round", "square"};   // in the order of render::Cap
const Key::Words join_words{"miter", "round", "bevel"};  // in the order of render::Join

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

ValuePtr run_transform(Context& node) {
  const Drawable& input = as_drawable(*node.value("in"));
  const Affine matrix = get_transform(node);
  if (const geometry::Box box = input.bounds(); !box.empty()) {
    for (const Point corner : {box.min, box.max, Point{box.min.x, box.max.y}, Point{box.max.x, box.min.y}}) {
      check_extent(node, {matrix(corner), matrix(corner)});
    }
  }
  return input.transformed(matrix);
}

template <class Enum>
std::optional<Enum> get_choice(const Arguments& node, std::string_view key, const Key::Words& words) {
  if (!node.has(key)) return std::nullopt;
  return static_cast<Enum>(std::find(words.begin(), words.end(), node.text(key)) - words.begin());
}

ValuePtr run_style(Context& node) {
  StyleChange change{.stroke_width = node.optional_number("stroke_width"),
                     .opacity = node.optional_number("opacity"),
                     .cap = get_choice<render::Cap>(node, "cap", cap_words),
                     .join = get_choice<render::Join>(node, "join", join_words)};
  if (node.has("stroke")) change.stroke = to_color(node.text("stroke"));
  if (node.has("fill")) change.fill = to_color(node.text("fill"));
  if (node.has("dash")) change.dash.emplace(node.numbers("dash").begin(), node.numbers("dash").end());
  return as_drawable(*node.value("in")).restyled(change);
}

/// Where `subdivide` cuts a piece, and into what.
class Subdivision {
 public:
  explicit Subdivision(const Arguments& node) : tolerance_(node.optional_number("tolerance")) {
    if (node.has("depth")) depth_ = node.integer("depth");
    if (!node.has("t")) return;
    given_.assign(node.numbers("t").begin(), node.numbers("t").end());
    given_.insert(given_.end(), {0, 1});
    std::sort(given_.begin(), given_.end());
    given_.erase(std::unique(given_.begin(), given_.end()), given_.end());
  }

  /// Known without making the parts, so that too many are refused at once.
  double count(const Piece& piece) const {
    if (std::holds_alternative<geometry::Line>(piece)) return 1;
    if (const auto depth = depth_for(piece)) return std::ldexp(1, *depth);
    return static_cast<double>(cuts(piece).size() - 1);
  }

  void append_parts(const Piece& piece, std::vector<Piece>& out) const {
    if (std::holds_alternative<geometry::Line>(piece)) return out.push_back(piece);
    const std::vector<double> t = cuts(piece);
    for (std::size_t i = 0; i + 1 < t.size(); ++i) {
      if (tolerance_) {
        out.emplace_back(geometry::Bezier{point_at(piece, t[i]), point_at(piece, t[i + 1])});
      } else {
        out.push_back(part(piece, t[i], t[i + 1]));
      }
    }
  }

 private:
  std::optional<int> depth_for(const Piece& piece) const {
    const auto* curve = std::get_if<geometry::Bezier>(&piece);
    return curve && tolerance_ ? wang_depth(*curve, *tolerance_) : depth_;
  }

  std::vector<double> cuts(const Piece& piece) const {
    const auto depth = depth_for(piece);
    if (!depth) return tolerance_ ? flatten(piece, *tolerance_) : given_;
    std::vector<double> t((std::size_t{1} << *depth) + 1);
    for (std::size_t i = 0; i < t.size(); ++i) t[i] = std::ldexp(static_cast<double>(i), -*depth);
    return t;
  }

  std::optional<double> tolerance_;
  std::optional<int> depth_;
  std::vector<double> given_;
};

ValuePtr run_subdivide(Context& node) {
  const Subdivision subdivision(node);
  geometry::Curves curves = get_curves(node);
  double count = 0;
  for (const geometry::Shape& shape : curves) {
    for (const geometry::Path& path : shape.paths) {
      for (const Piece& piece : path.pieces) {
        count += subdivision.count(piece);
        geometry::check_count(count, "pieces", "use a larger tolerance or a smaller depth");
      }
    }
  }
  for (geometry::Shape& shape : curves) {
    for (geometry::Path& path : shape.paths) {
      std::vector<Piece> parts;
      for (const Piece& piece : path.pieces) subdivision.append_parts(piece, parts);
      path.pieces = std::move(parts);
    }
  }
  return make_curves(std::move(curves));
}

}  // namespace

void add_edit_nodes(Registry& registry) {
  const std::vector<const engine::ValueType*> joinable{&CurvesValue::kind, &PointsValue::kind};
  const std::vector<const engine::ValueType*> movable{&CurvesValue::kind, &PointsValue::kind, &MapValue::kind};
  const std::vector<const engine::ValueType*> paintable{&CurvesValue::kind, &PointsValue::kind, &MapValue::kind,
                                                        &StripsValue::kind, &BoxesValue::kind};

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
       .run = run_transform});
  registry.add(
      {.op = "style",
       .family = family::curves,
       .help = "The same value, painted otherwise. What is not given stays as it was. Unstyled curves are black, "
               "unfilled, and 1/500 of the view wide; points are dots five strokes across.",
       .result_like = "in",
       .keys = {Key::input("in", "What to style.", paintable), color_key("stroke", "A colour, or `none`.").optional(),
                color_key("fill", "A colour, or `none`.").optional(),
                Key::number("stroke_width", "In drawing units.").at_least(0).optional(),
                Key::numbers("dash", "Lengths on and off, in drawing units; `none` is solid.")
                    .at_least(0)
                    .or_words({"none"})
                    .optional(),
                Key::choice("cap", "The shape of a stroke's ends.", cap_words).optional(),
                Key::choice("join", "The shape of a stroke's corners.", join_words).optional(),
                Key::number("opacity", "Of each shape, its fill and stroke as one.").at_least(0).at_most(1).optional()},
       .run = run_style});
  registry.add(
      {.op = "subdivide",
       .family = family::curves,
       .help = "Cuts every piece into chords or into exact parts. Give one of `tolerance`, `depth` and `t`. Lines and "
               "rays stay whole.",
       .result = &CurvesValue::kind,
       .keys = {curves_key("in", "The curves."),
                Key::number("tolerance", "Chords this near to the curve: 2^k for a Bézier, with k by Wang's bound.")
                    .above(0)
                    .optional(),
                Key::integer("depth", "2^depth exact parts of each piece.").at_least(0).at_most(24).optional(),
                Key::numbers("t", "Exact parts, split at these parameters.").at_least(0).at_most(1).optional()},
       .check = [](const Arguments& node) { node.require_one_of({"tolerance", "depth", "t"}); },
       .run = run_subdivide});
}

}  // namespace planeflow::nodes
