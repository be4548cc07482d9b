// Writing nodes, and reading the fields and attributes of their values as expressions do.
#pragma once

#include <fmt/core.h>

#include "nodes/geometry/core/point.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/project.hpp"

namespace planeflow::test {

inline std::string op(std::string_view keys, const std::string& in) {
  return fmt::format("{{op: {}, in: {}}}", keys, in);
}
inline std::string path(std::string_view data) { return fmt::format("{{op: path, rule: evenodd, d: '{}'}}", data); }

inline engine::Datum field(const engine::ValuePtr& value, std::string_view name) {
  const engine::Field* found = find_field(value->type(), name);
  REQUIRE(found);
  return read_field(*value, *found);
}

inline geometry::Point point_field(const engine::ValuePtr& value, std::string_view name) {
  const auto [x, y] = std::get<engine::Pair>(field(value, name));
  return {x, y};
}

inline std::string written(const std::optional<engine::Datum>& datum) {
  if (!datum) return "-";
  if (const auto* number = std::get_if<double>(&*datum)) return fmt::format("{:.5g}", *number);
  if (const auto* p = std::get_if<engine::Pair>(&*datum)) return fmt::format("({:.5g}, {:.5g})", (*p)[0], (*p)[1]);
  const auto* text = std::get_if<std::string>(&*datum);
  return text ? *text : "null";
}

/// An attribute or else a field of every element, with spaces between; "-" where there is neither.
inline std::string each(const engine::ValuePtr& value, std::string_view name) {
  const auto elements = value->type().elements(value);
  const engine::Field* own = find_field(elements->type(), name);
  std::string all;
  for (std::size_t i = 0; i < elements->size(); ++i) {
    std::optional<engine::Datum> datum = elements->attribute(i, name);
    if (!datum && own) datum = elements->field(i, *own);
    all += (i == 0 ? "" : " ") + written(datum);
  }
  return all;
}

inline std::string each(std::string_view node, std::string_view name) { return each(evaluate(node), name); }

}  // namespace planeflow::test
