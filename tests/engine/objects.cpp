// Expressions that give points and texts, and the user's own functions.
#include <cmath>

#include <fmt/core.h>

#include "tests/engine/toys/sandbox.hpp"
#include "tests/support/catch.hpp"

namespace planeflow::test {
namespace {

constexpr std::string_view graph = R"yaml(
params:
  A: [3, 4]
  v: 3.14159
  i: 7
  code: "007"
  names: [ann, bo, cy]
  towns: [{name: Ayr, at: [0, 1], size: 2}, {name: Ely, at: [10, 5], size: 3}]
functions:
  mid(p, q): (p + q) / 2
  twice(k): 2 * k * i / 7
  quarter(p, q): mid(p, mid(p, q))
nodes:
  some: {op: list, of: [5, -2, 0]}
  pair: {op: list, of: [6, 8]}
)yaml";

/// What `inspect` prints as the value, or else its messages.
std::string answer(const Sandbox& box, const std::string& expression) {
  const Answer answer = box.run({"inspect", "g.yaml", "--json", "--", expression});
  const std::size_t start = answer.out.find("\"value\": ");
  return start == std::string::npos ? answer.err : answer.out.substr(start + 9, answer.out.size() - start - 11);
}

TEST_CASE("expressions give numbers, points and texts") {
  const Sandbox box;
  write("g.yaml", graph);
  const auto [expression, wanted] = GENERATE(table<std::string, std::string>({
      {"A", "[3, 4]"},
      {"2 * A - (1, 1) / 2", "[5.5, 7.5]"},
      {"-A", "[-3, -4]"},
      {"perp(A)", "[-4, 3]"},
      {"unit(A) * 5", "[3, 4]"},
      {"dist(A, (0, 0)) + dot(A, (1, 1)) + cross((1, 0), A)", "16"},
      {"angle((-1, 0))", "180"},
      {"polar(2, 90)", "[0, 2]"},
      {"lerp(A, (5, 0), 0.5).y + lerp(0, 8, 0.25)", "4"},
      {"clamp(-1, 0, 5) + smoothstep(0, 2, 1)", "0.5"},
      {"1in + 36pt + 2px", "146"},
      {"quarter((0, 0), (8, 4))", "[2, 1]"},
      {"twice(4)", "8"},
      {"if(item(names, -1) == 'cy', 'yes', 'no')", "\"yes\""},
      {"count(names) + count(towns) + count(some)", "8"},
      {"item(towns, 1).at + item(towns, 0).at", "[10, 6]"},
      {"get(item(towns, 0), 'mayor', 'none')", "\"none\""},
      {"code == '007'", "1"},
      {"'${v:.2f} ${i:03} ${1234567.8:,.0f} ${0.256:.1%} ${'a':>3} ${255:x} ${-v:+.1e}'",
       "\"3.14 007 1,234,568 25.6%   a ff -3.1e+00\""},
      {"'${1234567:_x} ${255:_b} ${1234567:_}'", "\"12_d687 1111_1111 1_234_567\""},
      {"some.count + some.total", "6"},
      {"pair / 2", "[3, 4]"},
      {"item(some, 1).sign", "\"minus\""},
      {"item(some, -1).index", "2"},
      {"get(item(some, 2), 'sign', 'neither')", "\"neither\""},
      {"sum(some, it.total) + mean(towns, it.size) + sum(A)", "12.5"},
      {"(least(some, it.total), greatest(some, it.total * i))", "[-2, 35]"},
      {"count(some, it.total > mean(some, it.total))", "1"},
      {"sum(towns, if(it.index < 1, it.size, 0))", "2"},
      {"has(item(some, 2), 'sign') + 2 * has(item(some, 0), 'sign')", "2"},
      {"names(towns)", R"(["name", "at", "size"])"},
      {"(number('$$1,200.50'), number('(1.200,5 €)'))", "[1200.5, -1200.5]"},
      {"number('48%') + number('0,125') + number('1 000') + number(2)", "1050.125"},
      {"(days('2000-03-01') - days('28.2.2000'), days('1970-02'))", "[2, 31]"},
      {"('2025-06-01' < '2025-10-01') + ('a9' < 'A10')", "2"},
      {"'${code:04}'", "\"0007\""},
      {"names", R"(["ann", "bo", "cy"])"},
  }));
  CAPTURE(expression);
  CHECK(answer(box, expression) == wanted);
}

TEST_CASE("a wrong expression is told why") {
  const Sandbox box;
  write("g.yaml", graph);
  const auto [expression, wanted] = GENERATE(table<std::string, std::string>({
      {"names[0]", "item(X, k)"},
      {"A * A", "point"},
      {"A + 1", "point"},
      {"mid(A)", "takes 2 arguments"},
      {"item(names, 3)", "has 3 elements"},
      {"item(towns, 0).nmae", "did you mean 'name'"},
      {"some.totl", "did you mean 'total'"},
      {"some + (1, 1)", "only two numbers are a point"},
      {"item(some, 2).sign", "element 2 of 'some' has no value for 'sign'"},
      {"item(some, 0).colour", "it has 'sign'"},
      {"number('3 to 4')", "one number"},
      {"days('2025-02-30')", "a date"},
      {"item(some, 0).größe", "get(e, 'name')"},
      {"1 / 0", "finite"},
      {"soem", "has no node 'soem'; did you mean 'some'"},
  }));
  CAPTURE(expression);
  CHECK_THAT(answer(box, expression), mentions(wanted));
}

TEST_CASE("the user's names win over the built-in ones") {
  const Sandbox box;
  CHECK(box.numbers("params: {count: 3, dist: 2, mm: 5, noise: 4, item: 1}\nfunctions:\n  lerp(a): a + 100\n"
                    "nodes: {it: {op: list, of: [count * dist, mm, noise + item, lerp(1)]}}") ==
        std::vector<double>{6, 5, 5, 101});
}

TEST_CASE("functions may not use themselves") {
  const Sandbox box;
  CHECK_THAT(box.mistake("functions:\n  f(x): g(x)\n  g(x): f(x)\nnodes: {it: {op: list, of: 1}}"),
             mentions("f -> g -> f"));
}

TEST_CASE("a function that takes the name of a fold has no 'it' of its own") {
  const Sandbox box;
  const std::string top = "params: {v: [1, 2, 6]}\nfunctions:\n  sum(a, b): a + 2 * b\n";
  write("g.yaml", top + "nodes: {}");
  CHECK(answer(box, "sum(1, 2)") == "5");
  CHECK(answer(box, "mean(v, sum(1, it))") == "7");
  CHECK(answer(box, "sum(1, mean(v, it))") == "7");
  CHECK_THAT(box.mistake(top + "nodes:\n  n:\n    op: list\n    of:\n      - sum(1, it)"),
             mentions("g.yaml:8:16: error: this calls the graph's own function"));
}

TEST_CASE("a param may not contain itself") {
  const Sandbox box;
  const std::string params = "params: {size: [size, 10], ring: {next: ring}}\n";
  CHECK_THAT(box.mistake(params + "nodes: {it: {op: echo, center: size}}"), mentions("no param contains itself"));
  write("g.yaml", params + "nodes: {}");
  for (const char* expression : {"(size)", "size.x", "(ring)", "names(size)"}) {
    CAPTURE(expression);
    CHECK_THAT(answer(box, expression), mentions("no param contains itself"));
  }
  CHECK(answer(box, "item(size, 1)") == "10");
}

TEST_CASE("a choice or a checked text may be an expression, and any other text only by a dollar sign") {
  const Sandbox box;
  write("g.yaml",
        "params: {n: 3}\nnodes: {it: {op: echo, center: (n, 1), mode: if(n > 2, 'miter', 'round'), "
        "colors: if(n > 5, 'red', 'blue'), text: \"if(n) ${n:02}\"}}");
  CHECK_THAT(box.run({"inspect", "g.yaml", "it"}).err, mentions("<if(n) 03bluemiter3|1>"));
}

}  // namespace
}  // namespace planeflow::test
