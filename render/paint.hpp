// Colours, gradients and pens.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "render/plane.hpp"

namespace planeflow::render {

/// sRGB, not premultiplied; transparent at first.
struct Color {
  std::uint8_t red = 0, green = 0, blue = 0, alpha = 0;

  friend constexpr bool operator==(Color, Color) = default;
  /// With its alpha multiplied by `opacity`, from 0 to 1.
  Color faded(double opacity) const;
  /// `#rrggbb`, or `#rrggbbaa` if translucent.
  std::string hex() const;
};

inline constexpr Color black{0, 0, 0, 255};
inline constexpr Color white{255, 255, 255, 255};

/// The colour a fraction `t` of the way from `a` to `b`.
Color mix(Color a, Color b, double t);

struct Gradient {
  enum class Kind : std::uint8_t { linear, radial };
  enum class Spread : std::uint8_t { pad, reflect, repeat };
  struct Stop {
    double offset = 0;
    Color color;
    friend bool operator==(const Stop&, const Stop&) = default;
  };

  Kind kind = Kind::linear;
  Spread spread = Spread::pad;
  /// Where offsets 0 and 1 lie. Of a radial gradient: the centres of the focal circle and of the outer one.
  Vec from, to;
  double from_radius = 0, to_radius = 0;
  std::vector<Stop> stops;  ///< At least one; offsets rise within [0, 1].
  Matrix matrix;            ///< From the gradient's own space to the drawing's.

  friend bool operator==(const Gradient&, const Gradient&) = default;
};

/// Nothing (at first), a colour or a gradient.
struct Paint {
  Color color;                               ///< Of a gradient: its mean, for where only one colour can be said.
  std::shared_ptr<const Gradient> gradient;  ///< Null if flat.

  Paint() = default;
  Paint(Color flat) : color(flat) {}
  explicit Paint(Gradient blend);

  bool visible() const { return gradient || color.alpha > 0; }
  bool opaque() const;
  Paint faded(double opacity) const;
  Paint transformed(const Matrix& matrix) const;

  friend bool operator==(const Paint& a, const Paint& b) {
    return a.color == b.color && (a.gradient == b.gradient || (a.gradient && b.gradient && *a.gradient == *b.gradient));
  }
};

enum class FillRule : std::uint8_t { nonzero, evenodd };
enum class Cap : std::uint8_t { butt, round, square };
enum class Join : std::uint8_t { miter, round, bevel };

/// As in SVG.
struct Stroke {
  Paint paint;
  double width = 1;
  Cap cap = Cap::butt;
  Join join = Join::miter;
  double miter_limit = 4;
  std::vector<double> dashes;  ///< Lengths on and off, none negative; solid if there are none, or all are 0.
  double dash_offset = 0;
  Matrix pen;  ///< The linear map from the space in which the lengths above hold to the drawing's.

  friend bool operator==(const Stroke&, const Stroke&) = default;
  bool visible() const { return paint.visible() && width > 0 && pen.determinant() != 0; }
  /// The length of one round of dashes; 0 if solid.
  double dash_period() const;
  /// How far from its path the stroke may put paint, at miters and the corners of caps too.
  double reach() const;
  /// The stroke of a transformed path. Scale goes into the lengths, so `pen` is the identity unless circles are lost.
  Stroke transformed(const Matrix& matrix) const;
};

}  // namespace planeflow::render
