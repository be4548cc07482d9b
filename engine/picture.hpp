// What `serve` shows of a node.
#pragma once

#include <string>

#include "engine/json.hpp"
#include "engine/value.hpp"

namespace planeflow::engine {

/// It holds its values, and never changes. Many threads ask at once.
class Picture {
 public:
  /// What the picture is drawn on: a `render` node's page, or else the bounds of a value with a margin.
  struct Sheet {
    Pair min, max;
    bool y_up = false;
  };

  virtual ~Picture() = default;

  virtual Sheet sheet() const = 0;
  /// A PNG of the box from `min` to `max`, which has the proportions of `width` and `height`.
  virtual std::string png(Pair min, Pair max, int width, int height) const = 0;
  /// The topmost element that covers a point or is within `reach` of it; null if none. It has a `kind`, its `index`,
  /// `facts` by name, a point `at` well inside it, and an `outline`: lists of x and y in turn, right to a part of
  /// `reach`.
  virtual Json element_at(Pair point, double reach) const = 0;
};

}  // namespace planeflow::engine
