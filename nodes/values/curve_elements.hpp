// What expressions and loops see of curves: their fields, and their shapes as elements.
#pragma once

#include <array>

#include "nodes/values/curves.hpp"

namespace planeflow::nodes {

/// The attributes that say where a face lies in its map. They are fields too, so that `check` knows these names and can
/// refuse others.
inline constexpr std::array<std::string_view, 3> face_relations{"neighbors", "depth", "parent"};

std::vector<engine::Field> curve_fields();

/// The field `fill`, `stroke` or `lightness` of a shape in this style. Empty for any other field.
std::optional<engine::Datum> paint_field(const StylePtr& style, std::string_view name);

/// For ValueType::elements.
std::shared_ptr<const engine::Elements> shapes_of(const engine::ValuePtr& curves);

}  // namespace planeflow::nodes
