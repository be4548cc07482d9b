// Every graph in graphs/: it renders without a warning, and its result has a property that is known beforehand.
#include <filesystem>
#include <fstream>

#include <fmt/core.h>

#include "nodes/values/points.hpp"
#include "tests/nodes/elements.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/image.hpp"
#include "tests/support/project.hpp"

namespace planeflow::test {
namespace {

using geometry::pi;

const std::string root = source_path(".");

/// A graph of the gallery, rendered.
class Exhibit {
 public:
  explicit Exhibit(std::string name) : name_(std::move(name)), file_(fmt::format("{}/graphs/{}.yaml", root, name_)) {
    const Outcome outcome = project_.run({"render", file_, "--no-cache", "--out", project_.path("out")});
    REQUIRE_THAT(outcome.err, !mentions("warning") && !mentions("error"));
    REQUIRE(outcome.status == 0);
  }

  /// One of its nodes, for use in another.
  std::string node(const std::string& name, const std::string& params = "") const {
    return fmt::format("{{op: graph, file: '{}', take: {}, params: {{{}}}}}", file_, name, params);
  }
  engine::ValuePtr value(const std::string& name) const { return evaluate(node(name)); }
  std::string output(const std::string& extension) const { return project_.read("out/" + name_ + extension); }
  Image picture() const { return Image(output(".png")); }

 private:
  std::string name_, file_;
  Project project_;
};

/// How far some points are from some curves.
std::vector<double> distances(const std::string& curves, const std::string& points) {
  const auto measured = evaluate<nodes::PointsValue>(fmt::format("{{op: measure, in: {}, at: {}}}", curves, points));
  REQUIRE(measured->attributes().find("distance"));
  REQUIRE_FALSE(measured->points().empty());
  return measured->attributes().find("distance")->values;
}

/// Where some curves cross a few upright lines.
std::string samples_of(const std::string& curves, const std::string& xs) {
  return fmt::format(
      "{{op: intersect, in: {}, with: {{op: repeat, for: {{x: {}}}, each: {{op: line, through: [[x, 0], [x, 1]]}}}}}}",
      curves, xs);
}

double area_of(const std::string& region) {
  return number(evaluate("{op: boolean, mode: union, in: " + region + "}"), "area");
}

std::string text_of(const std::string& file) {
  std::ifstream in(root + "/" + file);
  return {std::istreambuf_iterator<char>(in), {}};
}

TEST_CASE("every graph of the gallery has a test and a picture") {
  const std::string tests = text_of("tests/nodes/gallery.cpp"), page = text_of("docs/gallery.md");
  for (const auto& entry : std::filesystem::directory_iterator(root + "/graphs")) {
    if (entry.path().extension() != ".yaml") continue;
    const std::string name = entry.path().stem();
    CAPTURE(name);
    CHECK(tests.find("graph(\"" + name + "\")") != std::string::npos);
    CHECK(page.find("(pictures/" + name + ".png)") != std::string::npos);
    CHECK(std::filesystem::exists(fmt::format("{}/docs/pictures/{}.png", root, name)));
  }
}

TEST_CASE("gallery: three circles have seven faces, with ivory in the middle") {
  const Exhibit graph("venn");
  CHECK(number(graph.value("paint"), "filled") == 7);
  CHECK(graph.picture().hex(400, 420) == "#fffff0");
}

TEST_CASE("gallery: of four lines, the rectangle is left") {
  const Exhibit graph("four-lines");
  const auto map = graph.value("cleaned");
  CHECK(number(map, "area") == 74 * 50);
  CHECK(number(map, "length") == 2 * (74 + 50));
}

TEST_CASE("gallery: each of the 300 crossings of the wickerwork loses two edges") {
  const Exhibit graph("wickerwork");
  const auto map = graph.value("woven");
  CHECK(number(map, "vertices") == 4 * 300);
  CHECK(number(map, "edges") == 8 * 300 - 2 * 300);
}

TEST_CASE("gallery: each letter of the monogram passes under the other twice") {
  const Exhibit graph("monogram");
  CHECK(number(graph.value("gold"), "filled") == 3);
  CHECK(number(graph.value("both"), "filled") == 3 + 2);
  CHECK_THAT(area_of("{op: faces, where: filled, in: " + graph.node("both") + "}"),
             near(area_of("[" + graph.node("s") + ", " + graph.node("o") + "]"), 0.5));
}

TEST_CASE("gallery: the cookie and the rest add up to the dough") {
  const Exhibit graph("cookie-cutter");
  const auto coloured = [&](const char* name) {
    return area_of("{op: faces, where: filled, in: " + graph.node(name) + "}");
  };
  CHECK_THAT(coloured("cookie"), near(area_of(graph.node("cutter")), 1));
  CHECK_THAT(coloured("cookie") + coloured("rest"), near(120 * 120 - (4 - pi) * 8 * 8, 1));
}

TEST_CASE("gallery: the sketch leaks without its gap, and is coloured with it") {
  const Exhibit graph("sketch");
  CHECK_THAT(failure(graph.node("paint", "gap: 0")), mentions("gap"));
  CHECK(graph.picture().hex(4 * 240, 4 * 120) == "#f2c14e");
  CHECK(graph.picture().hex(4 * 60, 4 * 90) == "#fde3bf");
}

TEST_CASE("gallery: each contact of the Pappus chain is one vertex") {
  const Exhibit graph("tangent-circles");
  const auto map = graph.value("map");
  const int links = 33, floating = 2 * links + 2;
  CHECK(number(map, "vertices") == 1 + 2 * links + (links - 1) + floating);
  CHECK(number(map, "components") == 1 + floating);
  CHECK_THAT(number(map, "area"), near(pi * 100 * 100, 1e-8));
}

TEST_CASE("gallery: the rose window has twelvefold symmetry and no slivers") {
  const Exhibit graph("rose-window");
  CHECK(static_cast<int>(number(graph.value("map"), "faces")) % 12 == 1);  // the outer ring is one face
  CHECK(number(evaluate("{op: faces, where: area < 10, in: " + graph.node("map") + "}"), "count") == 0);
}

TEST_CASE("gallery: snapped letters end on the grid, near where they were") {
  const Exhibit graph("snapped-letters");
  const auto ends = evaluate<nodes::PointsValue>(graph.node("ends"));
  for (const geometry::Point p : ends->points()) {
    CHECK(p == geometry::Point{std::round(p.x), std::round(p.y)});
  }
  for (const double d : distances(graph.node("letters"), graph.node("ends"))) CHECK(d <= std::sqrt(0.5));
  CHECK(number(graph.value("painted"), "filled") == 4);
}

TEST_CASE("gallery: the offsets lie at their distances") {
  const Exhibit graph("offsets");
  for (const double d : distances(graph.node("limacon"), samples_of(graph.node("curves"), "[-20, 17, 60, 90]"))) {
    CHECK_THAT(std::remainder(d - 6, 7), near(0, 0.002));
  }
}

TEST_CASE("gallery: the bisector is as far from the shore as from the island and the buoys") {
  const Exhibit graph("bisectors");
  const std::string points = samples_of(graph.node("between"), "[10, 90, 150, 200, 280]");
  const auto near_side = distances(graph.node("shore"), points);
  const auto far_side = distances("[" + graph.node("island") + ", " + graph.node("buoys") + "]", points);
  for (std::size_t i = 0; i < near_side.size(); ++i) CHECK_THAT(near_side[i], near(far_side[i], 0.007));
}

TEST_CASE("gallery: the strips' chords are nearly as long as the spiral and the butterfly") {
  const Exhibit graph("strip-trees");
  const double end = 7 * pi, spiral = 2.5 / 2 * (end * std::hypot(1, end) + std::asinh(end));
  const double whole = spiral + number(graph.value("butterfly"), "length");
  CHECK(number(graph.value("fine"), "length") < whole);
  CHECK(number(graph.value("fine"), "length") > 0.998 * whole);
}

TEST_CASE("gallery: the chords of a dahlia's petal leave out a quarter as much with each halving") {
  const Exhibit graph("dahlia");
  CHECK(number(graph.value("flower"), "pieces") == 233 * (32 + 8 + 4 + 2));
  const double parabola = 2.0 / 3 * 2 * 2.2 * std::pow(1.6 + 12.6, 2);
  CHECK_THAT(area_of(graph.node("flower", "petals: 1")), near(parabola * (1 - std::pow(4, -5)), 0.01));
}

TEST_CASE("gallery: the field is deepest on the medial axis") {
  const Exhibit graph("distance-field");
  const auto depths =
      distances(graph.node("letter"), samples_of(graph.node("ridge"), "{from: -30, to: 30, count: 600}"));
  CHECK_THAT(-number(graph.value("field"), "min"), near(*std::max_element(depths.begin(), depths.end()), 0.15));
}

TEST_CASE("gallery: the denser a district, the darker") {
  const Exhibit graph("choropleth");
  CHECK(number(graph.value("shaded"), "filled") == 19 + 3);
  const auto names_by = [&](const char* order) {
    return each(fmt::format("{{op: select, in: {}, sort: {}}}", graph.node("shaded"), order), "name");
  };
  CHECK(names_by("it.lightness").starts_with("Orrin Fenn Ness"));
  CHECK(names_by("-it.density").starts_with("Orrin Fenn Ness"));
}

TEST_CASE("gallery: each face of the sunflower has a scale, clear of the spirals") {
  const Exhibit graph("sunflower");
  const auto scales = graph.value("scales");
  CHECK(number(scales, "count") == number(graph.value("net"), "faces"));
  CHECK(each(scales, "fill") == each(graph.value("shaded"), "fill"));
  const std::string crossings =
      fmt::format("{{op: intersect, in: {}, with: {{op: clean, in: {}}}}}", graph.node("scales"), graph.node("net"));
  CHECK(number(evaluate(crossings), "count") == 0);
}

TEST_CASE("gallery: nine points lie on one circle, of half the radius of that through the corners") {
  const Exhibit graph("nine-point-circle");
  const std::vector<double> off = distances(graph.node("ring", "C: [150, 40]"), graph.node("nine", "C: [150, 40]"));
  CHECK(off.size() == 9);
  CHECK(std::ranges::max(off) < 1e-6);
  const double circumradius = std::hypot(38, 84) * std::hypot(82, 84) / (2 * 84);
  CHECK_THAT(number(graph.value("ring"), "length"), near(pi * circumradius, 1e-6));
}

TEST_CASE("gallery: each generation of the Pythagoras tree has the area of its trunk") {
  const Exhibit graph("pythagoras-tree");
  const auto squares = evaluate(graph.node("squares", "generations: 5"));
  CHECK(number(squares, "count") == 63);
  CHECK_THAT(number(squares, "area"), near(6 * 100, 1e-9));
}

TEST_CASE("gallery: the Celtic knot has a stretch for each of its crossings") {
  const Exhibit graph("celtic-knot");
  CHECK(number(graph.value("knot"), "count") == 8 * 2 + 8 * 2);
}

TEST_CASE("gallery: the cells of the glaze tile the plate") {
  const Exhibit graph("cracked-glaze");
  CHECK_THAT(number(graph.value("cells"), "area"), near(pi * 100 * 100, 1));
}

TEST_CASE("gallery: no two contours meet") {
  const Exhibit graph("noise-contours");
  CHECK(number(evaluate("{op: intersect, in: " + graph.node("lines") + "}"), "count") == 0);
}

TEST_CASE("gallery: the beam runs half a kerf outside the gear") {
  const Exhibit graph("laser-gear");
  const auto part = graph.value("part"), beam = graph.value("beam");
  CHECK(number(beam, "count") == 1 + 6 + 1);
  const double strip = 0.1 * (number(part, "length") + number(beam, "length")) / 2;
  CHECK_THAT(number(beam, "area") - number(part, "area"), near(strip, 0.5));
  CHECK_THAT(graph.output(".svg"), mentions("width=\"114.2mm\""));  // the tips, the kerf and two margins
}

TEST_CASE("finger-box: the panels make up the box's walls, and the beam runs half a kerf outside them") {
  const Exhibit graph("finger-box");
  CHECK_THAT(3 * area_of(graph.node("blanks")), near(90 * 60 * 42 - 84 * 54 * 36, 1e-6));
  const auto parts = graph.value("parts"), beam = graph.value("beam");
  CHECK(number(beam, "count") == 6 + 2);
  const double strip = 0.1 * (number(parts, "length") + number(beam, "length")) / 2;
  CHECK_THAT(number(beam, "area") - number(parts, "area"), near(strip, 0.01));
  CHECK_THAT(graph.output(".svg"), mentions("width=\"297mm\"") && mentions("label=\"engrave\""));
}

TEST_CASE("two-pens: a stroke ends only at the border, and none is lost") {
  const Exhibit graph("two-pens");
  const auto strands = graph.value("strands");
  CHECK_THAT(number(strands, "length"), near(17 * 11 * 10 * 7.5 * pi / 2, 1e-6));
  const std::string open = "{op: select, where: 'dist(it.start, it.end) > 0', in: " + graph.node("strands") + "}";
  CHECK(number(evaluate(open), "count") == 5 * (17 + 11));
  CHECK_THAT(graph.output(".svg"), mentions("label=\"1 blue\"") && mentions("label=\"2 red\""));
}

TEST_CASE("gallery: the badge's lettering is centred, and keeps to its band") {
  const Exhibit graph("badge");
  const std::string letters = fmt::format("[{}, {}]", graph.node("over"), graph.node("under"));
  const auto area_in_disc = [&](int radius) {
    return area_of(
        fmt::format("{{op: boolean, mode: intersection, in: {}, with: {{op: circle, center: [0, 0], radius: {}}}}}",
                    letters, radius));
  };
  CHECK(area_in_disc(70) == 0);
  CHECK_THAT(area_in_disc(88), near(area_of(letters), 0.1));
  CHECK_THAT(nodes::as_drawable(*graph.value("over")).bounds().center().x, near(0, 1));
}

TEST_CASE("gallery: the plot is strokes only, and none is drawn twice") {
  const Exhibit graph("hatched-plot");
  CHECK_THAT(graph.output(".svg"), !mentions("<path fill=\"#"));
  CHECK_THAT(number(evaluate("{op: insert, in: " + graph.node("plot") + "}"), "length"),
             near(number(graph.value("plot"), "length"), 2));
}

}  // namespace
}  // namespace planeflow::test
