// Scheduling and the cache: what runs, what does not, and that faults cost only time.
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <csignal>
#include <filesystem>
#include <mutex>
#include <thread>

#include <fmt/core.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <tbb/parallel_for.h>
#include <tbb/task_group.h>
#include <unistd.h>

#include "engine/command_line.hpp"
#include "engine/run/threads.hpp"
#include "tests/engine/toys/sandbox.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random.hpp"

namespace planeflow::test {
namespace {

namespace fs = std::filesystem;
using engine::Context;
using engine::Key;
using engine::ValuePtr;
using Fields = std::map<std::string, std::string>;

/// Only so that a broken engine fails a test instead of hanging it.
constexpr std::chrono::seconds patience(60);

void write_drawing(int by = 1, int dot = 5, int rows = 200) {
  write("art.txt", "A");
  write("g.yaml",
        fmt::format("nodes:\n  art: {{op: read, file: art.txt}}\n  map: {{op: table, in: art, rows: {}}}\n"
                    "  paint: {{op: tag, in: map, by: {}}}\n  dot: {{op: list, of: {}}}\n  spare: {{op: list, of: 0}}\n"
                    "  page: {{op: write, in: [paint, dot], file: [a.out, b.out]}}\n",
                    rows, by, dot));
}

std::string cold_result(const Sandbox& box) {
  box.report({"--no-cache", "--out", "cold"});
  return read("cold/a.out");
}

/// A graph of random nodes, each using earlier ones, that can be edited at random.
class RandomGraph {
 public:
  explicit RandomGraph(Random& random) : random_(random) {
    for (int i = 0; i < size; ++i) nodes_.push_back(node(i));
    for (int i = 0; i < 3; ++i) edit_files();
  }

  void edit() {
    const int choice = random_.below(6), i = random_.below(size);
    if (choice < 3) nodes_[i] = node(i);
    if (choice == 3) edit_files();
    if (choice == 4) k_ = small();
    if (choice == 5) tolerance_ = small();
  }

  void save() const {
    std::string text = fmt::format("tolerance: {}\nparams: {{k: {}}}\nnodes:\n", tolerance_, k_), layers;
    for (int i = 0; i < size; ++i) {
      text += fmt::format("  n{}: {}\n", i, nodes_[i]);
      if (i >= size / 2) layers += fmt::format("n{}, ", i);
    }
    write("g.yaml", fmt::format("{}  page: {{op: write, in: [{}], file: a.out}}\n", text, layers));
  }

 private:
  static constexpr int size = 12;

  int small() { return 1 + random_.below(3); }  // few values, so that edits often come back to earlier states

  void edit_files() {
    write("art.txt", std::to_string(10 * small() + small()));
    write("part.yaml", fmt::format("params: {{f: 1}}\nnodes:\n  x: {{op: list, of: 0}}\n"
                                   "  y: {{op: scale, in: [x, {{op: list, of: {}}}], factor: f}}",
                                   small()));
  }

  std::string node(int i) {
    const int a = random_.below(std::max(i, 1)), b = random_.below(std::max(i, 1)), n = small();
    switch (random_.below(i == 0 ? 3 : 9)) {
      case 0:
        return fmt::format("{{op: list, of: [{}, k]}}", n);
      case 1:
        return "{op: read, file: art.txt}";
      case 2:
        return "{op: tolerance}";
      case 3:
        return fmt::format("{{op: scale, in: [n{}, n{}], factor: {}.25}}", a, b, n);
      case 4:
        return fmt::format("{{op: sum, in: [n{}, [{}, 0.125]]}}", a, n);
      case 5:
        return fmt::format("{{op: same, in: n{}}}", a);
      case 6:
        return fmt::format("{{op: tag, in: {{op: table, in: n{}}}, by: {}}}", a, n);
      case 7:
        return fmt::format("{{op: repeat, for: {{i: {}}}, each: {{op: scale, in: n{}, factor: i + k}}}}", n, a);
      default:
        return fmt::format("{{op: graph, file: part.yaml, take: y, params: {{f: {}}}, inputs: {{x: n{}}}}}", n, a);
    }
  }

  Random& random_;
  Words nodes_;
  int k_ = 1, tolerance_ = 1;
};

/// Renders g.yaml with one more op, `hang`, which says that it has begun and then never ends.
pid_t start_hanging_render() {
  pid_t child = 0;
  std::string program = "/proc/self/exe", test = "[.hanging]";
  char* argv[] = {program.data(), test.data(), nullptr};
  REQUIRE(posix_spawn(&child, argv[0], nullptr, nullptr, argv, environ) == 0);
  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (!exists("begun") && std::chrono::steady_clock::now() < deadline)
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  return child;
}

}  // namespace

TEST_CASE("Two independent nodes run at once") {
  Sandbox box;
  std::mutex mutex;
  std::condition_variable arrival;
  int present = 0;
  // Neither can finish until the other has begun.
  box.registry.add(
      {.op = "meet", .result = &Numbers::kind, .keys = {Key::number("as", "")}, .run = [&](Context& node) -> ValuePtr {
         std::unique_lock lock(mutex);
         ++present;
         arrival.notify_all();
         if (!arrival.wait_for(lock, patience, [&] { return present == 2; })) throw std::runtime_error("alone");
         return std::make_shared<Numbers>(std::vector{node.number("as")});
       }});
  CHECK(box.numbers("nodes:\n  a: {op: meet, as: 1}\n  b: {op: meet, as: 2}\n  it: {op: same, in: [a, b]}",
                    {"-j", "2"}) == std::vector<double>{1, 2});
}

TEST_CASE("The first thread helps with the loops of a worker") {
  std::mutex mutex;
  std::condition_variable arrival;
  int present = 0;
  const auto meet = [&](int count) {
    std::unique_lock lock(mutex);
    ++present;
    arrival.notify_all();
    return arrival.wait_for(lock, patience, [&] { return present >= count; });
  };
  std::atomic<int> met = 0;
  // On a thread of its own, as oneTBB measures a thread's stack just once.
  std::thread([&] {
    engine::with_threads(2, [&] {
      tbb::task_group group;
      group.run([&] {
        meet(2);
        tbb::parallel_for(0, 2, [&](int) { met += meet(4) ? 1 : 0; });
      });
      meet(2);
      group.wait();
    });
  }).join();
  CHECK(met == 2);
}

TEST_CASE("An incremental run equals a cold one after random edits and random damage") {
  const int seed = GENERATE(range(0, 8));
  const Sandbox box;
  Random random(seed);
  RandomGraph graph(random);
  for (int step = 0; step < 30; ++step) {
    CAPTURE(seed, step);
    graph.edit();
    graph.save();
    for (const std::string& file : step > 0 && random.chance(0.3) ? files_in("cache") : Words()) {
      if (random.chance(0.3)) fs::resize_file(file, random.below(static_cast<int>(fs::file_size(file)) + 1));
      if (random.chance(0.3)) fs::remove(file);
    }
    if (random.chance(0.2)) fs::remove("a.out");
    box.report({"-j", std::to_string(1 + random.below(4))});
    REQUIRE(read("a.out") == cold_result(box));
    REQUIRE(box.computed().empty());
  }
}

TEST_CASE("Only what changed runs again, and the reason is given") {
  const Sandbox box;
  write_drawing();
  CHECK(box.computed() == "art dot map page paint");
  CHECK(box.computed().empty());

  write_drawing(2);
  Fields reasons = box.report({}, 0, "reason");
  CHECK((reasons["paint"] == "key by changed" && reasons["page"] == "input paint changed" &&
         reasons["map"] == "nothing changed"));
  write_drawing(2, 6);
  CHECK_THAT(box.run({"render", "g.yaml", "--explain"}).err, mentions("computed dot (list)") && !mentions("paint"));
  write_drawing();
  CHECK(box.computed().empty());
  CHECK(read("a.out") == cold_result(box));

  write("art.txt", "A comment that changes no value");
  CHECK(box.report({}, 0, "reason")["art"] == "file art.txt changed");
  write("g.yaml", "nodes:\n  e: {op: echo, text: a, closed: true, width: 1}");
  box.report({"e"});
  write("g.yaml", "nodes:\n  e: {op: echo, closed: true, width: 1}");
  CHECK(box.report({"e"}, 0, "reason")["e"] == "a key was removed");
  write_drawing();
  write("art.txt", "Another");
  CHECK(box.computed() == "art");
  write("g.yaml",
        "# renamed and reordered\nnodes:\n  out: {file: [a.out, b.out], in: [p, {op: list, of: 10 / 2}], op: write}\n"
        "  p: {op: tag, in: {op: table, in: {op: read, file: art.txt}}, by: 1}\n");
  CHECK(box.computed().empty());
}

TEST_CASE("The graph's tolerance reruns only the nodes that ask for it") {
  const Sandbox box;
  write("g.yaml",
        "params: {t: 1}\ntolerance: t\nnodes:\n  asks: {op: tolerance}\n  own: {op: tolerance, tolerance: 5}\n"
        "  page: {op: write, in: [asks, own], file: a.out}");
  box.report();
  CHECK(box.computed({"--set", "t=2"}) == "asks page");
  CHECK(box.computed().empty());
}

TEST_CASE("A file that a node finds for itself is watched too") {
  Sandbox box;
  box.registry.add({.op = "font",
                    .result = &Numbers::kind,
                    .locate = [](const std::string& name) { return exists(name) ? name : "fallback"; },
                    .run = [](Context& node) -> ValuePtr {
                      return std::make_shared<Numbers>(std::vector<double>(read(node.locate("serif")).size()));
                    }});
  write("g.yaml", "nodes:\n  text: {op: font}\n  page: {op: write, in: text, file: a.out}");
  write("fallback", "1");
  box.report();
  CHECK(box.computed().empty());
  write("fallback", "22");
  CHECK(box.computed() == "page text");
  write("serif", "333");
  CHECK(box.computed() == "page text");
  box.report({"--depfile", "a.d"});
  CHECK_THAT(read("a.d"), mentions("serif"));
}

TEST_CASE("The inner nodes of loops and parts are cached one by one") {
  const Sandbox box;
  const auto part = [](int factor) {
    write("part.yaml", fmt::format("nodes:\n  a: {{op: list, of: 1}}\n  b: {{op: scale, in: a, factor: {}}}", factor));
  };
  write("g.yaml",
        "params: {n: 5}\nnodes:\n  part: {op: graph, file: part.yaml, take: b}\n"
        "  row: {op: repeat, for: {i: n}, each: {op: list, of: 10 + i}}\n  page: {op: write, in: [row, part], file: "
        "a.out}");
  part(2);
  box.report();
  part(3);
  Fields counts = box.report({"--set", "n=6"}, 0, "expanded");
  CHECK(counts["part"] == R"({"cached":1,"computed":1})");
  CHECK(counts["row"] == R"({"cached":5,"computed":2})");
}

TEST_CASE("A large loop of trifles is cached turn by turn") {
  const Sandbox box;
  write("g.yaml",
        "params: {n: 3000}\nnodes:\n  row: {op: repeat, for: {i: n}, each: {op: list, of: i}}\n"
        "  page: {op: write, in: row, file: a.out}");
  box.report();
  CHECK(box.report({"--set", "n=3001"}, 0, "expanded")["row"] == R"({"cached":3000,"computed":2})");
  CHECK(read("a.out").ends_with("2999, 3000]}\n"));
}

TEST_CASE("A shared part is written once and read once, and only when needed") {
  const Sandbox box;
  std::string graph = "params: {last: 1}\nnodes:\n  t0: {op: table, in: [[1, 2]], rows: 50000}\n", all;
  for (int i = 1; i <= 50; ++i) {
    graph += fmt::format("  t{}: {{op: tag, in: t{}, by: 1}}\n", i, i - 1);
    all += fmt::format("t{}, ", i);
  }
  write("g.yaml", graph + "  page: {op: write, in: [" + all + "{op: tag, in: t50, by: last}], file: a.out}");
  numbers_written = numbers_read = 0;
  const std::string wanted = cold_result(box);
  CHECK(numbers_written == 0);
  box.report();
  box.report();
  CHECK((numbers_written == 1 && numbers_read == 0));
  CHECK(bytes_in("cache") < 900'000);
  box.report({"--set", "last=2"});
  CHECK((numbers_written == 1 && numbers_read == 1));
  box.report();
  CHECK(read("a.out") == wanted);
}

TEST_CASE("Outputs are restored if lost or altered, and otherwise untouched") {
  const Sandbox box;
  write_drawing();
  box.report();
  const std::string good = read("a.out");
  const auto long_ago = fs::last_write_time("b.out") - std::chrono::hours(1);
  fs::last_write_time("b.out", long_ago);
  write("a.out", std::string(good.size(), 'x'));
  CHECK(box.report({"--dry-run"})["page"] == "stale");
  CHECK(box.computed().empty());
  fs::remove("a.out");
  fs::create_symlink("elsewhere.out", "a.out");
  write("elsewhere.out", "");
  box.report({"--no-cache"});
  CHECK((fs::is_symlink("a.out") && read("elsewhere.out") == good));
  CHECK(fs::last_write_time("b.out") == long_ago);
}

TEST_CASE("A failure spares other branches and earlier outputs, and warnings come again from the cache") {
  const Sandbox box;
  write("g.yaml",
        "params: {n: 1}\nnodes:\n  bad: {op: sum, in: [[n, 0]]}\n  lost: {op: write, in: bad, file: a.out}\n"
        "  odd: {op: sum, in: [[6, 7]]}\n  page: {op: write, in: [odd, {op: list, of: n}], file: b.out}");
  box.report();
  const std::string before = read("a.out");
  CHECK(box.report({"--set", "n=666"}, 1) ==
        Fields{{"bad", "failed"}, {"lost", "skipped"}, {"odd", "cached"}, {"page", "computed"}});
  CHECK(read("a.out") == before);
  CHECK_THAT(box.run({"render", "g.yaml", "--set", "n=666"}).err,
             mentions("g.yaml:3:8: error: beastly") && mentions("g.yaml:5:22: warning: unlucky"));
}

TEST_CASE("Any one entry may be cut short, flipped or missing, and is then mended") {
  const Sandbox box;
  write_drawing(2, 5, 20000);
  const std::string wanted = cold_result(box);
  write_drawing(1, 5, 20000);
  box.report();
  fs::copy("cache", "whole", fs::copy_options::recursive);
  write_drawing(2, 5, 20000);
  for (const std::string& file : files_in("cache")) {
    const std::string bytes = read("whole" + file.substr(5));
    std::string flipped = bytes;
    flipped[bytes.size() / 2] ^= 16;
    for (const std::string& damaged : {std::string(), bytes.substr(0, bytes.size() - 1), bytes + "x", flipped}) {
      fs::remove_all("cache");
      fs::copy("whole", "cache", fs::copy_options::recursive);
      write(file, damaged);
      box.report();
      REQUIRE(read("a.out") == wanted);
      REQUIRE(box.computed().empty());
    }
  }
}

TEST_CASE("A long chain of lost values is computed again without recursion") {
  const Sandbox box;
  std::string graph =
      "params: {k: 1}\nnodes:\n  t0: {op: table, in: [[1, 2]]}\n  it: {op: scale, in: t3000, factor: k}\n";
  for (int i = 1; i <= 3000; ++i) graph += fmt::format("  t{}: {{op: tag, in: t{}, by: 1}}\n", i, i - 1);
  box.numbers(graph);
  for (const std::string& file : files_in("cache")) {
    if (file.ends_with(".blob")) fs::remove(file);
  }
  CHECK(box.numbers(graph, {"--set", "k=2"}) == std::vector<double>{6000, 4});
}

TEST_CASE("A cache that cannot be written is a warning, and a full disk leaves whole outputs") {
  const Sandbox box;
  write_drawing(1, 5, 20000);
  const Answer blocked = box.run({"render", "g.yaml", "--cache", "g.yaml/cache"});
  CHECK(blocked.status == 0);
  CHECK_THAT(blocked.err, mentions("warning: results are not being cached"));
  const std::string before = read("a.out");

  write_drawing(2, 5, 20000);
  const auto render_with_room = [&](rlim_t bytes) {
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit small{bytes, usual.rlim_max};
    setrlimit(RLIMIT_FSIZE, &small);
    Answer answer = box.run({"render", "g.yaml"});
    setrlimit(RLIMIT_FSIZE, &usual);
    return answer;
  };
  const Answer full = render_with_room(20);
  CHECK(full.status == 1);
  CHECK_THAT(full.err, mentions("g.yaml:7:45: error: cannot write 'a.out'"));
  CHECK(read("a.out") == before);
  CHECK(files_in(".") == Words{"./a.out", "./art.txt", "./b.out", "./g.yaml"});
  CHECK(render_with_room(10000).status == 0);
  CHECK(read("a.out") == cold_result(box));
}

TEST_CASE("Many runs share one cache while it is cleared") {
  const Sandbox box;
  std::atomic<int> wrong = 0, running = 4;
  write("g.yaml",
        "params: {k: 0}\nnodes:\n  map: {op: table, in: [[1, 2]], rows: 9000}\n"
        "  page: {op: write, in: {op: tag, in: map, by: k}, file: a.out}");
  {
    std::vector<std::jthread> users;
    users.reserve(4);
    for (int user = 0; user < 4; ++user) {
      users.emplace_back([&, out = "o" + std::to_string(user)] {
        for (int k = 0; k < 25; ++k) {
          const Answer answer = box.run({"render", "g.yaml", "-q", "--out", out, "--set", fmt::format("k={}", k % 7)});
          wrong += answer.status != 0 || !answer.err.empty() ||
                   read(out + "/a.out") != fmt::format("{{\"type\": \"table\", \"tag\": {}, \"sum\": 27000}}\n", k % 7);
        }
        --running;
      });
    }
    while (running > 0) wrong += box.run({"cache", "clear"}).status;
  }
  CHECK(wrong == 0);
}

TEST_CASE("A render that hangs, for the next test", "[.hanging]") {
  engine::Registry registry = toy_nodes();
  registry.add({.op = "hang", .keys = {Key::layers("in", "")}, .run = [](Context&) {
                  std::signal(SIGINT, SIG_DFL);  // in place of Catch's handler
                  write("begun", "");
                  std::this_thread::sleep_for(patience);
                  return ValuePtr();
                }});
  const char* argv[] = {"planeflow", "inspect", "g.yaml", "slow"};
  if (exists("g.yaml")) engine::run_command_line(registry, 4, argv);
}

TEST_CASE("Ctrl-C or a kill keeps the nodes that have finished") {
  const int signal = GENERATE(SIGINT, SIGKILL);
  const Sandbox box;
  write_drawing();
  write("g.yaml", read("g.yaml") + "  slow: {op: hang, in: paint}\n");
  const pid_t child = start_hanging_render();
  kill(child, signal);
  int status = 0;
  waitpid(child, &status, 0);
  CHECK((WIFSIGNALED(status) && WTERMSIG(status) == signal));
  write_drawing();
  CHECK(box.computed() == "dot page");
}

TEST_CASE("Pruning drops the least recently used entries, and nothing that is not planeflow's") {
  const Sandbox box;
  const auto use = [&](int n) {
    write("g.yaml", fmt::format("nodes:\n  it: {{op: same, in: {{op: repeat, for: {{i: 3000}}, each: big}}}}\n"
                                "  big: {{op: list, of: [{0}, {0}, {0}, {0}]}}",
                                n));
    return box.run({"inspect", "g.yaml", "it", "--explain"}).err;
  };
  for (const int n : {1, 2, 3}) use(n);
  for (const std::string& file : files_in("cache"))
    fs::last_write_time(file, fs::last_write_time(file) - std::chrono::hours(1));
  use(1);
  CHECK(box.run({"cache", "prune", "--max-size", "150K"}).status == 0);
  CHECK(bytes_in("cache") <= 150 << 10);
  CHECK(use(1).empty());
  CHECK_THAT(use(2), mentions("computed"));

  setenv("PLANEFLOW_CACHE_SIZE", "300K", 1);
  for (int n = 4; n < 12; ++n) use(n);
  CHECK(bytes_in("cache") <= 300 << 10);

  const Words mine{"cache/0123456789abcdef0123456789abcdef.blob", "cache/notes.txt",
                   "cache/planeflow-entries/photo.blob"};
  for (const std::string& file : mine) write(file, "mine");
  CHECK(box.run({"cache", "clear"}).status == 0);
  CHECK(files_in("cache") == mine);
  CHECK_THAT(box.run({"cache", "info"}).out, mentions("entries  0"));
}

}  // namespace planeflow::test
