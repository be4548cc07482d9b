#include "nodes/values/pointing.hpp"

#include <fmt/core.h>

#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/map/read/locate.hpp"
#include "nodes/values/curves.hpp"
#include "nodes/values/face_elements.hpp"
#include "nodes/values/json.hpp"
#include "nodes/values/points.hpp"

namespace planeflow::nodes {
namespace {

using engine::Json;
using geometry::Box;
using geometry::Curves;
using geometry::Point;

/// A longer outline would take longer to send and to draw than a frame lasts.
constexpr std::size_t most_corners = 20'000;

double tolerance_for(const Curves& curves, double reach) {
  return std::max(reach / 32, geometry::default_tolerance(bounds(curves)) / 8);
}

bool is_hit(const geometry::Shape& shape, Point p, double reach, Pointer::Aim aim) {
  const Style& style = style_or_default(shape.style);
  const Curves alone = geometry::with_lines_cut({shape}, Box{p, p}.grown(reach));
  const double tolerance = tolerance_for(alone, reach);
  const bool has_inside =
      aim == Pointer::Aim::paint ? style.fill.visible() : std::ranges::any_of(shape.paths, &geometry::Path::closed);
  if (has_inside && geometry::Interior(alone, tolerance).contains(p)) return true;
  return aim == Pointer::Aim::paint && style.stroke.visible() &&
         geometry::Proximity(alone, tolerance).is_within(p, reach);
}

/// With as few digits as keep it well inside.
Json inner_point(const CurvesValue& shape, double tolerance) {
  const engine::Datum inner = read_field(shape, *find_field(CurvesValue::kind, "inner"));
  const auto* pair = std::get_if<engine::Pair>(&inner);
  const double room =
      pair ? geometry::Proximity(shape.curves(), tolerance).nearest({(*pair)[0], (*pair)[1]}).distance : 0;
  if (!(room > 0)) return to_json(inner);
  const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(room / 2))));
  const auto brief = [&](double number) { return std::stod(fmt::format("{:.{}f}", number, decimals)) + 0.0; };
  return Json::array({brief((*pair)[0]), brief((*pair)[1])});
}

Json outline_json(const Curves& curves, double tolerance) {
  Json lines = Json::array();
  std::size_t corners = 0;
  for (const geometry::Path& path : curves.front().paths) {
    corners += path.pieces.size();
    if (corners > most_corners) return Json::array();
    Json line = Json::array();
    for (const Point corner : flatten(path, tolerance)) line.push(corner.x).push(corner.y);
    lines.push(std::move(line));
  }
  return lines;
}

}  // namespace

Pointer::Index Pointer::make_index() const {
  std::vector<Box> boxes;
  if (const auto* curves = dynamic_cast<const CurvesValue*>(value_.get())) {
    for (const geometry::Shape& shape : curves->curves()) boxes.push_back(bounds(shape));
  } else if (const auto* points = dynamic_cast<const PointsValue*>(value_.get())) {
    for (const Point p : points->points()) boxes.push_back({p, p});
  }
  for (Box& box : boxes) box = box.empty() ? Box{{}, {}} : box;
  return {value_->type().elements ? value_->type().elements(value_) : nullptr, geometry::BoxTree(boxes)};
}

std::optional<std::size_t> Pointer::find(Point p, double reach, Aim aim) const {
  if (const auto* map = dynamic_cast<const MapValue*>(value_.get())) {
    const geometry::map::FaceId face = face_at(map->map(), p);
    if (face == geometry::map::unbounded_face) return {};
    const auto faces = static_cast<const Faces&>(*index().elements).ids();
    return std::ranges::find(faces, face) - faces.begin();
  }
  std::vector<std::uint32_t> near;
  index().boxes.search(Box{p, p}.grown(2 * reach), [&](std::uint32_t item) { near.push_back(item); });
  std::ranges::sort(near, std::greater<>());
  const auto* curves = dynamic_cast<const CurvesValue*>(value_.get());
  const auto hit = std::ranges::find_if(near, [&](std::uint32_t item) {
    return curves ? is_hit(curves->curves()[item], p, reach, aim)
                  : distance(static_cast<const PointsValue&>(*value_).points()[item], p) <= 2 * reach;
  });
  return hit == near.end() ? std::nullopt : std::optional<std::size_t>(*hit);
}

Json Pointer::describe(std::size_t element, Point p, double reach) const {
  const engine::Elements& elements = *index().elements;
  const std::vector<std::string> names = elements.attribute_names(element);
  Json facts = Json::object(), json = Json::object().set("index", element);
  for (const std::string& name : names)
    facts.set(name, to_json(elements.attribute(element, name).value_or(engine::Datum())));
  if (const auto* points = dynamic_cast<const PointsValue*>(value_.get())) {
    const Point at = points->points()[element];
    json.set("kind", "point")
        .set("at", to_json(at))
        .set("outline", outline_json(as_curves(circle(at, 2 * reach)), reach / 16));
    return json.set("facts", std::move(facts));
  }
  const engine::ValuePtr value = elements.value(element);
  const auto& shape = static_cast<const CurvesValue&>(*value);
  const bool is_face = &value_->type() == &MapValue::kind;
  const double tolerance =
      std::min(tolerance_for(shape.curves(), reach), bounds(shape.curves()).size() / 256 + reach / 1e6);
  const bool is_around = is_face || is_hit(shape.curves().front(), p, reach, Aim::inside);
  for (const std::string_view name : {is_around ? "area" : "length", is_around ? "fill" : "stroke"}) {
    if (std::ranges::count(names, name) == 0)
      facts.set(name, to_json(elements.field(element, *find_field(CurvesValue::kind, name))));
  }
  json.set("kind", is_face ? "face" : "shape").set("at", is_around ? inner_point(shape, tolerance) : Json());
  return json.set("outline", outline_json(shape.curves(), tolerance)).set("facts", std::move(facts));
}

}  // namespace planeflow::nodes
