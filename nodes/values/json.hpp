// Points and boxes as `inspect` shows them.
#pragma once

#include "engine/json.hpp"
#include "nodes/geometry/core/point.hpp"

namespace planeflow::nodes {

inline engine::Json to_json(geometry::Point p) { return engine::Json::array({p.x, p.y}); }

/// Null if it is empty.
inline engine::Json to_json(const geometry::Box& box) {
  return box.empty() ? engine::Json() : engine::Json::array({box.min.x, box.min.y, box.max.x, box.max.y});
}

}  // namespace planeflow::nodes
