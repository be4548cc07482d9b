// Results that flow into keys and loops: what they come to, what runs again, and what is refused.
#include <filesystem>
#include <numeric>

#include <fmt/format.h>

#include "tests/engine/toys/sandbox.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random.hpp"

namespace planeflow::test {
namespace {

using Fields = std::map<std::string, std::string>;
using List = std::vector<double>;

/// The messages of a run that must end with this status.
std::string failure(const Sandbox& box, std::string_view graph, int status) {
  write("g.yaml", graph);
  const Answer answer = box.run({"inspect", "g.yaml", "it"});
  CHECK(answer.status == status);
  return answer.err;
}

TEST_CASE("any key may read a result, in any order of the nodes") {
  const Sandbox box;
  CHECK(box.numbers(R"(
params: {half: a.total / 2}
nodes:
  it: {op: scale, in: b, factor: half}
  b: {op: list, of: [a.count, item(a, -1).total]}
  a: {op: list, of: [1, 2, 5]})") == List{12, 20});
}

TEST_CASE("a loop goes through elements, each an input and a value") {
  const Sandbox box;
  CHECK(box.numbers(R"(
nodes:
  a: {op: list, of: [3, -4]}
  it:
    op: repeat
    for: {e: a, k: e.index + 1}
    each: [{op: scale, in: e}, {op: list, of: if(e.sign == 'plus', k, 10 + k)}])") == List{6, 0, -8, 10, -8, 11});
  CHECK(box.numbers("nodes: {it: {op: repeat, for: {e: {op: list, of: []}}, each: {op: scale, in: e}}}").empty());
  CHECK(box.numbers("nodes: {it: {op: repeat, for: {r: [{a: 5}, {a: 7}]}, each: {op: list, of: r.a + r.index}}}") ==
        List{5, 8});
}

TEST_CASE("a loop goes through names, and through whole nodes") {
  const Sandbox box;
  CHECK(box.numbers("params: {r: {a: 5, b: 7}}\nnodes: {it: {op: repeat, for: {n: names(r)}, each: {op: list, of: "
                    "get(r, n)}}}") == List{5, 7});
  CHECK(
      box.numbers(
          "nodes: {it: {op: repeat, for: {i: 2, w: [{op: list, of: [i, 4]}]}, each: [w, {op: list, of: w.total}]}}") ==
      List{0, 4, 4, 1, 4, 5});
  CHECK(box.numbers("nodes: {a: {op: list, of: [1, 5]}, it: {op: each, in: a, to: it.total - mean(a, it.total)}}") ==
        List{-2, 2});
}

TEST_CASE("iterate feeds each turn to the next") {
  const Sandbox box;
  constexpr std::string_view fibonacci = R"(
params: {keep: last, n: 5}
nodes:
  it: {op: iterate, in: {op: list, of: [0, 1]}, as: p, for: {i: n}, keep: keep, each: {op: list, of: [p.y, p.total]}})";
  CHECK(box.numbers(fibonacci) == List{5, 8});
  CHECK(box.numbers(fibonacci, {"--set", "n=0"}) == List{0, 1});
  CHECK(box.numbers(fibonacci, {"--set", "n=2", "--set", "keep=all", "--no-cache"}) == List{0, 1, 1, 1, 1, 2});
}

TEST_CASE("if runs one branch") {
  const Sandbox box;
  CHECK(box.numbers(R"(
nodes:
  a: {op: list, of: 2}
  lost: {op: read, file: absent}
  it: {op: same, in: [{op: if, when: a.total > 1, then: a, else: lost}, {op: if, when: 0, then: lost}]})") == List{2});
}

TEST_CASE("a recursion ends where its condition fails") {
  const Sandbox box;
  CHECK(box.numbers(R"(
params: {n: 6}
nodes:
  less: {op: graph, file: g.yaml, take: it, params: {n: n - 1}}
  it: {op: if, when: n > 1, then: {op: scale, in: less, factor: n}, else: {op: list, of: 1}})") == List{720});
  // The steps of Collatz from 6, each decided by a result.
  CHECK(box.numbers(R"(
nodes:
  now: {op: list, of: 6}
  next: {op: list, of: if(now.total % 2, 3 * now.total + 1, now.total / 2)}
  it: {op: if, when: now.total > 1, then: [now, {op: graph, file: g.yaml, take: it, inputs: {now: next}}]})") ==
        List{6, 3, 10, 5, 16, 8, 4, 2});
}

TEST_CASE("a computed key that comes out the same stops a change") {
  const Sandbox box;
  write("g.yaml", R"(
params: {k: 1}
nodes:
  a: {op: list, of: [k, 10 - k]}
  b: {op: list, of: a.total}
  page: {op: write, in: b, file: a.out})");
  CHECK(box.computed() == "a b page");
  CHECK(box.report({"--dry-run"}) == Fields{{"a", "cached"}, {"b", "cached"}, {"page", "cached"}});
  CHECK(box.report({"--dry-run", "--set", "k=2"}) == Fields{{"a", "stale"}, {"b", "stale"}, {"page", "stale"}});
  CHECK(box.computed({"--set", "k=2"}) == "a");
  CHECK_THAT(box.run({"dot", "g.yaml"}).out, mentions("n0 -> n1 [style=dashed") && mentions("b\\nlist: numbers"));
}

TEST_CASE("each turn is cached by what it reads") {
  const Sandbox box;
  const auto turns = [&](const List& items) {
    write("g.yaml", fmt::format("nodes:\n  a: {{op: list, of: [{}]}}\n  page: {{op: write, in: b, file: a.out}}\n"
                                "  b: {{op: repeat, for: {{e: a}}, each: {{op: scale, in: e}}}}",
                                fmt::join(items, ", ")));
    return box.report({}, 0, "expanded").at("b");
  };
  List items(50);
  std::iota(items.begin(), items.end(), 1);
  CHECK(turns(items) == R"({"computed":51})");
  items[20] = -1;
  CHECK(turns(items) == R"({"cached":49,"computed":2})");
  items.insert(items.begin(), 1000);
  CHECK(turns(items) == R"({"cached":50,"computed":2})");
}

TEST_CASE("files may be named by results, and are still claimed") {
  const Sandbox box;
  write("art.txt", "A");
  constexpr std::string_view graph = R"(
nodes:
  a: {{op: read, file: art.txt}}
  both: {{op: same, in: [a, {{op: list, of: 7}}]}}
  pages: {{op: repeat, for: {{e: both}}, each: {{op: write, in: e, file: "{}"}}}})";
  write("g.yaml", fmt::format(graph, "${e.total}.out"));
  box.report({"--depfile", "g.d"});
  CHECK_THAT(read("g.d"), mentions("65.out 7.out:") && mentions("art.txt"));
  write("g.yaml", fmt::format(graph, "one.out"));
  CHECK_THAT(box.run({"render", "g.yaml"}).err, mentions("would be written twice"));
  CHECK(!exists("one.out"));
  write("g.yaml", fmt::format(graph, "${if(e.index, 'art.txt', 'b.out')}"));
  CHECK_THAT(box.run({"render", "g.yaml"}).err, mentions("which the graph reads"));
  CHECK(read("art.txt") == "A");
}

TEST_CASE("check finds what can be found without running") {
  const Sandbox box;
  const auto [node, wanted] = GENERATE(table<std::string, std::string>({
      {"{op: list, of: a.totl}", "did you mean 'total'"},
      {"{op: scale, in: a, factor: a.total, facter: 1}", "has no key 'facter'"},
      {"{op: if, when: a.total, then: a, else: {op: lsit}}", "did you mean 'list'"},
      {"{op: if, when: 1, then: a, else: nowhere}", "unknown node"},
      {"{op: repeat, for: {e: a}, each: {op: list, of: f.total}}", "unknown name 'f'"},
      {"{op: repeat, for: {e: {op: tolerance}}, each: {op: list, of: e.cuont}}", "did you mean 'count'"},
      {"{op: iterate, in: a, as: p, for: {i: a.count}, each: {op: tag, in: p, by: 1}}", "takes a value of type table"},
      {"{op: list, of: if(1, 2, a.totl)}", "did you mean 'total'"},
      {"{op: list, of: b.total}\n  b: {op: sum, in: c}\n  c: {op: list, of: it.count}", "it -> b -> c -> it"},
      {"{op: graph, file: g.yaml, take: it}", "cycle"},
  }));
  CAPTURE(node);
  CHECK_THAT(box.mistake("nodes:\n  a: {op: read, file: absent}\n  it: " + node), mentions(wanted));
}

TEST_CASE("a mistake that results reveal has its caret, its turn and its element") {
  const Sandbox box;
  CHECK_THAT(
      failure(box, R"(nodes:
  a: {op: list, of: [1, -3]}
  it: {op: repeat, for: {e: a}, each: {op: scale, in: e, factor: e.total}})",
              1),
      mentions("g.yaml:3:66: error: 'factor' must be above 0, but is -3") && mentions("when e is element 1 of 'a'"));
  CHECK_THAT(failure(box, "nodes:\n  it: {op: each, in: {op: list, of: [1, 0]}, to: it.sign == 'plus'}", 1),
             mentions("g.yaml:2:53: error: element 1 has no value for 'sign'"));
}

TEST_CASE("a failure skips only what waits for it") {
  const Sandbox box;
  write("g.yaml", R"(
nodes:
  bad: {op: sum, in: {op: list, of: 666}}
  after: {op: list, of: bad.total}
  first: {op: write, in: after, file: a.out}
  good: {op: list, of: 1}
  second: {op: write, in: {op: list, of: good.total + 1}, file: b.out})");
  CHECK(
      box.report({}, 1) ==
      Fields{
          {"bad", "failed"}, {"after", "skipped"}, {"first", "skipped"}, {"good", "computed"}, {"second", "computed"}});
}

TEST_CASE("what would never end is refused") {
  const Sandbox box;
  CHECK_THAT(failure(box, "nodes: {it: {op: if, when: 1, then: {op: graph, file: g.yaml, take: it}}}", 2),
             mentions("cycle"));
  CHECK_THAT(failure(box,
                     "params: {n: 0}\nnodes: {it: {op: if, when: 1, then: {op: graph, file: g.yaml, take: it, params: "
                     "{n: n + 1}}}}",
                     2),
             mentions("comes to an end"));
  CHECK_THAT(failure(box, R"(
nodes:
  now: {op: list, of: 1}
  twice: {op: repeat, for: {k: 2}, each: {op: graph, file: g.yaml, take: it, inputs: {now: {op: list, of: 2 * now.total + k}}}}
  it: {op: if, when: now.total > 0, then: twice})",
                     1),
             mentions("error: this part uses itself past the limit of 1000 levels, 1000000 nodes or 256 MB of keys"));
  CHECK_THAT(
      failure(box,
              "nodes: {it: {op: iterate, in: {op: list, of: 1}, as: p, for: {i: 60}, each: {op: same, in: [p, p]}}}",
              1),
      mentions("too many turns"));
  CHECK_THAT(failure(box, R"(
params: {both: [a, it]}
nodes:
  a: {op: list, of: 1}
  it: {op: list, of: item(both, a.total).total})",
                     1),
             mentions("cycle"));
}

/// Named nodes that use earlier ones as inputs, in keys, as loops and as conditions; and what they must come to.
class RandomFlow {
 public:
  explicit RandomFlow(Random& random) {
    add("{op: list, of: [1, k]}", [](const auto&, double k) { return List{1, k}; });
    for (int i = 1; i < 12; ++i) add_node(random.below(5), random.below(i), random.below(i));
  }

  std::string text() const {
    return text_ + fmt::format("  it: {{op: same, in: [n{}, n{}]}}\n", rules_.size() - 1, rules_.size() - 2);
  }

  List answer(double k) const {
    std::vector<List> values;
    values.reserve(rules_.size());
    for (const Rule& rule : rules_) values.push_back(rule(values, k));
    List all = values.back();
    all.insert(all.end(), values.end()[-2].begin(), values.end()[-2].end());
    return all;
  }

 private:
  using Rule = std::function<List(const std::vector<List>&, double)>;

  static double total(const List& list) { return std::accumulate(list.begin(), list.end(), 0.0); }

  void add(const std::string& node, Rule rule) {
    text_ += fmt::format("  n{}: {}\n", rules_.size(), node);
    rules_.push_back(std::move(rule));
  }

  void add_node(int kind, int a, int b) {
    if (kind == 0) {
      add(fmt::format("{{op: list, of: [n{}.total % 7, n{}.count]}}", a, b), [=](const auto& values, double) {
        return List{std::fmod(total(values[a]), 7), static_cast<double>(values[b].size())};
      });
    } else if (kind == 1) {
      add(fmt::format("{{op: repeat, for: {{e: n{}}}, each: {{op: sum, in: [e, n{}]}}}}", a, b),
          [=](const auto& values, double) {
            List sums = values[a];
            for (double& sum : sums) sum += total(values[b]);
            return sums;
          });
    } else if (kind == 2) {
      add(fmt::format("{{op: if, when: n{}.total % 2, then: n{}, else: {{op: scale, in: n{}}}}}", a, a, b),
          [=](const auto& values, double) {
            if (std::fmod(total(values[a]), 2) != 0) return values[a];
            List twice = values[b];
            for (double& item : twice) item *= 2;
            return twice;
          });
    } else if (kind == 3) {
      add(fmt::format(
              "{{op: iterate, in: n{}, as: p, for: {{e: n{}}}, each: {{op: list, of: (p.total + e.total) % 5}}}}", a,
              b),
          [=](const auto& values, double) { return List{std::fmod(total(values[a]) + total(values[b]), 5)}; });
    } else {
      add(fmt::format("{{op: each, in: n{}, to: it.total + item(n{}, it.index % n{}.count).total}}", a, b, b),
          [=](const auto& values, double) {
            List sums = values[a];
            for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += values[b][i % values[b].size()];
            return sums;
          });
    }
  }

  std::string text_ = "params: {k: 0}\nnodes:\n";
  std::vector<Rule> rules_;
};

TEST_CASE("random flows come to their answers, at any thread count and whatever the cache has lost") {
  for (int seed = 0; seed < 40; ++seed) {
    const Sandbox box;
    Random random(seed);
    const RandomFlow flow(random);
    CAPTURE(seed, flow.text());
    for (const int k : {2, 3, 2}) {
      const std::string set = fmt::format("k={}", k);
      CHECK(box.numbers(flow.text(), {"--set", set, "--no-cache", "-j", "4"}) == flow.answer(k));
      CHECK(box.numbers(flow.text(), {"--set", set, "-j", k == 2 ? "1" : "3"}) == flow.answer(k));
      for (const std::string& file : files_in("cache")) {
        if (random.below(4) == 0) std::filesystem::remove(file);
      }
    }
  }
}

}  // namespace
}  // namespace planeflow::test
