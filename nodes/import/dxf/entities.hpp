// What each kind of entity draws.
#pragma once

#include "nodes/geometry/curve/curves.hpp"
#include "nodes/import/dxf/document.hpp"

namespace planeflow::io::dxf {

enum class Look : std::uint8_t { stroked, filled, dot };

struct Figure {
  std::vector<geometry::Path> paths;  ///< Filled by the even-odd rule, if at all.
  Look look = Look::stroked;
};

/// Nothing for a kind of entity that is not read. Throws a geometry::Error or a BrokenSpline.
std::optional<Figure> figure_of(const Entity& entity, const Projection& view);

}  // namespace planeflow::io::dxf
