// Huge pages for the heap. A run lasts a fraction of a second and touches each page once, so with 4 kB pages it spends
// up to half its time in page faults.
#pragma once

namespace planeflow::engine {

/// Makes malloc keep what is freed, and take memory in large steps. For main() alone: it affects the whole process.
/// Does nothing without glibc.
void tune_heap();

/// After tune_heap(), asks for huge pages for the calling thread's part of the heap. It is only a hint.
void tune_thread_heap();

}  // namespace planeflow::engine
