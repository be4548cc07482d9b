// The standard nodes, and the values that a node of your own can exchange with them.
#pragma once

#include <vector>

#include "engine/node.hpp"
#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::nodes {

/// Adds them all, and the drawing of `planeflow preview`.
void add_standard_nodes(engine::Registry& registry);
/// The same, where `style` and `transform` also take these types, whose values derive from Drawable.
void add_standard_nodes(engine::Registry& registry, const std::vector<const engine::ValueType*>& own_types);

/// For NodeType::result and Key::input. Where curves are wanted, a map gives its edges and a strip tree its curves.
const engine::ValueType& curves_type();
const engine::ValueType& points_type();

/// An input of that type. Curves come cut to their clips.
const geometry::Curves& get_curves(const engine::Context& node, std::string_view key = "in");
const std::vector<geometry::Point>& get_points(const engine::Context& node, std::string_view key);

/// A result of that type.
engine::ValuePtr curves_value(geometry::Curves curves);
engine::ValuePtr points_value(std::vector<geometry::Point> points);

}  // namespace planeflow::nodes
