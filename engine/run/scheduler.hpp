// Visits tasks side by side, each after its inputs.
#pragma once

#include <functional>

#include "engine/graph/plan.hpp"

namespace planeflow::engine {

/// `tasks` must include their own inputs. `visit` must not throw. It may take locks and run parallel loops: while it
/// waits for those, its thread starts no other visit. `threads` is 0 for one a core, and also bounds those loops.
void schedule(const Plan& plan, const TaskIds& tasks, int threads, const std::function<void(TaskId)>& visit);

/// Runs work outside the graph under the same bound.
void with_threads(int threads, const std::function<void()>& work);

}  // namespace planeflow::engine
