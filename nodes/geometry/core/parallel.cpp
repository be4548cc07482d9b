#include "nodes/geometry/core/parallel.hpp"

#include <atomic>
#include <exception>
#include <mutex>

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include "nodes/geometry/core/error.hpp"

namespace planeflow::geometry {

void parallel_chunks(std::size_t count, std::size_t chunk, const std::function<void(std::size_t, std::size_t)>& body) {
  if (count <= chunk) {
    if (count > 0) body(0, count);
    return;
  }
  const std::size_t chunks = (count + chunk - 1) / chunk;
  std::atomic<std::size_t> finished = 0;
  std::atomic<std::size_t> first_failed = chunks;
  std::exception_ptr failure;
  std::mutex failure_mutex;
  // Isolated, so that a thread that waits here does not start an unrelated node while its caller holds a lock.
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_for(std::size_t{0}, chunks, [&](std::size_t i) {
      if (i > first_failed) return;
      try {
        body(i * chunk, std::min(count, (i + 1) * chunk));
        ++finished;
      } catch (...) {
        const std::lock_guard lock(failure_mutex);
        if (i > first_failed) return;
        first_failed = i;
        failure = std::current_exception();
      }
    });
  });
  if (failure) std::rethrow_exception(failure);
  if (finished < chunks) throw Error("the run was interrupted");
}

std::size_t even_share(std::size_t count, std::size_t least) {
  return std::max(least, count / static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()) + 1);
}

}  // namespace planeflow::geometry
