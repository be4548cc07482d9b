// Fills and narrow strokes as the edges of polygons.
#pragma once

#include <vector>

#include "render/coverage.hpp"
#include "render/paint.hpp"
#include "render/path.hpp"

namespace planeflow::render {

/// Adds to a Coverage of `size` pixels. Curves that cannot touch it are not flattened.
class Outliner {
 public:
  Outliner(Coverage& coverage, Vec size) : coverage_(coverage), area_{{}, size} {}

  void fill(const Path& path, const Matrix& to_pixels);
  /// As if with a round pen of `width` pixels and no dashes.
  void stroke(const Path& path, const Matrix& to_pixels, const Stroke& stroke, double width);

 private:
  struct Corner {
    Vec at;
    bool inside_curve = false;
  };
  /// Where the two sides of a stroke have got to, and the direction and length of the chord that they follow.
  struct Front {
    Vec left, right;
    Vec direction;
    double length = 0;
  };

  /// Calls subpath(closed) whenever `corners_` holds one that comes within `reach` of the pixels.
  template <class Subpath>
  void flatten(const Path& path, const Matrix& to_pixels, double reach, const Subpath& subpath);
  void add_corner(Vec at, bool inside_curve);
  void add_cubic(const Cubic& curve);
  void add_arc(const Arc& arc);

  void stroke_corners(const Stroke& stroke, double radius, bool closed);
  void turn(Front& front, const Corner& corner, Vec next, const Stroke& stroke, double radius);
  void add_cap(Vec centre, Vec from, Cap cap);
  template <class Visit>
  void for_points_around(Vec centre, Vec from, double angle, const Visit& visit) const;

  Coverage& coverage_;
  Rect area_;
  std::vector<Corner> corners_;
};

}  // namespace planeflow::render
