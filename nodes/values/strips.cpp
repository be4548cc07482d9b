#include "nodes/values/strips.hpp"

#include "nodes/values/curve_codec.hpp"
#include "nodes/values/curves.hpp"
#include "nodes/values/drawing.hpp"
#include "nodes/values/json.hpp"

namespace planeflow::nodes {
namespace {

using engine::Json;
using engine::ValuePtr;
using geometry::distances::StripNode;

ValuePtr read_strips(engine::Reader& in) {
  ValuePtr curves = in.part(CurvesValue::kind);
  std::vector<StripNode> nodes = in.array<StripNode>();
  const auto level = in.get<bool>() ? std::optional(in.get<std::uint32_t>()) : std::nullopt;
  return std::make_shared<const StripsValue>(std::move(curves), std::move(nodes), level, CurveReader(in).style());
}

ValuePtr held_curves(const engine::Value& strips) { return static_cast<const StripsValue&>(strips).curves(); }

}  // namespace

const engine::ValueType StripsValue::kind{.name = "strips",
                                          .read = read_strips,
                                          .conversions = {{&CurvesValue::kind, held_curves}},
                                          .fields = with_bounds_fields({{"leaves"}, {"depth"}, {"length"}})};

StripsValue::StripsValue(ValuePtr curves, std::vector<StripNode> nodes, std::optional<std::uint32_t> level,
                         StylePtr style)
    : Drawable(kind), curves_(std::move(curves)), nodes_(std::move(nodes)), level_(level), style_(std::move(style)) {}

void StripsValue::write(engine::Writer& out) const {
  out.part(curves_);
  out.array(nodes_);
  out.put(level_.has_value());
  if (level_) out.put(*level_);
  CurveWriter(out).style(style_);
}

void StripsValue::describe(Json& json, bool full) const {
  std::size_t leaves = 0;
  std::uint32_t depth = 0;
  double length = 0;
  Json rectangles = Json::array();
  for (const StripNode& node : nodes_) {
    if (node.children > 0) continue;
    ++leaves;
    depth = std::max(depth, node.level);
    length += distance(node.strip.from, node.strip.to);
    if (!full) continue;
    const auto [a, b, c, d] = node.strip.corners();
    rectangles.push(Json::array({to_json(a), to_json(b), to_json(c), to_json(d)}));
  }
  json.set("leaves", leaves).set("depth", depth).set("length", length);
  if (full) json.set("rectangles", std::move(rectangles));
}

geometry::Box StripsValue::bounds() const {
  geometry::Box box;
  for (const StripNode& node : nodes_) {
    if (!is_drawn(node)) continue;
    for (const geometry::Point corner : node.strip.corners()) box.add(corner);
  }
  return box;
}

render::Items StripsValue::draw(const Canvas& canvas) const {
  geometry::Curves rectangles{{.style = style_}};
  for (const StripNode& node : nodes_) {
    if (is_drawn(node)) rectangles.front().paths.push_back(geometry::polyline(node.strip.corners(), true));
  }
  return draw_curves(rectangles, canvas);
}

ValuePtr StripsValue::restyled(const StyleChange& change) const {
  return std::make_shared<const StripsValue>(curves_, nodes_, level_, change.applied_to(style_));
}

}  // namespace planeflow::nodes
