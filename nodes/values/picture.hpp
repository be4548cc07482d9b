// Values as the viewer shows them.
#pragma once

#include "engine/picture.hpp"
#include "nodes/values/drawable.hpp"
#include "render/page.hpp"

namespace planeflow::nodes {

// Both throw, with a message for the user, if a layer cannot be drawn.

/// As the page's files will look. `ground` lies under the layers, and cannot be pointed at.
std::shared_ptr<const engine::Picture> picture_of_page(std::span<const engine::ValuePtr> layers,
                                                       const render::Page& page, render::Items ground);
/// As `preview` draws them: on white, and with strokes that have no width of their own as thin at any zoom.
std::shared_ptr<const engine::Picture> picture_of_values(std::span<const engine::ValuePtr> layers, bool y_up);

}  // namespace planeflow::nodes
