// What reaches the tree from the text of a graph: parentheses, quotation marks, escapes and comments.
#include "engine/graph/yaml.hpp"

#include <fmt/core.h>

#include "tests/engine/toys/sandbox.hpp"
#include "tests/support/catch.hpp"

namespace planeflow::test {
namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;

/// With each scalar between < and >.
std::string outline(engine::Yaml value) {
  if (value.is_scalar()) return fmt::format("<{}>", value.text());
  std::string text;
  for (std::size_t i = 0; i < value.size(); ++i) {
    text += value.is_list() ? outline(value.item(i)) : outline(value.key(i)) + outline(value.value(i));
  }
  return value.is_list() ? "[" + text + "]" : "{" + text + "}";
}

/// The outline and then the warnings, or the error.
std::string reading_of(const std::string& text) {
  engine::Document document{.source = {"g", text}};
  try {
    document.parse();
  } catch (const engine::Mistake& mistake) {
    return mistake.diagnostic.format();
  }
  std::string reading = outline(document.root());
  for (const engine::Diagnostic& warning : document.warnings) reading += warning.format();
  return reading;
}

void check_readings(const Cases& cases) {
  for (const auto& [text, reading] : cases) CHECK(reading_of(text) == reading);
}

void check_messages(const Cases& cases) {
  for (const auto& [text, words] : cases) {
    CAPTURE(text);
    CHECK_THAT(reading_of(text), mentions(words));
  }
}

}  // namespace

TEST_CASE("An expression arrives as one scalar wherever it stands") {
  for (const std::string expression :
       {"if(n > 2, 'red', '#00f')", "if(n > 2, 'red', ' #00f')", "O + (0.2, 0.2)", "(1, 2)", "get(row, 'rain (mm)')",
        "if(a, 'x, y: [z]', \"w\")", "f(')', \"it's\", '{?}', '')", "('a' == b)",
        "f(g(1, 'é: ü'), (2, 3)) + h(4, 5)"}) {
    const std::string e = "<" + expression + ">";
    const auto with = [&](std::string_view form) { return fmt::format(fmt::runtime(form), expression); };
    // NOLINTBEGIN(performance-inefficient-string-concatenation): short texts
    check_readings({{with("a: {}"), "{<a>" + e + "}"},
                    {with("a:\n  {0}\nb: {0} # c"), "{<a>" + e + "<b>" + e + "}"},
                    {with("{{a: {}, b: 1}}"), "{<a>" + e + "<b><1>}"},
                    {with("[{0},{0}]"), "[" + e + e + "]"},
                    {with("- {0}\n- a: &x {0}\n  b: *x"), "[" + e + "{<a>" + e + "<b>" + e + "}]"},
                    {with("{0}: {0}"), "{" + e + e + "}"},
                    {with("{{{0}: {0}}}"), "{" + e + e + "}"},
                    {with("a: |\n  it's (\nb: it's\n  'so (\nc: [{}]"), "{<a><it's (\n><b><it's 'so (><c>[" + e + "]}"},
                    {with("{{\"a\":[{}]}}"), "{<a>[" + e + "]}"}});
    // NOLINTEND(performance-inefficient-string-concatenation)
  }
  check_readings({{"a: [f(1,\n  ']'), 2]", "{<a>[<f(1, ']')><2>]}"}, {"a: f(X[0], ': ')", "{<a><f(X[0], ': ')>}"}});
}

TEST_CASE("Parentheses and apostrophes in texts and comments are only letters") {
  check_readings({{"{a: sad :(, b: glad :)}", "{<a><sad :(><b><glad :)>}"},
                  {"a: one ( # two )\nb: 1)", "{<a><one (><b><1)>}"},
                  {"a: (it's # isn't)", "{<a><(it's>}"},
                  {"{a: ('n roll, b: Bob's)}", "{<a><('n roll><b><Bob's)>}"},
                  {"[(6\", 7\")]", "[<(6\"><7\")>]"},
                  {"- a (\n- ' #'\n- b)", "[<a (>< #><b)>]"},
                  {"['(', a, ')', \"(\", b, \")\"]", "[<(><a><)><(><b><)>]"},
                  {"# (\n[a, b] # )", "[<a><b>]"},
                  {"[a ( b (c, d), e]", "[<a ( b (c, d)><e>]"},
                  {"a: >-\n  \"\\_ (b, ' #')\n\n  '\nc: d", "{<a><\"\\_ (b, ' #')\n'><c><d>}"},
                  {"a: 'it''s'\nd: \"M0 0\nL1 1\"", "{<a><it's><d><M0 0 L1 1>}"}});
}

TEST_CASE("Every escape of YAML gives its character") {
  check_readings({{R"("\_|\N|\L|\P|\xe9|\u00e9|\U0001F600|\ud83d\uDE00|\\_|\/\"\t\x1f")",
                   "<\u00a0|\xc2\x85|\u2028|\u2029|é|é|😀|😀|\\_|/\"\t\x1f>"},
                  {R"(['\_', \_, "\_"])", "[<\\_><\\_><\u00a0>]"}});
  check_messages({{R"(a: "x\ud83d")", "g:1:6: error: this escape is half"},
                  {R"(a: "C:\Users")", "g:1:7: error: between double quotation marks a backslash"},
                  {R"({a: "\ud83d\ude00", b: })", "g:1:21: error: 'b' has no value"}});
}

TEST_CASE("A quotation mark out of place is pointed at") {
  check_messages({{"a: \"Hi\nb: 1\n", "g:1:4: error: this quotation mark is never closed"},
                  {"a: {b: 'Hi}\nc: 1\n", "g:1:8: error: this quotation mark is never closed"},
                  {"a: \"Hi\nb: \"c\"\n", "g:1:4: error: this quotation mark is not closed on its line"},
                  {"a: \"Hi\nb: c\"\n", "g:1:4: warning: this quotation mark is not closed on its line"},
                  {"a: 'x' == b\nc: 1", "wrap an expression in parentheses"},
                  {"{a: 'x' == b}", "wrap an expression in parentheses"},
                  {"'x' == b", "wrap an expression in parentheses"},
                  {"{a: b == 'x, y'}", "wrap an expression in parentheses"},
                  {"a: 'it's'", "write that one as ''"}});
}

TEST_CASE("An index inside brackets points to item()") {
  for (const char* text : {"{a: X[k]}", "[X[0], 1]", "{a: max(1, X[0])}", "a: {b: X[0].c + 1,\n  d: 2}"}) {
    CHECK_THAT(reading_of(text), mentions("item(X, k)"));
  }
}

TEST_CASE("A comment that cuts a text short gets a warning, each time") {
  check_messages({{"text: Order #12", "g:1:13: warning"}, {"params:\n  title: No #1", "the value is only 'No'"}});
  check_readings({{"text: Order # 12\nradius: r #12\nparams:\n  r: 5 #12\n  s: r #old",
                   "{<text><Order><radius><r><params>{<r><5><s><r>}}"}});
  const Sandbox box;
  write("g.yaml", "nodes:\n  it:\n    op: echo\n    text: Order #12\n#" + std::string(20000, '-'));
  for (int run = 0; run < 2; ++run)
    CHECK_THAT(box.run({"render", "g.yaml", "it"}).err, mentions("g.yaml:4:17: warning"));
}

TEST_CASE("A character that cannot be seen is named") {
  const Sandbox box;
  for (const std::string_view form :
       {"nodes:\n  a:\n{0}{0}{0}{0}op: echo", "nodes:\n  a:{0}{{op: echo}}", "nodes:\n  a: {{op:{0}echo}}",
        "nodes:\n  a: {{op: echo{0}}}", "nodes:\n  a: {{op: list, of: 1{0}+ 2}}", "nodes:\n  a: {{op: 'echo'{0}}}",
        "nodes:\n  a: {{op: echo}}\n{0}\n  b: {{op: echo}}", "nodes:\n  a: {{op: echo}}{0}\n",
        "nodes:\n  a:\n    op:{0}list\n    of: 1"}) {
    CAPTURE(form);
    CHECK_THAT(box.mistake(fmt::format(fmt::runtime(form), "\u00a0")), mentions("no-break space (U+00A0)"));
    CHECK_THAT(box.mistake(fmt::format(fmt::runtime(form), "\u200b")), mentions("zero-width space (U+200B)"));
  }
  check_readings({{"a: 5\u00a0mm", "{<a><5\u00a0mm>}"}});
}

}  // namespace planeflow::test
