// What `render`, `preview`, `style` and `transform` ask of a value, whatever its type.
#pragma once

#include <string>
#include <vector>

#include "engine/value.hpp"
#include "nodes/values/style.hpp"
#include "render/scene.hpp"

namespace planeflow::nodes {

/// What a value is about to be drawn on. Lengths are in drawing units.
struct Canvas {
  geometry::Box view;
  double pixel = 1;
  /// The format is for a pen or a beam (DXF), and knows no fills or clips.
  bool outlines_only = false;
  /// What has no paint of its own should still show.
  bool preview = false;
  /// For when curves must be truer than the eye needs.
  double max_error = geometry::infinity;

  double default_stroke_width() const { return view.size() / 500; }
  /// How far a curve may stray when it is drawn as cubics.
  double tolerance() const { return std::min({pixel / 16, view.size() * 1e-5, max_error}); }
};

/// What `preview` points out.
struct Marks {
  struct Label {
    geometry::Point at;
    std::size_t number = 0;
    /// The radius that is free around `at`, or a guess at it. Where labels crowd, those with more room are shown.
    double room = 0;
  };

  std::vector<Label> labels;
  std::vector<geometry::Point> free_ends;
};

class Drawable : public engine::Value {
 public:
  /// Of what is drawn, without the strokes' width; empty for nothing.
  virtual geometry::Box bounds() const = 0;
  virtual render::Items draw(const Canvas& canvas) const = 0;
  virtual Marks marks() const { return {}; }
  /// Those of marks(), which may be much quicker to find alone.
  virtual std::vector<geometry::Point> free_ends() const { return marks().free_ends; }

  /// Values of the same type. Unless overridden, these throw.
  virtual engine::ValuePtr restyled(const StyleChange& change) const;
  virtual engine::ValuePtr transformed(const geometry::Affine& matrix) const;

 protected:
  using Value::Value;
};

/// For Drawable::draw, with all that their styles say. For Canvas::outlines_only, the lines that a pen would follow.
render::Items draw_curves(const geometry::Curves& curves, const Canvas& canvas);

/// For ValueType::fields: these, and whichever of `min`, `max`, `center`, `width` and `height` they lack.
std::vector<engine::Field> with_bounds_fields(std::vector<engine::Field> fields);

inline engine::Pair to_pair(geometry::Point p) { return {p.x, p.y}; }

/// Throws, with a message for the user, if the value cannot be drawn.
const Drawable& as_drawable(const engine::Value& value);

}  // namespace planeflow::nodes
