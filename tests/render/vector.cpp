// PDF, SVG and DXF.
#include <map>
#include <numbers>
#include <sstream>

#include "render/decimal.hpp"
#include "render/seams.hpp"
#include "tests/render/pictures.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/image.hpp"

namespace planeflow::render {
namespace {

constexpr double pi = std::numbers::pi;

Path arc_path(const Arc& arc) {
  Path path;
  path.move_to(arc.at_angle(arc.angle));
  path.arc_to(arc, arc.at_angle(arc.angle + arc.sweep));
  return path;
}

/// A square from 10 to 90, split along a curve.
Mosaic two_tiles() {
  Path left = polygon({{40, 90}, {10, 90}, {10, 10}, {30, 10}}, false);
  left.cubic_to({90, 40}, {0, 60}, {40, 90});
  Path right = polygon({{30, 10}, {90, 10}, {90, 90}, {40, 90}}, false);
  right.cubic_to({0, 60}, {90, 40}, {30, 10});
  return {{{left, red}, {right, blue}}};
}

struct Entity {
  std::string type;
  std::map<int, std::vector<double>> values;
};

/// On a page of 100 mm, with y up.
std::vector<Entity> dxf_entities(const Items& items) {
  const std::string file = to_dxf(
      scene_of(items), Page::lay_out({.view = {{0, 0}, {100, 100}}, .width = Length{10, Unit::cm}, .y_up = true}));
  std::istringstream lines(file.substr(file.find("ENTITIES\n") + 9));
  std::vector<Entity> entities;
  for (std::string code, value; std::getline(lines, code) && std::getline(lines, value) && value != "ENDSEC";) {
    if (std::stoi(code) == 0) entities.push_back({value});
    entities.back().values[std::stoi(code)].push_back(std::strtod(value.c_str(), nullptr));
  }
  return entities;
}

using Numbers = std::vector<double>;

TEST_CASE("the format is that of the extension") {
  CHECK(format_of("a.b/c.PNG") == Format::png);
  CHECK(format_of("plot.dxf") == Format::dxf);
  CHECK_THROWS_WITH(format_of("png"), mentions(".pdf"));
}

TEST_CASE("decimals are rounded to their step, and have no needless digits") {
  const auto [number, text] = GENERATE(table<double, std::string>({{0, "0"},
                                                                   {-0.0004, "0"},
                                                                   {-0.0126, "-0.013"},
                                                                   {0.9996, "1"},
                                                                   {120, "120"},
                                                                   {-7.25, "-7.25"},
                                                                   {1e15 + 0.5, "1000000000000000.5"}}));
  CHECK(Decimal(0.002)(number) == text);
}

TEST_CASE("a mosaic as plain fills has no seams, and keeps its outline") {
  const auto ink = [](const Items& items) { return test::Image(to_png(scene_of(items), square_page(100))).ink(); };
  const Mosaic mosaic = two_tiles();
  CHECK(ink({mosaic.tiles[0], mosaic.tiles[1]}) < 6400 - 10);
  CHECK_THAT(ink(without_seams(mosaic, square_page(100))), near(6400, 0.1));
}

TEST_CASE("a PDF is vectors, and holds no date") {
  const std::string pdf =
      to_pdf(scene_of({two_tiles(), stroked(Path::circle({50, 1e9}, 1e9), {black})}), square_page(100));
  CHECK_THAT(pdf, mentions("/MediaBox [ 0 0 75 75 ]"));
  CHECK_THAT(pdf, !mentions("/Image"));
  CHECK_THAT(pdf, !mentions("Date"));
}

TEST_CASE("a PDF holds a long clip once, however much is drawn through it") {
  Path comb;
  for (int i = 0; i < 2000; ++i) comb.append(Path::circle({50 + 40 * std::sin(i), 0.05 * i}, 1));
  const auto clip = std::make_shared<const Clip>(Clip{{{.path = comb}}});
  const auto bytes_with = [&](int lines) {
    Group group{.clip = clip};
    for (int i = 0; i < lines; ++i) group.items.emplace_back(stroked(polygon({{20, 1.0 * i}, {80, i + 1.0}}), {black}));
    return to_pdf(scene_of({group}), square_page(100)).size();
  };
  CHECK(bytes_with(90) < 2 * bytes_with(1));
}

TEST_CASE("SVG keeps its unit, its layers and its arcs") {
  const Scene scene{
      {{stroked(arc_path({{50, 50}, {0, 20}, {10, 0}, 0, pi / 2}), {red.faded(0.2), 2, Cap::round})}, {}}};
  const std::string svg = to_svg(scene, Page::lay_out({.view = {{0, 0}, {100, 50}}, .width = Length{8.5, Unit::in}}));
  CHECK_THAT(svg, mentions(R"(width="8.5in" height="4.25in" viewBox="0 0 100 50")"));
  CHECK_THAT(svg, mentions(R"(id="layer2")"));
  CHECK_THAT(svg, mentions(R"(stroke="#ff0000" stroke-opacity="0.2" stroke-width="2" stroke-linecap="round")"));
  CHECK_THAT(svg, mentions(R"(d="M50 70A20 10 90 0 0 60 50")"));
}

TEST_CASE("DXF has true circles, arcs and ellipses") {
  auto entities = dxf_entities({stroked(Path::circle({30, 40}, 5), {red}),
                                stroked(arc_path({{0, 0}, {7, 0}, {0, 7}, pi / 2, -pi}), {black}),
                                stroked(arc_path({{0, 0}, {1, 0}, {0, 4}, 0, pi / 2}), {black})});
  REQUIRE(entities.size() == 3);
  CHECK(entities[0].type == "CIRCLE");
  CHECK(entities[0].values[20] == Numbers{40});
  CHECK(entities[0].values[40] == Numbers{5});
  CHECK(entities[0].values[62] == Numbers{1});
  CHECK(entities[1].type == "ARC");
  CHECK(entities[1].values[50] == Numbers{270});
  CHECK(entities[1].values[51] == Numbers{90});
  CHECK(entities[2].type == "ELLIPSE");
  CHECK(entities[2].values[21] == Numbers{4});
  CHECK(entities[2].values[40] == Numbers{0.25});
  CHECK_THAT(entities[2].values[41].at(0), near(1.5 * pi, 1e-9));
}

TEST_CASE("DXF joins segments and arcs into one outline") {
  Path half_disc = arc_path({{50, 50}, {10, 0}, {0, 10}, 0, pi});
  half_disc.close();
  auto entities = dxf_entities({Figure{half_disc, black}});
  REQUIRE(entities.size() == 1);
  CHECK(entities[0].type == "LWPOLYLINE");
  CHECK(entities[0].values[70] == Numbers{1});
  CHECK(entities[0].values[10] == Numbers{60, 40});
  CHECK(entities[0].values[42] == Numbers{1});
}

TEST_CASE("DXF has each border of a mosaic once") {
  auto entities = dxf_entities({two_tiles()});
  REQUIRE(entities.size() == 3);
  CHECK(entities[1].type == "SPLINE");
  CHECK(entities[1].values[10] == Numbers{30, 90, 0, 40});
  CHECK(entities[1].values[40] == Numbers{0, 0, 0, 0, 1, 1, 1, 1});
  CHECK(dxf_entities({two_tiles(), stroked(polygon({{0, 0}, {1, 1}}, false), {black})}).size() == 1);
}

}  // namespace
}  // namespace planeflow::render
