#include "engine/support/heap.hpp"

#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <utility>

#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__)
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

namespace planeflow::engine {
namespace {

constexpr std::uintptr_t megabyte = 1 << 20;
/// glibc gives other threads than the first one heaps of this size, at multiples of it.
constexpr std::uintptr_t thread_heap = 64 * megabyte;
/// Address space only: a page costs memory once it is touched. Beyond it the heap goes on in small pages.
constexpr std::uintptr_t main_heap = 512 * megabyte;
/// A run that stays below this much is over before it has paid for clearing one huge page.
constexpr std::uintptr_t small_pages = megabyte / 2;

std::atomic<bool> tuned = false;

void advise(std::uintptr_t from, std::uintptr_t to) {
  from = (from + small_pages) / small_pages * small_pages;
  if (from < to) madvise(reinterpret_cast<void*>(from), to - from, MADV_HUGEPAGE);  // NOLINT(performance-no-int-to-ptr)
}

/// Where the calling thread's heap has room for a block of this size, which may make it grow.
std::uintptr_t probe(std::size_t size) {
  void* volatile block = std::malloc(size);
  const auto address = reinterpret_cast<std::uintptr_t>(block);
  std::free(block);
  return address;
}

}  // namespace

void tune_heap() {
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, 2 * main_heap);
  mallopt(M_TOP_PAD, main_heap);
  const std::uintptr_t start = probe(megabyte);
  mallopt(M_TOP_PAD, thread_heap);
  if (start != 0) advise(start, reinterpret_cast<std::uintptr_t>(sbrk(0)));
  tuned = true;
}

void tune_thread_heap() {
  thread_local bool done = false;
  if (!tuned || std::exchange(done, true) || gettid() == getpid()) return;
  const std::uintptr_t start = probe(4096) / thread_heap * thread_heap;
  advise(start, start + thread_heap);
}

}  // namespace planeflow::engine

#else

void planeflow::engine::tune_heap() {}
void planeflow::engine::tune_thread_heap() {}

#endif
