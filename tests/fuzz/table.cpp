// Any text gives a whole table, or is refused with a geometry::Error.
#include <cstdint>

#include "nodes/geometry/core/error.hpp"
#include "nodes/import/csv.hpp"
#include "tests/fuzz/whole_table.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace planeflow;
  try {
    const io::Table table = io::read_table({reinterpret_cast<const char*>(data), size}, "f.csv").table;
    test::require_whole(table, table.rows);
  } catch (const geometry::Error&) {
    return 0;
  }
  return 0;
}
