// The PNG file format, with strips of rows made and compressed side by side.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace planeflow::render {

/// The value is the number of bytes in a pixel.
enum class Channels : std::uint8_t { grey = 1, rgb = 3, rgba = 4 };

struct PngHeader {
  int width = 0;
  int height = 0;
  Channels channels = Channels::rgba;
  double dpi = 96;
};

/// Returns `count` rows from `top` on, in Cairo's premultiplied form. It is called from several threads.
using RowSource = std::function<std::vector<std::uint32_t>(int top, int count)>;

/// The strips depend only on the picture's size, so the bytes do not depend on the number of threads.
std::string write_png(const PngHeader& header, const RowSource& rows);

}  // namespace planeflow::render
