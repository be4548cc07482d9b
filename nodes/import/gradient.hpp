// Gradients as CSS writes them.
#pragma once

#include <string_view>

#include "render/paint.hpp"

namespace planeflow::io {

/// Whether the text starts as a gradient does, well formed or not.
bool is_gradient(std::string_view text);

/// `linear-gradient()`, `radial-gradient()` or their `repeating-` forms, laid over a box that has an area and whose top
/// is its least y. Bare numbers and `px` are drawing units. Throws a std::runtime_error, for the user, if the text is
/// malformed.
render::Paint parse_gradient(std::string_view text, const render::Rect& box);

}  // namespace planeflow::io
