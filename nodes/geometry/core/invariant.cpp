#include "nodes/geometry/core/invariant.hpp"

#include <atomic>
#include <cstdlib>
#include <stdexcept>

#include <fmt/format.h>

namespace planeflow::geometry {
namespace {

std::atomic<bool>& checking() {
#ifdef NDEBUG
  static std::atomic<bool> on = std::getenv("PLANEFLOW_CHECK") != nullptr;
#else
  static std::atomic<bool> on = true;
#endif
  return on;
}

}  // namespace

bool checks_invariants() { return checking().load(std::memory_order_relaxed); }

void check_invariants() { checking() = true; }

void broken_invariant(const char* claim, std::source_location where) {
  throw std::logic_error(
      fmt::format("a fault in planeflow: it is not so that {} ({}:{})", claim, where.file_name(), where.line()));
}

}  // namespace planeflow::geometry
