// Text as outlines, from the text node and in SVG. The figures are those of DejaVu Sans, whose em has 2048 units.
#include <fstream>
#include <iterator>

#include <fmt/core.h>

#include "nodes/geometry/curve/measure.hpp"
#include "tests/import/support.hpp"
#include "tests/support/project.hpp"
#include "tests/support/random.hpp"
#include "tests/support/seeds.hpp"

namespace planeflow::test {
namespace {

using namespace geometry;

constexpr double advance = 604;  // of "I", a plain bar
constexpr Box bar{{201, -1493}, {403, 0}};

Box bar_at(double x, double y = 0) { return {bar.min + Point{x, y}, bar.max + Point{x, y}}; }

Curves set(const std::string& keys) {
  return evaluate<nodes::CurvesValue>("{op: text, at: [0, 0], size: 2048, font: DejaVu Sans, " + keys + "}")->curves();
}

/// The box of each contour.
std::vector<Box> contours(const std::string& text) {
  std::vector<Box> boxes;
  for (const Shape& shape : read_body("<g font-family='\"DejaVu Sans\"' font-size='2048'>" + text + "</g>").curves) {
    for (const Path& path : shape.paths) boxes.push_back(bounds(path));
  }
  return boxes;
}

std::string font_bytes(std::string_view name) {
  std::ifstream file(io::find_font(io::Font::named(name).query()).file, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

std::string big_endian(std::size_t number) {
  return {static_cast<char>(number >> 24), static_cast<char>(number >> 16), static_cast<char>(number >> 8),
          static_cast<char>(number)};
}

std::size_t number_at(std::string_view bytes, std::size_t at, std::size_t length) {
  std::size_t number = 0;
  for (const char byte : bytes.substr(at, length)) number = number << 8 | static_cast<unsigned char>(byte);
  return number;
}

/// With its tables stored and not compressed.
std::string as_woff(const std::string& font) {
  const std::size_t count = number_at(font, 4, 2), start = 44 + 20 * count;
  std::string directory, tables;
  for (std::size_t entry = 12; entry < 12 + 16 * count; entry += 16) {
    const std::size_t length = number_at(font, entry + 12, 4);
    directory += font.substr(entry, 4) + big_endian(start + tables.size()) + big_endian(length) + big_endian(length) +
                 font.substr(entry + 4, 4);
    tables += font.substr(number_at(font, entry + 8, 4), length) + std::string(-length % 4, '\0');
  }
  return "wOFF" + font.substr(0, 4) + big_endian(start + tables.size()) + big_endian(count << 16) +
         big_endian(12 + 16 * count + tables.size()) + std::string(24, '\0') + directory + tables;
}

TEST_CASE("text is set from its anchor, line by line") {
  const Curves glyphs = set("text: \"II\\nI\", line_height: 2");
  REQUIRE(glyphs.size() == 3);
  CHECK(bounds(glyphs[0]) == bar);
  CHECK(bounds(glyphs[1]) == bar_at(advance));
  CHECK(bounds(glyphs[2]) == bar_at(0, 4096));
  CHECK(signed_area(glyphs[0].paths.at(0)) == bar.width() * bar.height());
  CHECK(glyphs[0].style->fill.color == render::black);
  CHECK(bounds(set("text: I, anchor: middle")) == bar_at(-advance / 2));
  CHECK(bounds(set("text: I, anchor: end")) == bar_at(-advance));
  CHECK(set("text: ' '").empty());
}

TEST_CASE("a baseline puts a height of the whole block at the anchor") {
  CHECK(bounds(set("text: I, baseline: middle")).center().y == 0);
  CHECK_THAT(bounds(set("text: \"I\\nI\\nI\", baseline: middle")).center().y, near(0, 1e-9));
  const double top = bounds(set("text: I, baseline: top")).min.y, foot = bounds(set("text: I, baseline: bottom")).max.y;
  CHECK(top == 1901 - 1493);
  CHECK(foot == -483);
  CHECK(bounds(set("text: \"I\\nI\", baseline: top")).min.y == top);
  CHECK_THAT(bounds(set("text: \"I\\nI\", baseline: bottom")).max.y, near(foot, 1e-9));
  CHECK(bounds(set("text: II, letter_spacing: 1, anchor: end").front()) == bar_at(-2 * advance - 2048));
}

TEST_CASE("text on a ring keeps its height and its spacing, on every line and either side") {
  for (int seed = 0; seed < seeds(12); ++seed) {
    Random random(seed);
    const double radius = 6000 + 1000 * random.below(9), angle = radians(45 * random.below(8));
    const bool flip = random.chance(0.5);
    const Point at = 3 * radius * direction(angle);
    CAPTURE(seed);
    const Curves glyphs =
        evaluate<nodes::CurvesValue>(
            fmt::format("{{op: text, text: \"IIIII\\nIIIII\", size: 2048, font: DejaVu Sans, line_height: 1, flip: {}, "
                        "anchor: middle, at: [{}, {}], along: {{op: circle, center: [0, 0], radius: {}}}}}",
                        flip, at.x, at.y, radius))
            ->curves();
    REQUIRE(glyphs.size() == 10);
    const double way = flip ? -1 : 1;
    for (std::size_t i = 0; i < glyphs.size(); ++i) {
      const double line = radius - way * (i < 5 ? 0 : 2048), place = static_cast<double>(i % 5) - 2;
      const Point wanted = (line + way * bar.height() / 2) * direction(angle + way * place * advance / line);
      CHECK(distance(bounds(glyphs[i]).center(), wanted) < (i < 5 ? 1e-3 : 20));
    }
  }
}

TEST_CASE("text along a segment is the same as at its start, and runs on with a warning") {
  Project project;
  const auto along = [&](const std::string& curve) {
    return "{op: text, text: II, size: 2048, font: DejaVu Sans, along: " + curve + "}";
  };
  const auto value = project.evaluate(along("{op: segment, from: [0, 0], to: [208, 0]}"));
  CHECK_THAT(bounds(static_cast<const nodes::CurvesValue&>(*value).curves()[1]).min.x, near(advance + 201, 1e-9));
  CHECK_THAT(project.messages(), mentions("1e+03 too long"));
  CHECK_THAT(project.failure(along("{op: line, through: [[0, 0], [1, 0]]}")), mentions("segment"));
  CHECK_THAT(project.failure("{op: text, text: I, size: 1}"), mentions("`along`"));
}

TEST_CASE("Hershey's letters are strokes") {
  Project project;
  const auto letters = [&](const std::string& text, const std::string& font = "Hershey Sans") {
    const auto value = project.evaluate("{op: text, at: [0, 0], size: 30, text: '" + text + "', font: " + font + "}");
    return static_cast<const nodes::CurvesValue&>(*value).curves();
  };
  const Curves ell = letters("L");
  REQUIRE(ell.at(0).paths.size() == 1);
  CHECK_THAT(length(ell), near(21 + 12, 1e-9));
  CHECK_THAT(bounds(ell).min.y, near(-21, 1e-9));
  CHECK(!ell[0].style->fill.visible());
  CHECK(letters("O").at(0).paths.at(0).closed);

  std::string printable;
  for (char c = '('; c <= '~'; ++c) printable += c;
  for (const char* font : {"Hershey Script", "Hershey Serif", "Hershey Serif Bold Italic", "Hershey Sans Bold"}) {
    CHECK(letters(printable + "\u00e9\u00c5\u00df\u0159", font).size() == printable.size() + 4);
    CHECK(project.messages().empty());
  }
  CHECK(bounds(letters("\u00e9")) == bounds(letters("e\u0301")));
  CHECK(bounds(letters("\u00e9")).min.y < bounds(letters("e")).min.y - 3);

  const Curves mixed = letters("a\u0416a");
  REQUIRE(mixed.size() == 3);
  CHECK(mixed[1].style->fill.visible());
  CHECK_THAT(project.messages(), mentions("no strokes for U+0416"));
}

TEST_CASE("an unknown Hershey font is answered with the known ones") {
  Project project;
  project.evaluate("{op: text, at: [0, 0], size: 30, text: a, font: Hershey Gothic}");
  CHECK_THAT(project.messages(), mentions("'Hershey Gothic' is not installed"));
  CHECK_THAT(project.messages(),
             mentions("the single-stroke fonts are Hershey Sans, Hershey Script and Hershey Serif"));
  project.evaluate("{op: text, at: [0, 0], size: 30, text: a, font: Nonesuch Gothic}");
  CHECK_THAT(project.messages(), mentions("'Nonesuch Gothic' is not installed") && !mentions("Hershey"));
}

TEST_CASE("text is shaped") {
  CHECK(set("text: fi").size() == 1);
  CHECK(bounds(set("text: AV")).max.x < bounds(set("text: AA")).max.x - 100);
  CHECK(set("text: \u0644\u0627").size() == 1);  // lam and alef join
}

TEST_CASE("runs stand in the order in which they are seen") {
  const auto seen = [](const std::u32string& text) {
    std::u32string order;
    for (const io::TextRun& run : io::split_into_runs(text, io::starts_right_to_left(text))) {
      const std::u32string part = text.substr(run.begin, run.end - run.begin);
      order += run.right_to_left ? std::u32string(part.rbegin(), part.rend()) : part;
    }
    return order;
  };
  CHECK(seen(U"ab \u05d0\u05d1 1.5 \u05d2 cd") == U"ab \u05d2 1.5 \u05d1\u05d0 cd");
  CHECK(seen(U"\u05d0\u05d1 ab 12 cd!") == U"!ab 12 cd \u05d1\u05d0");
  CHECK(seen(U"\u05d0 ab (cd)") == U"ab (cd) \u05d0");  // brackets go in pairs
  CHECK(seen(U"\u05d0 $5") == U"$5 \u05d0");
  CHECK(seen(U"a\u202ebc") == U"a\u202ecb");  // an override
}

TEST_CASE("fonts are found by name, and what is missing is said") {
  Project project;
  const auto ink = [&](const std::string& keys) {
    return number(project.evaluate("{op: text, at: [0, 0], size: 1, " + keys + "}"), "area");
  };
  CHECK(ink("text: I, font: DejaVu Sans Bold") > 1.5 * ink("text: I, font: 'Nonesuch, DejaVu Sans'"));
  CHECK(project.messages().empty());
  CHECK(ink("text: I, font: Nonesuch") > 0);
  CHECK_THAT(project.messages(), mentions("'Nonesuch' is not installed"));
  ink("text: \"\\U0010FFF0\"");
  CHECK_THAT(project.messages(), mentions("U+10FFF0"));

  // Only the first of these fonts has Hebrew.
  const double alef = ink("text: \u05d0, font: DejaVu Sans");
  CHECK(ink("text: \u05d0, font: 'DejaVu Serif, DejaVu Sans'") == alef);

  project.write("own.ttf", font_bytes("DejaVu Serif"));
  CHECK(ink("text: I, font_file: own.ttf") == ink("text: I, font: DejaVu Serif"));
  CHECK_THAT(project.failure("{op: text, at: [0, 0], size: 1, text: I, font: own.ttf}"), mentions("font_file"));
  project.write("own.ttf", "no font");
  CHECK_THAT(project.failure("{op: text, at: [0, 0], size: 1, text: I, font_file: own.ttf}"),
             mentions("own.ttf cannot be read"));
}

TEST_CASE("a style may be spelled in any of the usual ways") {
  const std::string name =
      GENERATE(as<std::string>(), "Ab Cd Semi Bold Italic", "Ab Cd SemiBold Oblique", "Ab Cd-DemiBoldItalic",
               "Ab Cd Semi-Bold Italic", "Ab Cd,Ab Cd Semi Bold:style=Semi Bold Italic,Italic");
  CAPTURE(name);
  const io::Font font = io::Font::named(name);
  CHECK(font.families.back() == "Ab Cd");
  CHECK(font.weight == 600);
  CHECK(font.italic);
  CHECK(io::Font::named("Ab Extra Condensed Extra Light").query() ==
        io::Font{{"Ab Extra Condensed Extra Light", "Ab Extra Condensed", "Ab"}, 200, 63}.query());
  CHECK(io::Font::named("Ab Moonlight").families.size() == 1);
}

TEST_CASE("a web font is unpacked, and a font without outlines does not pass in silence") {
  Project project;
  const std::string node = "{op: text, at: [0, 0], size: 2048, text: I, font_file: own}",
                    font = font_bytes("DejaVu Sans");
  project.write("own", as_woff(font));
  CHECK(number(project.evaluate(node), "area") == bar.width() * bar.height());
  project.write("own", as_woff(font).substr(0, 999));
  CHECK_THAT(project.failure(node), mentions("cannot be read"));
  project.write("own", std::string(font).replace(font.find("glyf"), 4, "glyF"));
  CHECK_THAT(project.failure(node), mentions("is a bitmap font"));
  project.write("own", std::string(font).replace(font.find("loca"), 4, "locA"));
  CHECK(number(project.evaluate(node), "count") == 0);
  CHECK_THAT(project.messages(), mentions("no outline for U+0049"));
}

TEST_CASE("only text asks for fonts") {
  int queries = 0;
  const io::SvgOptions options{.on_font = [&](const std::string&) { ++queries; }};
  io::read_svg("<svg font-family='serif'><circle r='1'/><text> </text></svg>", options);
  CHECK(queries == 0);
  io::read_svg("<svg><text>a</text><text>b</text></svg>", options);
  CHECK(queries == 1);
}

TEST_CASE("SVG places each letter") {
  constexpr double space = 651;
  const std::vector<std::pair<std::string, std::vector<Box>>> cases{
      {"<text x='5 900' y='7'>III</text>", {bar_at(5, 7), bar_at(900, 7), bar_at(900 + advance, 7)}},
      {"<text>\n I \n I </text>", {bar, bar_at(advance + space)}},
      {"<text xml:space='preserve'>  I</text>", {bar_at(2 * space)}},
      {"<text x='1 2'>I<tspan x='50' dy='3'>I</tspan><tspan display='none'>I</tspan></text>",
       {bar_at(1), bar_at(50, 3)}},
      {"<text text-anchor='end'>I<tspan fill='red'>I</tspan></text>", {bar_at(-2 * advance), bar_at(-advance)}},
      {"<text letter-spacing='10' word-spacing='5'>I I</text>", {bar, bar_at(advance + space + 25)}},
      {"<text textLength='2000'>II</text>", {bar, bar_at(2000 - advance)}},
      {"<text><tspan baseline-shift='50%'>I</tspan></text>", {bar_at(0, -1024)}},
      {"<text dominant-baseline='text-before-edge'>I</text>", {bar_at(0, 1901)}},
      {"<text alignment-baseline='text-top'>I</text>", {bar_at(0, 1901)}},
      {"<text rotate='90'>I</text>", {{{0, 201}, {1493, 403}}}},
      {"<text style='font: normal 1024px/2 DejaVu Sans'>I</text>", {{0.5 * bar.min, 0.5 * bar.max}}},
      {"<defs><path id='p' d='M0 0V1000'/></defs><text><textPath href='#p' startOffset='10%'>III</textPath></text>",
       {{{0, 301}, {1493, 503}}}},
  };
  for (const auto& [text, wanted] : cases) {
    CAPTURE(text);
    const std::vector<Box> found = contours(text);
    REQUIRE(found.size() == wanted.size());
    for (std::size_t i = 0; i < found.size(); ++i) check_near(found[i], wanted[i]);
  }
}

}  // namespace
}  // namespace planeflow::test
