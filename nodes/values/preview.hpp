// The picture that `planeflow preview` draws: a value on a grid, with coordinates, numbers and marked free ends.
#pragma once

#include "nodes/values/drawable.hpp"
#include "render/page.hpp"

namespace planeflow::nodes {

struct Preview {
  render::Scene scene;  ///< Four layers: the grid, the value, its marks, and the axes.
  render::Page page;
};

Preview preview(const Drawable& value, bool y_up = false);

}  // namespace planeflow::nodes
