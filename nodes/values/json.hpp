// Points, boxes and attributes as `inspect` shows them.
#pragma once

#include "engine/json.hpp"
#include "engine/value.hpp"
#include "nodes/geometry/core/point.hpp"

namespace planeflow::nodes {

inline engine::Json to_json(geometry::Point p) { return engine::Json::array({p.x, p.y}); }

/// Null if it is empty.
inline engine::Json to_json(const geometry::Box& box) {
  return box.empty() ? engine::Json() : engine::Json::array({box.min.x, box.min.y, box.max.x, box.max.y});
}

inline engine::Json to_json(const engine::Datum& datum) {
  if (const auto* number = std::get_if<double>(&datum)) return *number;
  if (const auto* point = std::get_if<engine::Pair>(&datum)) return engine::Json::array({(*point)[0], (*point)[1]});
  if (const auto* text = std::get_if<std::string>(&datum)) return *text;
  return {};
}

}  // namespace planeflow::nodes
