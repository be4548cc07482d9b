// Loads large libraries when the program first calls them. Cairo, HarfBuzz and cpp-httplib bring X11, GLib and OpenSSL
// along: some 25 libraries, whose loading is half of a small run, and which most runs never use.
//
// Each of their functions gets a stub of its own name, which the linker prefers, so that it drops the library. A
// library from which more than functions is used stays linked as usual. cmake/on_demand.cmake lists the names.
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

#include <dlfcn.h>
#include <sys/stat.h>

#include "engine/support/late_libraries.hpp"

namespace {

/// The assembler puts two strings after it: the library's name and the function's.
struct Slot {
  std::atomic<void*> function;
};

/// The cache's keys depend on the libraries that are loaded at the start, and must on these too. The files are those
/// that the build found: a copy that LD_LIBRARY_PATH puts first, and the libraries that these load, go unnoticed.
[[maybe_unused]] const bool are_in_identity = [] {
  for (const char* file : {
#include "on_demand/files.inc"
       }) {
    struct stat status{};
    stat(file, &status);
    planeflow::engine::add_to_program_identity(std::to_string(status.st_size) + ' ' + std::to_string(status.st_mtime));
  }
  return true;
}();

}  // namespace

/// Threads may race here, and all store the same address. A failure cannot be thrown through the callers of C
/// functions.
extern "C" [[gnu::used, gnu::visibility("hidden")]] void* planeflow_fill_slot(Slot* slot) noexcept {
  const char* library = reinterpret_cast<const char*>(slot + 1);
  void* handle = dlopen(library, RTLD_LAZY);
  void* function = handle != nullptr ? dlsym(handle, library + std::strlen(library) + 1) : nullptr;
  if (function == nullptr) {
    std::fprintf(stderr, "planeflow: error: %s\n", dlerror());
    std::_Exit(1);
  }
  return slot->function = function;
}

// A stub leaves its slot in r11, which carries no argument. Before the first call, all registers that do are saved:
// rax too, for variadic functions, but only the low 128 bits of vectors. With the return address, the seven pushes
// leave the stack aligned to 16 bytes. A stub ends in a jump, so exceptions and backtraces never meet it.
asm(R"(
.macro stub library, name
  .pushsection .data
  .balign 8
1:.quad 0
  .asciz "\library", "\name"
  .popsection
  .globl \name
  .hidden \name
  .type \name, @function
\name:
  endbr64
  lea 1b(%rip), %r11
  jmp planeflow_call_slot
.endm

.pushsection .text
planeflow_call_slot:
  cmpq $0, (%r11)
  je 1f
  jmp *(%r11)
1:
  .irp register, rax, rdi, rsi, rdx, rcx, r8, r9
  push %\register
  .endr
  sub $128, %rsp
  .irp i, 0, 1, 2, 3, 4, 5, 6, 7
  movups %xmm\i, 16 * \i(%rsp)
  .endr
  mov %r11, %rdi
  call planeflow_fill_slot
  mov %rax, %r11
  .irp i, 0, 1, 2, 3, 4, 5, 6, 7
  movups 16 * \i(%rsp), %xmm\i
  .endr
  add $128, %rsp
  .irp register, r9, r8, rcx, rdx, rsi, rdi, rax
  pop %\register
  .endr
  jmp *%r11
)"
#include "on_demand/stubs.inc"
    ".popsection");
