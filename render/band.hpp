// Draws some rows of a picture.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "render/coverage.hpp"
#include "render/page.hpp"
#include "render/scene.hpp"

namespace planeflow::render {

/// One pixel of a mosaic. Tiles share it out by area, where painting one over another would let the ground through.
struct SharedPixel {
  std::array<float, 4> sum{};  ///< Premultiplied.
  float taken = 0;
};

/// What drawing needs besides the pixels. It is made on demand, and serves one band after another of the same size.
struct BandMemory {
  std::optional<Coverage> coverage;
  std::vector<SharedPixel> shared;  ///< Clear between mosaics.
  std::vector<std::uint32_t> gradient;
};

/// Sets rows of `width` pixels, in Cairo's premultiplied form.
void draw_band(const Scene& scene, const Page& page, const Matrix& to_pixels, int width,
               std::span<std::uint32_t> pixels, BandMemory& memory);

}  // namespace planeflow::render
