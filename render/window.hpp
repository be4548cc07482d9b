// Keeps coordinates near the page. Cairo, and the viewers of PDF and SVG, wrap or lose those that are far from it.
#pragma once

#include "render/scene.hpp"

namespace planeflow::render {

/// With a `close` at the end of every subpath: filling implies one, and clamping its ends alone would move it.
Path all_closed(const Path& path);

/// A path that fills the same part of `rect`, and stays within `margin` of it.
Path cropped(const Path& path, const Rect& rect, double margin);

/// True if the path runs into `rect`, and false if it stays `margin` away.
bool enters(const Path& path, const Rect& rect, double margin);

class Window {
 public:
  /// `pixel` is the device's unit, in drawing units.
  Window(const Rect& view, double pixel) : view_(view), pixel_(pixel) {}

  /// Whether it can be drawn as it is.
  bool holds(const Path& path) const { return guard(0).contains(path.hull()); }
  bool holds(const Figure& figure) const { return guard(0).contains(figure.hull()); }

  /// A path near the page that fills the same part of the view.
  Path confined(const Path& path) const;
  /// Figures near the page that paint the view alike, each dash in its place.
  std::vector<Figure> confined(const Figure& figure) const;

 private:
  /// How far out a path may run, if paint spreads `reach` from it.
  Rect guard(double reach) const { return view_.grown(reach + guard_pages * view_.longer_side()); }
  Stroke tamed(Stroke stroke) const;

  /// Less would cut up drawings that only overhang the page; much more would overflow 24 bits on the largest one.
  static constexpr double guard_pages = 8;

  Rect view_;
  double pixel_;
};

}  // namespace planeflow::render
