// The picture that `planeflow preview` draws: a value on a grid, with coordinates, numbers and marked free ends.
#pragma once

#include "nodes/values/drawable.hpp"
#include "render/page.hpp"

namespace planeflow::nodes {

struct Preview {
  render::Scene scene;  ///< Four layers: the grid, the values, their marks, and the axes.
  render::Page page;
};

/// The marks of free ends, where a pixel has this size.
render::Items rings_around(std::span<const geometry::Point> ends, double pixel);

/// Of layers, bottom first. The marks are those of all.
Preview preview(std::span<const Drawable* const> layers, const std::optional<geometry::Box>& view, bool y_up = false);

}  // namespace planeflow::nodes
