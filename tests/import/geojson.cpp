// GeoJSON in all its forms, and broken.
#include "nodes/import/geojson.hpp"

#include <fmt/core.h>

#include "nodes/geometry/curve/measure.hpp"
#include "tests/import/support.hpp"

namespace planeflow::test {
namespace {

using geometry::Point;

io::GeoFeatures read(std::string_view text, io::GeoTake take = io::GeoTake::curves) {
  return io::read_geojson(text, "m.json", take);
}

std::string geometry_of(std::string_view type, std::string_view coordinates) {
  return fmt::format(R"({{"type": "{}", "coordinates": {}}})", type, coordinates);
}

std::string feature(std::string_view geometry, std::string_view members = R"("properties": null)") {
  return fmt::format(R"({{"type": "Feature", {}, "geometry": {}}})", members, geometry);
}

std::string collection(std::string_view features) {
  return fmt::format(R"({{"features": [{}], "type": "FeatureCollection"}})", features);
}

std::vector<double> areas(const geometry::Shape& shape) {
  std::vector<double> all;
  all.reserve(shape.paths.size());
  for (const geometry::Path& path : shape.paths) all.push_back(signed_area(path));
  return all;
}

const std::string triangle = geometry_of("Polygon", "[[[0,0],[4,0],[0,3],[0,0]]]");

TEST_CASE("a polygon is the same in every wrapping") {
  const std::string text = GENERATE(
      as<std::string>(), triangle, feature(triangle), collection(feature(triangle)), "[" + feature(triangle) + "]",
      "\ufeff" + triangle, "\x1e" + feature(triangle) + "\n",
      R"({"geometries": [{"type": "GeometryCollection", "geometries": [)" + triangle +
          R"(]}], "type": "GeometryCollection"})",
      R"({"bbox": [0, 0, 4, 3], "crs": {"type": "name"}, "coordinates": [[[0,0],[4,0],[0,3]]], "type": "Polygon"})",
      geometry_of("MultiPolygon", "[[], [[[0,0,9],[0,3,null],[0,3,9,1],[4.0,0e0,9],[0,0,9]], []]]"));
  CAPTURE(text);
  const io::GeoFeatures features = read(text);
  REQUIRE(features.curves.size() == 1);
  CHECK(areas(features.curves[0]) == std::vector<double>{6});
  CHECK(features.curves[0].paths[0].pieces.size() == 3);
  CHECK(features.curves[0].paths[0].closed);
  CHECK(bounds(features.curves) == geometry::Box{{0, 0}, {4, 3}});
  CHECK(features.properties.rows == 1);
  CHECK(features.warnings.empty());
}

TEST_CASE("holes are holes whichever way the rings turn") {
  const std::string outer = GENERATE("[[0,0],[9,0],[9,9],[0,9],[0,0]]", "[[0,0],[0,9],[9,9],[9,0],[0,0]]");
  const std::string hole = GENERATE("[[1,1],[5,1],[5,5],[1,5],[1,1]]", "[[1,1],[1,5],[5,5],[5,1],[1,1]]");
  const auto rings = [](std::string_view type, const std::string& lists) {
    return areas(read(geometry_of(type, lists)).curves.at(0));
  };
  CHECK(rings("Polygon", "[" + hole + "," + outer + "]") == std::vector<double>{-16, 81});
  CHECK(rings("MultiPolygon", "[[" + outer + "," + hole + "], [[[2,2],[2,4],[4,2],[2,2]]]]") ==
        std::vector<double>{81, -16, 2});
}

TEST_CASE("each shape or point has its feature's properties") {
  const std::string text =
      feature(geometry_of("MultiLineString", "[[[0,0],[1,0]],[[2,0],[3,0]]]"),
              R"("id": 7, "properties": {"code": "01", "wet": true, "type": 1.50, "tags": {"a": [1]}})") +
      "\n" + feature("null", R"("properties": {"lost": 1})") + "\n" +
      feature(geometry_of("MultiPoint", "[[1,2],[3,4]]"), R"("id": "p")") + "\n" +
      feature(triangle, R"("id": 8, "properties": {"id": "own", "wet": false, "code": null})");
  const io::GeoFeatures shapes = read(text), points = read(text, io::GeoTake::points);
  CHECK(spelled(shapes.properties) == "code: '01' _; wet: 1 0; type: 1.5 _; id: 7 'own'");
  CHECK(shapes.properties.find("type")->cells[0].text == "1.50");
  CHECK(shapes.curves.at(0).paths.size() == 2);
  CHECK_FALSE(shapes.curves[0].paths[0].closed);
  REQUIRE(shapes.warnings.size() == 3);
  CHECK_THAT(shapes.warnings[0], mentions("'tags' is skipped"));
  CHECK_THAT(shapes.warnings[1], mentions("m.json:2:1: a feature with no geometry"));
  CHECK_THAT(shapes.warnings[2], mentions("take: points"));
  CHECK(points.points == std::vector<Point>{{1, 2}, {3, 4}});
  CHECK(spelled(points.properties) == "id: 'p' 'p'");
  CHECK_THAT(read(collection("")).warnings.at(0), mentions("no features"));
}

TEST_CASE("broken GeoJSON is refused, with the line and the column") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"", "m.json: the file is empty"},
      {"var map = {}", "m.json:1:1: expected GeoJSON"},
      {"{\"type\": \"Point\",\n \"é\": [1 2]}", "m.json:2:10: the JSON is broken at '2]}'"},
      {"{\"type\": \"Point\",}", "m.json:1:18: the JSON is broken at '}'; look for a comma"},
      {triangle.substr(0, 44), "cut short"},
      {R"({"arcs": [[[0, 0]]], "type": "Topology"})", "m.json:1:30: this is TopoJSON"},
      {R"({"name": "x"})", "has no 'type'"},
      {R"({"type": "Polygon"})", "has no 'coordinates'"},
      {geometry_of("Circle", "[0, 0]"), "m.json:1:10: 'Circle' is no type"},
      {geometry_of("Polygon", "[[0,0],[1,1]]"), "start with '[[[', but these start with '[['"},
      {geometry_of("LineString", "[[0,0],[1]]"), "m.json:1:46: this position has one number"},
      {geometry_of("LineString", "[[0,0],1,1]"), "not nested as deep"},
      {geometry_of("Point", "[\"1\", 2]"), "without quotation marks"},
      {geometry_of("Point", "[NaN, 2]"), "no NaN"},
      {geometry_of("Point", "[1e99, 2]"), "limit"},
      {geometry_of("Point", "[1e999, 2]"), "too large"},
      {geometry_of("Point", std::string(100000, '[')), "nested deeper"},
  }));
  CHECK_THROWS_WITH(read(text), mentions(message));
}

}  // namespace
}  // namespace planeflow::test
