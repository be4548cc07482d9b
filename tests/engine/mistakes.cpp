// Every kind of mistake is named where it stands, with its cause and the likely fix, and nothing runs.
#include <fmt/core.h>

#include "tests/engine/toys/sandbox.hpp"
#include "tests/support/catch.hpp"

namespace planeflow::test {
namespace {

/// A graph with a '§' where the caret belongs, and a part of the message.
using Case = std::pair<std::string, std::string>;

void check_cases(const std::string& head, const std::vector<Case>& cases) {
  const Sandbox box;
  for (const auto& [marked, words] : cases) {
    std::string graph = head + marked;
    CAPTURE(marked);
    const std::size_t at = graph.find("§");
    graph.erase(at, std::string_view("§").size());
    const std::string before = graph.substr(0, at), message = box.mistake(graph);
    const std::string place = fmt::format("g.yaml:{}:{}: error: ", std::count(before.begin(), before.end(), '\n') + 1,
                                          at - before.rfind('\n'));
    CHECK(message.substr(0, place.size()) == place);
    CHECK_THAT(message.substr(0, message.find('\n')), mentions(words));
  }
}

std::string times(std::string_view text, int count) {
  std::string all;
  for (int i = 0; i < count; ++i) all += text;
  return all;
}

}  // namespace

TEST_CASE("A message shows the line, with the caret counted in characters") {
  CHECK(Sandbox().mistake("nodes:\n  größe: {op: lisst, of: 1}\n") ==
        "g.yaml:2:15: error: unknown op 'lisst'; did you mean 'list'?\n"
        "    2 |   größe: {op: lisst, of: 1}\n"
        "      |               ^\n");
}

TEST_CASE("Mistakes in a node") {
  check_cases(
      "params: {size: 2, p: [1, 2]}\nnodes:\n  ring: {op: list, of: 1}\n  page: {op: write, in: ring, file: a}\n  ",
      {{"a: {op: echo, §centre: [0, 0]}", "did you mean 'center'"},
       {"a: {op: echo, §Width: 1}", "did you mean 'width'"},
       {"a: {§Op: echo}", "did you mean 'op'"},
       {"a: §{of: 1}", "no 'op'"},
       {"a: §ring", "expected a node"},
       {"a: §{op: list}", "needs the key 'of'"},
       {"a: {op: sum, in: [ring, §rnig]}", "did you mean 'ring'"},
       {"a: {op: sum, in: §size}", "is a param"},
       {"a: {op: sum, in: §page}", "only writes files"},
       {"a: {op: tag, by: 1, in: §ring}", "pass it through 'table'"},
       {"a: {op: tag, by: 1, in: §[{op: table, in: ring}, {op: table, in: ring}]}", "takes one table, not 2"},
       {"§a: {op: sum, in: b}\n  b: {op: sum, in: {op: sum, in: a}}", "cycle: a -> b -> a"},
       {"§ring: {op: list, of: 2}", "given twice"},
       {"a: {op: scale, in: ring, factor: §1 - size}", "must be above 0, but is -1"},
       {"a: {op: table, in: ring, rows: §1.5}", "whole number"},
       {"a: {op: list, of: 2 * §Size}", "did you mean 'size'"},
       {"a: {op: list, of: \"2 * §sinn(1)\"}", "did you mean 'sin'"},
       {"a: {op: list, of: §atan2(1)}", "takes 2 arguments"},
       {"a: {op: list, of: 2§size}", "'*'"},
       {"a: {op: list, of: 2 §** 3}", "'^'"},
       {"a: {op: list, of: 1 < size §< 3}", "do not chain"},
       {"a: {op: list, of: [1, §1 / 0]}", "finite"},
       {"a: {op: list, of: §.nan}", "finite"},
       {"a: {op: echo, center: §[1, 2, 3]}", "a list of 3"},
       {"a: {op: echo, at: §[1, 2, 3]}", "a list of 3"},
       {"a: {op: echo, at: §[p, p, p, p]}", "0 to 3 points, not 4"},
       {"a: {op: echo, box: §p}", "4 numbers, not 2"},
       {"a: {op: echo, by: §rnadom}", "did you mean 'random'"},
       {"a: {op: echo, mode: §mitre}", "did you mean 'miter'"},
       {"a: §{op: echo, mode: round}", "one of 'center' or 'box'"},
       {"a: {op: echo, mode: round, center: p, box: §none}", "exclude each other"},
       {"a: {op: echo, closed: §maybe}", "true, false"},
       {"a: {op: echo, width: 3§ft}", "the units are mm and in"},
       {"a: {op: echo, colors: [red, bl§4ck]}", "no digits"},
       {"a: {op: echo, text: x§$sise}", "did you mean 'size'"},
       {"a: {op: echo, text: §$5}", "'$$'"},
       {"a: {op: repeat, for: {i: §-1}, each: ring}", "at least 0"},
       {"a: {op: repeat, for: {u: §{from: 0, to: 1}}, each: ring}", "'count'"},
       {"a: {op: graph, file: §nowhere.yaml, take: x}", "cannot read 'nowhere.yaml'"},
       {"a: {op: graph, file: §./g.yaml, take: ring}", "cycle: g.yaml -> g.yaml"},
       {"a: {op: write, in: page2, file: §./a}\n  page2: {op: list, of: 2}", "written twice"},
       {"a: {op: write, in: {op: read, file: b}, file: §b}", "which the graph reads"}});
}

TEST_CASE("YAML's traps") {
  check_cases("nodes:\n  a:", {{" {op: echo, text: M0,§0 L5,5}", "quote"},
                               {" {op: list, of: 2,§5}", "decimals"},
                               {" {op: list, of: max(2, §5}", "not closed"},
                               {" {op: list, of: §−1}", "not ASCII"},
                               {" {op: echo, text: {§x}}", "start of a mapping"},
                               {"\n    op: list\n    of: 2§,5", "decimals"},
                               {"\n    op: echo\n    text: §#f00\n", "\"#f00\""},
                               {" {op: echo, text: §#f00}\n  b: {op: echo}\n", "\"#f00\""},
                               {" {op: echo, colors: [red, §#f00]}\n", "\"#f00\""},
                               {"\n    op: echo\n    colors:\n      - §#f00\n      - red\n", "\"#f00\""},
                               {" {op: echo, text: r§${i}.png}", "quote"},
                               {" {op: echo, §text: }", "no value"},
                               {" {op: list, of§:1}", "space"},
                               {" {op: list, of: [1, §, 2]}", "missing"},
                               {" {op: list, of: §[1, 2}\n", "not closed"},
                               {"\n§\top: list\n", "tab"},
                               {" {op: echo, closed: §!x y}", "tag"},
                               {" &a {op: sum, in: §*a}", "cycle"},
                               {" {op: echo, text: §\x1b}", "U+001B"},
                               {" {op: echo}\n---\n§nodes: {}", "second document"}});
}

TEST_CASE("Mistakes at the top level") {
  check_cases("", {{"§", "empty"},
                   {"§# only a comment\n", "empty"},
                   {"§,\nnodes: {}", "stray"},
                   {"§- a", "expected a graph"},
                   {"planeflow: §2\nfuture: 1", "version 2"},
                   {"§node: {}", "did you mean 'nodes'"},
                   {"tolerance: §-1\nnodes: {}", "at least 0"},
                   {"params: {§my-size: 1}\nnodes: {}", "letters"},
                   {"params: {§a: 1}\nnodes: {a: {op: echo}}", "a param and of a node"},
                   {"params: {a: §b + 1, b: a}\nnodes: {n: {op: list, of: a}}", "cycle: a -> b -> a"},
                   {"params: {a: §$b, b: x$a}\nnodes: {n: {op: echo, text: $a}}", "cycle: a -> b -> a"}});
}

TEST_CASE("Independent mistakes are reported together, and their consequences are not") {
  const std::string message = Sandbox().mistake("nodes:\n  a: {op: x1}\n  b: {op: tag, in: a}\n  c: {op: x2}\n");
  CHECK_THAT(message, mentions("'x1'") && mentions("'x2'") && !mentions("g.yaml:3"));
}

TEST_CASE("A mistake or a failure inside a part names its own file, and where the part was used") {
  const Sandbox box;
  write("part.yaml", "params: {k: 1}\nnodes:\n  it: {op: sum, in: {op: scale, in: [[333, 0]], factor: k}}\n");
  const auto graph = [](std::string_view values) {
    return fmt::format(
        "nodes:\n  a:\n    op: repeat\n    for: {{i: {}}}\n"
        "    each: {{op: graph, file: part.yaml, take: it, params: {{k: i}}}}\n",
        values);
  };
  CHECK_THAT(box.mistake(graph("[1, 0]")), mentions("part.yaml:3:57: error: 'factor' must be above 0") &&
                                               mentions("g.yaml:5:29: note: in the part") &&
                                               mentions("g.yaml:4:11: note: when i is 0"));
  write("g.yaml", graph("[1, 2]"));
  const Answer failed = box.run({"render", "g.yaml", "a"});
  CHECK(failed.status == 1);
  CHECK_THAT(failed.err,
             mentions("part.yaml:3:7: error: beastly") && mentions("g.yaml:5:29: note:") && mentions("when i is 2"));

  write("part.yaml", "nodes:\n  it: {op: graph, file: g.yaml, take: a}\nparams: {k: 1}\n");
  CHECK_THAT(box.mistake(graph("1")), mentions("cycle: g.yaml -> part.yaml -> g.yaml"));
  write("part.yaml", "nodes: [");
  CHECK_THAT(box.mistake(graph("1")), mentions("part.yaml:1:") && mentions("g.yaml:5:29: note:"));
}

TEST_CASE("Past a limit the refusal is short and names it") {
  const Sandbox box;
  std::string aliases = "params:\n  a0: &a0 [1, 1]\n", texts = "params:\n  a0: xx\n", chain = "params:\n  a0: 1\n";
  for (int i = 1; i < 300; ++i) {
    aliases += fmt::format("  a{0}: &a{0} [*a{1}, *a{1}]\n", i, i - 1);
    texts += fmt::format("  a{0}: $a{1}$a{1}\n", i, i - 1);
    chain += fmt::format("  a{}: a{} + 1\n", i, i - 1);
  }
  const std::string node = "nodes:\n  it: ";
  for (const std::string& graph :
       {aliases, texts + node + "{op: echo, text: $a60}", chain + node + "{op: list, of: a299}",
        node + times("[", 50000), node + times("[", 300) + times("]", 300),
        node + "{op: list, of: " + times("(", 50000) + "1}", node + "{op: list, of: 0" + times("-", 50000) + "1}",
        node + "{op: repeat, for: {i: 1e12}, each: []}",
        node + "{op: repeat, for: {i: 2000}, each: {op: repeat, for: {j: 2000}, each: []}}"}) {
    const std::string message = box.mistake(graph);
    CHECK_THAT(message, mentions("limit"));
    CHECK(message.size() < 2000);
  }
  CHECK(box.numbers(node + "{op: list, of: " + times("(", 200) + "1" + times(")", 200) + "}") ==
        std::vector<double>{1});
}

TEST_CASE("A graph cut at any length is read or refused") {
  const Sandbox box;
  const std::string graph =
      "params: {r: 4, c: \"#f00\"}\nnodes:\n  a: &x {op: list, of: [hypot(r, 3), 1]} # é\n"
      "  b:\n    op: repeat\n    for: {i: 2}\n    each: {<<: *x, of: '${i}'}\n";
  for (std::size_t length = 0; length <= graph.size(); ++length) {
    write("g.yaml", graph.substr(0, length));
    const Answer answer = box.run({"check", "g.yaml"});
    CAPTURE(length, answer.err);
    CHECK((answer.status == 0 || (answer.status == 2 && answer.err.starts_with("g.yaml:"))));
  }
}

TEST_CASE("A wrong call exits with 2") {
  const Sandbox box;
  write("g.yaml", "params: {size: 1}\nnodes:\n  page: {op: write, in: {op: list, of: size}, file: ../a}\n");
  const std::pair<Words, const char*> cases[] = {
      {{}, "a command is needed"},
      {{"rendre", "g.yaml"}, "did you mean 'render'"},
      {{"render"}, "GRAPH"},
      {{"render", "h.yaml"}, "cannot read 'h.yaml'"},
      {{"render", "."}, "folder"},
      {{"render", "g.yaml", "--no-cahce"}, "did you mean '--no-cache'"},
      {{"render", "g.yaml", "pgae"}, "did you mean 'page'"},
      {{"render", "g.yaml", "-j", "0"}, "--jobs"},
      {{"render", "g.yaml", "--set", "sise=2"}, "did you mean 'size'"},
      {{"render", "g.yaml", "--set", "size"}, "NAME=VALUE"},
      {{"render", "g.yaml", "--set", "size=2+"}, "--set size:1:3: error"},
      {{"render", "g.yaml", "--out", "out"}, "would leave"},
      {{"render", "g.yaml", "--sweep", "size=1,2"}, "written twice"},
      {{"render", "g.yaml", "--sweep", "size=1,2", "--shard", "1/2"}, "written twice"},
      {{"render", "g.yaml", "--sweep", "size=1:5"}, "FROM:TO:STEP"},
      {{"render", "g.yaml", "--sweep", "size=5:1:1"}, "step"},
      {{"render", "g.yaml", "--sweep", "size=0:1:1e-9"}, "limit"},
      {{"render", "g.yaml", "--sweep", "size=1", "--shard", "3/2"}, "K/N"},
      {{"inspect", "g.yaml"}, "NODE"},
      {{"inspect", "g.yaml", "page", "page"}, "unexpected argument"},
      {{"ops", "lsit"}, "did you mean 'list'"},
      {{"cache", "prune", "--max-size", "lots"}, "500M"}};
  for (const auto& [call, words] : cases) {
    const Answer answer = box.run(call);
    CAPTURE(call);
    CHECK(answer.status == 2);
    CHECK_THAT(answer.err, mentions(words));
  }
}

TEST_CASE("A declaration that contradicts itself is refused") {
  engine::Registry registry = toy_nodes();
  const auto run = [](engine::Context&) { return engine::ValuePtr(); };
  CHECK_THROWS_WITH(registry.add({.op = "list", .run = run}), mentions("taken"));
  CHECK_THROWS_WITH(registry.add({.op = "idle"}), mentions("run"));
  CHECK_THROWS_WITH(registry.add({.op = "like", .result_like = "in", .run = run}), mentions("required input"));
}

}  // namespace planeflow::test
