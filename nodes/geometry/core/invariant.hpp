// What must hold between the stages of an algorithm, checked in tests and in builds with assertions.
#pragma once

#include <concepts>
#include <source_location>

namespace planeflow::geometry {

/// True in a build without NDEBUG, and where PLANEFLOW_CHECK is set in the environment.
bool checks_invariants();

[[noreturn]] void broken_invariant(const char* claim, std::source_location where);

/// Throws std::logic_error if `holds()` is false. It is called only while invariants are checked, so it may cost as
/// much as the stage that it follows.
///
///     invariant("every link has a twin", [&] { return all_paired(links); });
void invariant(const char* claim, std::predicate auto&& holds,
               std::source_location where = std::source_location::current()) {
  if (checks_invariants() && !holds()) broken_invariant(claim, where);
}

}  // namespace planeflow::geometry
