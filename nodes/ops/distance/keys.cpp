#include "nodes/ops/distance/keys.hpp"

#include "nodes/geometry/distance/inputs.hpp"

namespace planeflow::nodes {

Key sites_key(std::string_view name, std::string_view help) {
  return Key::input(name, help, {&CurvesValue::kind, &PointsValue::kind});
}

SiteCurves get_sites(const Context& node, std::string_view key) {
  const auto* points = node.input_if<PointsValue>(key);
  if (points == nullptr) return {SiteCurves(), &get_curves(node, key)};
  geometry::Curves dots = geometry::distances::as_curves(points->points());
  const std::size_t first = 0;
  if (!points->points().empty()) set_attributes(dots, with_findings(points->attributes().chosen({&first, 1}), {}));
  return std::make_shared<const geometry::Curves>(std::move(dots));
}

SiteCurves get_solid_sites(const Context& node) {
  const auto* curves = node.input_if<CurvesValue>();
  return curves != nullptr ? SiteCurves(SiteCurves(), &curves->region()) : get_sites(node);
}

double attainable_tolerance(Context& node, const geometry::Box& input, double finest) {
  return node.tolerance().value_or(input.size() > 0 ? std::max(geometry::default_tolerance(input), finest)
                                                    : 50 * finest);
}

}  // namespace planeflow::nodes
