// What expressions and loops see of curves: their fields, and their shapes as elements.
#pragma once

#include "nodes/values/curves.hpp"

namespace planeflow::nodes {

std::vector<engine::Field> curve_fields();

/// The field `fill`, `stroke` or `lightness` of a shape in this style. Empty for any other field.
std::optional<engine::Datum> paint_field(const StylePtr& style, std::string_view name);

/// For ValueType::elements.
std::shared_ptr<const engine::Elements> shapes_of(const engine::ValuePtr& curves);

}  // namespace planeflow::nodes
