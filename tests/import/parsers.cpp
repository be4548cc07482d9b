// Path data, colours and tables.
#include <fmt/core.h>

#include "nodes/geometry/curve/measure.hpp"
#include "nodes/import/color.hpp"
#include "nodes/import/csv.hpp"
#include "nodes/import/path_data.hpp"
#include "nodes/import/scanner.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/project.hpp"
#include "tests/support/random.hpp"

namespace planeflow::test {
namespace {

using namespace geometry;
using namespace std::string_view_literals;

std::vector<std::vector<Piece>> pieces(std::string_view data) {
  const io::PathData parsed = io::parse_path_data(data);
  REQUIRE_FALSE(parsed.fault);
  std::vector<std::vector<Piece>> all;
  all.reserve(parsed.paths.size());
  for (const Path& path : parsed.paths) all.push_back(path.pieces);
  return all;
}

Arc only_arc(std::string_view data) { return std::get<Arc>(pieces(data).at(0).at(0)); }

TEST_CASE("numbers are rounded as strtod rounds them") {
  Random random(1);
  for (int round = 0; round < 5000; ++round) {
    const std::string text =
        fmt::format("{:.{}f}", random.uniform(-1, 1) * std::pow(10, random.below(12)), random.below(18));
    REQUIRE(io::parse_number(text) == std::strtod(text.c_str(), nullptr));
  }
  for (const char* text : {"", ".", "-", "+-1", "1e", "1.2.3", "inf", "0x10"}) CHECK_FALSE(io::parse_number(text));
}

TEST_CASE("every way to spell a path gives the same pieces") {
  const auto [plain, other] = GENERATE(table<std::string, std::string>({
      {"M1 2 L3 2 L3 5 L1 2", "m1,2h2v3z"},
      {"M1 2 L3 4 L5 6", "M1 2 3 4 5 6"},
      {"M1 2 L4 6", "m1 2 3 4"},
      {"M0.5 0.5 L-10 0.01", "\tM.5.5L-1e1+1E-2\n"},
      {"M0 0 C1 2 3 4 5 5 C7 6 8 8 9 9", "M0 0c1 2 3 4 5 5s3 3 4 4"},
      {"M0 0 Q1 2 3 3 Q5 4 6 6 Q7 8 9 9", "M0 0q1 2 3 3t3 3 3 3"},
      {"M0 0 Q1 1 2 0 C2 0 3 3 4 4", "M0 0Q1 1 2 0S3 3 4 4"},
      {"M0 0 A5 5 0 0 1 10 0", "M0 0a5 5 0 0110 0"},
      {"M1 1 L2 2 L1 1 M1 1 L1 5", "M1 1l1 1zv4"},
      {"M5 5 L6 6", "M1 1 M5 5 L6 6 M9 9"},
      {"M0 0 L4 0", "M0 0 A0 3 0 0 0 4 0 A3 3 0 0 0 4 0"},
      {"M1 1 L1 1", "M1 1ZZ"},
      {"M0.1 0.7 L0.3 0.8 L0.6 0.1 L0.1 0.7", "m.1.7 .2.1 .3-.7-.5.6z"},
      {"M0 0 L1 0", "M1e-999 0 L1 0"},
  }));
  CAPTURE(other);
  CHECK(pieces(plain) == pieces(other));
}

TEST_CASE("arcs keep the user's numbers") {
  const Arc half = only_arc("M0.1 0.3 A0.3 0.3 17 0 1 0.7 0.3");
  CHECK(half.center == Point{0.4, 0.3});
  CHECK(half.radius() == 0.3);
  CHECK(half.sweep == pi);
  CHECK(half.to == Point{0.7, 0.3});
  CHECK(only_arc("M1.7 2.2 a1.1 1.1 0 0 0 1.1 1.1").center == Point{2.8, 2.2});
  CHECK(only_arc("M0 0 A1 1 0 0 0 10 0").radius() == 5);
  CHECK_THAT(length(only_arc("M0 0 A1e9 1e9 0 0 0 1 0")), near(1, 1e-9));
}

TEST_CASE("an arc is found again from its ends") {
  Random random(1);
  for (int round = 0; round < 500; ++round) {
    const double rx = random.uniform(1, 9), ry = random.uniform(1, 9), degrees = random.uniform(-400, 400);
    const Affine turn = Affine::rotation(radians(degrees));
    const Arc planted = Arc::elliptic({random.uniform(-9, 9), random.uniform(-9, 9)}, turn({rx, 0}), turn({0, ry}),
                                      random.uniform(-7, 7), random.uniform(-6.2, 6.2));
    const Arc found =
        only_arc(fmt::format("M{} {}A{} {} {} {:d} {:d} {} {}", planted.from.x, planted.from.y, rx, ry, degrees,
                             std::abs(planted.sweep) > pi, planted.sweep > 0, planted.to.x, planted.to.y));
    REQUIRE_THAT(distance(found.at(0.3), planted.at(0.3)), near(0, 1e-8));
  }
}

TEST_CASE("broken path data is read up to its fault") {
  const auto [data, offset, kept] = GENERATE(table<std::string, std::size_t, std::size_t>({
      {"L1 1", 0, 0},
      {"M0 0L1 1L2", 10, 1},
      {"M0 0L1 1 X2 2", 9, 1},
      {"M0 0h1v1z 3", 10, 3},
      {"M0 0h1A1 1 0 2 0 5 5", 13, 1},
      {"M0 0h1L nan 1", 8, 1},
      {"M0 0h1L1e999 1", 7, 1},
      {"M1e308 0h1e308", 14, 0},
  }));
  CAPTURE(data);
  const io::PathData parsed = io::parse_path_data(data);
  REQUIRE(parsed.fault);
  CHECK(parsed.fault->offset == offset);
  CHECK((parsed.paths.empty() ? 0 : parsed.paths[0].pieces.size()) == kept);
}

TEST_CASE("the path node reads its data, and refuses what is broken") {
  CHECK(number(evaluate("{op: path, d: M0 0H4V3Z}"), "area") == 6);
  CHECK(number(evaluate("{op: path, d: ''}"), "count") == 0);
  CHECK_THAT(failure("{op: path, d: M0 0L4}"), mentions("'L' needs a number"));
}

TEST_CASE("colours are read as CSS defines them") {
  const auto [text, hex] = GENERATE(table<std::string, std::string>({
      {"aliceblue", "#f0f8ff"},
      {" Tomato ", "#ff6347"},
      {"yellowgreen", "#9acd32"},
      {"transparent", "#00000000"},
      {"#1aF", "#11aaff"},
      {"#1af8", "#11aaff88"},
      {"#01020380", "#01020380"},
      {"rgb(300, -4, 16.4)", "#ff0010"},
      {"RGBA(100%,50%,0%,.5)", "#ff800080"},
      {"rgb(0 100% 3 / 20%)", "#00ff0333"},
      {"hsl(120, 100%, 25%)", "#008000"},
      {"hsl(-0.5turn 100% 50%)", "#00ffff"},
      {"hsl(20, 60%, 50%)", "#cc6633"},
      {"hwb(240 20% 40%)", "#333399"},
      {"hwb(0 90% 60%)", "#999999"},
      {"oklch(62.8% 0.2577 29.23)", "#ff0000"},
      {"oklab(0.452 -0.03246 -0.31153 / 50%)", "#0000ff80"},
      {"oklch(1 0 none)", "#ffffff"},
      {"lab(46.2775% -47.5621 48.5837)", "#008000"},
      {"lch(54.29 106.84 40.85deg)", "#ff0000"},
      {"color-mix(in srgb, red, blue)", "#800080"},
      {"color-mix(in srgb, 20% red, #00f)", "#3300cc"},
      {"color-mix(in srgb, red 10%, blue 40%)", "#3300cc80"},
      {"color-mix(in srgb, rgb(255, 0, 0), transparent)", "#ff000080"},
      {"color-mix(in srgb-linear, black, white)", "#bcbcbc"},
      {"color-mix(in oklab, black, white)", "#636363"},
      {"color-mix(in lab, black, white)", "#777777"},
      {"color-mix(in hsl, red, blue)", "#ff00ff"},
      {"color-mix(in hsl longer hue, red, blue)", "#00ff00"},
      {"color-mix(in hwb, white 40%, lime)", "#66ff66"},
      {"color-mix(in srgb, color-mix(in srgb, red, lime), black 20%)", "#666600"},
  }));
  CHECK(io::parse_color(text).value().hex() == hex);
}

TEST_CASE("what is no colour is refused") {
  const char* text =
      GENERATE("", "#", "#12", "#12345", "#ggg", "#-123", "none", "redd", "rgb(1,2)", "rgb(1,2,3", "rgb(1,2%,3)",
               "oklch(1 2)", "currentColor", "red blue", "color-mix(in cmyk, red, blue)", "color-mix(in srgb, red)",
               "color-mix(in srgb, red 0%, blue 0%)", "color-mix(in srgb, red 120%, blue)");
  CHECK_FALSE(io::parse_color(text));
}

TEST_CASE("a colour mixed with itself is itself, in every space") {
  const std::string space = GENERATE("srgb", "srgb-linear", "hsl", "hwb", "lab", "lch", "oklab", "oklch");
  Random random(1);
  for (int i = 0; i < 200; ++i) {
    const auto channel = [&] {
      return static_cast<std::uint8_t>(random.chance(0.3) ? 255 * random.below(2) : random.below(256));
    };
    const std::string hex = render::Color{channel(), channel(), channel(), 255}.hex();
    // NOLINTNEXTLINE(performance-inefficient-string-concatenation): short texts
    CHECK(io::parse_color("color-mix(in " + space + ", " + hex + " 30%, " + hex + ")").value().hex() == hex);
  }
}

io::CsvPoints table_of(std::string_view bytes) { return io::read_csv_points(bytes, "p.csv"); }

TEST_CASE("tables give the same points however they were saved") {
  const std::string_view bytes =
      GENERATE("x,y\n1.5,-2\n3000,4\n"sv, "1.5,-2\r\n3e3,+4"sv, "1.5   -2\r  3000 4 \r"sv, "1,5 -2\n3000 4"sv,
               "1.5,,-2\n3000,,4"sv,
               "\xef\xbb\xbfsep=;\nGr\xc3\xb6\xc3\x9f"
               "e;Y;X\nA;-2;1,5\n;;\nB;4;3.000\n"sv,
               "Values of x and y, 2024\n\nname,X (\xb5m),Y (\xb5m),\n\"a, \"\"b\"\"\nc\",1.5,-2,\nd,\"3,000\",4,\n"sv,
               "# a comment, 1, 2\n#,x,y\n1,1.5,\u22122\n2,3 000,4\n"sv, "x|y\n1.5|-2\nx|y\n3'000|4\n\x1a"sv,
               "a,1.5,-2\nb,3000,4\n"sv, "\"x\",\"y\"\n\"1,5\",\"-2\"\n\"3000\",\"4\""sv,
               "\xff\xfe"
               "1\0.\0005\0\t\0-\0002\0\n\0003\0e\0003\0\t\0004\0"sv);
  CAPTURE(bytes);
  const io::CsvPoints table = table_of(bytes);
  CHECK(table.points == std::vector<Point>{{1.5, -2}, {3000, 4}});
  CHECK(table.warnings.empty());
}

TEST_CASE("a table that could be misread is refused, with the line") {
  const auto [bytes, message] = GENERATE(table<std::string, std::string>({
      {"x,y\n1,5,2,5\n", "p.csv:2: this row has 4 cells"},
      {"1,2,3\n", "p.csv:1: this row has 3 numbers"},
      {"x,y\n1,2\n\n3,n/a\n", "p.csv:4: y is 'n/a'"},
      {"x,y\n1,2\n3\n", "p.csv:3: y is missing"},
      {"x;y\n1,5;2.5\n", "decimal mark"},
      {"x;y\n1.234;2\n", "could be 1.234 or 1234"},
      {"x,y\n\"1,234\",2\n", "could be 1.234 or 1234"},
      {"x,y,x\n1,2,3\n", "could be x"},
      {"x,y,name\n1,2,\"a\n3,4,b\n", "p.csv:2: a quote is never closed"},
      {"x,y\n1,inf\n", "not a number"},
      {"<svg viewBox='0 0 9 9'/>", "not a table"},
      {"[[1,2,3,4]]", "not a table"},
      {"just words\n", "no points were found"},
      {"PK\x03\x04", "workbook"},
  }));
  CHECK_THROWS_WITH(table_of(bytes), mentions(message));
}

TEST_CASE("a guess about a table is said") {
  CHECK_THAT(table_of("lat,lon\n1,2\n").warnings.at(0), mentions("'lat' is taken for x"));
  CHECK_THAT(table_of("1,a\n1,2\n").warnings.at(0), mentions("p.csv:1: this row"));
  CHECK_THAT(table_of("x,y\n1,2\nEnd of data\n").warnings.at(0), mentions("p.csv:3: rows that are no points"));
  for (const char* bytes : {"n,x,y\na,1,2\nTotal:,1,2\n", "x,y\nmm,mm\n1,2\n"}) {
    CHECK(table_of(bytes).points == std::vector<Point>{{1, 2}});
    CHECK(table_of(bytes).warnings.size() == 1);
  }
}

TEST_CASE("the points node takes a list or a file") {
  Project project;
  project.write("p.csv", "y,x\n1,2\n");
  project.write("none.csv", "x,y\n");
  project.write("empty.csv", "");
  CHECK(described(project.evaluate("{op: points, file: p.csv}")) == described(evaluate("{op: points, at: [2, 1]}")));
  CHECK(number(project.evaluate("{op: points, file: none.csv}"), "count") == 0);
  CHECK_THAT(project.messages(), mentions("none.csv:1: no rows follow"));
  CHECK(number(project.evaluate("{op: points, file: empty.csv}"), "count") == 0);
  CHECK_THAT(project.failure("{op: points, file: p.csv, at: [2, 1]}"), mentions("file"));
}

}  // namespace
}  // namespace planeflow::test
