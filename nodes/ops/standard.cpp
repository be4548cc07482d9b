#include "nodes/ops/standard.hpp"

#include "nodes/ops/families.hpp"
#include "nodes/values/curves.hpp"
#include "nodes/values/points.hpp"

namespace planeflow::nodes {

void add_standard_nodes(engine::Registry& registry) { add_standard_nodes(registry, {}); }

void add_standard_nodes(engine::Registry& registry, const std::vector<const engine::ValueType*>& own_types) {
  engine::Registry standard;
  // In the order of the reference.
  for (const auto add : {add_shape_nodes, add_import_nodes, add_drawing_nodes, add_text_node, add_formula_node})
    add(standard);
  add_appearance_nodes(standard, own_types);
  for (const auto add :
       {add_subdivide_node, add_boolean_nodes, add_crossing_nodes, add_select_nodes, add_split_node, add_strewing_nodes,
        add_reshaping_nodes, add_band_nodes, add_contour_node, add_edge_nodes, add_reading_nodes, add_face_nodes,
        add_measuring_nodes, add_equidistance_nodes, add_toolpath_nodes, add_render_node}) {
    add(standard);
  }
  registry.add_defaults(std::move(standard));
}

const engine::ValueType& curves_type() { return CurvesValue::kind; }
const engine::ValueType& points_type() { return PointsValue::kind; }

engine::ValuePtr curves_value(geometry::Curves curves) { return make_curves(std::move(curves)); }
engine::ValuePtr points_value(std::vector<geometry::Point> points) { return make_points(std::move(points)); }

}  // namespace planeflow::nodes
