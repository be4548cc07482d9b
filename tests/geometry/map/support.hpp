// Building and reading maps in tests.
#pragma once

#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/insert/insert.hpp"
#include "nodes/geometry/map/validate.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/paths.hpp"

namespace planeflow::test {

using namespace geometry;
using namespace geometry::map;

inline Path open_path(Piece piece) { return {{std::move(piece)}, false}; }

inline void require_valid(const Subdivision& map, Effort effort = Effort::brute_force) {
  REQUIRE(find_fault(map, effort).value_or("valid") == "valid");
}

inline Subdivision map_of(const Curves& curves, double tolerance = 0) {
  Subdivision map{.tolerance = tolerance > 0 ? tolerance : default_tolerance(bounds(curves))};
  insert(map, std::make_shared<const Sources>(curves));
  require_valid(map, Effort::indexed);
  return map;
}

inline std::vector<double> sorted_areas(const Subdivision& map) {
  std::vector<double> areas;
  for (const FaceId face : bounded_faces(map)) areas.push_back(map.topology.faces[face].area);
  std::sort(areas.begin(), areas.end());
  return areas;
}

inline void check_areas(const Subdivision& map, const std::vector<double>& wanted, double within) {
  const std::vector<double> areas = sorted_areas(map);
  REQUIRE(areas.size() == wanted.size());
  for (std::size_t i = 0; i < areas.size(); ++i) CHECK_THAT(areas[i], near(wanted[i], within));
}

/// Vertices, edges, faces, components.
using Counts = std::array<std::size_t, 4>;

inline Counts counts(const Subdivision& map) {
  const Census census = take_census(map);
  return {census.vertices, census.edges, census.faces, census.components};
}

}  // namespace planeflow::test
