// Visits tasks side by side, as a TBB flow graph.
#include "engine/run/scheduler.hpp"

#include <deque>

#include <tbb/flow_graph.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

namespace planeflow::engine {

void with_threads(int threads, const std::function<void()>& work) {
  if (threads == 0) return work();
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(threads).execute(work);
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
