// Level lines. Each has the values of at least its level on its left, and is closed unless it leaves the box.
#pragma once

#include <optional>

#include "nodes/geometry/distance/field.hpp"
#include "nodes/geometry/formula/program.hpp"

namespace planeflow::geometry::ornament {

/// Of the values between the pixels' centres, taken as linear: segments.
std::vector<Path> contour(const distances::Field& field, double level, double tolerance);

/// A function of the plane, with its derivatives.
class Relief {
 public:
  /// The function is the program's x, of a point whose x is the variable and whose y is the parameter.
  explicit Relief(const formula::Program& height);

  /// Where the proof gave up, along a jump, a pole or a crease; and the size of the detail that it may have missed.
  struct Doubt {
    Point near;
    double size;
  };
  struct Lines {
    std::vector<Path> paths;
    std::optional<Doubt> doubt;
  };

  /// Every loop wider than `tolerance` is proven to be found, and how the lines connect; their shape is sampled. A line
  /// follows a jump across the level, and ends at a pole. Throws an Error if the function is too intricate.
  Lines contour(const Box& box, double level, double tolerance) const;

 private:
  class Tracer;

  formula::Program height_;
  /// With x as the variable, and with y. Each gives the function and its derivative by that variable.
  std::array<formula::Program, 2> along_;
  std::array<formula::Program, 3> bends_;  // likewise of its slopes: by x and x, x and y, y and y
};

}  // namespace planeflow::geometry::ornament
