// Small scenes, and the pixels of the PNG files made from them.
#pragma once

#include <string>
#include <vector>

#include "render/output.hpp"

namespace planeflow::render {

inline constexpr Color red{255, 0, 0, 255};
inline constexpr Color blue{0, 0, 255, 255};

inline Path polygon(const std::vector<Vec>& corners, bool closed = true) {
  Path path;
  for (const Vec corner : corners) path.empty() ? path.move_to(corner) : path.line_to(corner);
  if (closed) path.close();
  return path;
}

inline Figure stroked(Path path, const Stroke& stroke) {
  return {.path = std::move(path), .stroke = std::make_shared<const Stroke>(stroke)};
}

inline Scene scene_of(Items items) { return {{std::move(items)}}; }

/// A unit is a pixel.
inline Page square_page(double side, Color background = white) {
  return Page::lay_out({.view = {{0, 0}, {side, side}}, .width = Length{side}, .background = background});
}

}  // namespace planeflow::render
