// DXF as CAD programs write it, and broken.
#include "nodes/import/dxf.hpp"

#include <sstream>

#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "tests/import/support.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::test {
namespace {

using geometry::Curves;
using geometry::pi;
using geometry::Point;

/// Each word becomes a line.
std::string lines(const std::string& words, std::string_view line_end = "\n") {
  std::istringstream in(words);
  std::string text;
  for (std::string word; in >> word;) text += word + std::string(line_end);
  return text;
}

std::string section(std::string_view name, std::string_view body) {
  return fmt::format("0 SECTION 2 {} {} 0 ENDSEC ", name, body);
}

std::string file_of(std::string_view entities, const std::string& before = "") {
  return before + section("ENTITIES", entities) + "0 EOF";
}

io::DxfDrawing read(std::string_view entities, const std::string& before = "") {
  return io::read_dxf(lines(file_of(entities, before)), "a.dxf");
}

Curves curves_of(std::string_view entities, const std::string& before = "") {
  io::DxfDrawing drawing = read(entities, before);
  CAPTURE(drawing.warnings);
  CHECK(drawing.warnings.empty());
  return drawing.curves;
}

/// Of words whose codes are those of texts, reals and short integers.
std::string binary(const std::string& words, bool short_codes) {
  std::string bytes("AutoCAD Binary DXF\r\n\x1a\0", 22);
  const auto put = [&](auto value) { bytes.append(reinterpret_cast<const char*>(&value), sizeof value); };
  std::istringstream in(words);
  std::string value;
  for (int code = 0; in >> code >> value;) {
    short_codes ? put(static_cast<std::uint8_t>(code)) : put(static_cast<std::int16_t>(code));
    if (code < 10) bytes += value + '\0';
    if (code >= 10) code < 60 ? put(std::stod(value)) : put(static_cast<std::int16_t>(std::stoi(value)));
  }
  return bytes;
}

std::string color_of(const geometry::Shape& shape) { return shape.style->stroke.paint.color.hex(); }

TEST_CASE("each kind of entity has its length and its place") {
  using Case = std::tuple<std::string, double, geometry::Box, bool>;
  const auto [entity, wanted, box, closed] = GENERATE(values<Case>({
      {"0 LINE 10 1 20 2 30 9 11 4 21 6", 5, {{1, 2}, {4, 6}}, false},
      {"0 CIRCLE 10 1 20 2 40 3", 6 * pi, {{-2, -1}, {4, 5}}, true},
      {"0 ARC 10 0 20 0 40 2 50 270 51 90", 2 * pi, {{0, -2}, {2, 2}}, false},
      {"0 ARC 10 0 20 0 40 2 50 30 51 390", 4 * pi, {{-2, -2}, {2, 2}}, true},
      {"0 ARC 10 5 20 0 40 2 50 0 51 90 230 -1", pi, {{-7, 0}, {-5, 2}}, false},
      {"0 CIRCLE 10 0 20 0 30 5 40 1 210 1 220 0 230 0", 4, {{5, -1}, {5, 1}}, true},
      {"0 ELLIPSE 11 0 21 2 40 1 41 0 42 1.5707963267948966", pi, {{-2, 0}, {0, 2}}, false},
      {"0 ELLIPSE 11 0 21 2 40 1 41 0 42 1.5707963267948966 230 -1", pi, {{0, 0}, {2, 2}}, false},
      {"0 ELLIPSE 11 2 40 0.5 41 0 42 6.283185", 9.688448220547676, {{-2, -1}, {2, 1}}, true},
      {"0 LWPOLYLINE 70 1 10 0 20 0 42 1 10 4 20 0", 4 + 2 * pi, {{0, -2}, {4, 0}}, true},
      {"0 LWPOLYLINE 10 0 20 0 10 0 20 0 42 -1 10 4 20 0 42 7", 2 * pi, {{0, 0}, {4, 2}}, false},
      {"0 POLYLINE 70 4 0 VERTEX 10 9 20 9 70 16 0 VERTEX 42 1 0 VERTEX 10 4 0 SEQEND",
       2 * pi,
       {{0, -2}, {4, 0}},
       false},
      {"0 SOLID 10 0 20 0 11 2 21 0 12 0 22 1 13 2 23 1", 6, {{0, 0}, {2, 1}}, true},
      {"0 SPLINE 71 1 10 0 20 0 10 3 20 4 10 3 20 0 10 0 20 0", 12, {{0, 0}, {3, 4}}, true},
      {"0 SPLINE 71 2 41 1 41 0.7071067811865476 41 1 10 2 20 0 10 2 20 2 10 0 20 2", pi, {{0, 0}, {2, 2}}, false},
      {"0 SPLINE 11 0 21 0 11 1 21 0 11 5 21 0", 5, {{0, 0}, {5, 0}}, false},
      {"0 HATCH 92 2 72 1 73 1 10 0 20 0 42 1 10 4 20 0 97 0 75 0 98 1 10 9 20 9", 4 + 2 * pi, {{0, -2}, {4, 0}}, true},
      {"0 HATCH 92 0 72 1 10 0 20 0 11 4 21 0 72 2 10 2 20 0 40 2 50 0 51 180 73 0",
       4 + 2 * pi,
       {{0, -2}, {4, 0}},
       true},
      {"0 HATCH 92 0 72 1 10 3 11 0 72 1 10 3 20 4 11 3 72 1 10 3 20 4", 12, {{0, 0}, {3, 4}}, true},
  }));
  CAPTURE(entity);
  const Curves curves = curves_of(entity);
  REQUIRE(curves.size() == 1);
  CHECK_THAT(length(curves), near(wanted, 1e-6));
  check_near(bounds(curves), box);
  CHECK(curves[0].paths[0].closed == closed);
}

TEST_CASE("outlines that share one loop of a hatch stay apart") {
  const Curves curves = curves_of("0 HATCH 92 0 72 1 11 3 72 1 10 3 11 3 21 4 72 1 10 3 20 4 72 2 10 9 40 1");
  CHECK(curves[0].paths.size() == 2);
  CHECK_THAT(length(curves), near(12 + 2 * pi, 1e-12));
}

/// By the recurrence of Cox and de Boor.
double basis(const std::vector<double>& knots, int i, int degree, double t) {
  if (degree == 0) return knots[i] <= t && t < knots[i + 1] ? 1 : 0;
  const auto share = [&](int k) {
    return knots[k + degree] > knots[k] ? (t - knots[k]) / (knots[k + degree] - knots[k]) : 0;
  };
  return share(i) * basis(knots, i, degree - 1, t) + (1 - share(i + 1)) * basis(knots, i + 1, degree - 1, t);
}

TEST_CASE("a spline is where its basis functions say") {
  for (int seed = 0; seed < seeds(150); ++seed) {
    Random random(seed);
    const int degree = 1 + random.below(5), count = degree + 1 + random.below(5);
    std::string entity = fmt::format("0 SPLINE 71 {}", degree);
    std::vector<double> knots, weights;
    std::vector<Point> points;
    for (int i = 0, knot = 0, run = 1; i <= count + degree; ++i) {
      const bool repeats = run < degree && i != count && random.chance(0.4);
      run = repeats ? run + 1 : 1;
      entity += fmt::format(" 40 {}", knots.emplace_back(knot += repeats ? 0 : 1 + random.below(3)));
    }
    for (int i = 0; i < count; ++i) {
      points.push_back({1.0 * random.below(10) + i, 1.0 * random.below(10) + 0.1 * i});
      weights.push_back(seed % 2 == 0 ? 2 : 0.25 * (1 + random.below(12)));
      entity += fmt::format(" 10 {} 20 {} 41 {}", points[i].x, points[i].y, weights[i]);
    }
    CAPTURE(entity);
    const Curves curves = curves_of(entity);
    const geometry::Proximity proximity(curves, 1e-9);
    for (int step = 0; step < 40; ++step) {
      const double t = std::lerp(knots[degree], knots[count], step / 40.0);
      Point sum;
      double weight = 0;
      for (int i = 0; i < count; ++i) {
        sum += basis(knots, i, degree, t) * weights[i] * points[i];
        weight += basis(knots, i, degree, t) * weights[i];
      }
      REQUIRE(proximity.nearest(sum / weight).distance < 2e-6);
      if (step == 0) REQUIRE(distance(start(curves[0].paths[0].pieces[0]), sum / weight) < 1e-12);
    }
  }
}

TEST_CASE("a spline of fit points goes through them with no jump in curvature") {
  const geometry::Path path = curves_of("0 SPLINE 70 1 11 0 21 0 11 4 21 0 11 5 21 3 11 1 21 7")[0].paths[0];
  REQUIRE(path.pieces.size() == 4);
  CHECK(start(path.pieces[2]) == Point{5, 3});
  const auto curvature = [&](std::size_t piece, double t) {
    const auto c = geometry::Cubic::of(std::get<geometry::Bezier>(path.pieces[piece % 4]));
    return cross(c.velocity(t), c.acceleration(t)) / std::pow(norm(c.velocity(t)), 3);
  };
  for (std::size_t i = 0; i < 4; ++i) CHECK_THAT(curvature(i, 1), near(curvature(i + 1, 0), 1e-12));
}

TEST_CASE("blocks are nested, scaled, mirrored and set in grids") {
  const std::string blocks = section("BLOCKS",
                                     "0 BLOCK 2 Leaf 10 1 20 1 0 LINE 10 1 20 1 11 3 21 1 0 ENDBLK "
                                     "0 BLOCK 2 Twig 0 INSERT 2 LEAF 10 5 50 90 0 ENDBLK");
  check_near(bounds(curves_of("0 INSERT 2 Twig 10 10 20 10 41 -2 42 3", blocks)), {{0, 10}, {0, 16}});
  const Curves grid = curves_of("0 INSERT 2 Leaf 41 2 50 90 70 2 71 3 44 10 45 7", blocks);
  CHECK(grid.size() == 6);
  check_near(bounds(grid), {{-14, 0}, {0, 14}});
}

TEST_CASE("colours and layers are an entity's own, its layer's or its block's") {
  const std::string before =
      section("TABLES", "0 LAYER 2 Cut 62 1 0 LAYER 2 Mark 62 3 420 1193046 0 LAYER 2 Aid 62 -5") +
      section("BLOCKS", "0 BLOCK 2 B 0 LINE 8 0 0 LINE 8 Mark 62 0 0 ENDBLK");
  const io::DxfDrawing drawing =
      read("0 LINE 0 LINE 8 CUT 0 LINE 8 Mark 0 LINE 62 30 0 INSERT 2 B 8 Cut 62 4 0 LINE 8 Aid", before);
  CHECK(spelled(drawing.layers) == "layer: '0' 'Cut' 'Mark' '0' 'Cut' 'Mark' 'Aid'");
  std::string colors;
  for (const geometry::Shape& shape : drawing.curves) colors += color_of(shape) + " ";
  CHECK(colors == "#000000 #ff0000 #123456 #ff7f00 #ff0000 #00ffff #00000000 ");
  REQUIRE(drawing.warnings.size() == 1);
  CHECK_THAT(drawing.warnings[0], mentions("'Aid' comes with no paint"));
}

TEST_CASE("a drawing is the same in every way of saving it") {
  const auto words = [](std::string_view layer, std::string_view page = "ANSI_1251") {
    return file_of(fmt::format("0 LINE 8 {} 10 0.5 20 0 11 3.5 21 4", layer),
                   section("HEADER", fmt::format("9 $DWGCODEPAGE 3 {} 9 $INSUNITS 70 1", page)));
  };
  const std::string utf8 = words("Рез"), cyrillic = words("\xd0\xe5\xe7");
  const std::string bytes =
      GENERATE_COPY(lines(utf8), lines(cyrillic, "\r\n"), lines(cyrillic, "\r"), lines(utf8, "  \n  "),
                    "\xef\xbb\xbf" + lines(utf8), "\n999\nA note\n" + lines(utf8) + "\x1a",
                    lines(words("\\U+0420\\U+0435\\U+0437")), lines(words("\x90\xa5\xa7", "DOS866")),
                    lines(words("\x84\x51\x84\x75\x84\x78", "ANSI_932")), lines(words("\\M+18451\\M+18475\\M+18478")),
                    lines(utf8.substr(0, utf8.size() - 5)), binary(utf8, false), binary(cyrillic, true));
  CAPTURE(bytes);
  const io::DxfDrawing drawing = io::read_dxf(bytes, "a.dxf");
  CHECK(spelled(drawing.layers) == "layer: 'Рез'");
  CHECK(length(drawing.curves) == 5);
  CHECK(drawing.millimetres == 25.4);
}

TEST_CASE("what is skipped gets a warning with its line") {
  const io::DxfDrawing drawing =
      read("0 LINE 11 1 0 MTEXT 0 MTEXT 0 LINE 67 1 0 INSERT 2 Gone 0 SPLINE 71 3 10 0 0 POLYLINE 70 64");
  CHECK(drawing.curves.size() == 1);
  CHECK(drawing.warnings ==
        std::vector<std::string>{
            "a.dxf:10: MTEXT is skipped; explode it to curves, or set it with `text` (here and elsewhere)",
            "a.dxf:14: what is in paper space is skipped", "a.dxf:18: the block 'Gone' is not defined, and is skipped",
            "a.dxf:22: a SPLINE is skipped: it has 1 control points, and its degree needs 4",
            "a.dxf:28: a mesh is skipped"});
}

TEST_CASE("a DXF that is cut at any length is refused, or whole") {
  const std::string words = file_of("0 LINE 11 3 21 4 0 LINE 11 1", section("HEADER", "9 $INSUNITS 70 4"));
  const std::string bytes = GENERATE_COPY(lines(words), binary(words, false));
  for (std::size_t size = 0; size < bytes.rfind("ENDSEC") + 6; ++size)
    REQUIRE_THROWS_WITH(io::read_dxf(bytes.substr(0, size), "a.dxf"), mentions("a.dxf:"));
  CHECK_THROWS_WITH(io::read_dxf(lines("0 SECTION 2 ENTITIES 0 LINE 10 1"), "a.dxf"),
                    "a.dxf:8: the file is cut short in its section ENTITIES");
}

TEST_CASE("a DXF that cannot be drawn is refused with its line") {
  CHECK_THROWS_WITH(read("0 LINE 10 ten"), "a.dxf:8: group code 10 needs a number, not 'ten'");
  CHECK_THROWS_WITH(read("0 LINE 10 1e99"), mentions("a.dxf:8: group code 10 needs a number within the limit"));
  CHECK_THROWS_WITH(io::read_dxf("AC1032", "a.dxf"), mentions("DWG"));
  CHECK_THROWS_WITH(io::read_dxf("<svg/>\n", "a.dxf"), mentions("a.dxf:1: this is not a DXF file"));
  CHECK_THROWS_WITH(read("0 INSERT 2 A", section("BLOCKS", "0 BLOCK 2 A 0 INSERT 2 B 0 BLOCK 2 B 0 INSERT 2 A")),
                    "a.dxf:18: a block contains itself: A -> B -> A");
  CHECK_THROWS_WITH(read("0 INSERT 2 A 70 30000 71 30000 44 1 45 1", section("BLOCKS", "0 BLOCK 2 A")),
                    mentions("limit"));
  std::string doubling, deep;
  for (int i = 0; i < 60; ++i) doubling += fmt::format("0 BLOCK 2 B{0} 0 INSERT 2 B{1} 0 INSERT 2 B{1} ", i, i + 1);
  for (int i = 0; i < 5000; ++i) deep += fmt::format("0 BLOCK 2 B{} 0 INSERT 2 B{} ", i, i + 1);
  CHECK_THROWS_WITH(read("0 INSERT 2 B0", section("BLOCKS", doubling)), mentions("million values"));
  CHECK_THROWS_WITH(read("0 INSERT 2 B0", section("BLOCKS", deep)), mentions("nested deeper"));
}

}  // namespace
}  // namespace planeflow::test
