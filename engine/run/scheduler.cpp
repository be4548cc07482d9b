// Visits tasks side by side, as a TBB flow graph.
#include "engine/run/scheduler.hpp"

#include <deque>
#include <optional>

#include <tbb/flow_graph.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <tbb/task_scheduler_observer.h>

#include "engine/support/heap.hpp"

namespace planeflow::engine {
namespace {

struct HeapTuner final : tbb::task_scheduler_observer {
  explicit HeapTuner(tbb::task_arena& arena) : task_scheduler_observer(arena) { observe(true); }
  ~HeapTuner() override { observe(false); }
  void on_scheduler_entry(bool /*is_worker*/) override { tune_thread_heap(); }
};

}  // namespace

void with_threads(int threads, const std::function<void()>& work) {
  std::optional<tbb::global_control> limit;
  if (threads > 0) limit.emplace(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena arena(threads > 0 ? threads : tbb::task_arena::automatic);
  const HeapTuner tuner(arena);
  arena.execute(work);
}

void schedule(const Plan& plan, const TaskIds& tasks, int threads, const std::function<void(TaskId)>& visit) {
  using Signal = tbb::flow::continue_msg;
  using Node = tbb::flow::continue_node<Signal>;
  with_threads(threads, [&] {
    tbb::flow::graph graph;
    std::deque<Node> nodes;
    std::vector<Node*> node_of(plan.size()), sources;
    for (const TaskId id : tasks) {
      Node& node = nodes.emplace_back(graph, [&visit, id](Signal) {
        tbb::this_task_arena::isolate([&] { visit(id); });
        return Signal();
      });
      node_of[id] = &node;
      bool is_source = true;
      plan[id].for_each_input([&](TaskId input) {
        tbb::flow::make_edge(*node_of[input], node);
        is_source = false;
      });
      if (is_source) sources.push_back(&node);
    }
    for (Node* source : sources) source->try_put(Signal());
    graph.wait_for_all();
  });
}

}  // namespace planeflow::engine
