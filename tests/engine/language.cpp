// What a graph may say, and what it means: expressions, params, keys, encodings, loops and parts.
#include <cmath>
#include <numbers>

#include <fmt/core.h>

#include "engine/encoding.hpp"
#include "tests/engine/toys/sandbox.hpp"
#include "tests/support/catch.hpp"

namespace planeflow::test {
namespace {

using engine::Expression;
using List = std::vector<double>;

double value_of(std::string_view text) { return Expression::parse(text)(); }

/// What the `echo` node makes of these keys.
std::string echoed(const Sandbox& box, std::string_view keys, const Words& options = {}) {
  write("g.yaml", fmt::format("params: {{n: 3, twice: 2 * n, ink: teal, inks: [red, $ink], p: [n, 4], day: 2024-01-05, "
                              "code: '007', on: true, paper: 210mm, style: miter, margin: 5, name: \"r${{n}}\"}}\n"
                              "nodes:\n  it: {{op: echo, {}}}\n  seven: {{op: list, of: 7}}\n",
                              keys));
  Words call{"inspect", "g.yaml", "it"};
  call.insert(call.end(), options.begin(), options.end());
  const std::string said = box.run(call).err;
  const std::size_t start = said.find("warning: <");
  return start == said.npos ? said : said.substr(start + 10, said.find(">\n") - start - 10);
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

}  // namespace

TEST_CASE("Expressions follow the documented rules") {
  const std::pair<const char*, double> cases[] = {{"1 + 2 * 3", 7},
                                                  {"10 - 4 - 3", 3},
                                                  {"24 / 4 / 2", 3},
                                                  {"-2^2", -4},
                                                  {"2^3^2", 512},
                                                  {"2^-1", 0.5},
                                                  {"2 * -3^2", -18},
                                                  {"2^-1 * 4", 2},
                                                  {"-7 % 3", 2},
                                                  {"7 % -3", -2},
                                                  {"round(2.5)", 3},
                                                  {"round(-2.5)", -3},
                                                  {"010", 10},
                                                  {".5e1", 5},
                                                  {"+3", 3},
                                                  {"min(4, 2, 3)", 2},
                                                  {"max(4)", 4},
                                                  {"hypot(2, 3, 6)", 7},
                                                  {"not 1 == 2", 1},
                                                  {"1 or 0 and 0", 1},
                                                  {"not 0 and 0", 0},
                                                  {"2 <= 2", 1},
                                                  {"2 != 2", 0},
                                                  {"(1 < 2) < 2", 1},
                                                  {"if(1 > 2, 1 / 0, 5)", 5},
                                                  {"deg(pi)", 180},
                                                  {"deg(atan2(1, 0))", 90},
                                                  {"rad(180)", std::numbers::pi},
                                                  {"tau / pi", 2},
                                                  {"floor(-1.5) + ceil(1.2)", 0},
                                                  {"log(exp(0)) + sqrt(9) + abs(-1)", 4}};
  for (const auto& [text, value] : cases) {
    CAPTURE(text);
    CHECK(value_of(text) == value);
  }
}

TEST_CASE("random() is the same in every release, and spread evenly") {
  // The first output of SplitMix64 from the state 0 is 0xe220a8397b1dcdaf.
  CHECK(value_of("random(0)") == static_cast<double>(0xe220a8397b1dcdaf >> 11) * 0x1p-53);
  CHECK(value_of("random(-0)") == value_of("random(0)"));
  CHECK(value_of("random(1, 2)") != value_of("random(2, 1)"));
  const Expression random = Expression::parse("random(i, 5)", Words{"i"});
  std::vector<int> tenths(10);
  for (int i = 0; i < 10000; ++i) ++tenths.at(static_cast<std::size_t>(10 * random(List{1.0 * i})));
  for (const int count : tenths) CHECK(std::abs(count - 1000) < 120);  // four standard deviations
}

TEST_CASE("A compiled expression keeps only what depends on its variables") {
  const Expression curve = Expression::parse("t^(1 + 1) * cos(0) - pi", Words{"u", "t", "pi"});
  CHECK(curve.steps().size() == 7);
  CHECK(curve(List{0, 3, 1}) == 8);
  CHECK((curve.uses(1) && !curve.uses(0)));

  std::string deep = "t", wide = "t";
  for (int i = 0; i < 50; ++i) deep = fmt::format("t + ({})", deep);
  for (int i = 0; i < 100000; ++i) wide += " + t";
  CHECK(Expression::parse(deep, Words{"t"})(List{2}) == 102);
  CHECK(Expression::parse(wide, Words{"t"})(List{1}) == 100001);
}

TEST_CASE("A param is read by the key that uses it") {
  const Sandbox box;
  const std::pair<const char*, const char*> cases[] = {{"text: r$n-$twice.png", "r3-6.png"},
                                                       {"text: '${n / 2} ${ink}s $$5 ${-0}'", "1.5 teals $5 0"},
                                                       {"text: $day $code $name", "2024-01-05 007 r3"},
                                                       {"text: ink", "ink"},
                                                       {"text: 'a (b, c), d'", "a (b, c), d"},
                                                       {"colors: inks", "red|teal"},
                                                       {"colors: $inks", "red|teal"},
                                                       {"colors: [ink, blue]", "teal|blue"},
                                                       {"center: p", "3|4"},
                                                       {"center: [hypot(n, 4), max(1, min(2, 9))]", "5|2"},
                                                       {"center: [$n, '${n + 1}']", "3|4"},
                                                       {"closed: on", "closed"},
                                                       {"closed: n > 3", ""},
                                                       {"closed: yes", "closed"},
                                                       {"mode: style, box: none", "miternone"},
                                                       {"width: paper", "210mm"},
                                                       {"width: 8.5in", "8.5in"},
                                                       {"width: '${twice}mm'", "6mm"},
                                                       {"width: 2 * margin", "10"},
                                                       {"width: n * 2 in", "6in"},
                                                       {"width: 1e1mm", "10mm"},
                                                       {"by: random", "random"},
                                                       {"by: area * n + x", "33"},
                                                       {"at: [1, n]", "1|3"},
                                                       {"at: p", "3|4"},
                                                       {"at: [p, [5, 6]]", "3|4|5|6"},
                                                       {"at: [[1, 2], seven, p]", "1|2|7|3|4"},
                                                       {"at: [seven, seven]", "7|7"},
                                                       {"at: []", ""}};
  for (const auto& [keys, wanted] : cases) {
    CAPTURE(keys);
    CHECK(echoed(box, keys) == wanted);
  }
  CHECK(echoed(box, "text: $twice $ink", {"--set", "n=1+4", "--set", "ink=#f00, or so"}) == "10 #f00, or so");
  CHECK(echoed(box, "text: $ink", {"--set", "ink=2024.01.05.pt"}) == "2024.01.05.pt");
  CHECK(echoed(box, "center: p", {"--set", "p=[min(1, 2),n]"}) == "1|3");
}

TEST_CASE("The innermost binding wins, and a user's name hides a built-in one") {
  const Sandbox box;
  CHECK(box.numbers(
            "params: {pi: 3, i: 9, k: i}\nnodes:\n  it: {op: repeat, for: {i: 2}, each: {op: list, of: [i, k, pi]}}") ==
        List{0, 9, 3, 1, 9, 3});
  CHECK(box.numbers("nodes:\n  it: {op: repeat, for: {it: [[1, 2]]}, each: {op: sum, in: it}}") == List{3});
}

TEST_CASE("Text is decoded as people save it") {
  using engine::decode_text;
  const std::string wanted = "Größe €\n𝄞\n";
  CHECK(decode_text("\xef\xbb\xbfGröße €\r\n𝄞\r") == wanted);
  for (const bool big_endian : {false, true}) {
    CHECK(decode_text(utf16(u"\ufeffGröße €\r\n𝄞\n", big_endian)) == wanted);
    CHECK(decode_text(utf16(u"Größe €\n𝄞\n", big_endian)) == wanted);
  }
  CHECK(decode_text("Gr\xf6\xdf"
                    "e \x80\x9f") == "Größe €Ÿ");
  CHECK(decode_text("\x84gro\xdf\x93") == "„groß“");
  CHECK(decode_text("é \xb5") == "é µ");
  CHECK(decode_text("").empty());
  CHECK_THROWS_WITH(decode_text(std::string("\x89PNG\r\n\x1a\n\0\0\0\rIHDR!", 17)), mentions("not a text"));
  CHECK_THROWS_WITH(decode_text(std::string("\xff\xfe\0\0a\0\0\0", 8)), mentions("UTF-32"));
  CHECK_THROWS_WITH(decode_text("\xff\xfe"
                                "a"),
                    mentions("middle of a character"));
}

TEST_CASE("YAML's own features work") {
  const Sandbox box;
  CHECK(box.numbers(utf16(u"\ufeff# µm\r\n---\r\nnodes:\r\n  it:\r\n    op: list\r\n    of: 2.5\r\n...\r\n", false)) ==
        List{2.5});
  CHECK(box.numbers("nodes:\n  a: &a {op: scale, in: &b {op: list, of: 1}, factor: 3}\n"
                    "  it: {op: same, in: [{factor: 5, <<: *a}, {<<: [*a, {factor: 7}]}, *b]}") == List{5, 3, 1});
  CHECK(box.numbers("nodes: # a smile (\n  it: {op: list, of: [1, max(2,\n    3), 4]} # )\n---\n") == List{1, 3, 4});
  CHECK(echoed(box, "colors: [a(, \"b)\"]") == "a(|b)");
}

TEST_CASE("Inputs are converted and joined in order") {
  const Sandbox box;
  CHECK(box.numbers(
            "nodes:\n  it: {op: scale, in: [t, [a], {op: list, of: 3}], factor: 10}\n  a: {op: list, of: [1, 2]}\n"
            "  t: {op: tag, in: {op: same, in: [{op: table, in: a}]}, by: 5}") == List{50, 20, 10, 20, 30});
}

TEST_CASE("Any text may name a node, but two numbers are still a point") {
  CHECK(Sandbox().numbers(
            "nodes:\n  1: {op: sum, in: [1, 2]}\n  on: {op: sum, in: 1}\n  it: {op: same, in: [on, 1]}") == List{3, 3});
}

TEST_CASE("repeat counts, lists, spaces evenly and nests") {
  const Sandbox box;
  const auto loop = [&](std::string_view names, std::string_view each) {
    return box.numbers(
        fmt::format("params: {{some: [4, 5]}}\nnodes:\n  it: {{op: repeat, for: {}, each: {}}}", names, each));
  };
  CHECK(loop("{i: 2, r: some}", "{op: list, of: 10 * i + r}") == List{4, 5, 14, 15});
  CHECK(loop("{i: 3, j: i}", "{op: list, of: 10 * i + j}") == List{10, 20, 21});
  CHECK(loop("{u: {from: 0.1, to: 0.7, count: 2}}", "{op: list, of: u}") == List{0.1, 0.7});
  CHECK(loop("{u: {from: 0, to: 100, count: 101}}", "{op: list, of: u}")[7] == 7);
  CHECK(loop("{u: {from: 2, to: 9, count: 1}}", "{op: list, of: u}") == List{2});
  CHECK(loop("{i: 0}", "{op: list, of: i}").empty());
  CHECK(loop("{i: 2}", "{op: tag, in: {op: table, in: [[1, 7]]}, by: i}") == List{0, 7, 1, 7});
  CHECK(box.numbers("nodes:\n  it: {op: sum, in: {op: repeat, for: {p: []}, each: {op: echo, center: p}}}") == List{0});

  write("g.yaml",
        "nodes:\n  tables: {op: repeat, for: {i: 2}, each: {op: table, in: [[0, i]], rows: 1}}\n"
        "  pages: {op: repeat, for: {c: [a, b]}, each: {op: write, in: tables, file: $c.txt}}");
  CHECK(box.computed() == "pages tables");
  CHECK(read("b.txt") ==
        "{\"type\": \"table\", \"tag\": 0, \"sum\": 0}\n{\"type\": \"table\", \"tag\": 0, \"sum\": 1}\n");
}

TEST_CASE("A part takes params and inputs, and finds its files in its own folder") {
  const Sandbox box;
  write("parts/a.txt", "A");
  write("parts/row.yaml",
        "params: {n: 2, last: n - 1}\nnodes:\n  shape: {op: read, file: missing.txt}\n  broken: {op: nope}\n"
        "  row: {op: same, in: [{op: scale, in: shape, factor: last}, {op: read, file: a.txt}, {op: tolerance}]}");
  CHECK(box.numbers("tolerance: n / 10\nparams: {n: 5}\nnodes:\n  mine: {op: list, of: 3}\n"
                    "  it: {op: graph, file: parts/row.yaml, take: row, params: {n: n + 1}, inputs: {shape: mine}}") ==
        List{15, 'A', 0.5});
}

TEST_CASE("A chain may be as long as the file") {
  const Sandbox box;
  std::string graph = "nodes:\n  it: {op: same, in: n0}\n";
  for (int i = 0; i < 20000; ++i) graph += fmt::format("  n{}: {{op: same, in: n{}}}\n", i, i + 1);
  CHECK(box.numbers(graph + "  n20000: {op: list, of: 4}") == List{4});
}

}  // namespace planeflow::test
