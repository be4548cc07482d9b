// Styled curves as items of a scene.
#pragma once

#include "nodes/values/drawable.hpp"

namespace planeflow::nodes {

inline geometry::Box to_box(const render::Rect& rect) { return {{rect.min.x, rect.min.y}, {rect.max.x, rect.max.y}}; }

/// Adds a subpath. Lines and rays run on beyond the edge of the view.
void append_path(render::Path& out, const geometry::Path& path, const Canvas& canvas);

/// Null if the style has no visible stroke. The style's opacity is left out.
std::shared_ptr<const render::Stroke> stroke_of(const Style& style, const Canvas& canvas);

/// As geometry::bounds, with arrowheads of a set size, and each shape's box cut to the boxes of its clips.
geometry::Box visible_bounds(const geometry::Curves& curves);

}  // namespace planeflow::nodes
