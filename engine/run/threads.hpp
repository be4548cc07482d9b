// The threads that a run may use.
#pragma once

#include <functional>

namespace planeflow::engine {

/// `threads` bounds all parallel loops and tasks within `work`; it is 0 for one a core.
void with_threads(int threads, const std::function<void()>& work);

}  // namespace planeflow::engine
