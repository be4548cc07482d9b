// The map, face and region nodes, from a graph.
#include <filesystem>

#include <fmt/core.h>

#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/planar_map.hpp"
#include "nodes/geometry/map/read/locate.hpp"
#include "nodes/geometry/map/validate.hpp"
#include "nodes/values/curves.hpp"
#include "nodes/values/map.hpp"
#include "nodes/values/points.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/project.hpp"

namespace planeflow::test {
namespace {

using geometry::pi;
using nodes::CurvesValue;
using nodes::MapValue;

std::string path(const std::string& d) { return "{op: path, d: '" + d + "'}"; }
std::string circle(double x, double y, double r) {
  return fmt::format("{{op: circle, center: [{}, {}], radius: {}}}", x, y, r);
}
std::string rect(double x, double y, double w, double h) {
  return fmt::format("{{op: rect, at: [{}, {}], size: [{}, {}]}}", x, y, w, h);
}
std::string op(const std::string& name, const std::string& in, const std::string& keys = "") {
  return "{op: " + name + ", in: " + in + (keys.empty() ? "" : ", ") + keys + "}";
}
std::string both(const std::string& a, const std::string& b) { return "[" + a + ", " + b + "]"; }

/// Three columns, 10, 20 and 30 wide and 10 high, whose walls stick out by 2.
const std::string columns = op("insert", both(rect(0, 0, 60, 10), path("M10 -2V12 M30 -2V12")));
const std::string painted = op("fill", columns, "palette: [red, lime, blue], by: index");

std::shared_ptr<const MapValue> map_of(const std::string& node) {
  auto value = evaluate<MapValue>(node);
  REQUIRE(find_fault(value->map(), geometry::map::Effort::indexed).value_or("valid") == "valid");
  return value;
}

double measure(const std::string& node, std::string_view field) { return number(evaluate(node), field); }

/// In the order of the faces; "-" for none.
std::string colors(const std::string& node) {
  const auto value = map_of(node);
  std::string all;
  for (const geometry::map::FaceId face : faces_in_order(value->map())) {
    const StylePtr style = value->paints().style(value->paints().labels[face]);
    all += style ? style->fill.color.hex() : "-";
  }
  return all;
}

}  // namespace

TEST_CASE("selectors choose faces, and combine") {
  CHECK(colors(op("fill", columns, "color: red, at: [[5, 5], [60, 5]]")) == "#ff0000-#ff0000");
  CHECK(colors(op("fill", columns, "color: red, along: " + path("M-5 5H30"))) == "#ff0000#ff0000-");
  CHECK(colors(op("fill", columns, "color: red, inside: " + rect(10, 0, 45, 10))) == "-#ff0000-");
  CHECK(colors(op("fill", columns,
                  "color: red, inside: " +
                      op("boolean", rect(0, 0, 30, 10), "mode: difference, with: " + circle(2, 2, 1)))) == "-#ff0000-");
  CHECK(colors(op("fill", columns, "color: red, where: perimeter > 50 and x < 40")) == "-#ff0000-");
  CHECK(colors(op("fill", painted, "color: none, where: area > 150, along: " + path("M5 5H20"))) == "#ff0000-#0000ff");
  CHECK(colors(op("fill", columns, "palette: [red, blue], by: -index - 1")) == "#0000ff#ff0000#0000ff");
}

TEST_CASE("an unknown word for `by` gets a hint") {
  const auto mistake = [](const std::string& word) {
    return failure(op("fill", columns, "palette: [red, blue], by: " + word));
  };
  CHECK_THAT(mistake("height_m"), mentions("an attribute is read as `it.height_m`"));
  CHECK_THAT(mistake("neighbours"), mentions("did you mean 'neighbors'?"));
}

TEST_CASE("colours last through drawing, erasing, cutting and transforming") {
  CHECK(colors(op("insert", path("M40 0V10"), "into: " + painted)) == "#ff0000#00ff00#0000ff#0000ff");
  CHECK(colors(op("insert", circle(20, 5, 2), "into: " + painted)) == "#ff0000#00ff00#00ff00#0000ff");
  CHECK(colors(op("erase", painted, "at: [10, 5]")) == "#00ff00#0000ff");
  CHECK(colors(op("erase", painted, "along: " + path("M5 5H35"))) == "#0000ff");
  CHECK(colors(op("erase", painted, "at: [0, 5]")) == "#00ff00#0000ff");
  CHECK(colors(op("cut", painted, "with: " + circle(30, 5, 3))) == "#00ff00#0000ff");
  CHECK(colors(op("cut", painted, "keep: outside, with: " + circle(30, 5, 3))) == "#ff0000#00ff00-#0000ff");
  CHECK(colors(op("transform", painted, "scale: [-2, 1]")) == "#0000ff#00ff00#ff0000");
  CHECK(colors(op("style", painted, "stroke: none")) == "#ff0000#00ff00#0000ff");
}

TEST_CASE("erase and clean take whole edges") {
  CHECK_THAT(measure(op("erase", columns, "at: [0, 5]"), "length"), near(168 - 30, 1e-3));
  CHECK_THAT(measure(op("erase", columns, "inside: " + rect(5, -5, 25, 15)), "length"),
             near(168 - 2 * 12 - 2 * 20, 1e-3));
  CHECK_THAT(measure(op("clean", columns), "length"), near(160, 1e-3));
  const std::string whiskered = op("insert", path("M0 5H4 M60 5H57"), "into: " + columns);
  CHECK_THAT(measure(op("clean", whiskered, "at: [5, 2]"), "length"), near(168 + 3, 1e-3));
  for (const char* maker : {"insert", "arrange"}) {
    const std::string window = op(maker, path("M0 0H10V10H0Z M5 0V10 M0 5H10"));
    CHECK(measure(op("erase", window, "at: [5, 2]"), "vertices") == 4);
  }
  CHECK_THAT(failure(op("erase", columns)), mentions("say what to erase"));
}

TEST_CASE("five colours tell all neighbours apart, and two do where they can") {
  const std::string rings =
      "{op: repeat, for: {i: 40}, each: {op: circle, center: ['100 * random(i, 1)', '100 * random(i, 2)'], radius: "
      "25}}";
  const std::string chords =
      "{op: repeat, for: {i: 30}, each: {op: segment, from: [0, '100 * random(i, 3)'], to: ['100 * random(i, 4)', "
      "50]}}";
  for (const std::string& node :
       {op("fill", op("insert", both(rings, chords)), "palette: [red, lime, blue, gold, teal]"),
        op("fill", op("arrange", rings), "palette: [black, white]")}) {
    const auto value = map_of(node);
    for (const geometry::map::FaceId face : bounded_faces(value->map())) {
      REQUIRE(value->paints().labels[face] != geometry::map::Label::none);
      for (const geometry::map::FaceId other : neighbors(value->map(), face))
        REQUIRE(value->paints().labels[other] != value->paints().labels[face]);
    }
  }
}

TEST_CASE("source colours come from the topmost filled shape, also after a transform") {
  const std::string art =
      both(op("style", rect(0, 0, 4, 1), "fill: red"), op("style", path("M2 0H9V1H2"), "fill: blue"));
  CHECK(colors(op("fill", op("insert", art), "color: source")) == "#ff0000#0000ff#0000ff");
  CHECK(colors(op("fill", op("transform", op("insert", art), "scale: [-1, 1]"), "color: source")) ==
        "#0000ff#0000ff#ff0000");
  // The open path is closed by an edge that counts but is not drawn.
  CHECK_THAT(measure(op("insert", art), "length"), near(22, 1e-3));
  CHECK_THAT(measure(op("merge", op("insert", art)), "length"), near(21, 1e-3));
}

TEST_CASE("gaps are bridged straight ahead or to the nearest point, but overshoots are not") {
  CHECK_THAT(measure(op("insert", both(rect(0, 0, 20, 10), path("M1 1L9 9")), "gap: 2"), "length"),
             near(60 + 10 * std::sqrt(2), 1e-3));
  CHECK(measure(op("insert", path("M1 0H20V10H0V1"), "gap: 1.5"), "faces") == 1);
  CHECK(measure(op("insert", path("M1 0H20V10H0V1"), "gap: 1.4"), "faces") == 0);
  CHECK(measure(op("insert", path("M-1 0H21 M-1 10H21 M0 -1L3 11 M20 -1V11"), "gap: 3"), "faces") == 1);
  CHECK(measure(op("insert", "{op: arc, center: [0, 0], radius: 5, angles: [0, 350]}", "gap: 2"), "faces") == 1);
}

TEST_CASE("a fill that leaks says where, and what closes it") {
  const std::string sketch = path("M0 0H40V20H22 M20 20H0V0.5");
  const std::string message = failure(op("fill", op("insert", sketch), "color: red, at: [21, 15]"));
  CHECK_THAT(message, mentions("[21, 15]") && mentions("2 wide") && mentions("[22, 20]") && mentions("gap: 2.1"));
  CHECK(colors(op("fill", op("insert", sketch, "gap: 2.1"), "color: red, at: [21, 15]")) == "#ff0000");
  CHECK_THAT(failure(op("fill", columns, "color: red, at: [99, 5]")), mentions("the map reaches from"));
}

TEST_CASE("a located vertex can end a new curve") {
  const std::string cross = op("insert", both(circle(0, 0, 5), path("M-9 3H9")));
  const std::string ends = op("locate", cross, "at: [[4.1, 3.1], [0, -4.9]], within: 0.5, snap: true");
  CHECK_THAT(distance(evaluate<nodes::PointsValue>(ends)->points()[0], {4, 3}), near(0, 1e-9));
  const auto more = map_of(op("insert", "{op: polyline, points: " + ends + "}", "into: " + cross));
  CHECK(number(more, "faces") == 3);
  CHECK(number(more, "vertices") == 5);
}

TEST_CASE("faces come out singly, united or by component") {
  const std::string nest =
      op("arrange", "[" + circle(0, 0, 9) + ", " + circle(-1, 0, 2) + ", " + circle(1, 0, 2) + "]");
  const double pair = 8 * pi - (8 * pi / 3 - 2 * std::sqrt(3));
  CHECK(measure(op("faces", nest), "count") == 5);
  CHECK_THAT(measure(op("faces", nest, "where: holes == 1"), "area"), near(81 * pi - pair, 1e-9));
  CHECK_THAT(measure(op("faces", nest, "union: true"), "length"), near(18 * pi, 1e-9));
  CHECK_THAT(measure(op("faces", nest, "components: true"), "area"), near(81 * pi + pair, 1e-9));
  CHECK_THAT(measure(op("faces", nest, "components: true, at: [0, 0]"), "area"), near(pair, 1e-9));
}

TEST_CASE("an arrangement stays exact when it is cut or turned") {
  const std::string disc = op("fill", op("arrange", both(circle(0, 0, 2), "{op: line, through: [[0, 0], [0, 1]]}")),
                              "color: red, at: [1, 0]");
  CHECK_THAT(measure(op("faces", op("cut", disc, "with: " + rect(-5, 0, 10, 5)), "where: filled"), "area"),
             near(pi, 1e-12));
  CHECK_THAT(measure(op("transform", disc, "rotate: 31, scale: 3"), "area"), near(36 * pi, 1e-11));
  CHECK_THAT(measure(op("transform", disc, "scale: [3, 1]"), "area"), near(12 * pi, 1e-2));
  CHECK(colors(op("insert", path("M0 0Q1 1 3 0"), "into: " + disc)) == "#ff0000-#ff0000");
}

TEST_CASE("a map comes back from the cache whole, and fills share it") {
  Project project;
  const std::string node = op("erase", op("insert", circle(30, 5, 3), "into: " + painted), "at: [10, 5]");
  CHECK(described(project.evaluate_cached(node)) == described(project.evaluate(node)));

  const auto cache_size = [&](int fills) {
    std::string graph =
        "nodes:\n  f0: {op: insert, in: {op: repeat, for: {i: 60, a: [0, 90]}, each: "
        "{op: transform, rotate: a, about: [30, 30], in: {op: segment, from: [i, -1], to: [i, 61]}}}}\n";
    for (int i = 1; i <= fills; ++i)
      graph += fmt::format("  f{}: {{op: fill, in: f{}, color: red, at: [{}.5, 9.5]}}\n", i, i - 1, i);
    project.write("g.yaml", graph);
    REQUIRE(
        project.run({"inspect", project.path("g.yaml"), fmt::format("f{}", fills), "--cache", project.path("fills")})
            .status == 0);
    std::uintmax_t size = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(project.path("fills")))
      size += entry.is_regular_file() ? entry.file_size() : 0;
    return size;
  };
  const std::uintmax_t alone = cache_size(0);
  CHECK(cache_size(50) < alone + alone / 10);
}

TEST_CASE("booleans, hatching and occlusion") {
  CHECK(measure(op("boolean", circle(0, 0, 5), "mode: xor, with: " + op("transform", circle(0, 0, 5), "rotate: 17")),
                "count") == 0);
  CHECK(measure(op("boolean", rect(0, 0, 1, 1), "mode: union, with: " + rect(1, 0, 1, 1)), "area") == 2);
  CHECK_THAT(measure(op("boolean", circle(0, 0, 5), "mode: intersection, with: " + rect(0, 0, 9, 9)), "area"),
             near(25 * pi / 4, 1e-9));
  for (const std::string& half_plane : {rect(-1e9, 0, 2e9, 1e9), circle(0, 1e7, 1e7)}) {
    CHECK_THAT(measure(op("boolean", half_plane, "mode: intersection, with: " + circle(0, 0, 1)), "area"),
               near(pi / 2, 1e-6));
    CHECK_THAT(measure(op("boolean", circle(0, 0, 1), "mode: difference, with: " + half_plane), "area"),
               near(pi / 2, 1e-6));
  }
  CHECK_THAT(failure(op("boolean", circle(0, 0, 1), "mode: xor, with: {op: line, through: [[0, 0], [1, 0]]}")),
             mentions("encloses nothing"));
  CHECK_THAT(measure(op("hatch", rect(0, 0, 7, 4), "spacing: 1, angle: 0"), "length"), near(28, 1e-9));
  CHECK_THAT(
      measure(op("hatch", op("fill", columns, "color: red, where: index != 1"), "spacing: 2, angle: 90"), "length"),
      near(200, 1e-9));
  CHECK_THAT(failure(op("hatch", rect(0, 0, 7, 4), "spacing: 1e-9")), mentions("larger spacing"));
  CHECK_THAT(measure(op("occlude", both(path("M-9 0H9"), circle(0, 0, 5))), "length"), near(8 + 10 * pi, 1e-9));
  CHECK_THAT(measure(op("occlude", both(circle(0, 0, 5), path("M-9 0H9"))), "length"), near(18 + 10 * pi, 1e-9));
}

TEST_CASE("geometry gets outlines cut to their clips") {
  Project project;
  project.write("a.svg", R"svg(<svg xmlns="http://www.w3.org/2000/svg"><clipPath id="c"><circle r="5"/></clipPath>
    <g clip-path="url(#c)"><rect width="9" height="9"/><path d="M-9 -3H9" fill="none" stroke="red"/></g></svg>)svg");
  const auto map = project.evaluate(op("insert", "{op: svg, file: a.svg}"));
  CHECK_THAT(number(map, "area"), near(25 * pi / 4, 1e-3));
  CHECK_THAT(number(map, "length"), near(10 + 2.5 * pi + 8, 1e-3));
}

TEST_CASE("the library's map draws, erases and colours") {
  geometry::PlanarMap map(0.001);
  map.insert(geometry::as_curves(geometry::circle({0, 0}, 5)));
  REQUIRE(map.fill({0, 0}, 7));
  const geometry::PlanarMap before = map;
  map.insert(geometry::as_curves(geometry::polyline(std::array{geometry::Point{3, -9}, geometry::Point{3, 9}})));
  REQUIRE(map.fill({4, 0}, 8));
  CHECK(map.faces().at(0).color == 7);
  CHECK(map.locate({3, 4}).kind == geometry::PlanarMap::Location::Kind::vertex);
  map.erase({3, 0});
  map.clean();
  CHECK(map.locate({4, 0}).color == 7);
  CHECK(map.counts().edges == before.counts().edges);
  CHECK_FALSE(map.validate().has_value());
}

}  // namespace planeflow::test
