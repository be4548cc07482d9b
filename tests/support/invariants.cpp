// Linked into every test program, to turn on the checks of nodes/geometry/core/invariant.hpp. Going through the
// environment needs no library, and reaches the programs that a test starts.
#include <cstdlib>

namespace {

[[maybe_unused]] const int checking = setenv("PLANEFLOW_CHECK", "1", 1);

}  // namespace
