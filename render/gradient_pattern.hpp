// Gradients as Cairo's patterns, within what pixman and PDF can hold.
#pragma once

#include <memory>

#include <cairo.h>

#include "render/paint.hpp"

namespace planeflow::render {

using Pattern = std::unique_ptr<cairo_pattern_t, decltype(&cairo_pattern_destroy)>;

// Both are in the device's space, and null if the gradient has been squashed flat.

Pattern pattern_for_pdf(const Gradient& gradient, const Matrix& to_device);
/// Right within `area`, whose corners are whole pixels.
Pattern pattern_for_pixels(const Gradient& gradient, const Matrix& to_device, const Rect& area);

}  // namespace planeflow::render
