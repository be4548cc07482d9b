// The nodes that read, choose, split and colour elements.
#include "tests/nodes/elements.hpp"

#include "tests/support/image.hpp"

namespace planeflow::test {
namespace {

using geometry::pi;

const std::string squares =
    "{op: repeat, for: {r: [3, 1, 5, 1, 4]}, each: {op: rect, at: [10 * r.index, 0], size: [r, r]}}";
const std::string strip = op("insert", path("M0 0H70V10H0Z M10 0V10 M30 0V10"));

TEST_CASE("select filters, sorts and cuts short, in that order") {
  CHECK(each(op("select, where: it.width < 5, sort: -it.area, limit: 2", squares), "width") == "4 3");
  CHECK(each(op("select, sort: it.width", squares), "min") == "(10, 0) (30, 0) (0, 0) (40, 0) (20, 0)");
  CHECK(each(op("select, where: it.index % 2, sort: -it.index, limit: 9", squares), "min") == "(30, 0) (10, 0)");
  CHECK(each(op("select, limit: 0", squares), "width").empty());
  CHECK(each(op("select, sort: it.y", "[[1, 5], [2, 3]]"), "x") == "2 1");
  CHECK(each(op("select, where: it.area > 150", strip), "neighbors") == "2 1");
  CHECK_THAT(failure(op("select, where: sqrt(it.width - 2)", squares)), mentions("element 1"));
}

TEST_CASE("attribute sets names in turn, and they hide fields") {
  const engine::ValuePtr value = evaluate(
      op("attribute, set: {half: it.width / 2, area: it.half + 1, at: it.max, tag: \"no. ${it.index}\"}", squares));
  CHECK(each(value, "area") == "2.5 1.5 3.5 1.5 3");
  CHECK(each(value, "at") == "(3, 3) (11, 1) (25, 5) (31, 1) (44, 4)");
  CHECK(each(value, "tag") == "no. 0 no. 1 no. 2 no. 3 no. 4");
  CHECK_THAT(failure(op("attribute", squares)), mentions("give `set`"));
}

TEST_CASE("a column may mix numbers, points and texts") {
  const auto column = [](std::string_view expression) {
    return each(op(fmt::format("attribute, set: {{v: \"{}\"}}", expression), squares), "v");
  };
  CHECK(column("if(it.width < 4, it.width, it.max)") == "3 1 (25, 5) 1 (44, 4)");
  CHECK(column("if(it.width > 1, it.max, it.fill)") == "(3, 3) none (25, 5) none (44, 4)");
  CHECK(column("if(it.index == 0, it.fill, it.width)") == "none 1 5 1 4");
  CHECK(each(op("select, sort: 'if(it.width < 5, -it.width, it.fill)'", squares), "width") == "4 3 1 1 5");
}

TEST_CASE("an expression in `it` comes to what it does in a loop") {
  const std::string expression =
      GENERATE("-{0}.area % 4", "{0}.center - perp({0}.min) / 2", "max({0}.width, 2, {0}.index)", "sqrt({0}.area)",
               "if({0}.width > 2 or not {0}.index, {0}.max, unit({0}.max)).y", "{0}.index > 0 and 3 / {0}.index > 1",
               "lerp({0}.start, {0}.centroid, 0.25)", "if({0}.width > 9, {0}.depth, random({0}.index))",
               "1+(1+(1+(1+(1+(1+(1+(1+(1+(1+(1+(1+(1+{0}.width))))))))))))");
  const auto set = [&](const char* name) {
    return fmt::format("attribute, set: {{v: {}}}", fmt::format(fmt::runtime(expression), name));
  };
  CHECK(each(op(set("it"), squares), "v") ==
        each(fmt::format("{{op: repeat, for: {{e: {}}}, each: {}}}", squares, op(set("e"), "e")), "v"));
}

TEST_CASE("attribute matches rows by a column") {
  Project project;
  const auto joined = [&](const char* own, const char* other) {
    project.write("a.csv", own);
    project.write("b.csv", other);
    return each(
        project.evaluate(op("attribute, from: {op: table, file: b.csv}, match: code", "{op: table, file: a.csv}")),
        "n");
  };
  CHECK(joined("code\n01\n1\n10\n", "code;n\n10;1,5\n1;2\n01;3\n") == "3 2 1.5");
  CHECK(joined("code\n01\n10\n", "code,n\n1,5\n10,6\n") == "5 6");
  CHECK(joined("code\n1\n10\n", "code,n\n01,5\n10,6\n") == "5 6");
  CHECK(project.messages().empty());
  CHECK(joined("code,n\n01,7\n02,\n03,\n", "code,n\n001,5\n03,6\n") == "7 null 6");
  CHECK_THAT(project.messages(), mentions("no row for 2 of the 3 elements") && mentions("'01' and '02'"));
  CHECK(joined("code\n1\n", "code,n\n1,5\n1,6\n") == "5");
  CHECK_THAT(project.messages(), mentions("several rows with 1"));
  CHECK_THROWS_WITH(joined("code\n1\n", "Code,n\n1,5\n"), mentions("no column 'code'") && mentions("'Code'"));
  CHECK_THROWS_WITH(joined("kode\n1\n", "code,n\n1,5\n"), mentions("no element") && mentions("'kode'"));
}

TEST_CASE("a table is rows that can be sorted and joined") {
  Project project;
  project.write("a.csv", "Rain\r\n\r\ntown;mm\r\nEly;1,5\r\nAyr;\r\n");
  const std::string table = "{op: table, file: a.csv}";
  CHECK(
      described(project.evaluate_cached(table)) ==
      R"({"count": 2, "columns": ["town", "mm"], "rows": [{"town": "Ely", "mm": 1.5}, {"town": "Ayr", "mm": null}]})");
  CHECK(each(project.evaluate(op("select, sort: it.town", "[" + table + ", " + table + "]")), "town") ==
        "Ayr Ayr Ely Ely");
}

TEST_CASE("geojson gives shapes or points, with north up") {
  Project project;
  project.write("a.json", R"({"type": "FeatureCollection", "features": [
    {"type": "Feature", "id": 7, "properties": {"name": "Moat"}, "geometry": {"type": "Polygon", "coordinates":
      [[[0, 1], [0, 5], [4, 5], [4, 1], [0, 1]], [[1, 2], [1, 3], [2, 3], [2, 2], [1, 2]]]}},
    {"type": "Feature", "properties": {"name": "Well"}, "geometry": {"type": "Point", "coordinates": [8, 9, 100]}}]})");
  const std::string land = "{op: geojson, file: a.json}";
  CHECK(each(project.evaluate(land), "id") == "7");
  CHECK(each(project.evaluate(land), "min") == "(0, -5)");
  CHECK(number(project.evaluate(op("merge", "[" + land + ", {op: rect, at: [9, 9], size: [1, 1]}]")), "area") == 16);
  const engine::ValuePtr wells = project.evaluate("{op: geojson, file: a.json, take: points}");
  CHECK(each(wells, "name") + each(wells, "center") == "Well(8, -9)");
  project.write("g.yaml", "y_up: true\nnodes: {land: " + land + "}");
  CHECK_THAT(project.run({"inspect", project.path("g.yaml"), "land.min", "--json", "--no-cache"}).out,
             mentions("[0, 1]"));
}

TEST_CASE("split by subpaths and pieces") {
  const std::string two = op("style, fill: red, stroke: none", path("M0 0H3V4Z M9 9h1"));
  CHECK(each(op("split, by: subpaths", two), "length") == "12 1");
  CHECK(each(op("split, by: pieces", two), "length") == "3 4 5 1");
  CHECK(each(op("split, by: pieces", two), "stroke") == "#ff0000 #ff0000 #ff0000 #ff0000");
}

TEST_CASE("a part is connected by more than a point, and keeps its holes") {
  const auto areas = [](std::string_view data) {
    return each(op("select, sort: it.area", op("split, by: parts", path(data))), "area");
  };
  CHECK(areas("M0 0H10V10H0Z M2 2H8V8H2Z M4 4H6V6H4Z") == "4 64");
  CHECK(areas("M0 0H1V1H0Z M1 1H3V3H1Z") == "1 4");
  CHECK(areas("M0 0H1V1H0Z M1 0H3V1H1Z") == "3");
  CHECK(areas("M0 0H4V4H0Z M0 2L1 1L2 2L1 3Z") == "14");
  CHECK(areas("M0 0H4V4H0Z M0 2L2 0L4 2L2 4Z") == "2 2 2 2");
}

TEST_CASE("dashes are cut where they are drawn") {
  const std::string ring = op("style, dash: [2 * pi, pi]", "{op: circle, center: [0, 0], radius: 6}");
  const engine::ValuePtr dashes = evaluate(op("split, by: dashes", ring));
  CHECK(number(dashes, "count") == 4);
  CHECK_THAT(number(dashes, "length"), near(8 * pi, 1e-9));
  const std::string stretched = op("transform, scale: [2, 1]", op("style, stroke_width: 1, dash: 2", path("M0 0H4V4")));
  CHECK(each(op("split, by: dashes", stretched), "length") == "4 2");
  CHECK_THAT(failure(op("split, by: dashes", op("style, dash: 1e-7", path("M0 0H9")))), mentions("longer `dash`"));
  Project project;
  CHECK(number(project.evaluate(op("split, by: dashes", path("M0 0H9"))), "length") == 9);
  CHECK_THAT(project.messages(), mentions("none of these curves is dashed"));
}

TEST_CASE("a ramp spans the values or its range, in Oklab") {
  const auto fills = [](std::string_view keys) { return each(op(fmt::format("fill, {}", keys), strip), "fill"); };
  // The middles are those of CSS's color-mix(in oklab, ...).
  CHECK(fills("ramp: [red, blue], by: index") == "#ff0000 #8c53a2 #0000ff");
  CHECK(fills("ramp: [black, white], by: it.area, range: [300, 100]") == "#ffffff #636363 #000000");
  CHECK(fills("ramp: [red, gold, lime, blue], by: it.width") == "#ff0000 #ffd700 #0000ff");
  CHECK(fills("ramp: [red, blue], by: it.area, where: it.index > 0") == "none #ff0000 #0000ff");
  CHECK(fills("ramp: [none, red], by: index") == "none #ff0000 #ff0000");
  CHECK(fills("ramp: [black, white], by: 3") == "#636363 #636363 #636363");
  CHECK(fills("palette: [red, blue], by: it.neighbors + holes") == "#0000ff #ff0000 #0000ff");
  CHECK_THAT(failure(op("fill, ramp: [red, blue]", strip)), mentions("by: it.area"));
  CHECK_THAT(failure(op("fill, ramp: [red, blue], by: 1 / index", strip)), mentions("finite"));
}

TEST_CASE("with y_up, text and drawings look the same, and the rest is mirrored") {
  const Project project;
  project.write("a.svg", R"svg(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 10 60 40">
    <linearGradient id="g" x2="0" y2="1"><stop stop-color="red"/><stop offset="1" stop-color="blue"/></linearGradient>
    <path d="M2 12h20L2 40z" fill="url(#g)"/></svg>)svg");
  const auto picture = [&](bool y_up) {
    REQUIRE(project
                .render(fmt::format(R"(y_up: {}
params: {{down: {}}}
nodes:
  art: {{op: svg, file: a.svg}}
  word: {{op: text, text: "Lp\nT", at: [30, 25 * down], size: 12}}
  page: {{op: render, in: [art, word, {{op: circle, center: [50, 45 * down], radius: 3}}], page: art, file: out.png}}
)",
                                    y_up, y_up ? -1 : 1))
                .status == 0);
    return Image(project.read("out.png"));
  };
  const Image down = picture(false), up = picture(true);
  REQUIRE((up.width == down.width && up.height == down.height && down.ink() > 1000));
  int worst = 0;
  for (int y = 0; y < up.height; ++y) {
    for (int x = 0; x < up.width; ++x) worst = std::max(worst, std::abs(up.at(x, y).red - down.at(x, y).red));
  }
  CHECK(worst <= 2);

  // The red square is at the least y.
  for (const bool y_up : {false, true}) {
    project.write("g.yaml", fmt::format("y_up: {}\nnodes: {{a: {}}}", y_up,
                                        op("fill, at: [1, 1], color: red", op("insert", path("M0 0H9V9H0Z M0 4H9")))));
    REQUIRE(project.run({"preview", project.path("g.yaml"), "a", "-o", project.path("p.png"), "--no-cache"}).status ==
            0);
    const Image preview(project.read("p.png"));
    CHECK(preview.hex(preview.width / 3 + 7, preview.height * (y_up ? 3 : 1) / 4) == "#ff0000");
  }
}

}  // namespace
}  // namespace planeflow::test
