// Where attributes come from, and that they go wherever their element does.
#include "tests/nodes/elements.hpp"

namespace planeflow::test {
namespace {

/// Two squares that overlap, and a line through both.
constexpr const char* drawing = R"(<svg xmlns="http://www.w3.org/2000/svg"><g id="base">
  <rect id="low" class="warm" width="20" height="10" fill="red"/><rect id="high" x="15" width="20" height="10"/></g>
  <path id="line" d="M-5 2H40" fill="none" stroke="blue"/></svg>)";

class Files {
 public:
  Files() {
    project.write("a.svg", drawing);
    project.write("a.csv", "name,x,y,size\nAyr,1,3,7\nEly,30,3,\n");
  }

  /// The same whether it has just been made or comes from the cache.
  std::string each(const std::string& node, std::string_view name) {
    CAPTURE(node);
    const std::string fresh = test::each(project.evaluate(node), name);
    CHECK(test::each(project.evaluate_cached(node), name) == fresh);
    return fresh;
  }

  Project project;
};

const std::string art = "{op: svg, file: a.svg}", towns = "{op: points, file: a.csv}";

TEST_CASE("a shape keeps its attributes") {
  Files files;
  CHECK(files.each(art, "class") == "warm null null");
  CHECK(files.each(art, "layer") == "base base null");
  for (const char* keys : {"style, fill: green", "transform, rotate: 30", "subdivide, depth: 1", "snap_round",
                           "occlude", "merge", "select", "split, by: subpaths", "attribute, set: {more: 1}"}) {
    CHECK(files.each(op(keys, art), "id") == "low high line");
  }
  CHECK(files.each(op("merge", op("strip_tree", art)), "id") == "low high line");
  CHECK(files.each(op("merge", op("insert", art)), "id") == "low high line");
  CHECK(files.each("{op: repeat, for: {s: " + art + "}, each: {op: offset, in: s, distance: 1}}", "id") ==
        "low high line");
}

TEST_CASE("a shape made of several has the first one's attributes") {
  Files files;
  for (const char* keys : {"boolean, mode: union", "offset, distance: 1", "offset, distance: -1, solid: true",
                           "hatch, spacing: 2", "medial_axis"}) {
    CHECK(files.each(op(keys, art), "id") == "low");
  }
  CHECK(files.each(op("offset, distance: [1, 2]", art), "fill") == "none none");
  CHECK(files.each(op("offset, distance: 1", towns), "name") == "Ayr");
  CHECK(files.each(op("faces, union: true, where: it.id == 'high'", op("insert", art)), "id") == "high");
}

TEST_CASE("a face has the attributes of the last closed shape over it") {
  Files files;
  const std::string map = op("insert", art), ids = "low high high low high high";
  for (const std::string& node :
       {map, op("arrange", art), op("faces", map), op("select", map), op("clean", map), op("fill, color: red", map),
        op("style, stroke: red", map), op("transform, scale: 2, translate: [50, 50]", map)}) {
    CHECK(files.each(node, "id") == ids);
  }
  CHECK(files.each(op("transform, rotate: 180", map), "id") == "high high low high high low");
  CHECK(files.each(op("cut, with: {op: rect, at: [5, 4], size: [12, 2]}", map), "id") == "low high");
  CHECK(files.each(op("insert, into: " + map, "{op: rect, at: [1, 8], size: [1, 1]}"), "id") == ids + " -");
}

TEST_CASE("a face keeps the attributes that it was given, and its colour, through edits") {
  Files files;
  const std::string map =
      op("attribute, set: {n: it.index}",
         op("fill, at: [1, 1], color: red", op("insert", "{op: path, d: M0 0H60V10H0Z M10 0V10 M30 0V10}")));
  for (const char* keys :
       {"fill, at: [1, 1], color: red", "style, stroke: blue", "transform, scale: 3", "clean", "faces"}) {
    CHECK(files.each(op(keys, map), "n") == "0 1 2");
    CHECK(files.each(op(keys, map), "fill") == "#ff0000 none none");
  }
  CHECK(files.each(op("erase, at: [30, 5]", map), "n") == "0 2");
  const std::string more = op("insert, into: " + map, "{op: path, d: M5 0V10 M60 0H70V10H60}");
  CHECK(files.each(more, "n") == "0 0 1 2 null");
  CHECK(files.each(more, "fill") == "#ff0000 #ff0000 none none none");
  const auto showing = [&](std::string_view style) {
    return op("insert, visible: true, into: " + map, op(style, "{op: rect, at: [50, 0], size: [20, 10]}"));
  };
  CHECK(files.each(showing("style, fill: blue"), "n") == "0 1 2 null");
  CHECK(files.each(showing("style, fill: blue, opacity: 0.5"), "n") == "0 1 2 2 null");
  CHECK(files.each(op("clean", showing("style, fill: none")), "n") == "0 1 2 2 null");
  const std::string renamed = op("attribute, set: {id: it.index, was: it.layer}", op("insert", art));
  CHECK(files.each(renamed, "id") == "0 1 2 3 4 5");
  CHECK(files.each(renamed, "class") == "warm null null warm null null");
}

TEST_CASE("points keep their columns, and what nodes find out about them") {
  Files files;
  for (const char* keys : {"style, fill: red", "transform, scale: 2", "select"}) {
    CHECK(files.each(op(keys, towns), "size") == "7 null");
  }
  const std::string measured = op("measure, at: " + towns, "{op: segment, from: [0, 0], to: [26, 0]}");
  const std::string located = op("locate, at: " + measured, op("insert", art));
  CHECK(files.each(located, "name") == "Ayr Ely");
  CHECK(files.each(located, "distance") == "3 5");
  CHECK(files.each(located, "nearest") == "(1, 0) (26, 0)");
  CHECK(files.each(located, "face") == "3 5");
  CHECK(files.each(op("merge", "[[9, 9], " + located + "]"), "kind") == "null face face");
  CHECK_THAT(described(files.project.evaluate(located)),
             mentions(R"("kind": "face", "face": 3, "edge": null, "attributes": {"name": "Ayr", "size": 7)"));
}

TEST_CASE("inspect lists the attributes of shapes and faces") {
  Files files;
  const std::string listed = R"("attributes": {"id": "low", "class": "warm", "layer": "base"})";
  CHECK_THAT(described(files.project.evaluate(art)), mentions(listed));
  CHECK_THAT(described(files.project.evaluate(op("insert", art))), mentions(listed));
}

TEST_CASE("a new first element leaves the other turns of a loop cached") {
  const std::string source = GENERATE("{op: points, file: a.csv}", "{op: table, file: a.csv}", "{op: merge, in: dots}",
                                      "{op: insert, in: dots}");
  CAPTURE(source);
  const Project project;
  project.write("g.yaml", fmt::format(R"(nodes:
  rings: {{op: repeat, for: {{p: {{op: points, file: a.csv}}}}, each: {{op: circle, center: p, radius: 1}}}}
  dots: {{op: attribute, in: rings, set: {{left: it.min.x}}}}
  all: {}
  loop: {{op: repeat, for: {{e: all}}, each: {{op: attribute, in: e, set: {{seen: 1}}}}}}
)",
                                      source));
  for (const char* first : {"", "-500,0,new\n"}) {
    project.write("a.csv", fmt::format("x,y,name\n{}0,0,a\n5,0,b\n9.5,0,c\n", first));
    REQUIRE(project
                .run({"inspect", project.path("g.yaml"), "loop", "--cache", project.path("cache"), "--report",
                      project.path("report.json")})
                .status == 0);
  }
  const std::string report = project.read("report.json");
  CHECK_THAT(report.substr(report.find("\"loop\"")), mentions(R"("computed": 2, "cached": 3)"));  // with the joining
}

}  // namespace
}  // namespace planeflow::test
