#include "nodes/ops/maps/keys.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/curve/written.hpp"
#include "nodes/geometry/edit/gaps.hpp"
#include "nodes/geometry/edit/select.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/face_shape.hpp"
#include "nodes/geometry/map/read/locate.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Point;
using geometry::map::FaceId;
using geometry::map::Subdivision;

enum Variable : std::uint32_t { area, perimeter, x, y, index, holes, filled, variable_count };
const Key::Words variable_names{"area", "perimeter", "x", "y", "index", "holes", "filled"};

/// The next number of two digits above it.
double rounded_up(double number) {
  const double step = std::pow(10, std::floor(std::log10(number)) - 1);
  return (std::floor(number / step * 1.01) + 1) * step;
}

std::string explain_miss(const Subdivision& map, Point p) {
  const std::string miss = fmt::format("the point {} is in no bounded face", written(p));
  const geometry::Box box = map.bounds();
  if (box.empty()) return miss + ": the map is empty";
  if (!box.contains(p))
    return fmt::format("{}: the map reaches from {} to {}", miss, written(box.min), written(box.max));
  const std::optional<geometry::edit::Leak> leak = geometry::edit::find_leak(map, p);
  if (!leak) return miss + "; `planeflow preview` shows the faces with their coordinates";
  const std::string gap = fmt::format("the nearest gap is {:.3g} wide, from {} to {}", distance(leak->from, leak->to),
                                      written(leak->from), written(leak->to));
  if (!leak->widest) return fmt::format("{}; {}, but closing gaps does not enclose the point", miss, gap);
  return fmt::format("{}, as its outline leaks; {}. Close it, or give `insert` a `gap: {:g}`", miss, gap,
                     rounded_up(*leak->widest));
}

std::vector<FaceId> neighbors_of_any(const Subdivision& map, std::vector<FaceId> faces) {
  std::vector<FaceId> all;
  for (const FaceId face : geometry::sorted_set(std::move(faces)))
    std::ranges::copy(neighbors(map, face), std::back_inserter(all));
  return all;
}

geometry::Box bounds_of(const Subdivision& map, std::span<const FaceId> faces) {
  geometry::Box box;
  for (const FaceId face : faces) box.add(face_bounds(map, face));
  return box;
}

}  // namespace

Key map_key(std::string_view name, std::string_view help) { return Key::input(name, help, {&MapValue::kind}); }

std::vector<FaceId> get_faces_at(const Context& node, std::string_view key, const Subdivision& map) {
  const std::vector<Point>& points = get_points(node, key);
  std::vector<FaceId> faces(points.size());
  geometry::parallel_for(points.size(), 64, [&](std::size_t i) {
    faces[i] = face_at(map, points[i]);
    if (faces[i] != geometry::map::unbounded_face) return;
    // A point on the outermost edge means the face within.
    if (const auto on = nearest_edge(map, points[i], map.tolerance)) {
      faces[i] = std::max(map.topology.face(forward(on->edge)), map.topology.face(twin(forward(on->edge))));
    }
  });
  const auto miss = std::find(faces.begin(), faces.end(), geometry::map::unbounded_face);
  if (miss != faces.end()) node.fail(key, explain_miss(map, points[miss - faces.begin()]));
  return faces;
}

Key face_expression_key(std::string_view name, std::string_view help) {
  return Key::per_element(name, help, variable_names);
}

std::vector<Key> with_selectors(std::vector<Key> more) {
  std::vector<Key> keys{
      map_key("in", "The map."),
      points_key("at", "Only the faces at these points.").optional(),
      points_key("beside", "Only the faces that share an edge with a face at these points.").optional(),
      curves_key("along", "Only the faces that these curves pass through.").optional(),
      curves_key("inside", "Only the faces that lie wholly in this region.").optional(),
      face_expression_key("where", "Only the faces for which this is true; `x` and `y` are the centroid's.")
          .optional()};
  keys.insert(keys.end(), more.begin(), more.end());
  return keys;
}

Selection::Selection(const Context& node, bool ordered, const engine::ElementExpression* later)
    : value_(node.input<MapValue>()) {
  const Subdivision& map = value_.map();
  const engine::ElementExpression* where = node.has("where") ? &node.element_expression("where") : nullptr;
  if ((where && where->uses_element()) || (later && later->uses_element())) {
    elements_.emplace(node.value("in"));
    faces_.assign(elements_->ids().begin(), elements_->ids().end());
  } else {
    faces_ = ordered || (where && where->uses(Variable::index)) ? faces_in_order(map) : bounded_faces(map);
  }
  indices_.resize(map.topology.faces.size());
  for (std::uint32_t i = 0; i < faces_.size(); ++i) indices_[faces_[i].index] = i;

  if (node.has("at")) keep_only(get_faces_at(node, "at", map));
  if (node.has("beside")) keep_only(neighbors_of_any(map, get_faces_at(node, "beside", map)));
  if (node.has("along")) keep_only(geometry::edit::faces_along(map, get_curves(node, "along")));
  if (node.has("inside")) keep_only(geometry::edit::faces_inside(map, get_region(node, "inside")));
  if (where) {
    const std::vector<double> truths = evaluate(*where);
    std::vector<FaceId> chosen;
    for (std::size_t i = 0; i < faces_.size(); ++i) {
      if (std::isnan(truths[i]))
        node.fail("where", "this is not a number for some faces; look for a root or a logarithm of a negative number");
      if (truths[i] != 0) chosen.push_back(faces_[i]);
    }
    faces_ = std::move(chosen);
  }
}

render::Paint Selection::paint(const Context& node, std::string_view text) const {
  return to_paint(text, [&] { return bounds_of(value_.map(), faces_); }, node.y_up());
}

void Selection::keep_only(std::vector<FaceId> chosen) {
  std::sort(chosen.begin(), chosen.end());
  std::erase_if(faces_, [&](FaceId face) { return !std::binary_search(chosen.begin(), chosen.end(), face); });
}

std::vector<double> Selection::evaluate(const engine::ElementExpression& expression) const {
  const Subdivision& map = value_.map();
  const bool needs_perimeter = expression.uses(perimeter), needs_centroid = expression.uses(x) || expression.uses(y);
  std::vector<double> results(faces_.size());
  geometry::parallel_for(faces_.size(), 256, [&](std::size_t i) {
    const FaceId face = faces_[i];
    const Point center = needs_centroid ? centroid(map, face) : Point{};
    std::array<double, variable_count> variables{};
    variables[area] = map.topology.faces[face].area;
    variables[perimeter] = needs_perimeter ? geometry::map::perimeter(map, face) : 0;
    variables[x] = center.x;
    variables[y] = center.y;
    variables[Variable::index] = index(face);
    variables[holes] = static_cast<double>(map.topology.hole_count(face));
    variables[filled] = value_.paints().labels[face] != geometry::map::Label::none ? 1 : 0;
    results[i] = expression.number(elements_ ? &*elements_ : nullptr, index(face), variables);
  });
  return results;
}

}  // namespace planeflow::nodes
