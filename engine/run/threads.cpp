#include "engine/run/threads.hpp"

#include <optional>

#include <sched.h>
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

/// Linux tends to wake a thread on the core of its waker, above all in a virtual machine, and takes some 10 ms to part
/// the two. This moves the calling thread off that core, and leaves it free to go anywhere again.
void step_off(int core) {
  cpu_set_t allowed;
  if (core < 0 || sched_getcpu() != core || sched_getaffinity(0, sizeof allowed, &allowed) != 0) return;
  cpu_set_t others = allowed;
  CPU_CLR(core, &others);
  if (sched_setaffinity(0, sizeof others, &others) == 0) sched_setaffinity(0, sizeof allowed, &allowed);
}

class ThreadTuner final : tbb::task_scheduler_observer {
 public:
  explicit ThreadTuner(tbb::task_arena& arena) : task_scheduler_observer(arena) { observe(true); }
  ~ThreadTuner() override { observe(false); }

 private:
  void on_scheduler_entry(bool is_worker) override {
    tune_thread_heap();
    if (is_worker) step_off(first_core_);
  }

  int first_core_ = sched_getcpu();  // where the first thread is likely to stay
};

}  // namespace

void with_threads(int threads, const std::function<void()>& work) {
  const tbb::global_control stack(tbb::global_control::thread_stack_size, stack_bytes);
  std::optional<tbb::global_control> limit;
  if (threads > 0) limit.emplace(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena arena(threads > 0 ? threads : tbb::task_arena::automatic);
  const ThreadTuner tuner(arena);
  arena.execute(work);
}

}  // namespace planeflow::engine
