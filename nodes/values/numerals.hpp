// Numbers drawn with a pen, so that labels need no font and look the same everywhere.
#pragma once

#include <string_view>

#include "render/path.hpp"

namespace planeflow::nodes {

/// For figures one unit high.
double numeral_width(std::string_view text);

/// Adds the strokes of a text made of digits and the signs `-+.e`.
void append_numeral(render::Path& out, std::string_view text, render::Vec centre, double height, bool y_up);

}  // namespace planeflow::nodes
