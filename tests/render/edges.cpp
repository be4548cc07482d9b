// What Cairo, pixman and the formats' readers get wrong or refuse at their edges; and blank pages.
#include <numbers>

#include "render/blank.hpp"
#include "render/dots.hpp"
#include "render/gradient_pattern.hpp"
#include "render/split.hpp"
#include "tests/render/pictures.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/image.hpp"

namespace planeflow::render {
namespace {

const Rect view{{0, 0}, {100, 100}};

test::Image picture(Items items) { return test::Image(to_png(scene_of(std::move(items)), square_page(100))); }

int greatest_difference(const test::Image& a, const test::Image& b) {
  int greatest = 0;
  for (int y = 0; y < a.height; ++y) {
    for (int x = 0; x < a.width; ++x) {
      const Color p = a.at(x, y), q = b.at(x, y);
      greatest = std::max({greatest, std::abs(p.red - q.red), std::abs(p.green - q.green), std::abs(p.blue - q.blue)});
    }
  }
  return greatest;
}

/// A ring with wavy sides, of `steps` segments each.
Path ring(int steps) {
  Path both;
  for (const double radius : {40.0, 20.0}) {
    std::vector<Vec> corners(steps);
    for (int i = 0; i < steps; ++i) {
      const double angle = 2 * std::numbers::pi * i / steps;
      corners[i] = Vec{50, 50} + (radius + 3 * std::sin(7 * angle)) * Vec{std::cos(angle), std::sin(angle)};
    }
    both.append(polygon(corners));
  }
  return both;
}

TEST_CASE("a gradient stretched beyond pixman's range looks as one within it") {
  using enum Gradient::Spread;
  for (const Gradient::Spread spread : {pad, reflect, repeat}) {
    const auto painted = [&](Gradient::Kind kind, Vec from, double radius, double stretch) {
      const Gradient gradient{
          kind, spread, from, {50, 0}, 0, radius, {{0, red}, {1, blue.faded(0.5)}}, {1, 0, 0, stretch}};
      return picture({Figure{Path::rectangle(view), Paint(gradient)}});
    };
    const test::Image plain = painted(Gradient::Kind::linear, {30, 0}, 0, 1);
    CHECK(greatest_difference(plain, painted(Gradient::Kind::linear, {30, 0}, 0, 1e-7)) <= 2);
    CHECK(greatest_difference(plain, painted(Gradient::Kind::linear, {30, 0}, 0, 1e7)) <= 2);
    // Ellipses this long are upright lines: 12.5 of the 25 from the focus to the rim on the right.
    CHECK_THAT(painted(Gradient::Kind::radial, {45, 0}, 20, 1e7).at(57, 80).red, near(160, 2));
  }
}

TEST_CASE("for a PDF, a sharp step at a gradient's end keeps its outer colour") {
  const Gradient gradient{.to = {9, 0}, .stops = {{0, red}, {0, white}, {1, black}, {1, blue}}};
  const Pattern pattern = pattern_for_pdf(gradient, {});
  std::vector<double> offsets, blues;
  for (double offset = 0, b = 0;
       cairo_pattern_get_color_stop_rgba(pattern.get(), static_cast<int>(offsets.size()), &offset, nullptr, nullptr, &b,
                                         nullptr) == CAIRO_STATUS_SUCCESS;) {
    offsets.push_back(offset);
    blues.push_back(b);
  }
  REQUIRE(blues == std::vector<double>{0, 0, 1, 0, 1, 1});
  CHECK((0 < offsets[1] && offsets[2] < 1e-3 && 0.999 < offsets[3] && offsets[4] < 1));
}

TEST_CASE("a square dot is a square, whatever its size and its kind of step") {
  Path cubic = polygon({{50, 50}}, false);
  cubic.cubic_to({50, 50}, {50, 50}, {50, 50});
  for (const Path& dot :
       {polygon({{50, 50}, {50, 50}}, false), polygon({{50, 50}}), cubic, Path::circle({50, 50}, 0)}) {
    for (const double width : {4.0, 30.0}) {
      CHECK_THAT(picture({stroked(dot, {blue, width, Cap::square})}).ink(), near(width * width, width / 16));
      CHECK(picture({stroked(dot, {blue, width, Cap::butt})}).ink() == 0);
    }
    const Scene scene = scene_of({stroked(dot, {blue, 4, Cap::square})});
    CHECK_THAT(to_svg(scene, square_page(100)), mentions(R"(d="M49.99219 50L50.00781 50")"));
    CHECK_THAT(to_dxf(scene, square_page(100)), mentions("\nPOINT\n"));
  }
}

TEST_CASE("dashes of no length get some, and keep their period") {
  const Figure dashed =
      stroked(polygon({{0, 0}, {9, 0}}, false), {.paint = blue, .cap = Cap::square, .dashes = {0, 4, 0}});
  CHECK(with_dots_lengthened(dashed, 0.25).stroke->dashes == std::vector<double>{0.25, 3.75, 0, 0, 4, 0});
}

TEST_CASE("a figure in parts paints the same") {
  Figure figure = stroked(ring(300), {.paint = blue.faded(0.5), .width = 2, .dashes = {9, 4}});
  figure.fill = red.faded(0.5);
  figure.rule = FillRule::evenodd;
  Items parts;
  for (const Group& group : split_figure(figure, 100, view, 1)) {
    CHECK(group.items.size() >= 6);
    for (const Item& part : group.items) CHECK(count_steps(std::get<Figure>(part).path) <= 101);
    parts.emplace_back(group);
  }
  // Where a dash is cut, its two ends each cover part of a pixel.
  CHECK(greatest_difference(picture({figure}), picture(parts)) <= 255 / 8 + 2);
}

TEST_CASE("no tag of an SVG file is too long for libxml2") {
  const Path path = ring(330'000);
  const Group clipped{{Figure{path, red, FillRule::evenodd}}, 1, std::make_shared<const Clip>(Clip{{{path}}})};
  const std::string svg = to_svg(scene_of({clipped}), square_page(100));
  CHECK(svg.size() > 2 * 10'000'000);
  for (std::size_t at = 0; at != std::string::npos; at = svg.find('<', at + 1))
    REQUIRE(svg.find('>', at) - at < 3'000'000);
}

TEST_CASE("a flat arc is segments through its turning point") {
  const Arc flat{{50, 50}, {10, 0}, {0, 0}, std::numbers::pi / 3, std::numbers::pi * 7 / 6};
  Path path = polygon({{55, 50}}, false);
  path.arc_to(flat, {50, 50});
  const Scene scene = scene_of({stroked(path, {black})});
  CHECK_THAT(to_svg(scene, square_page(100)), mentions(R"(d="M55 50L40 50L50 50")"));
  CHECK_THAT(to_dxf(scene, square_page(100)), mentions("LWPOLYLINE") && !mentions("ELLIPSE"));
}

TEST_CASE("a long chain of cubics is several splines, whose counts fit 16 bits") {
  Path path = polygon({{0, 0}}, false);
  for (int i = 0; i < 11'000; ++i) path.cubic_to({1.0 * i, 1}, {i + 1.0, 1}, {i + 1.0, 0});
  const std::string dxf = to_dxf(scene_of({stroked(path, {black})}), square_page(100));
  CHECK_THAT(dxf, mentions(" 72\n32765\n 73\n32761\n") && mentions(" 72\n245\n 73\n241\n"));  // 10,920 and 80
}

TEST_CASE("a blank page has its reason") {
  const auto reason = [](Items items) { return why_blank(scene_of(std::move(items)), view, white); };
  const Path around = Path::circle({50, 50}, 80), within = Path::circle({50, 50}, 9);
  Path twice = around;
  twice.append(Path::circle({50, 50}, 90));
  const Path dot = polygon({{5, 5}, {5, 5}}, false);
  const auto beside = std::make_shared<const Clip>(Clip{{{Path::circle({500, 0}, 9)}}});

  CHECK(reason({}) == Blank::empty);
  CHECK(reason({Group{{Figure{within, red}}, 0}, stroked(dot, {red})}) == Blank::empty);
  CHECK(reason({stroked(around, {red}), Figure{twice, red, FillRule::evenodd}}) == Blank::out_of_view);
  CHECK(reason({Group{{Figure{within, red}}, 1, beside}}) == Blank::out_of_view);
  CHECK(reason({Figure{within, white}, stroked(around, {red})}) == Blank::as_background);
  CHECK(reason({Figure{twice, red}}) == Blank::no);
  CHECK(reason({stroked(around, {red, 30})}) == Blank::no);
  CHECK(reason({stroked(dot, {red, 1, Cap::round})}) == Blank::no);
  CHECK(reason({stroked(polygon({{-1e9, 50}, {1e9, 51}}, false), {red})}) == Blank::no);
}

}  // namespace
}  // namespace planeflow::render
