// The commands and their options.
#include <filesystem>

#include <fmt/core.h>

#include "engine/commands/session.hpp"
#include "engine/json.hpp"
#include "tests/engine/toys/sandbox.hpp"
#include "tests/support/catch.hpp"

namespace planeflow::test {

using Fields = std::map<std::string, std::string>;

TEST_CASE("inspect, preview and check say what they are asked") {
  const Sandbox box;
  write("g.yaml",
        "nodes:\n  it: {op: list, of: [1, 0.1]}\n  page: {op: write, in: it, file: a.out}\n  art: {op: read, file: "
        "no.txt}");
  CHECK(box.run({"inspect", "g.yaml", "it", "--json"}).out == "{\"type\": \"numbers\", \"count\": 2}\n");
  CHECK(box.run({"inspect", "g.yaml", "it", "--full"}).out == "type   numbers\ncount  2\nitems  [1, 0.1]\n");
  CHECK(box.run({"preview", "g.yaml", "it"}).status == 0);
  CHECK(read("it.preview.png").starts_with("it.preview.png {"));
  CHECK(box.run({"preview", "g.yaml", "it", "-o", "g.yaml"}).status == 2);

  const Answer checked = box.run({"check", "g.yaml"});
  CHECK((checked.status == 0 && !exists("a.out")));
  CHECK_THAT(checked.err, mentions("g.yaml:4:25: warning: cannot read 'no.txt'"));
  CHECK(box.run({"render", "g.yaml", "art"}).status == 1);
  CHECK(box.run({"render", "g.yaml", "--quiet"}).err.empty());
  CHECK(box.run({"inspect", "g.yaml", "page", "--json"}).out == "{\"type\": \"files\", \"files\": [\"a.out\"]}\n");
}

TEST_CASE("Files are relative to the graph, and --out holds them in") {
  const Sandbox box;
  write("work/art.txt", "A");
  write("work/g.yaml",
        "params: {to: sub/a.out}\nnodes:\n  page: {op: write, in: {op: read, file: art.txt}, file: $to}");
  CHECK(box.run({"render", "work/g.yaml"}).status == 0);
  CHECK(box.run({"render", "work/g.yaml", "--out", "out/"}).status == 0);
  CHECK(read("work/sub/a.out") == read("out/sub/a.out"));

  std::filesystem::create_directory_symlink("../work", "out/link");
  for (const std::string& to : {std::string("../out2/a"), std::string("sub/../../a"), std::string("link/a"),
                                std::filesystem::absolute("a").string()}) {
    CHECK_THAT(box.run({"render", "work/g.yaml", "--out", "out", "--set", "to=" + to}).err, mentions("would leave"));
  }
}

TEST_CASE("A dry run writes only the report") {
  const Sandbox box;
  write("g.yaml",
        "params: {k: 1}\nnodes:\n  a: {op: list, of: 1}\n  b: {op: list, of: k}\n  page: {op: write, in: [a, b], file: "
        "a.out}");
  CHECK(box.report({"--dry-run", "--depfile", "a.d"}) == Fields{{"a", "stale"}, {"b", "stale"}, {"page", "stale"}});
  CHECK(files_in(".") == Words{"./g.yaml", "./report.json"});
  box.report();
  CHECK(box.report({"--dry-run", "--set", "k=2"}) == Fields{{"a", "cached"}, {"b", "stale"}, {"page", "stale"}});
}

TEST_CASE("A sweep shares what the swept values do not touch, and its shards make up the whole") {
  const Sandbox box;
  write("g.yaml",
        "params: {r: 1, c: x}\nnodes:\n  base: {op: list, of: 1}\n  big: {op: scale, in: base, factor: r}\n"
        "  page: {op: write, in: big, file: $c-$r.out}");
  const Words sweep{"--sweep", "r=0.1:0.3:0.1", "--sweep", "c=a,b"};
  const auto with = [&](Words more) {
    more.insert(more.end(), sweep.begin(), sweep.end());
    return more;
  };
  CHECK(box.report(with({"--no-cache", "--out", "all"}), 0, "expanded") ==
        Fields{{"base", "null"}, {"big", R"({"computed":3})"}, {"page", R"({"computed":6})"}});
  CHECK(files_in("all") ==
        Words{"all/a-0.1.out", "all/a-0.2.out", "all/a-0.3.out", "all/b-0.1.out", "all/b-0.2.out", "all/b-0.3.out"});

  std::vector<std::size_t> sizes;
  for (int k = 1; k <= 4; ++k) {
    box.report(with({"--out", "parts", "--shard", fmt::format("{}/4", k)}));
    sizes.push_back(files_in("parts").size());
  }
  CHECK(sizes == std::vector<std::size_t>{2, 3, 5, 6});
  CHECK(box.report(with({"--shard", "4/4", "--out", "parts"}))["base"] == "cached");
}

TEST_CASE("Users' text stays text in reports, depfiles and DOT") {
  const Sandbox box;
  write("my $art #1.txt", "A");
  write("g.yaml",
        "nodes:\n  'a\"\\&': {op: read, file: 'my $$art #1.txt'}\n  page: {op: write, in: 'a\"\\&', file: '50% a:b'}");
  CHECK(box.computed({"--depfile", "a.d"}) == "a\"\\& page");
  CHECK(read("a.d") == "50\\%\\ a\\:b: \\\n  g.yaml \\\n  my\\ $$art\\ \\#1.txt\ng.yaml:\nmy\\ $$art\\ \\#1.txt:\n");
  CHECK_THAT(box.run({"dot", "g.yaml"}).out,
             mentions(R"(n0 [label="a\"\\&amp;\nread: numbers"];)") && mentions("n0 -> n1;"));
  CHECK(engine::Json::array({"\n\xff", 1e300 * 1e300, -0.0}).dump() == "[\"\\u000a\ufffd\", null, 0]");
  CHECK_THAT(box.mistake("nodes: {a: {op: \"\\e[2J\"}}"), !mentions("\x1b"));
}

TEST_CASE("The reference and the schema come from the declarations") {
  const Sandbox box;
  CHECK_THAT(box.run({"ops"}).out, mentions("Sources\n  list       Some numbers.\n  read ") && mentions("repeat"));
  CHECK_THAT(box.run({"ops", "scale"}).out, mentions("The factor. (number, above 0; default 2)"));
  CHECK_THAT(box.run({"ops", "--markdown"}).out, mentions("| `factor` | number, above 0 | 2 | The factor. |"));
  CHECK_THAT(box.run({"schema"}).out, mentions(R"("exclusiveMinimum": 0)"));
  CHECK_THAT(box.run({"render", "--help"}).out, mentions("--sweep NAME=VALUES"));
}

TEST_CASE("watch keeps values in memory, and survives renames, broken graphs and missing files") {
  const Sandbox box;
  const auto save = [](int by) {
    write("saved", fmt::format("nodes:\n  map: {{op: table, in: {{op: read, file: art.txt}}, rows: 1}}\n"
                               "  page: {{op: write, in: {{op: tag, in: map, by: {}}}, file: a.out}}",
                               by));
    std::filesystem::rename("saved", "g.yaml");
  };
  // Each step is taken when the watcher has nothing to do.
  const std::vector<std::function<void()>> steps{[] { write("art.txt", "A"); }, [] { write("g.yaml", "nodes: ["); },
                                                 [] { std::filesystem::remove("g.yaml"); }, [&] { save(2); },
                                                 [] { write("art.txt", "Be"); }};
  save(1);
  std::FILE* log = std::fopen("log", "w");
  const engine::Options options{.graph = "g.yaml", .no_cache = GENERATE(false, true)};
  Words seen;
  numbers_read = 0;
  engine::Session(box.registry, options, engine::Console(log, log)).watch([&] {
    seen.push_back(exists("a.out") ? read("a.out").substr(18) : "");
    if (seen.size() <= steps.size()) steps[seen.size() - 1]();
    return seen.size() <= steps.size();
  });
  std::fclose(log);
  const std::string first = "\"tag\": 1, \"sum\": 65}\n";
  CHECK(seen == Words{"", first, first, first, "\"tag\": 2, \"sum\": 65}\n", "\"tag\": 2, \"sum\": 66}\n"});
  CHECK(numbers_read == 0);
  CHECK_THAT(read("log"), mentions("g.yaml:1:8: error") && mentions("2 computed (page") && mentions("2 cached in"));
}

}  // namespace planeflow::test
