#include "render/scene.hpp"

namespace planeflow::render {

Rect hull(const Items& items) {
  Rect all;
  for_each_leaf(items, [&](const Item& item) {
    if (const auto* figure = std::get_if<Figure>(&item)) {
      all.add(figure->hull());
    } else if (const auto* mosaic = std::get_if<Mosaic>(&item)) {
      for (const Figure& tile : mosaic->tiles) all.add(tile.path.hull());
    } else {
      all.add(std::get<Raster>(item).box);
    }
  });
  return all;
}

}  // namespace planeflow::render
