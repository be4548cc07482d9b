// Any graph file is expanded, or refused with a message that has a place in the file. No node runs.
#include <cstdint>
#include <cstdlib>

#include "engine/graph/planner.hpp"
#include "engine/support/files.hpp"
#include "tests/engine/toys/sandbox.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace planeflow;
  static const test::Sandbox box;
  test::write("g.yaml", {reinterpret_cast<const char*>(data), size});
  test::write("part.yaml", "params: {k: 1}\nnodes: {a: {op: list, of: k}, b: {op: sum, in: a}}");

  engine::FileLog files;
  engine::Loader loader(box.registry, files, nullptr);
  engine::Plan plan;
  engine::Planner planner(loader, plan, {});
  std::vector<engine::Diagnostic> mistakes;
  try {
    planner.expand(loader.load("g.yaml"), {}, "");
    mistakes = planner.mistakes();
  } catch (const engine::Mistake& mistake) {
    mistakes = {mistake.diagnostic};
  }
  for (const engine::Diagnostic& mistake : mistakes) {
    if (!mistake.remark.place.source || mistake.format().find(": error: ") == std::string::npos) std::abort();
  }
  for (engine::TaskId id = 0; id < plan.size(); ++id) {
    plan[id].for_each_input([&](engine::TaskId input) {
      if (input >= id || !plan[input].result) std::abort();
    });
  }
  return 0;
}
