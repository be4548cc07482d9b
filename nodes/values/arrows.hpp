// Arrowheads, which a style asks for and which become geometry only when a shape is drawn or outlined.
#pragma once

#include "nodes/values/style.hpp"

namespace planeflow::nodes {

/// Whether its style has an arrow and a stroke, and it has an open path of some length.
bool has_arrows(const geometry::Shape& shape);

struct Arrows {
  /// What is left to stroke, in the same style but for the arrow and the fill. Dashes stay where they were.
  geometry::Shape shaft;
  /// Triangles that turn positively, to be filled with the stroke's paint.
  std::vector<geometry::Path> heads;
};

enum class ShaftEnd : std::uint8_t {
  inside_head,  ///< So that no seam shows between them.
  at_head,      ///< For a pen, which draws only a head's outline.
};

/// Of a shape that has_arrows(). `default_width` is that of a stroke that was given none.
Arrows arrows_of(const geometry::Shape& shape, double default_width, ShaftEnd end = ShaftEnd::inside_head);

/// The same picture with no arrows in its styles: each shape that had some becomes its fill, its shaft and its heads.
geometry::Curves with_arrows_drawn(const geometry::Curves& curves, double default_width);

}  // namespace planeflow::nodes
