// True sizes in and out, layers, and the nodes for plotters and cutters, from graphs.
#include <fmt/core.h>

#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/import/dxf.hpp"
#include "nodes/values/curves.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/project.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::test {
namespace {

using geometry::Curves;
using geometry::Point;

/// A graph of one node, `it`.
class Job : public Project {
 public:
  Job& with(std::string_view top, std::string_view node) {
    graph_ = fmt::format("{}\nnodes:\n  it: {}\n", top, node);
    return *this;
  }

  /// Returns the warnings and errors.
  std::string run(int status = 0) const {
    const Outcome outcome = render(graph_);
    CAPTURE(outcome.err);
    REQUIRE(outcome.status == status);
    return outcome.err;
  }

  double ask(const std::string& expression) {
    write("g.yaml", graph_);
    const Outcome outcome = Project::run({"inspect", path("g.yaml"), expression, "--json", "--no-cache"});
    CAPTURE(outcome.err);
    REQUIRE(outcome.status == 0);
    said = outcome.err;
    return std::stod(outcome.out.substr(outcome.out.rfind(':') + 1));
  }

  io::DxfDrawing dxf() const { return io::read_dxf(read("a.dxf"), "a.dxf"); }

  std::string said;

 private:
  std::string graph_;
};

const std::string plate = "{op: rect, at: [0, 0], size: [100, 50]}";

std::string rendered(std::string_view keys, std::string_view in = plate) {
  return fmt::format("{{op: render, in: {}, file: [a.dxf, a.svg], {}}}", in, keys);
}

std::string svg_file(std::string_view root, std::string_view body = "<rect width='144' height='72'/>") {
  return fmt::format("<svg xmlns='http://www.w3.org/2000/svg' {}>{}</svg>", root, body);
}

TEST_CASE("lengths are in the graph's unit, in its parts too") {
  Job job;
  CHECK(job.with("", plate).ask("1in + 72pt") == 192);
  CHECK(job.with("units: mm", plate).ask("0.1mm") == 0.1);
  CHECK(job.with("units: in\nparams: {w: 2.54cm}", plate).ask("2 * w") == 2);
  job.write("part.yaml", "params: {w: 1cm}\nnodes:\n  out: {op: rect, at: [0, 0], size: [w, 2cm]}\n");
  CHECK(job.with("units: mm", "{op: graph, file: part.yaml, take: out, params: {w: 3cm}}").ask("it.area") == 600);
  job.write("part.yaml", "units: in\nparams: {w: 1}\nnodes:\n  out: " + plate);
  CHECK_THAT(job.run(2), mentions("'units: in', but the graph that uses it has 'units: mm'"));
  CHECK_THAT(job.with("units: inch", plate).run(2), mentions("'units' is mm, cm, in, pt or px"));
}

TEST_CASE("a change of units reaches what is cached") {
  const Project project;
  for (const auto& [unit, width] : {std::pair{"mm", "110mm"}, {"in", "110in"}}) {
    project.write("g.yaml", fmt::format("units: {}\nnodes:\n  it: {}\n", unit, rendered("")));
    REQUIRE(project.run({"render", project.path("g.yaml"), "--cache", project.path("cache")}).status == 0);
    CHECK_THAT(project.read("a.svg"), mentions(fmt::format("width=\"{}\"", width)));
  }
}

TEST_CASE("files go out at their true size, or say what it came to") {
  using Case = std::tuple<std::string, std::string, double, bool>;
  const auto [top, keys, width, warns] =
      GENERATE(values<Case>({{"units: mm", "", 100, false},
                             {"units: cm", "view: [0, 0, 7, 7]", 1000, false},
                             {"units: mm", "paper: A5 landscape", 100, false},
                             {"units: mm", "margin: 0, width: 2in", 50.8, false},
                             {"units: in", "margin: 0, width: 1in + 1in", 50.8, false},
                             {"", "", 100 * 25.4 / 96, true},
                             {"", "width: 110mm", 100, true},
                             {"", "view: [0, 0, 96, 96]", 100 * 25.4 / 96, false}}));
  CAPTURE(top, keys);
  Job job;
  CHECK(mentions("one drawing unit came to").match(job.with(top, rendered(keys)).run()) == warns);
  CHECK_THAT(bounds(job.dxf().curves).width(), near(width, 1e-9));
}

TEST_CASE("a drawing is centred on its paper") {
  Job job;
  CHECK_THAT(job.with("units: mm", rendered("paper: A4")).run(), !mentions("warning"));
  CHECK_THAT(job.read("a.svg"), mentions(R"(width="210mm" height="297mm" viewBox="-55 -123.5 210 297")"));
  CHECK_THAT(job.with("units: mm", rendered("paper: [10cm, 50]")).run(), !mentions("warning"));
  CHECK_THAT(job.with("units: mm", rendered("paper: [60, 120]")).run(), mentions("turned the other way"));
  CHECK_THAT(job.with("units: cm", rendered("paper: letter")).run(),
             mentions("1000 by 500 mm, and does not fit on the letter"));
  CHECK_THAT(job.with("", rendered("paper: A4, width: 100")).run(2), mentions("'paper' sets the size"));
}

TEST_CASE("an SVG comes in at its true size") {
  using Case = std::tuple<std::string, std::string, std::string, double>;
  const auto [top, root, keys, width] = GENERATE(values<Case>({
      {"units: mm", "width='4in' height='2in' viewBox='0 0 288 144'", "", 50.8},
      {"units: mm", "width='4in' height='9in' viewBox='0 0 288 144'", "", 50.8},
      {"units: in", "width='10cm' height='10cm'", "", 1.5},
      {"units: in", "width='192' height='96' viewBox='0 0 144 72'", "", 2},
      {"units: in", "width='192px' height='96px' viewBox='0 0 144 72'", "dpi: 48", 4},
      {"units: pt", "viewBox='0 0 144 72'", "dpi: 72", 144},
      {"", "width='4in' height='2in' viewBox='0 0 288 144'", "", 144},
      {"", "viewBox='0 0 144 72'", "dpi: 72", 192},
  }));
  CAPTURE(top, root, keys);
  Job job;
  job.write("in.svg", svg_file(root));
  const std::string art = "{op: svg, file: in.svg, " + keys + "}";
  CHECK_THAT(job.with(top, art).ask("it.width"), near(width, 1e-12));
  CHECK(job.said.empty());
  if (top.empty()) return;
  const double millimetres = width / job.ask("1mm");
  job.with(top, rendered("page: " + art, art)).run();
  CHECK_THAT(bounds(job.dxf().curves).width(), near(millimetres, 1e-9));
}

TEST_CASE("a job that cannot be what was meant gets a warning") {
  Job job;
  CHECK_THAT(job.with("units: mm", rendered("width: 1200")).run(), mentions("scales the DXF too"));
  CHECK_THAT(job.with("units: mm", rendered("dpi: 300")).run(), !mentions("warning"));
  const std::string no_shapes = fmt::format("{{op: select, in: {}, where: it.area < 1}}", plate);
  job.with("units: mm", fmt::format("{{op: render, layers: {{mark: {}, cut: {}}}, file: a.dxf}}", plate, no_shapes));
  CHECK_THAT(job.run(), mentions("the layer 'cut' is empty") && !mentions("'mark' is empty"));
  job.with("units: mm", rendered("paper: A4", "{op: rect, at: [0, 0], size: [400, 400]}"));
  CHECK_THAT(job.run(), mentions("does not fit") && !mentions("visible stroke"));
  job.with("", fmt::format("{{op: hatch, in: [{}, {{op: circle, center: [20, 20], radius: 5}}], spacing: 2}}", plate));
  job.ask("it.count");
  CHECK_THAT(job.said, mentions("`region`"));
}

TEST_CASE("an SVG that will surprise gets a warning, until the key is given") {
  Job job;
  job.write("in.svg", "<!-- Generator: Adobe Illustrator 27 -->" + svg_file("viewBox='0 0 144 72'"));
  job.with("units: mm", "{op: svg, file: in.svg}").ask("it.width");
  CHECK_THAT(job.said, mentions("dpi: 72"));
  job.write("in.svg", svg_file("", "<rect x='8' width='8' height='8'/><path d='M0 0h24v24H0z' fill='none'/>"));
  CHECK(job.with("", "{op: svg, file: in.svg}").ask("it.width") == 24);
  CHECK_THAT(job.said, mentions("unpainted: skip"));
  CHECK(job.with("", "{op: svg, file: in.svg, unpainted: skip}").ask("it.width") == 8);
  CHECK(job.with("", "{op: svg, file: in.svg, unpainted: keep}").ask("it.width") == 24);
  CHECK(job.said.empty());
  job.write("in.svg", svg_file("", "<rect x='8' width='8' height='8'/><path d='M0 0h24v24H0z' opacity='0'/>"));
  CHECK(job.with("", "{op: svg, file: in.svg}").ask("it.width") == 24);
  CHECK(job.said.empty());
}

TEST_CASE("a DXF comes in at its true size, and upright") {
  Job job;
  const std::string line = "0\nSECTION\n2\nENTITIES\n0\nLINE\n11\n1\n21\n2\n0\nENDSEC\n0\nEOF\n";
  job.write("in.dxf", line);
  CHECK(job.with("", "{op: dxf, file: in.dxf}").ask("it.end.y") == -2);
  CHECK(job.with("units: cm\ny_up: true", "{op: dxf, file: in.dxf}").ask("it.end.y") == 2);
  CHECK(job.with("units: cm", "{op: dxf, file: in.dxf, units: m}").ask("it.width") == 100);
  job.write("in.dxf", "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n1\n0\nENDSEC\n" + line);
  CHECK(job.ask("it.width") == 2.54);
  CHECK_THAT(job.said, mentions("states that its unit is 25.4 mm"));
}

TEST_CASE("named layers go into SVG and DXF, with all their inputs") {
  Job job;
  const std::string dot = "{op: circle, center: [9, 9], radius: 1}";
  job.with("units: mm",
           fmt::format("{{op: render, layers: {{'Größe <1>': [{0}, {1}], '0': [], cut: {{op: circle, center: [0, 0], "
                       "radius: size.width}}}}, file: [a.dxf, a.svg]}}\n  size: {1}",
                       plate, dot))
      .run();
  std::string layers;
  const io::DxfDrawing drawing = job.dxf();
  for (const io::Cell& cell : drawing.layers.columns[0].cells) layers += cell.text + ";";
  CHECK(layers == "Größe _1_;Größe _1_;cut;");
  CHECK_THAT(job.read("a.svg"), mentions(R"(id="layer1" inkscape:groupmode="layer" inkscape:label="Größe &lt;1>")"));
  CHECK_THAT(job.with("", "{op: render, layers: [a], file: a.svg}").run(2), mentions("{name: input, ...}"));
  CHECK_THAT(job.with("", "{op: render, layers: {a: it}, file: a.svg}").run(2), mentions("it -> it"));
  CHECK_THAT(job.with("", rendered("layers: {a: []}")).run(2), mentions("exclude each other"));
}

std::string random_path(Random& random) {
  const auto number = [&] { return random.chance(0.7) ? random.below(9) : random.uniform(0, 9); };
  const auto point = [&] { return fmt::format("{} {} ", number(), number()); };
  std::string d;
  for (int subpaths = 1 + random.below(3); subpaths > 0; --subpaths) {
    d += "M" + point() + fmt::format("l{} 1 ", number());
    for (int pieces = random.below(5); pieces > 0; --pieces) {
      const int kind = random.below(5), radius = 1 + random.below(6);
      d += kind == 0   ? "L"
           : kind == 1 ? "Q" + point()
           : kind == 2 ? "C" + point() + point()
                       : fmt::format("A{} {} {} {} {} ", radius, kind == 3 ? radius : 2, 15 * random.below(12),
                                     random.below(2), random.below(2));
      d += point();
    }
    if (random.chance(0.5)) d += "Z";
  }
  return fmt::format("[{{op: path, d: '{}'}}, {{op: circle, center: [4, 4], radius: {}}}]", d, 1 + number());
}

/// The farthest that points along some curves are from others.
double farthest(const Curves& from, const Curves& to) {
  const geometry::Proximity proximity(to, 1e-8);
  double most = 0;
  for (const geometry::Shape& shape : from) {
    for (const geometry::Path& path : shape.paths) {
      for (const geometry::Piece& piece : path.pieces) {
        for (const double t : {0.0, 0.2, 0.5, 0.9, 1.0})
          most = std::max(most, proximity.nearest(point_at(piece, t)).distance);
      }
    }
  }
  return most;
}

TEST_CASE("a DXF comes back as it went out") {
  const std::string kind = GENERATE("exact", "arcs", "lines");
  for (int seed = 0; seed < seeds(40); ++seed) {
    Random random(seed);
    const std::string drawing = fmt::format("{{op: transform, in: {}, rotate: {}, scale: [{}, 1]}}",
                                            random_path(random), 30 * random.below(4), random.chance(0.7) ? 1 : -1.5);
    CAPTURE(kind, drawing);
    Job job;
    const bool is_exact = kind == "exact";
    job.with("units: cm\ny_up: true",
             rendered(fmt::format("view: [0, 0, 9, 9], curves: {}, {}", kind, is_exact ? "" : "tolerance: 0.01"),
                      drawing))
        .run();
    const Curves out = evaluate<nodes::CurvesValue>(drawing)->curves();
    const Curves back = transformed(job.dxf().curves, geometry::Affine::scaling(0.1, 0.1));
    REQUIRE(std::max(farthest(out, back), farthest(back, out)) <= (is_exact ? 1e-6 * bounds(out).size() : 0.01));
    if (is_exact) {
      REQUIRE_THAT(length(back), near(length(out), 1e-6 * length(out)));
      continue;
    }
    REQUIRE(back.size() == out[0].paths.size() + 1);
    for (std::size_t i = 0; i < out[0].paths.size(); ++i) REQUIRE((!out[0].paths[i].closed || back[i].paths[0].closed));
    REQUIRE_THAT(job.read("a.dxf"), !mentions("SPLINE") && !mentions("ELLIPSE"));
    const std::string svg = job.read("a.svg");
    REQUIRE(svg.find_first_of(kind == "arcs" ? "CQ" : "CQA", svg.find("<path")) == std::string::npos);
  }
}

TEST_CASE("a kerf keeps its holes by way of region, and a warning points there") {
  Project project;
  const std::string lines = "[" + plate + ", {op: circle, center: [20, 20], radius: 5}]";
  const auto kerf = [&](const std::string& in) {
    return number(project.evaluate("{op: offset, distance: 1, solid: true, in: " + in + "}"), "area");
  };
  CHECK_THAT(kerf(lines), near(5300 + geometry::pi, 1e-2));
  CHECK_THAT(project.messages(), mentions("around [20, 20]") && mentions("`region`"));
  CHECK_THAT(kerf("{op: region, in: " + lines + "}"), near(5300 - 15 * geometry::pi, 1e-2));
  CHECK(project.messages().empty());
  project.evaluate("{op: boolean, mode: union, in: {op: style, fill: red, in: " + lines + "}}");
  CHECK(project.messages().empty());
}

TEST_CASE("region says what it leaves out") {
  Project project;
  project.evaluate("{op: region, in: {op: path, d: M0 0H10V10H0V0.5}}");
  CHECK_THAT(project.messages(), mentions("from [0, 0] to [0, 0.5]") && mentions("0.5 apart"));
  project.evaluate("{op: region, gap: 0.1, in: [" + plate + ", {op: rect, at: [0.01, 0.01], size: [99.98, 49.98]}]}");
  CHECK_THAT(project.messages(), mentions("drawn twice"));
  CHECK_THAT(project.failure("{op: region, in: {op: line, through: [[0, 0], [1, 1]]}}"), mentions("no end"));
}

TEST_CASE("order takes one colour after another, and joins only within one") {
  const auto stroke = [](std::string_view d, std::string_view color) {
    return fmt::format("{{op: style, stroke: {}, in: {{op: path, d: {}}}}}", color, d);
  };
  const auto plot = evaluate<nodes::CurvesValue>(fmt::format("{{op: order, join: 0, in: [{}, {}, {}, {}]}}",
                                                             stroke("M0 0H1", "red"), stroke("M1 0H2", "blue"),
                                                             stroke("M2 0H3", "red"), stroke("M4 0H3", "red")));
  REQUIRE(plot->curves().size() == 3);
  CHECK(plot->curves()[2].style->stroke.paint.color.hex() == "#0000ff");
  CHECK(number(plot, "length") == 4);
}

TEST_CASE("with hidden fills, a shape that has no stroke only hides") {
  const std::string in = "[{op: path, d: M-10 5H110}, {op: style, fill: white, stroke: none, in: " + plate + "}]";
  CHECK(number(evaluate("{op: occlude, in: " + in + "}"), "length") == 320);
  CHECK(number(evaluate("{op: occlude, fills: hidden, in: " + in + "}"), "length") == 20);
}

}  // namespace
}  // namespace planeflow::test
