// SVG files: their structure, styles, encodings and limits.
#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "tests/import/support.hpp"
#include "tests/support/project.hpp"
#include "tests/support/random.hpp"

namespace planeflow::test {
namespace {

using namespace geometry;
using namespace std::string_literals;

const std::string square = "<rect width='10' height='10'/>";

Style last_style(const std::string& body) {
  const Curves curves = read_body(body).curves;
  REQUIRE_FALSE(curves.empty());
  return *curves.back().style;
}

std::string repeated(const std::string& text, int count) {
  std::string all;
  for (int i = 0; i < count; ++i) all += text;
  return all;
}

/// `pattern` for each level, with {0} as its number and {1} as the next.
std::string levels(const char* pattern, int count) {
  std::string all;
  for (int i = 0; i < count; ++i) all += fmt::format(fmt::runtime(pattern), i, i + 1);
  return all;
}

TEST_CASE("shapes keep their kind and the user's numbers") {
  const Curves circle = read_body("<circle cx='0.1' cy='0.2' r='0.7'/>").curves;
  CHECK(circle.at(0).paths.at(0).pieces == std::vector<Piece>{Arc::circular({0.1, 0.2}, 0.7)});
  CHECK(bounds_of("<rect x='0.1' width='0.2' height='1'/>").max.x == 0.3);
  CHECK_THAT(area(read_body("<rect width='10' height='6' rx='2'/>").curves), near(60 - 4 * (4 - pi), 1e-9));
  CHECK(read_body("<rect x='.1' width='.6' height='.6' ry='9'/>").curves.at(0).paths.at(0).pieces.size() == 4);
  CHECK_THAT(area(read_body("<ellipse rx='2' ry='3'/>").curves), near(6 * pi, 1e-9));
  CHECK(area(read_body("<polygon points='0,0 4,0 4 3'/><polyline points='0,0 4,0 4 3'/>").curves) == 6);
  CHECK(read_body("<rect width='5'/><circle/><path/><polygon points='1 1'/>").curves.empty());
}

TEST_CASE("a stray point is kept only if its cap shows it") {
  CHECK(bounds_of("<path d='M0 0H1V1 M50 50z' stroke='red'/><line stroke-linecap='round'/>").max == Point{1, 1});
  CHECK(bounds_of("<path d='M0 0H1V1 M50 50z' stroke='red' stroke-linecap='round'/>").max == Point{50, 50});
}

TEST_CASE("shapes land where the specification puts them") {
  const std::string symbol = "<symbol id='s' viewBox='0 0 10 10'>" + square + "</symbol>";
  const std::vector<std::pair<std::string, Box>> cases{
      {"<rect x='1in' y='3pt' width='50%' height='2em' font-size='5'/>", {{96, 4}, {196, 14}}},
      {"<line x1='25.4mm' x2='2.54cm' y2='1pc'/>", {{96, 0}, {96, 16}}},
      {"<g transform='translate(5) scale(2,3)'>" + square + "</g>", {{5, 0}, {25, 30}}},
      {"<g transform='rotate(90 10 10)'>" + square + "</g>", {{10, 0}, {20, 10}}},
      {"<g transform='skewX(45)'><a>" + square + "</a></g>", {{0, 0}, {20, 10}}},
      {"<g transform='scale(9)' style='transform: translateY(1in) rotate(.5turn)'>" + square + "</g>",
       {{-10, 86}, {0, 96}}},
      {"<g style='transform: scale(2); transform-origin: center; transform-box: fill-box'>" + square + "</g>",
       {{-5, -5}, {15, 15}}},
      {"<defs><g id='a b'>" + square + "</g></defs><use xlink:href='#a%20b' x='3' transform='scale(2)'/>",
       {{6, 0}, {26, 20}}},
      {symbol + "<use href='#s' xlink:href='#t' y='1' width='40' height='20'/>", {{10, 1}, {30, 21}}},
      {"<svg x='5' width='40' height='20' viewBox='0 0 10 10' preserveAspectRatio='xMinYMax slice'>" + square +
           "</svg>",
       {{5, -20}, {45, 20}}},
      {"<svg width='50%' viewBox='0 0 10 10' preserveAspectRatio='none'>" + square + "</svg>", {{0, 0}, {100, 100}}},
      {"<switch><foreignObject/><circle r='1' systemLanguage='de'/><g systemLanguage='fr,en-GB'>" + square +
           "</g><circle r='2'/></switch>",
       {{0, 0}, {10, 10}}},
      {"<g visibility='hidden'><circle r='99'/><g visibility='visible'>" + square +
           "</g></g><circle r='99' display='none'/>",
       {{0, 0}, {10, 10}}},
      {"<circle xmlns='urn:other' r='99'/><s:rect xmlns:s='http://www.w3.org/2000/svg' width='1' height='2'/>",
       {{0, 0}, {1, 2}}},
  };
  for (const auto& [body, box] : cases) {
    CAPTURE(body);
    check_near(bounds_of(body), box);
    CHECK(read_body(body).warnings.empty());
  }
}

TEST_CASE("the cascade picks the strongest declaration") {
  const auto [sheet, attributes] = GENERATE(table<std::string, std::string>({
      {"", ""},
      {"rect {fill: lime}", "fill='red'"},
      {"#r {fill: lime} .a.b {fill: red}", ""},
      {".b {fill: red} /* .a {} */ .a {fill: lime}", ""},
      {"#r {fill: red}", "style='FILL : lime;;'"},
      {"* {fill: lime !important}", "style='fill: red'"},
      {"rect {fill: red}", "style='fill: inherit'"},
      {"rect {fill: lime; fill: nonsense}", "fill='red'"},
      {"svg > rect, circle rect, rect:hover, rect:first-child, .c {fill: red}", ""},
      {"circle, svg g > line + [class~='a']:not(.c):nth-child(2n):last-child {fill: lime}", "fill='red'"},
      {"line ~ [data-k^=\"a,\"] {fill: lime}", "fill='red' data-k='a,b'"},
      {"@import 'a;b'; @media print {rect {fill: red}} @media screen {g rect {color: lime}}", "fill='currentColor'"},
      {":root {--a: var(--b, lime)} rect {fill: var(--a, red)}", "fill='red'"},
      {":root {--a: var(--a)} rect {fill: var(--a)}", ""},
      {"", "fill='#0f0 icc-color(p, 0, 1)'"},
      {"", "fill='url(#missing) #0f0'"},
  }));
  CAPTURE(sheet, attributes);
  const Style style = last_style(fmt::format(
      "<g fill='lime'><line/><rect id='r' class='a b' width='1' height='1' {}/></g><style><![CDATA[{}]]></style>",
      attributes, sheet));
  CHECK(style.fill.color.hex() == "#00ff00");
}

TEST_CASE("strokes are measured in the drawing's units") {
  const Style style = last_style(
      "<g transform='scale(2)' font-size='3' stroke='red' stroke-opacity='.2' stroke-width='1em' "
      "stroke-dasharray='1em,2'"
      " stroke-linecap='round' paint-order='stroke'><g font-size='50'>" +
      square + "</g></g>");
  CHECK(style.stroke.paint.color.hex() == "#ff000033");
  CHECK(style.stroke.width == 6);
  CHECK(style.stroke.dashes == std::vector<double>{6, 4});
  CHECK(style.stroke.cap == render::Cap::round);
  CHECK(style.stroke_first);
  CHECK(last_style("<path d='M0 0H1' transform='scale(9)' vector-effect='non-scaling-stroke'/>").stroke.width == 1);
  CHECK_THAT(last_style("<path d='M0 0H50' pathLength='10' stroke-dasharray='1'/>").stroke.dashes.at(0), near(5, 1e-9));
}

TEST_CASE("shapes that look alike share one style") {
  const std::string clipped = "<circle r='1' clip-path='url(#c)'/>";
  const Curves curves = read_body(square + "<circle r='1' fill='red'/><circle r='2' style='fill:#000'/>" + square +
                                  "<clipPath id='c'>" + square + "</clipPath>" + clipped + clipped)
                            .curves;
  REQUIRE(curves.size() == 6);
  CHECK(curves[0].style != curves[1].style);
  CHECK(curves[0].style == curves[2].style);
  CHECK(curves[0].style == curves[3].style);
  CHECK(curves[4].style == curves[5].style);
}

TEST_CASE("a group fades as one") {
  const Curves curves = read_body("<g opacity='.5'>" + square + "<circle r='1' opacity='25%'/></g>").curves;
  CHECK(curves.at(0).style->group == curves.at(1).style->group);
  CHECK(curves[0].style->group->opacity == 0.5);
  CHECK(curves[0].style->opacity == 1);
  CHECK(curves[1].style->opacity == 0.25);
}

TEST_CASE("gradients take over what they refer to") {
  const std::string stops =
      "<linearGradient id='a' href='#b' spreadMethod='reflect' color='blue'><stop offset='60%' "
      "stop-color='currentColor'/>"
      "<stop offset='.2' style='stop-color:red; stop-opacity:.2'/></linearGradient><radialGradient id='b' href='#a' "
      "cx='25%'/>";
  const auto gradient =
      last_style(stops + "<rect x='10' width='40' height='20' fill='url(\"#b\")' transform='scale(2)'/>").fill.gradient;
  REQUIRE(gradient);
  CHECK(gradient->kind == render::Gradient::Kind::radial);
  CHECK(gradient->spread == render::Gradient::Spread::reflect);
  CHECK(gradient->matrix(gradient->from) == render::Vec{40, 20});
  CHECK(gradient->stops == std::vector<render::Gradient::Stop>{{0.6, {0, 0, 255, 255}}, {0.6, {255, 0, 0, 51}}});
  CHECK(last_style(stops + "<line x2='9' stroke='url(#a) lime'/>").stroke.paint == render::Paint({0, 255, 0, 255}));
}

TEST_CASE("a focus outside its circle is moved in") {
  const Style style =
      last_style("<radialGradient id='a' fx='9'><stop/><stop/></radialGradient><circle r='1' fill='url(#a)'/>");
  CHECK_THAT(style.fill.gradient->from.x, near(0.999, 0.001));
}

TEST_CASE("clips are kept in the drawing's coordinates") {
  const Style style = last_style(
      "<clipPath id='a' clipPathUnits='objectBoundingBox' clip-path='url(#b)'><rect width='.5' height='1'/><g>" +
      square + "</g></clipPath><clipPath id='b' transform='translate(1)' clip-rule='evenodd'>" + square +
      "</clipPath><g transform='scale(2)' clip-path='url(#a)'><circle r='4'/></g>");
  check_near(bounds(style.group->clip.value()), {{-8, -8}, {0, 8}});
  check_near(bounds(style.group->parent->clip.value()), {{2, 0}, {22, 20}});
  CHECK(style.group->parent->clip->front().rule == FillRule::evenodd);
  check_near(bounds(last_style("<svg x='1' width='2' height='3'>" + square + "</svg>").group->clip.value()),
             {{1, 0}, {3, 3}});
}

TEST_CASE("the page has the file's view and physical size") {
  const auto page = [](const std::string& attributes) {
    return read_file("<svg " + attributes + ">" + square + "</svg>").page.value();
  };
  const nodes::SourcePage a4 = page("width='210mm' height='297mm' viewBox='0 0 210 297'");
  CHECK(a4.view == Box{{0, 0}, {210, 297}});
  CHECK(a4.size->width.value == 210);
  CHECK(a4.size->width.unit == render::Unit::mm);
  check_near(page("width='40' height='20' viewBox='0 0 10 10'").view, {{-5, 0}, {15, 10}});
  check_near(page("width='1in' height='72pt'").view, {{0, 0}, {96, 96}});
  CHECK(page("width='4cm' viewBox='0 0 2 1'").size->height.value == 2);
  CHECK_FALSE(page("width='100%' height='100%' viewBox='0 0 2 1'").size);
  CHECK(page("").view == Box{{0, 0}, {10, 10}});
}

TEST_CASE("select picks parts in their places") {
  const std::string body =
      "<defs><circle id='spare' class='cut' r='1'/></defs>"
      "<g inkscape:groupmode='layer' inkscape:label='Cut lines' transform='translate(100)' display='none'>"
      "<g id='part'>" +
      square +
      "</g><circle r='50' display='none'/></g>"
      "<g id='Layer_x2C__2'><use href='#spare' x='7'/><circle class='big cut' r='2'/></g>";
  check_near(bounds_of(body, "Cut lines"), {{100, 0}, {110, 10}});
  check_near(bounds_of(body, "#part"), {{100, 0}, {110, 10}});
  check_near(bounds_of(body, "#spare"), {{-1, -1}, {1, 1}});
  check_near(bounds_of(body, ".cut"), {{-2, -2}, {8, 2}});
  check_near(bounds_of(body, "Layer, 2"), {{-2, -2}, {8, 2}});
  CHECK_THAT(read_body("<g id='a'/>", "#a").warnings.at(0), mentions("no shapes"));
  CHECK_THROWS_WITH(read_body(body, "Cut"), mentions("its layers are 'Cut lines', "));
  CHECK_THROWS_WITH(read_body(body, ".cat"), mentions("its classes are '.cut', '.big'"));
}

TEST_CASE("layers have the names that their editors show") {
  const auto [attributes, name] = GENERATE(table<std::string, std::string>({
      {"id='Thin_x0020_red_x002c__x0020_a_b'", "Thin red, a_b"},
      {"id='_x0031__x00b5_m'", "1µm"},
      {"id='_x32_nd_pass_x5F_b'", "2nd pass_b"},
      {"id='Pass_2_1_'", "Pass 2"},
      {"id='Etch_00000012345678901234567890000009876543210987654321_'", "Etch"},
      {"id='Etch-2' data-name='Etch'", "Etch"},
      {"id='Top---left' xmlns:s='http://www.serif.com/' s:id='Top / left'", "Top / left"},
      {"id='by_hand'", "by_hand"},
  }));
  const std::string body = "<circle r='1'/><g " + attributes + ">" + square + "</g>";
  CHECK(spelled(read_body(body, name).names) == "layer: '" + name + "'");
  CHECK_THROWS_WITH(read_body(body, "?"), mentions("its layers are '" + name + "'"));
  CHECK(spelled(read_file("<!-- Generator: Adobe Illustrator 25 --><svg><g id='A_b'>" + square + "</g></svg>").names) ==
        "layer: 'A b'");
}

TEST_CASE("each shape has its id, class and layer") {
  const std::string body =
      "<defs><g id='g'><circle id='c' r='1'/></g><clipPath id='k'><circle r='1'/></clipPath></defs>"
      "<g><g id='outer'><g id='inner'><circle id='a' class='p q' r='1' clip-path='url(#k)'/><circle r='1'/>"
      "<circle id='flat' r='0'/><circle id='b' r='1'/></g>"
      "<g inkscape:groupmode='layer' inkscape:label='Ink'><text id='t'><tspan id='s'>I</tspan></text></g></g></g>"
      "<use href='#g' id='u' class='r'/><use href='#g'/>";
  CHECK(spelled(read_body(body).names) ==
        "id: 'a' _ 'b' 't' 'u' 'c'; class: 'p q' _ _ _ 'r' _; layer: 'outer' 'outer' 'outer' 'Ink' _ _");
}

TEST_CASE("context paints are those of the innermost use, and none without one") {
  const std::string shape = "<g id='a' fill='blue'><circle r='1' fill='context-stroke' stroke='context-fill'/></g>";
  CHECK_FALSE(last_style(shape).fill.visible());
  CHECK_FALSE(last_style(shape).stroke.visible());
  const Style copy = last_style(shape + "<use href='#a' fill='red' stroke='lime'/>");
  CHECK(copy.fill.color.hex() == "#00ff00");
  CHECK(copy.stroke.paint.color.hex() == "#ff0000");
  CHECK(last_style("<circle r='1' fill='context-fill #123'/>").fill.color.hex() == "#112233");
}

TEST_CASE("a path may be longer than the 10 MB at which other XML readers stop") {
  const std::string body = "<path d='M0 0H5" + std::string(11 << 20, ' ') + "V7'/>";
  check_near(bounds_of(body), {{0, 0}, {5, 7}});
}

TEST_CASE("path data is found where XML has it, and nowhere else") {
  const std::string wide(70, ' '), data = "M0 0 H10 V20 H0 Z" + wide + "M0 0 H1 V1 Z",
                                   path = "<path d='" + data + "'/>";
  const auto count = [](const std::string& bytes) { return read_file(bytes).curves.size(); };
  CHECK(count("<svg><!-- ' " + path + " --><?note " + path + "?><desc><![CDATA[" + path + "]]></desc>" + path +
              "</svg>") == 1);
  CHECK(count("<!DOCTYPE svg [<!-- ' --><!ENTITY e \"" + path + "\">]><svg>&e;" + path + "&e;</svg>") == 3);
  CHECK(count("<svg><path class=\" d='" + data + "'\"/><path id='" + data + "'/></svg>") == 0);
  CHECK(area(read_body("<path d='M0 0 H10 V&#50;0 H0 Z" + wide + "'/><path id='>' d=\"" + data + "\"/>").curves) ==
        400.5);
  CHECK(read_body("<style><![CDATA[path[d='" + data + "'] {display: none}]]></style>" + path).curves.empty());
  const std::string lines = "<svg>\n<path d='M0 0\nH10\nV20\nH0\nZ" + wide + "'/>\n";
  CHECK_THAT(read_file(lines + "<image/></svg>").warnings.at(0), mentions("art.svg:7: "));
  CHECK_THROWS_WITH(read_file(lines + "<g></svg>"), mentions("art.svg:7: the XML is broken"));
  CHECK_THROWS_WITH(read_file("<svg><path d='" + data + "<'/></svg>"), mentions("the XML is broken"));
}

TEST_CASE("plain tags are read and refused as the XML parser would") {
  // A declaration of attributes leaves every tag to the parser.
  const std::string plain = "<!DOCTYPE svg [<!ELEMENT x EMPTY           >]>",
                    parsed = "<!DOCTYPE svg [<!ATTLIST x y CDATA #IMPLIED>]>";
  const std::string body =
      "<g fill='red' id=\"a'b\">\n<rect width='3' height=\"4\" class='k'/> <circle r='2' />\r\n"
      "<s:rect xmlns:s='other' width='90' height='90'/><line x2='7'\n\ty2='1' id='&lt;'/><image/>\n"
      "<g transform='scale(2)'><polygon points='0 0 5 0 5 6'/></g></g><style><a/>.k<b/> <c/>{fill:blue}</style>";
  const auto outcome = [](const std::string& bytes) {
    try {
      const io::SvgDrawing drawing = read_file(bytes);
      std::string told;
      for (const Shape& shape : drawing.curves)
        told += fmt::format("{} {} {};", area(Curves{shape}), length(Curves{shape}),
                            shape.style->fill == drawing.curves[0].style->fill);
      for (const std::string& warning : drawing.warnings) told += warning;
      return told;
    } catch (const Error& error) {
      return std::string(error.what());
    }
  };
  CHECK_THAT(outcome(plain + "<svg>" + body + "</svg>"), mentions("12 14 true;") && mentions("art.svg:4: "));
  CHECK(area(read_file("<!DOCTYPE svg [<!ATTLIST rect width CDATA '5'>]><svg><rect height='2'/></svg>").curves) == 10);
  CHECK_THROWS_WITH(read_body("<rect x='1' y='2' x='1'/>"), mentions("duplicate attribute"));

  const std::string letters = "<>/='\"& \n\r\t\f:x1-.\x7f\x01";
  Random random(5);
  for (int trial = 0; trial < 3000; ++trial) {
    std::string file = "<svg>" + body + "</svg>";
    const int at = 5 + random.below(static_cast<int>(body.size()));
    file.replace(at, random.below(2), random.below(2), letters[random.below(static_cast<int>(letters.size()))]);
    CAPTURE(file);
    REQUIRE(outcome(plain + file) == outcome(parsed + file));
  }
}

TEST_CASE("a long path is read whole, or up to its first fault") {
  const std::string squares = repeated("M0 0h2v2h-2zm3 0h1v1h-1z", 10'000);
  CHECK(area(read_body("<path d='" + squares + "'/>").curves) == 50'000);
  const io::SvgDrawing broken = read_body("<path d='" + squares + "M?" + squares + "'/>");
  CHECK(area(broken.curves) == 50'000);
  CHECK_THAT(broken.warnings.at(0), mentions("at character 240002"));
}

TEST_CASE("what is skipped or broken gets one warning") {
  const auto [body, word] = GENERATE(table<std::string, std::string>({
      {"<image href='a.png'/>", "image"},
      {"<g filter='url(#f)'/>", "filter"},
      {"<g style='mask: url(#m)'/>", "mask"},
      {"<pattern id='p'/><circle r='1' fill='url(#p)'/>", "pattern"},
      {"<g style='marker: url(#m)'><line x2='1'/></g>", "marker"},
      {"<g style='marker: url(#m)'><rect width='1' height='1'/><line x2='1'/></g>", "marker"},
      {"<g font-variant='small-caps'><text/></g>", "capitals"},
      {"<flowRoot/>", "flowed text"},
      {"<use href='other.svg#a'/>", "other.svg#a"},
      {"<g id='a'><use href='#a'/></g>", "itself"},
      {"<clipPath id='c' clip-path='url(#c)'/><g clip-path='url(#c)'/>", "itself"},
      {"<path d='M0 0L1 1L2'/>", "character 11"},
      {"<polygon points='0 0 1 1 2'/>", "points"},
      {"<g transform='turn(3)'/>", "turn(3)"},
      {"<circle r='-1'/>", "'-1'"},
      {"<circle r='1e300'/>", "beyond"},
      {"<style>a::before {fill: red}</style>", "a::before"},
      {"<animate/>", "animation"},
  }));
  CAPTURE(body);
  const auto warnings = read_body("\n" + body + "\n" + body).warnings;
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], mentions("art.svg:2: ") && mentions(word));
}

const std::string small_file = "<svg><rect id='\xc3\xa9' width='5' height='2'/></svg>";
const std::string gzipped_file =
    "\x1f\x8b\x08\x00\x00\x00\x00\x00\x02\x03\xb3\x29\x2e\x4b\xb7\xb3\x29\x4a\x4d\x2e\x51\xc8\x4c\xb1\x55\x3f"
    "\xbc\x52\x5d\xa1\x3c\x33\xa5\x24\xc3\x56\xdd\x54\x5d\x21\x23\x35\x33\x3d\xa3\xc4\x56\xdd\x48\x5d\xdf\xce"
    "\x46\x1f\xa4\x12\x00\xef\xb0\x20\x44\x2f\x00\x00\x00"s;

TEST_CASE("files are read in any encoding") {
  const auto declared = [](const std::string& encoding, const std::string& letter) {
    return "\n<?xml version='1.0' encoding='" + encoding + "'?><svg><rect id='" + letter +
           "' width='5' height='2'/></svg>";
  };
  std::string utf16 = "\xfe\xff";
  for (const char c : declared("UTF-16", "\xe9")) utf16 += {'\0', c};
  for (const std::string& bytes :
       {"\xef\xbb\xbf" + small_file, small_file + "\0\0"s, gzipped_file, utf16, declared("UTF-8", "\xe9"),
        declared("UTF-16", "\xc3\xa9"), declared("ISO-8859-1", "\xe9"), declared("macintosh", "\x8e"),
        declared("GB2312", "\xa8\xa6"),
        "<!DOCTYPE svg [<!ENTITY e '&#233;'>]>" + declared("UTF-8", "&e;").substr(39)}) {
    CAPTURE(bytes);
    CHECK(bounds(read_file(bytes, "#\xc3\xa9").curves) == Box{{0, 0}, {5, 2}});
  }
  CHECK_THROWS_WITH(read_file(declared("klingon", "\xe9")), mentions("'klingon'"));
}

TEST_CASE("a file that is cut short or is no SVG is refused") {
  for (const std::string& whole : {small_file, gzipped_file}) {
    for (std::size_t size = 0; size < whole.size(); ++size) CHECK_THROWS_AS(read_file(whole.substr(0, size)), Error);
  }
  CHECK_THROWS_WITH(read_file("<html/>"), mentions("<html>"));
  CHECK_THROWS_WITH(read_file("<svg>\n<g></svg>"), mentions("art.svg:2: the XML is broken"));
}

TEST_CASE("an external entity is not read") {
  const Project project;
  project.write("more.xml", square);
  const auto drawing =
      read_file("<!DOCTYPE svg [<!ENTITY e SYSTEM '" + project.path("more.xml") + "'>]><svg>&e;</svg>");
  CHECK(drawing.curves.empty());
  CHECK_THAT(drawing.warnings.at(0), mentions("never read"));
}

TEST_CASE("a file past a limit is refused") {
  CHECK(read_body(repeated("<g>", 198) + square + repeated("</g>", 198)).curves.size() == 1);
  for (const std::string& body : {
           repeated("<g>", 50000) + repeated("</g>", 50000),
           levels("<use id='a{0}' href='#a{1}'/>", 5000),
           levels("<g id='a{0}'><use href='#a{1}'/><use href='#a{1}'/></g>", 40),
           "<g clip-path='url(#a0)'/>" + levels("<clipPath id='a{0}' clip-path='url(#a{1})'/>", 5000),
           "<g clip-path='url(#a0)'/>" +
               levels("<clipPath id='a{0}'><path clip-path='url(#a{1})'/><path clip-path='url(#a{1})'/></clipPath>",
                      40),
           "<text>" + std::string(2'000'000, 'a') + "</text>",
       }) {
    CHECK_THROWS_WITH(read_body(body), mentions("limit"));
  }
  for (const std::string& entities : {levels("<!ENTITY a{0} '&a{1};&a{1};'>", 40) + "<!ENTITY a40 'many letters'>",
                                      levels("<!ENTITY a{0} '&a{1};'>", 50000)}) {
    CHECK_THROWS_WITH(read_file("<!DOCTYPE svg [" + entities + "]><svg id='&a0;'/>"), mentions("limit"));
  }
}

TEST_CASE("a style sheet may be repeated any number of times") {
  const std::string red = "<style>rect {fill: red}</style>" + square;
  CHECK(last_style(repeated(red, 10000) + "<style>rect {fill: blue}</style>" + red).fill.color.hex() == "#ff0000");
}

TEST_CASE("a selector that nearly matches in very many ways is soon given up") {
  const std::string sheet = "<style>a" + repeated(" g", 40) + " rect {fill: red}</style>";
  CHECK(last_style(sheet + repeated("<g>", 100) + square + repeated("</g>", 100)).fill.color == render::black);
}

TEST_CASE("the svg node repeats its warnings from the cache") {
  Project project;
  project.write("art.svg", "<svg><image/><g id='a'>" + square + "</g><circle r='9'/></svg>");
  CHECK(number(project.evaluate("{op: svg, file: art.svg, select: '#a'}"), "area") == 100);
  CHECK(project.messages().empty());
  CHECK(number(project.evaluate_cached("{op: svg, file: art.svg}"), "count") == 2);
  CHECK_THAT(project.messages(), mentions("an image is skipped"));
}

}  // namespace
}  // namespace planeflow::test
