#include "engine/run/threads.hpp"

#include <optional>

#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <tbb/task_scheduler_observer.h>

#include "engine/support/heap.hpp"

namespace planeflow::engine {
namespace {

/// Any thread may go on planning, down to limits::expansion_depth, so workers get the stack that a first thread has.
/// No more: oneTBB 2021 takes that thread's stack to be as large as theirs, and lets no thread steal work that seems to
/// have used half of its own.
#ifdef __SANITIZE_ADDRESS__
constexpr std::size_t stack_bytes = 32 << 20;  // its frames are several times as large; `./dev` raises the limit alike
#else
constexpr std::size_t stack_bytes = 8 << 20;
#endif

struct HeapTuner final : tbb::task_scheduler_observer {
  explicit HeapTuner(tbb::task_arena& arena) : task_scheduler_observer(arena) { observe(true); }
  ~HeapTuner() override { observe(false); }
  void on_scheduler_entry(bool /*is_worker*/) override { tune_thread_heap(); }
};

}  // namespace

void with_threads(int threads, const std::function<void()>& work) {
  const tbb::global_control stack(tbb::global_control::thread_stack_size, stack_bytes);
  std::optional<tbb::global_control> limit;
  if (threads > 0) limit.emplace(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena arena(threads > 0 ? threads : tbb::task_arena::automatic);
  const HeapTuner tuner(arena);
  arena.execute(work);
}

}  // namespace planeflow::engine
