// Draws some rows of a picture.
#pragma once

#include <cstdint>
#include <vector>

#include "render/page.hpp"
#include "render/scene.hpp"

namespace planeflow::render {

/// `width` by `height` pixels, in Cairo's premultiplied form. It shares nothing with other calls.
std::vector<std::uint32_t> draw_band(const Scene& scene, const Page& page, const Matrix& to_pixels, int width,
                                     int height);

}  // namespace planeflow::render
