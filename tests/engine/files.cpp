// Where outputs go, and what they are called.
#include <filesystem>

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include "tests/engine/toys/sandbox.hpp"
#include "tests/support/catch.hpp"

namespace planeflow::test {
namespace {

namespace fs = std::filesystem;

void write_graph(std::string_view file, std::string_view params = "{}") {
  write("g.yaml",
        fmt::format("params: {}\nnodes:\n  page: {{op: write, in: {{op: list, of: 1}}, file: {}}}", params, file));
}

}  // namespace

TEST_CASE("A report or depfile sent to an open descriptor is written at its position") {
  const Sandbox box;
  write_graph("a");
  const int log = open("log", O_WRONLY | O_CREAT, 0600);
  REQUIRE(::write(log, "before\n", 7) == 7);
  fs::create_symlink(fmt::format("/proc/self/fd/{}", log), "stream");
  fs::create_directory_symlink("/proc/self/fd", "fd");
  CHECK(box.run({"render", "g.yaml", "--report", "stream", "--depfile", fmt::format("fd/{}", log)}).status == 0);
  REQUIRE(::write(log, "after\n", 6) == 6);
  close(log);
  CHECK(read("log").starts_with("before\n{"));
  CHECK(read("log").ends_with("}\na: \\\n  g.yaml\ng.yaml:\nafter\n"));
  CHECK(fs::is_symlink("stream"));
}

TEST_CASE("An output goes through links to what does not exist yet") {
  const Sandbox box;
  fs::create_directory("out");
  fs::create_symlink("b", "out/a");
  fs::create_symlink("../site/a", "out/b");
  fs::create_directory_symlink("www", "site");
  write_graph("a");
  CHECK_THAT(box.run({"render", "g.yaml", "--out", "out"}).err, mentions("would leave"));
  write_graph("[out/a, www/a]");
  CHECK_THAT(box.run({"render", "g.yaml"}).err, mentions("written twice"));
  write_graph("out/a");
  CHECK(box.run({"render", "g.yaml"}).status == 0);
  CHECK((fs::is_regular_file("www/a") && fs::is_symlink("out/a") && fs::is_symlink("out/b") && fs::is_symlink("site")));

  fs::create_symlink("loop", "loop");
  write_graph("loop");
  CHECK_THAT(box.run({"render", "g.yaml"}).err, mentions("cannot write 'loop'"));
  CHECK(fs::is_symlink("loop"));
}

TEST_CASE("A depfile hides '=' from Make's search for assignments") {
  const Sandbox box;
  write_graph("r=5");
  CHECK(box.run({"render", "g.yaml", "--depfile", "a.d"}).status == 0);
  CHECK(read("a.d").starts_with("r$(strip =)5: "));
}

TEST_CASE("A quoted param stays a text when the command line sets it") {
  const Sandbox box;
  write_graph("$code-$n", "{code: '007', n: 007, other: x}");
  const auto names = [&](const std::string& flag, const std::string& value) {
    fs::remove_all("out");
    CHECK(box.run({"render", "g.yaml", "--out", "out", flag, value}).status == 0);
    Words files;
    for (const std::string& path : files_in("out")) files.push_back(fs::path(path).filename().string());
    return files;
  };
  CHECK(names("--sweep", "code=001,1.50,1e3") == Words{"001-7", "1.50-7", "1e3-7"});
  CHECK(names("--sweep", "code=009:011:1") == Words{"009-7", "010-7", "011-7"});
  CHECK(names("--sweep", "code=f('),'),it's,z)") == Words{"f('),')-7", "it's-7", "z)-7"});
  CHECK(names("--set", "code=02") == Words{"02-7"});
  CHECK(names("--set", "code=other") == Words{"x-7"});
  CHECK(names("--set", "n=02") == Words{"007-2"});
}

}  // namespace planeflow::test
