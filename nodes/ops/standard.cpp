// The standard values, for nodes that see only the installed headers.
#include "nodes/ops/standard.hpp"

#include "nodes/values/curves.hpp"
#include "nodes/values/points.hpp"

namespace planeflow::nodes {

const engine::ValueType& curves_type() { return CurvesValue::kind; }
const engine::ValueType& points_type() { return PointsValue::kind; }

engine::ValuePtr curves_value(geometry::Curves curves) { return make_curves(std::move(curves)); }
engine::ValuePtr points_value(std::vector<geometry::Point> points) { return make_points(std::move(points)); }

}  // namespace planeflow::nodes
