// Draws a scene's items with Cairo, on any kind of surface.
#pragma once

#include <memory>

#include <cairo.h>

#include "render/gradient_pattern.hpp"
#include "render/scene.hpp"
#include "render/window.hpp"

namespace planeflow::render {

using Surface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

/// Throws an Error unless all is well.
void check(cairo_status_t status);

inline cairo_matrix_t to_cairo(const Matrix& m) { return {m.a, m.b, m.c, m.d, m.e, m.f}; }

/// Cairo's pixel: alpha in the high byte, then red, green and blue, premultiplied.
std::uint32_t premultiplied(Color color);

/// Coordinates are transformed and confined in doubles, so Cairo only sees those of its device.
class Painter {
 public:
  /// `view` is all that the page shows; `area` is what this surface shows of it, in the device's units.
  Painter(cairo_surface_t* surface, const Matrix& to_device, const Rect& view, const Rect& area);
  Painter(const Painter&) = delete;
  Painter& operator=(const Painter&) = delete;
  virtual ~Painter();

  void draw(const Scene& scene, Color background);

 protected:
  /// These get only paths that the window holds.
  virtual void fill(const Path& path, FillRule rule, const Paint& paint);
  virtual void stroke(const Path& path, const Stroke& stroke);
  virtual void draw_mosaic(const Mosaic& mosaic) = 0;
  /// It need be right only in `area`, which is in the device's units.
  virtual Pattern pattern_of(const Gradient& gradient, const Rect& area) const = 0;
  /// Whether its clip may stay in force while a group's items are drawn, or must be applied to their finished picture.
  virtual bool draws_through_clip(const Group& group) const = 0;

  void draw_items(const Items& items);
  /// For painting within a hull.
  void set_source(cairo_t* context, const Paint& paint, const Rect& hull) const;
  /// Whether something with this hull, in the drawing, may show on the surface.
  bool may_show(const Rect& hull) const { return visible_.meets(hull); }
  /// The whole units of the device that hold as much of a hull as shows.
  Rect device_area(const Rect& hull) const;

  cairo_t* cairo() const { return cairo_; }
  const Matrix& to_device() const { return to_device_; }
  const Window& window() const { return window_; }

 private:
  void draw_figure(const Figure& figure);
  void draw_raster(const Raster& raster);
  void draw_group(const Group& group);
  void trace(const Path& path);
  void trace_region(const Path& path, FillRule rule);
  void clip_to_area(const Rect& hull);
  void clip_to(const Clip& clip);
  void paint_through(const Clip& clip);

  cairo_t* cairo_;
  Matrix to_device_;
  Window window_;
  Rect area_;
  Rect visible_;  // `area_` in the drawing
};

}  // namespace planeflow::render
