// Pages and pixels.
#include <numbers>

#include <tbb/task_arena.h>

#include "tests/render/pictures.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/image.hpp"
#include "tests/support/random.hpp"

namespace planeflow::render {
namespace {

using test::Image;
constexpr double pi = std::numbers::pi;

Image draw(Items items, const Page& page = square_page(100)) { return Image(to_png(scene_of(std::move(items)), page)); }

/// Triangles that fill the square from 0 to `side`, on a shaken grid.
Mosaic triangles(int cells, double side, const std::vector<Paint>& paints) {
  test::Random random(1);
  std::vector<Vec> grid;
  for (int y = 0; y <= cells; ++y) {
    for (int x = 0; x <= cells; ++x) {
      const auto shaken = [&](int i) { return (i + (i % cells == 0 ? 0 : random.uniform(-0.2, 0.2))) * side / cells; };
      grid.push_back({shaken(x), shaken(y)});
    }
  }
  Mosaic mosaic;
  for (int i = 0; i < cells * cells; ++i) {
    const Vec *top = &grid[i + i / cells], *bottom = top + cells + 1;
    mosaic.tiles.push_back({polygon({top[0], top[1], bottom[1]}), paints[i % paints.size()]});
    mosaic.tiles.push_back({polygon({top[0], bottom[1], bottom[0]}), paints[(i + 1) % paints.size()]});
  }
  return mosaic;
}

Paint ramp(Color from, Color to) { return Paint(Gradient{.to = {100, 0}, .stops = {{0, from}, {1, to}}}); }

TEST_CASE("a page's size follows from what is given") {
  const Rect view{{0, 0}, {200, 100}};
  const auto pixels = [](const PageRequest& request) {
    const Image image(to_png({}, Page::lay_out(request)));
    return std::pair(image.width, image.height);
  };
  CHECK(pixels({.view = view}) == std::pair(800, 400));
  CHECK(pixels({.view = {{0, 0}, {900, 30}}}) == std::pair(900, 30));
  CHECK(pixels({.view = view, .height = Length{50}, .dpi = 300}) == std::pair(100, 50));
  CHECK(pixels({.view = view, .width = Length{20, Unit::mm}, .dpi = 254}) == std::pair(200, 100));
  CHECK(pixels({.view = view, .size = Size{{1, Unit::in}, {36, Unit::pt}}}) == std::pair(96, 48));

  const Page centred = Page::lay_out({.view = view, .width = Length{100}, .height = Length{100}});
  CHECK(centred.view.min == Vec{0, -50});
  CHECK(centred.view.max == Vec{200, 150});
  CHECK_THROWS_WITH(pixels({.view = view, .width = Length{1e7}}), mentions("32767"));
  CHECK_THROWS_WITH(pixels({.view = {{0, 0}, {1, 0}}}), mentions("above 0"));
}

TEST_CASE("y_up turns the picture over") {
  const Page page = Page::lay_out({.view = {{0, 0}, {100, 100}}, .width = Length{100}, .y_up = true});
  const Image image = draw({Figure{Path::rectangle({{0, 0}, {100, 30}}), red}}, page);
  CHECK(image.hex(50, 71) == "#ff0000");
  CHECK(image.hex(50, 69) == "#ffffff");
}

TEST_CASE("a clear background stays clear") {
  const Image image = draw({Figure{Path::circle({50, 50}, 20), red.faded(0.5)}}, square_page(100, {}));
  CHECK(image.hex(50, 50) == "#80000080");
  CHECK(image.hex(5, 5) == "#00000000");
}

TEST_CASE("strokes cover the areas of their formulas, narrow or wide") {
  const double w = GENERATE(0.3, 3.0, 7.9, 14.0);
  CAPTURE(w);
  const auto ink = [&](const Path& path, Cap cap, Join join) {
    return draw({stroked(path, {black, w, cap, join})}).ink();
  };
  // Cairo, which draws the wide ones, samples 15 rows a pixel: up to 1/100 pixel along an outline of 400.
  const double slack = w > 8 ? 4 : 0.4 + 0.05 * w;
  const Path slanted = polygon({{20.3, 20.1}, {50.3, 60.1}}, false);
  CHECK_THAT(ink(slanted, Cap::butt, Join::miter), near(50 * w, slack));
  CHECK_THAT(ink(slanted, Cap::square, Join::miter), near(50 * w + w * w, slack));
  CHECK_THAT(ink(slanted, Cap::round, Join::miter), near(50 * w + pi * w * w / 4, 3 * slack));
  const Path square = polygon({{50, 15}, {90, 45}, {60, 85}, {20, 55}});
  CHECK_THAT(ink(square, Cap::butt, Join::miter), near(200 * w, slack));
  CHECK_THAT(ink(square, Cap::butt, Join::bevel), near(200 * w - w * w / 2, slack));
  CHECK_THAT(ink(square, Cap::butt, Join::round), near(200 * w - w * w + pi * w * w / 4, 3 * slack));
  CHECK_THAT(ink(Path::circle({50, 50}, 30), Cap::butt, Join::miter), near(60 * pi * w, 0.002 * 60 * pi * w + slack));
  CHECK_THAT(ink(polygon({{50, 50}}), Cap::round, Join::miter), near(pi * w * w / 4, 3 * slack));
}

TEST_CASE("narrow strokes look as Cairo draws them, also across the page's edges") {
  test::Random random(2);
  const auto point = [&] { return Vec{random.uniform(-30, 130), random.uniform(-30, 130)}; };
  for (int round = 0; round < 100; ++round) {
    Path path;
    path.move_to(point());
    path.line_to(point());
    path.line_to(point());
    if (round % 2 == 0) path.close();
    path.move_to(point());
    path.cubic_to(point(), point(), point());
    Stroke pen{black, random.uniform(0.5, 6), static_cast<Cap>(random.below(3)), static_cast<Join>(random.below(3))};
    const Image direct = draw({stroked(path, pen)});
    pen.paint = ramp(black, black);  // leaves it to Cairo
    const Image cairo = draw({stroked(path, pen)});
    int differing = 0;
    for (int i = 0; i < 100 * 100; ++i) {
      differing += std::abs(direct.at(i % 100, i / 100).red - cairo.at(i % 100, i / 100).red) > 70 ? 1 : 0;
    }
    CAPTURE(round);
    CHECK(differing <= 25);  // where a stroke overlaps itself, on a page of 10,000
  }
}

TEST_CASE("dashes too fine to see are drawn as their average") {
  const Path line = polygon({{30, 50}, {70, 50}}, false);
  CHECK_THAT(draw({stroked(line, {black, 40, Cap::butt, {}, 4, {1e-9, 3e-9}})}).ink(), near(400, 4));
  CHECK_THAT(draw({stroked(line, {black, 40, Cap::round, {}, 4, {1e-3}})}).ink(), near(1600 + 400 * pi, 10));
}

TEST_CASE("a stroke under a stretching transform is wider one way") {
  const Stroke pen = Stroke{black, 2}.transformed({4, 0, 0, 1});
  CHECK_THAT(draw({stroked(polygon({{50, 0}, {50, 100}}, false), pen)}).ink(), near(800, 1));
  CHECK_THAT(draw({stroked(polygon({{0, 50}, {100, 50}}, false), pen)}).ink(), near(200, 1));
}

TEST_CASE("no ground shows between the tiles of a mosaic, however small they are") {
  const int cells = GENERATE(7, 150);
  CHECK(draw({triangles(cells, 100, {red, blue, ramp(red, blue)})}).ink() == 100 * 100);
  const Image faded = draw({Group{{triangles(cells, 100, {black.faded(0.6)})}, 0.5}});
  for (int i = 0; i < 100; ++i) CHECK(std::abs(faded.at(i, i).red - 179) <= 1);
}

TEST_CASE("gradients run from stop to stop, in fills and in mosaics") {
  for (const Item& item : Items{Figure{Path::rectangle({{0, 0}, {100, 100}}), ramp(black, white)},
                                triangles(3, 100, {ramp(black, white)})}) {
    const Image image = draw({item});
    for (const int x : {0, 30, 99}) CHECK_THAT(image.at(x, 40).red, near(2.55 * (x + 0.5), 1));
  }
}

TEST_CASE("a group is faded as one") {
  const Image image = draw({Group{
      {Figure{Path::rectangle({{10, 10}, {60, 60}}), red}, stroked(polygon({{0, 30}, {100, 30}}, false), {blue, 4})},
      0.5}});
  CHECK(image.hex(30, 30) == image.hex(80, 30));
  CHECK(image.hex(30, 50) == "#ff7f7f");
}

TEST_CASE("clips unite their parts and intersect with their own clips") {
  const auto part = [](double x0, double y0, double x1, double y1) {
    return Clip::Part{.path = Path::rectangle({{x0, y0}, {x1, y1}})};
  };
  const auto shown = [](const Clip& clip) {
    return draw({Group{.items = {triangles(2, 100, {black})}, .clip = std::make_shared<const Clip>(clip)}}).ink();
  };
  const Clip two{{part(10, 10, 30, 30), part(20, 20, 40, 40)}};
  Clip::Part strip = part(0, 0, 25, 100);
  CHECK(shown({}) == 0);
  CHECK(shown({{strip}}) == 2500);
  CHECK(shown(two) == 700);
  strip.clips = {two};
  CHECK(shown({{strip}}) == 350);
  CHECK(shown({{strip, part(90, 90, 100, 100)}}) == 450);
}

TEST_CASE("a raster is stretched over its box") {
  const Image image = draw({Raster{{{20, 20}, {80, 80}}, 2, 2, {red, blue, black, red}}});
  CHECK(image.hex(21, 21) == "#ff0000");
  CHECK(image.hex(78, 21) == "#0000ff");
  CHECK(image.hex(21, 78) == "#000000");
  CHECK(image.ink() == 3600);
}

TEST_CASE("what runs far off the page does not wrap") {
  const double far = GENERATE(1e4, 1e7, 1e12);
  CAPTURE(far);
  const double slack = 100.0 / 15;    // one of Cairo's sample rows, across the page
  const double sag = 1e6 / 24 / far;  // the area between the circle and its tangent
  CHECK_THAT(draw({Figure{Path::circle({50, far + 50}, far), black}}).ink(), near(5000 - sag, slack));
  CHECK_THAT(draw({Mosaic{{{Path::circle({50, far + 50}, far), black}}}}).ink(), near(5000 - sag, slack));
  CHECK_THAT(draw({Figure{polygon({{-far, -far}, {far, -far}, {far, far}}, false), black}}).ink(), near(5000, slack));
  CHECK(draw({Figure{Path::circle({0, 0}, far), black}}).ink() == 10000);
  CHECK(draw({stroked(Path::circle({0, 0}, far), {black, 20})}).ink() == 0);
  CHECK(draw({stroked(polygon({{-far, 200}, {far, 300}}, false), {black, 10 * far})}).ink() == 10000);

  const Image dashed = draw({stroked(polygon({{-far - 3, 50}, {far, 50}}, false), {black, 2, {}, {}, 4, {6, 4}})});
  for (int x = 0; x < 100; ++x) CHECK(dashed.hex(x, 50) == ((x + 3) % 10 < 6 ? "#000000" : "#ffffff"));
}

TEST_CASE("bands join up, and give the same bytes on any number of threads") {
  const Scene scene = scene_of({triangles(20, 1200, {red, blue}), stroked(Path::circle({600, 600}, 500), {white, 3})});
  const auto png = [&](int threads) {
    return tbb::task_arena(threads).execute([&] { return to_png(scene, square_page(1200)); });
  };
  const std::string alone = png(1);
  CHECK(alone == png(2));
  CHECK_THAT(Image(alone).ink(), near(1200 * 1200 - 3000 * pi, 3));
}

}  // namespace
}  // namespace planeflow::render
