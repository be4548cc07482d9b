// What is to be drawn, in the drawing's own coordinates.
#pragma once

#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "render/paint.hpp"
#include "render/path.hpp"

namespace planeflow::render {

/// A path, filled and then stroked.
struct Figure {
  Path path;
  Paint fill;
  FillRule rule = FillRule::nonzero;
  std::shared_ptr<const Stroke> stroke;  ///< Null if there is none. Figures that are stroked alike should share one.

  /// Contains all that it paints, but is not tight.
  Rect hull() const { return stroke ? path.hull().grown(stroke->reach()) : path.hull(); }
};

/// Fills that abut, drawn so that no seam shows between them. Tiles have no strokes. Neighbours should have the same
/// steps along their common border, and all outlines should wind one way, holes the other.
struct Mosaic {
  std::vector<Figure> tiles;
};

/// Pixels stretched over a rectangle; the first row lies at its least y.
struct Raster {
  Rect box;
  int width = 0;
  int height = 0;
  std::vector<Color> pixels;
};

/// The union of some regions, each of them cut to clips of its own. With no parts it hides everything.
struct Clip {
  struct Part {
    Path path;
    FillRule rule = FillRule::nonzero;
    std::vector<Clip> clips;
  };
  std::vector<Part> parts;
};

struct Group;
using Item = std::variant<Figure, Mosaic, Raster, Group>;
/// Bottom first.
using Items = std::vector<Item>;

/// Items that are clipped and faded as one.
struct Group {
  Items items;
  double opacity = 1;
  std::shared_ptr<const Clip> clip;  ///< Null if there is none.
};

struct Scene {
  std::vector<Items> layers;  ///< Bottom first. SVG and DXF keep them apart.
  /// In UTF-8; without, the layers are 1, 2 and so on. Neighbours of one name are one layer in a file.
  std::vector<std::string> names = {};

  bool continues(std::size_t layer) const {
    return layer > 0 && layer < names.size() && names[layer] == names[layer - 1];
  }
};

/// Contains all that they paint, but is not tight.
Rect hull(const Items& items);

/// Calls visit(item) for each item that is not a group, at any depth, bottom first.
template <class Visit>
void for_each_leaf(const Items& items, Visit&& visit) {
  for (const Item& item : items) {
    if (const auto* group = std::get_if<Group>(&item)) {
      for_each_leaf(group->items, visit);
    } else {
      visit(item);
    }
  }
}

}  // namespace planeflow::render
