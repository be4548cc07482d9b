// The fields and elements of each type of value.
#include "engine/json.hpp"
#include "nodes/ops/standard.hpp"
#include "tests/nodes/elements.hpp"
#include "tests/support/random.hpp"

namespace planeflow::test {
namespace {

using geometry::pi;
using geometry::Point;

double miss(std::string_view node, std::string_view name, Point wanted) {
  return distance(point_field(evaluate(node), name), wanted);
}

const std::string disc = "{op: circle, center: [1, 2], radius: 3}";

TEST_CASE("every number that inspect shows is a field") {
  for (const std::string& node : {disc, "{op: insert, in: " + disc + "}", "{op: strip_tree, in: " + disc + "}",
                                  "{op: offset, in: " + disc + ", distance: 1, output: boxes, tolerance: 0.5}",
                                  "{op: distance_field, in: " + disc + ", box: [0, 0, 2, 4], size: 8}",
                                  std::string("{op: points, at: [[1, 2], [3, 4]]}")}) {
    const engine::ValuePtr value = evaluate(node);
    engine::Json json = engine::Json::object();
    value->describe(json, false);
    for (const auto& [name, item] : std::get<engine::Json::Object>(json.content())) {
      CAPTURE(node, name);
      if (name != "bounds") CHECK(std::get<double>(field(value, name)) == number(value, name));
    }
    CHECK(is_finite(point_field(value, "center")));
  }
}

TEST_CASE("bounds and ends are fields, and an empty value has none") {
  const engine::ValuePtr hooks = evaluate("{op: merge, in: [" + path("M1 2H5V4") + ", " + path("M0 0H1 M2 9H3") + "]}");
  CHECK(point_field(hooks, "start") == Point{1, 2});
  CHECK(point_field(hooks, "end") == Point{3, 9});
  CHECK(point_field(hooks, "min") == Point{0, 0});
  CHECK(point_field(hooks, "center") == Point{2.5, 4.5});
  CHECK(written(field(hooks, "height")) == "9");
  for (const char* name : {"start", "end", "min", "width", "centroid", "inner", "fill"}) {
    CHECK(written(field(evaluate(path("")), name)) == "null");
  }
}

TEST_CASE("the centroid is that of the region, or else of the wire") {
  CHECK(miss(path("M-3 0A3 3 0 0 0 3 0Z"), "centroid", {0, 4 / pi}) < 1e-8);
  CHECK(miss(path("M0 0Q1 2 2 0Z"), "centroid", {1, 0.4}) < 1e-9);
  // The hole runs the same way as the outline, and the loops of the bow tie run opposite ways.
  CHECK(miss(path("M0 0H4V4H0Z M1 1H2V2H1Z"), "centroid", {30.5 / 15, 30.5 / 15}) < 1e-9);
  CHECK(miss(path("M0 0L2 2V0L0 2Z"), "centroid", {1, 1}) < 1e-9);
  CHECK(miss(path("M1e6 1e6h3v3z"), "centroid", {1e6 + 2, 1e6 + 1}) < 1e-8);
  CHECK(miss(path("M0 0H6V2"), "centroid", {3.75, 0.25}) < 1e-9);
  CHECK(miss("{op: arc, center: [0, 0], radius: 1, angles: [0, 180]}", "centroid", {0, 2 / pi}) < 1e-8);
  CHECK(miss("{op: circle, center: [4, 5], radius: 0}", "centroid", {4, 5}) == 0);
}

TEST_CASE("inner is the centroid where that has room, and else where there is most") {
  CHECK(miss(path("M0 0H100V2H0Z"), "inner", {50, 1}) < 1e-9);
  CHECK(miss(path("M0 0H10V10H0Z M30 0H32V2H30Z M0 20H90V21H0Z"), "inner", {5, 5}) < 0.2);
  CHECK(miss(path("M0 0H6V2"), "inner", {3.75, 0}) < 1e-9);
  for (const double hole : {5.0, 9.9, 9.995}) {
    const std::string ring =
        fmt::format("M10 0A10 10 0 0 0-10 0A10 10 0 0 0 10 0Z M{0} 0A{0} {0} 0 0 0-{0} 0A{0} {0} 0 0 0 {0} 0Z", hole);
    CHECK_THAT(norm(point_field(evaluate(path(ring)), "inner")), near((10 + hole) / 2, (10 - hole) / 10));
  }
}

TEST_CASE("the centroid and inner of squares on squared paper") {
  Random random(13);
  for (int round = 0; round < 40; ++round) {
    std::string data;
    std::vector<Point> cells;
    Point sum;
    for (int i = 0; i < 25; ++i) {
      if (i != 12 && random.below(2) == 0) continue;
      data += fmt::format("M{} {}h1v1h-1z", i % 5, i / 5);
      sum += cells.emplace_back(Point{i % 5 + 0.5, std::floor(i / 5.0) + 0.5});
    }
    CAPTURE(data);
    const engine::ValuePtr value = evaluate(path(data));
    CHECK(distance(point_field(value, "centroid"), sum / static_cast<double>(cells.size())) < 1e-9);
    const Point inner = point_field(value, "inner");
    for (int degrees = 0; degrees < 360; degrees += 10) {
      const Point p = inner + 0.43 * geometry::direction(geometry::radians(degrees));
      CHECK(std::ranges::count(cells, Point{std::floor(p.x) + 0.5, std::floor(p.y) + 0.5}) == 1);
    }
  }
}

TEST_CASE("paints are fields of a shape, and of shapes that agree") {
  const auto painted = [](std::string_view keys) { return fmt::format("{{op: style, in: {}, {}}}", disc, keys); };
  const engine::ValuePtr discs =
      evaluate(fmt::format("{{op: merge, in: [{}, {}, {}, {}]}}", disc, painted("fill: red"),
                           painted("fill: black, stroke: none"), painted("fill: '#ffffff80', stroke: blue")));
  CHECK(each(discs, "fill") == "none #ff0000 #000000 #ffffff");
  CHECK(each(discs, "stroke") == "#000000 #000000 none #0000ff");
  CHECK(each(discs, "lightness") == "1 0.62796 0 1");
  CHECK_THROWS_WITH(field(discs, "fill"), mentions("item("));
  CHECK(written(field(evaluate("{op: text, text: ab, at: [0, 0], size: 1}"), "fill")) == "#000000");
}

TEST_CASE("only a single point has coordinates") {
  CHECK(written(field(evaluate("{op: points, at: [3, 4]}"), "y")) == "4");
  const engine::ValuePtr two = evaluate("{op: points, at: [[3, 4], [5, 6]]}");
  CHECK_THROWS_WITH(field(two, "x"), mentions("2 points") && mentions("item("));
  CHECK(each(two, "x") == "3 5");
}

TEST_CASE("faces are elements in reading order, and know how they nest") {
  const std::string drawing =
      path("M0 0H100V50H0Z M60 0V50 M10 10H50V30H10Z M30 10V30 M35 15H45V19H35Z M200 0h1v1h-1z");
  for (const char* op : {"insert", "arrange"}) {
    const engine::ValuePtr map =
        evaluate(fmt::format("{{op: fill, in: {{op: {}, in: {}}}, at: [70, 5], color: red}}", op, drawing));
    CHECK(each(map, "area") == "1 40 400 360 2000 2200");
    CHECK(each(map, "length") == "4 28 80 108 180 340");
    CHECK(each(map, "fill") == "none none none none #ff0000 none");
    CHECK(each(map, "center") == "(200.5, 0.5) (40, 17) (20, 20) (40, 20) (80, 25) (30, 25)");
    CHECK(each(map, "depth") == "0 2 1 1 0 0");
    CHECK(each(map, "parent") == "-1 3 5 5 -1 -1");
    CHECK(each(map, "neighbors") == "0 1 2 3 1 3");
    CHECK(number(map->type().elements(map)->value(3), "area") == 360);
  }
}

TEST_CASE("check finds a misspelt field of a face") {
  const Project project;
  const auto check = [&](std::string_view name) {
    project.write("g.yaml", fmt::format("nodes:\n  a: {{op: repeat, for: {{cell: {{op: insert, in: {}}}}}, "
                                        "each: {{op: circle, center: [0, 0], radius: cell.{}}}}}",
                                        disc, name));
    return project.run({"check", project.path("g.yaml")});
  };
  CHECK(check("depth").status == 0);
  CHECK(check("aera").status == 2);
  CHECK_THAT(check("neighbours").err, mentions("did you mean 'neighbors'"));
}

TEST_CASE("a program's op wins over a standard one, whichever is added first") {
  const engine::NodeType own{
      .op = "select", .help = "Mine.", .result = &nodes::points_type(), .run = [](engine::Context&) {
        return nodes::points_value({});
      }};
  for (const bool own_first : {true, false}) {
    engine::Registry registry;
    if (own_first) registry.add(own);
    nodes::add_standard_nodes(registry);
    if (!own_first) registry.add(own);
    CHECK(registry.find("select")->help == "Mine.");
    CHECK(std::ranges::count(registry.types(), "select", &engine::NodeType::op) == 1);
    CHECK(registry.find("circle"));
    CHECK_THROWS_AS(registry.add(own), std::logic_error);
  }
}

}  // namespace
}  // namespace planeflow::test
