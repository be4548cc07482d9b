// The node `render`, and previews.
#include <fmt/core.h>

#include "nodes/values/preview.hpp"
#include "tests/nodes/picture.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/image.hpp"
#include "tests/support/project.hpp"

namespace planeflow::test {
namespace {

const std::string hundred = ", view: [0, 0, 100, 100], width: 100";
const std::string square = "{op: rect, at: [20, 20], size: [60, 60]}";

TEST_CASE("without a view, the page is the layers' bounds and a margin") {
  const std::string wide = "in: {op: rect, at: [-7, 3], size: [200, 90]}";
  const Image usual = picture(wide);
  CHECK(usual.width == 800);
  CHECK(usual.height == 400);  // 110 of 220
  CHECK(picture(wide + ", margin: 0, width: 200").height == 90);
  CHECK(picture("in: {op: segment, from: [0, 0], to: [9, 0]}, margin: 0").height == 8);
  CHECK(picture("in: {op: points, at: [5, 5]}").hex(400, 400) == "#000000");
}

TEST_CASE("unstyled curves are 1/500 of the view wide, and lines run to its edge") {
  const std::string page = ", view: [0, 0, 100, 50], width: 1000";
  CHECK_THAT(picture("in: {op: line, through: [[1, 20], [2, 20]]}" + page).ink(), near(2000, 1));
  CHECK_THAT(picture("in: {op: ray, through: [[30, 20], [29, 20]]}" + page).ink(), near(600, 1));
}

TEST_CASE("layers lie bottom first, and opacity fades fill and stroke as one") {
  const Image image = picture(
      "in: [{op: style, in: {op: circle, center: [50, 50], radius: 9}, fill: black}, "
      "{op: style, in: " +
      square + ", fill: red, stroke: blue, stroke_width: 10, opacity: 0.5}]" + hundred);
  CHECK(image.hex(50, 50) == "#800000");
  CHECK(image.hex(22, 50) == "#7f7fff");
  CHECK(image.hex(17, 50) == "#7f7fff");
}

TEST_CASE("a page is taken from an SVG file, and its clips and gradients move with its curves") {
  const Project project;
  project.write("art.svg", R"x(<svg xmlns="http://www.w3.org/2000/svg" width="2in" height="1in" viewBox="0 0 100 50">
    <clipPath id="c"><rect width="20" height="50"/></clipPath>
    <linearGradient id="g"><stop offset=".1" stop-color="red"/><stop offset=".1" stop-color="blue"/></linearGradient>
    <rect width="100" height="50" fill="url(#g)" clip-path="url(#c)"/></svg>)x");
  const Image image = picture(project,
                              "in: {op: transform, in: {op: svg, file: art.svg}, translate: [50, 0]}, "
                              "page: {op: svg, file: art.svg}, dpi: 100");
  CHECK(image.width == 200);
  CHECK(image.ink() == 40 * 100);
  CHECK(image.hex(110, 50) == "#ff0000");
  CHECK(image.hex(130, 50) == "#0000ff");
}

TEST_CASE("an SVG that was written reads back as the same picture") {
  const Project project;
  const Outcome outcome = project.render(R"(nodes:
  oval: {op: style, in: {op: ellipse, center: [0, 0], radius: [30, 12]}, fill: "#f008", stroke_width: 3, dash: [9, 4]}
  page: {op: render, in: {op: transform, in: oval, scale: [1, 2], rotate: 30, translate: [50, 40]}, y_up: true,
         file: [first.png, first.svg], view: [0, 0, 100, 100], width: 100}
)");
  REQUIRE(outcome.status == 0);
  const Image first(project.read("first.png"));
  const Image second = picture(project, "in: {op: svg, file: first.svg}, page: {op: svg, file: first.svg}");
  int largest = 0;
  for (int i = 0; i < 100 * 100; ++i) {
    largest = std::max(largest, std::abs(first.at(i % 100, i / 100).green - second.at(i % 100, i / 100).green));
  }
  CHECK(first.ink() > 1000);
  CHECK(largest < 32);
}

TEST_CASE("faces show no seams, as a PNG or as an SVG that is drawn fill by fill") {
  const std::string map = "{op: fill, palette: [black, red, blue, purple, navy], in: {op: insert, in: [" + square +
                          ", {op: circle, center: [40, 60], radius: 11}, "
                          "{op: path, d: M20 33.3 L80 71.7 M41 20 C90 40 10 60 62.3 80}]}}";
  for (const std::string& layer : {map, "{op: faces, in: " + map + "}"}) {
    const Project project;
    const std::string page =
        fmt::format("op: render, in: {{op: style, in: {}, stroke: none}}, file: [b.png, b.svg]", layer);
    REQUIRE(project.render(fmt::format("nodes:\n  page: {{{}{}}}\n", page, hundred)).status == 0);
    CHECK(Image(project.read("b.png")).ink() == 60 * 60);
    CHECK_THAT(picture(project, "in: {op: svg, file: b.svg}" + hundred).ink(), near(60 * 60, 0.1));
  }
}

TEST_CASE("a page that cannot be made is refused with the cause") {
  const auto message = [](const std::string& keys) {
    return Project().render("nodes:\n  page: {op: render, in: " + square + ", " + keys + "}\n").err;
  };
  CHECK_THAT(message("file: a.jpg"), mentions(".png, .pdf, .svg or .dxf"));
  CHECK_THAT(message("file: a.png, view: [0, 0, -5, 5]"), mentions("x0 < x1"));
  CHECK_THAT(message("file: a.png, width: 1e7"), mentions("32767"));
  CHECK_THAT(message("file: a.pdf, width: 1e9in"), mentions("points"));
  CHECK_THAT(message("file: a.png, page: " + square), mentions("no page"));
}

TEST_CASE("a preview rings free ends, at any scale and place") {
  for (const char* node : {"{op: segment, from: [0, 0], to: [30, 20]}", "{op: segment, from: [0, 0], to: [3e-9, 0]}",
                           "{op: segment, from: [-1e9, 1e12], to: [-1e9 + 1, 1e12]}"}) {
    const auto value = evaluate<nodes::Drawable>(node);
    const nodes::Preview preview = nodes::preview(std::array{&nodes::as_drawable(*value)}, {}, false);
    CHECK(preview.page.view.contains(to_rect(value->bounds())));
    CHECK(preview.page.size.width.value < 1400);
    const auto& ring = std::get<render::Figure>(preview.scene.layers.at(2).at(1));
    const render::Vec end = to_vec(value->bounds().max);
    CHECK(ring.path.hull().contains({end, end}));
  }
}

TEST_CASE("a blank page is written, with a warning that names the cause") {
  const auto warning = [](const std::string& keys) {
    const Outcome outcome = Project().render("nodes: {page: {op: render, file: a.svg, " + keys + "}}");
    CHECK(outcome.status == 0);
    return outcome.err;
  };
  CHECK_THAT(warning("in: {op: points, at: [[70, 80]]}, view: [0, 0, 9, 9]"),
             mentions("lies in the `view`") && mentions("[70, 80, 70, 80]"));
  CHECK_THAT(warning("in: {op: style, in: {op: rect, at: [0, 0], size: [1, 1]}, stroke: none}"),
             mentions("nothing in `in` has a visible"));
  CHECK_THAT(warning("in: {op: points, at: [[1, 1]]}, background: black"), mentions("`background`"));
  CHECK_THAT(warning("in: {op: points, at: [[1, 1]]}"), !mentions("warning"));
}

}  // namespace
}  // namespace planeflow::test
