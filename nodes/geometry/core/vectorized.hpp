// Wider vector instructions, where the processor has them.
#pragma once

/// Before a function whose loops the compiler can vectorise: it is compiled twice, with all that it calls, and the
/// loader picks one. Both round alike, as neither fuses or reorders anything.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__) && defined(__OPTIMIZE__) && \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define PLANEFLOW_VECTORIZED [[gnu::target_clones("avx2", "default"), gnu::flatten]]
#else
#define PLANEFLOW_VECTORIZED
#endif

namespace planeflow::geometry {

/// Calls `body` as such a function. Counting bits is then one instruction too. What is rare in it should be noinline.
template <class Body>
PLANEFLOW_VECTORIZED static void vectorized(const Body body) {
  body();
}

}  // namespace planeflow::geometry
