// Where a drawing lies on a page, and how large that is on paper and in pixels.
#pragma once

#include <optional>
#include <stdexcept>
#include <string_view>

#include "render/paint.hpp"

namespace planeflow::render {

/// Its message is for the user: the cause, and what to do.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// CSS's units: 96 px to the inch.
enum class Unit : std::uint8_t { px, pt, pc, mm, cm, in };

std::string_view name_of(Unit unit);
std::optional<Unit> unit_named(std::string_view name);

struct Length {
  double value = 0;
  Unit unit = Unit::px;

  double in(Unit other) const;
};

struct Size {
  Length width, height;
};

struct PageRequest {
  Rect view;  ///< Needs an area.
  /// The view's own size on paper; it stretches the view if their shapes differ. Without, a unit is a CSS pixel.
  std::optional<Size> size;
  /// One alone scales the page, and both centre the view in it. Given in px, they are the PNG's pixels at any dpi.
  std::optional<Length> width, height;
  double dpi = 96;
  Color background = white;
  bool y_up = false;
};

struct Page {
  Rect view;  ///< The part of the drawing that fills the page.
  Size size;
  double pixels_per_px = 1;  ///< A PNG's pixels to one CSS pixel.
  double dpi = 96;
  Color background = white;
  bool y_up = false;

  /// Throws an Error if a size is not positive and finite.
  static Page lay_out(const PageRequest& request);

  Vec size_in(Unit unit) const { return {size.width.in(unit), size.height.in(unit)}; }
  /// From the drawing to the page, whose origin is its top left corner.
  Matrix to_page(Unit unit) const;
  /// The side of a PNG's pixel, in drawing units.
  double pixel() const;
};

}  // namespace planeflow::render
