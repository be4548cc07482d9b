// Whether a page comes out blank, and why.
#pragma once

#include "render/scene.hpp"

namespace planeflow::render {

enum class Blank : std::uint8_t {
  no,
  empty,          ///< The scene paints nothing anywhere.
  out_of_view,    ///< Or it is clipped away.
  as_background,  ///< All that is in view has the background's colour.
};

/// Where it cannot cheaply tell, as under a clip or between dashes, it takes the page not to be blank.
Blank why_blank(const Scene& scene, const Rect& view, Color background);

}  // namespace planeflow::render
