// What is handed to the formats of pens and beams.
#include <fmt/core.h>

#include "nodes/values/drawable.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/project.hpp"

namespace planeflow::test {
namespace {

/// How far the pen goes over a value that has only straight lines.
double drawn_length(const engine::ValuePtr& value) {
  double length = 0;
  const nodes::Canvas canvas{.view = {{-50, -50}, {50, 50}}, .outlines_only = true};
  for_each_leaf(nodes::as_drawable(*value).draw(canvas), [&](const render::Item& item) {
    std::get<render::Figure>(item).path.for_each([&](const render::Step& step) {
      if (step.verb != render::Verb::move) length += norm(step.to - step.from);
    });
  });
  return length;
}

double drawn_length_of_svg(std::string_view elements) {
  Project project;
  project.write("a.svg", fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg">
    <clipPath id="c"><path d="M-1 -1H2V9H-1Z"/></clipPath>{}</svg>)",
                                     elements));
  return drawn_length(project.evaluate("{op: svg, file: a.svg}"));
}

TEST_CASE("a pen draws a stroke, else the true outline of a fill, and nothing that cannot be seen") {
  const auto [attributes, length] = GENERATE(table<std::string, double>({
      {R"(stroke="red")", 7},
      {R"(stroke="red" opacity="0.5")", 7},
      {R"(stroke="red" paint-order="stroke")", 7},
      {"", 12},
      {R"(stroke="red" stroke-width="0")", 12},
      {R"(stroke="red" opacity="0")", 0},
      {R"(fill="none")", 0},
      {R"svg(stroke="red" clip-path="url(#c)")svg", 2},
      {R"svg(clip-path="url(#c)")svg", 6},
  }));
  CAPTURE(attributes);
  CHECK_THAT(drawn_length_of_svg(fmt::format(R"(<path d="M0 0H4V3" {}/>)", attributes)), near(length, 1e-9));
  CHECK_THAT(drawn_length_of_svg(fmt::format(R"(<g {}><path d="M0 0H4V3"/></g>)", attributes)), near(length, 1e-9));
}

TEST_CASE("a pen leaves out contours that their own fill buries") {
  CHECK_THAT(drawn_length_of_svg(R"(<path d="M0 0H4V4H0Z M1 1H3V3H1Z"/>)"), near(16, 1e-9));
  CHECK_THAT(drawn_length_of_svg(R"(<path d="M0 0H4V4H0Z M1 1H3V3H1Z" fill-rule="evenodd"/>)"), near(24, 1e-9));
  const std::string map =
      "{op: insert, in: {op: style, in: {op: path, d: 'M0 0H4V4H0Z M1 1H3V3H1Z'}, fill: red, stroke: none}}";
  CHECK_THAT(drawn_length(evaluate("{op: fill, color: source, in: " + map + "}")), near(16, 1e-9));
}

TEST_CASE("a cutter is drawn by its stroke, or where it ends a colour") {
  const auto cut = [](std::string_view map, std::string_view style) {
    return drawn_length(evaluate(fmt::format(
        "{{op: cut, in: {}, with: {{op: style, in: {{op: rect, at: [1, -1], size: [2, 6]}}, {}}}}}", map, style)));
  };
  const std::string square = "{op: insert, in: {op: rect, at: [0, 0], size: [4, 4]}}";
  CHECK_THAT(cut(square, "stroke: red"), near(4 + 16, 1e-9));
  CHECK_THAT(cut(square, "stroke: none"), near(4, 1e-9));
  CHECK_THAT(cut(square, "stroke: none, fill: red"), near(4, 1e-9));
  CHECK_THAT(cut("{op: fill, color: red, in: " + square + "}", "stroke: none"), near(4 + 8, 1e-9));
}

}  // namespace
}  // namespace planeflow::test
