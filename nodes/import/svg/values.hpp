// The values of SVG's attributes: lengths, transforms, references and view boxes.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "nodes/geometry/core/point.hpp"

namespace planeflow::io::svg {

/// What relative lengths are relative to.
struct Measures {
  geometry::Point viewport;
  double font_size = 16;
};

/// Which of the viewport's measures a percentage is of.
enum class Axis : std::uint8_t { x, y, diagonal };

struct Length {
  /// Absolute units are turned into user units, at 96 to the inch.
  enum class Unit : std::uint8_t { user, em, percent };

  double value = 0;
  Unit unit = Unit::user;

  double resolved(const Measures& measures, Axis axis) const;
};

std::optional<Length> parse_length(std::string_view text);
/// Separated by commas or white space.
std::optional<std::vector<Length>> parse_lengths(std::string_view text);
/// A number or a percentage, clamped to [0, 1].
std::optional<double> parse_fraction(std::string_view text);
/// A list of transforms, as in the attribute or as in CSS.
std::optional<geometry::Affine> parse_transform(std::string_view text);
/// Whether it has an inverse, and all its numbers are finite.
bool is_invertible(const geometry::Affine& matrix);

/// Trimmed, and without the quotes around it, if any.
std::string_view unquoted(std::string_view text);

struct Url {
  std::string_view reference;
  std::string_view rest;  ///< What follows the bracket, trimmed.
};
/// A text that starts with "url(...)".
std::optional<Url> parse_url(std::string_view text);

/// Nothing if it is malformed or a side is negative.
std::optional<geometry::Box> parse_view_box(std::string_view text);

/// The value of preserveAspectRatio.
struct AspectRatio {
  enum class Fit : std::uint8_t { meet, slice, stretch };

  Fit fit = Fit::meet;
  geometry::Point align{0.5, 0.5};  ///< The share of the spare room that lies before the view box.

  /// The default if it is malformed.
  static AspectRatio parse(std::string_view text);
  /// Takes the view box to the viewport.
  geometry::Affine map(const geometry::Box& view, const geometry::Box& viewport) const;
};

}  // namespace planeflow::io::svg
