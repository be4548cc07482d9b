#include "nodes/import/geojson/coordinates.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "nodes/geometry/curve/measure.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io::geojson {
namespace {

using geometry::Path;
using geometry::Point;
using Makes = GeometryType::Makes;

constexpr int deepest = 4;
/// Areas and their squares stay finite.
constexpr double farthest = 1e70;

constexpr auto geometry_types = std::to_array<GeometryType>({{"Point", Makes::points, 1},
                                                             {"MultiPoint", Makes::points, 2},
                                                             {"LineString", Makes::lines, 2},
                                                             {"MultiLineString", Makes::lines, 3},
                                                             {"Polygon", Makes::polygons, 3},
                                                             {"MultiPolygon", Makes::polygons, deepest}});

/// Files follow either convention for the direction of rings, or none, and some list a hole first. So the largest
/// ring is the outer one, as is any that lies clear of it, and the others are holes.
void orient(std::span<Path> rings) {
  if (rings.empty()) return;
  std::vector<double> areas;
  for (const Path& ring : rings) areas.push_back(signed_area(ring));
  const auto outer = static_cast<std::size_t>(
      std::ranges::max_element(areas, {}, [](double area) { return std::abs(area); }) - areas.begin());
  const geometry::Box around = rings.size() > 1 ? bounds(rings[outer]) : geometry::Box{};
  for (std::size_t i = 0; i < rings.size(); ++i) {
    const bool is_hole = i != outer && around.meets(bounds(rings[i]));
    if (areas[i] != 0 && (areas[i] < 0) != is_hole) rings[i] = reversed(rings[i]);
  }
}

}  // namespace

const GeometryType* find_geometry_type(std::string_view name) {
  const auto* found = std::ranges::find_if(
      geometry_types, [&](const GeometryType& type) { return equal_ignoring_case(type.name, name); });
  return found == geometry_types.end() ? nullptr : found;
}

bool Coordinates::add(const Event& event) {
  if (event.kind == Event::Kind::array) {
    if (numbers_ > 0) file_->fail(event.offset, "expected a number in this position, not a list");
    if (open_.size() == deepest) file_->fail(event.offset, "these coordinates are nested deeper than in any geometry");
    open_.push_back(event.offset);
  } else if (event.kind == Event::Kind::end) {
    close();
  } else if (event.kind == Event::Kind::number) {
    add_number(event);
  } else if (event.kind != Event::Kind::null || numbers_ < 2) {  // a height may be null
    file_->fail(event.offset, fmt::format("a coordinate must be a number{}",
                                          event.kind == Event::Kind::text ? ", without quotation marks" : ""));
  }
  return !open_.empty();
}

void Coordinates::add_number(const Event& event) {
  const auto depth = static_cast<int>(open_.size());
  if (position_depth_ == 0) {
    position_depth_ = depth;
    first_number_ = event.offset;
  }
  if (depth != position_depth_)
    file_->fail(event.offset, "this number is not nested as deep as the first; check the brackets");
  if (numbers_ == 2) return;
  if (std::abs(event.number) > farthest) file_->fail(event.offset, "this coordinate is past the limit of 1e70");
  if (numbers_++ == 0) {
    positions_.push_back({event.number, 0});
  } else {
    positions_.back().y = event.number;
  }
}

void Coordinates::close() {
  if (numbers_ == 1) file_->fail(open_.back(), "this position has one number, but needs two");
  if (numbers_ == 0) lists_.push_back({static_cast<int>(open_.size()), positions_.size(), open_.back()});
  numbers_ = 0;
  open_.pop_back();
}

void Coordinates::add_to(Figure& figure, const GeometryType& type) const {
  if (positions_.empty()) return;
  if (position_depth_ != type.depth) {
    file_->fail(first_number_, fmt::format("the coordinates of a {} start with '{}', but these start with '{}'",
                                           type.name, std::string(type.depth, '['), std::string(position_depth_, '[')));
  }
  if (type.makes == Makes::points) {
    figure.points.insert(figure.points.end(), positions_.begin(), positions_.end());
    return;
  }
  std::size_t begin = 0, first_ring = figure.paths.size();
  for (const List& list : lists_) {
    if (list.depth == type.depth - 1 && list.end > begin) {
      add_path(figure.paths, std::span(positions_).subspan(begin, list.end - begin), type.makes == Makes::polygons,
               list.offset);
      begin = list.end;
    } else if (list.depth == type.depth - 2 && type.makes == Makes::polygons) {
      orient(std::span(figure.paths).subspan(first_ring));
      first_ring = figure.paths.size();
    }
  }
}

void Coordinates::add_path(std::vector<Path>& paths, std::span<const Point> positions, bool is_ring,
                           std::size_t offset) const {
  std::vector<Point> corners;
  corners.reserve(positions.size());
  std::ranges::unique_copy(positions, std::back_inserter(corners));
  if (corners.size() < 2) return file_->warn(offset, "a line or ring that is a single point is skipped");
  const bool returns = corners.front() == corners.back();
  if (returns) corners.pop_back();
  paths.push_back(geometry::polyline(corners, is_ring || returns));
}

}  // namespace planeflow::io::geojson
