// Reads a PNG file back, with Cairo's decoder.
#pragma once

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include <cairo.h>

#include "render/paint.hpp"

namespace planeflow::test {

class Image {
 public:
  explicit Image(std::string_view png) {
    const auto read = [](void* closure, unsigned char* out, unsigned count) {
      auto& rest = *static_cast<std::string_view*>(closure);
      if (rest.size() < count) return CAIRO_STATUS_READ_ERROR;
      std::memcpy(out, rest.data(), count);
      rest.remove_prefix(count);
      return CAIRO_STATUS_SUCCESS;
    };
    cairo_surface_t* surface = cairo_image_surface_create_from_png_stream(read, &png);
    if (cairo_surface_status(surface) != CAIRO_STATUS_SUCCESS) throw std::runtime_error("not a PNG");
    width = cairo_image_surface_get_width(surface);
    height = cairo_image_surface_get_height(surface);
    const auto* pixels = reinterpret_cast<const std::uint32_t*>(cairo_image_surface_get_data(surface));
    pixels_.assign(pixels, pixels + static_cast<std::size_t>(width) * height);
    cairo_surface_destroy(surface);
  }

  /// Premultiplied.
  render::Color at(int x, int y) const {
    const std::uint32_t pixel = pixels_.at(static_cast<std::size_t>(y) * width + x);
    const auto byte = [pixel](int shift) { return static_cast<std::uint8_t>(pixel >> shift); };
    return {byte(16), byte(8), byte(0), byte(24)};
  }

  std::string hex(int x, int y) const { return at(x, y).hex(); }

  /// The area, in pixels, of paint without green on a white ground.
  double ink() const {
    double sum = 0;
    for (const std::uint32_t pixel : pixels_) sum += 255 - ((pixel >> 8) & 255);
    return sum / 255;
  }

  int width = 0;
  int height = 0;

 private:
  std::vector<std::uint32_t> pixels_;
};

}  // namespace planeflow::test
