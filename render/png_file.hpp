// The PNG file format, with strips of rows made and compressed side by side.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>

namespace planeflow::render {

/// The value is the number of bytes in a pixel.
enum class Channels : std::uint8_t { grey = 1, rgb = 3, rgba = 4 };

struct PngHeader {
  int width = 0;
  int height = 0;
  Channels channels = Channels::rgba;
  double dpi = 96;
};

/// Sets whole rows from `top` on, in Cairo's premultiplied form. The last strip may reach a little below the picture.
using RowSource = std::function<void(int top, std::span<std::uint32_t> pixels)>;

/// Each thread works with a copy of `rows`, which can so keep its memory from strip to strip. All strips have one
/// size that depends only on the picture's, so the bytes do not depend on the number of threads.
std::string write_png(const PngHeader& header, const RowSource& rows);

}  // namespace planeflow::render
