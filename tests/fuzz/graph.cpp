// Any graph file is expanded, or refused with a message that has a place in the file. No node runs.
#include <cstdint>
#include <cstdlib>

#include "engine/graph/planner.hpp"
#include "engine/support/files.hpp"
#include "tests/engine/toys/sandbox.hpp"

namespace {

using namespace planeflow::engine;

void expand(const Registry& registry, Planner::Mode mode) {
  FileLog files;
  Loader loader(registry, files, nullptr);
  Plan plan;
  Planner planner(loader, plan, {}, mode);
  std::vector<Diagnostic> mistakes;
  try {
    planner.expand(loader.load("g.yaml"), {}, "");
    mistakes = planner.mistakes();
  } catch (const Mistake& mistake) {
    mistakes = {mistake.diagnostic};
  }
  for (const Diagnostic& mistake : mistakes) {
    if (!mistake.remark.place.source || mistake.format().find(": error: ") == std::string::npos) std::abort();
  }
  for (TaskId id = 0; id < plan.size(); ++id) {
    plan[id].for_each_input([&](TaskId input) {
      if (input >= id || (!plan[input].result && !plan[id].resume)) std::abort();
    });
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace planeflow;
  static const test::Sandbox box;
  test::write("g.yaml", {reinterpret_cast<const char*>(data), size});
  test::write("part.yaml", "params: {k: 1}\nnodes: {a: {op: list, of: k}, b: {op: sum, in: a}}");
  for (const auto mode : {Planner::Mode::in_earnest, Planner::Mode::rehearsal}) expand(box.registry, mode);
  return 0;
}
