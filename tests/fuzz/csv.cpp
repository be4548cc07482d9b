// Any table gives finite points, or is refused with a geometry::Error.
#include "nodes/import/csv.hpp"

#include <cstdint>
#include <cstdlib>

#include "nodes/geometry/core/error.hpp"
#include "tests/fuzz/whole_table.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace planeflow;
  try {
    const io::CsvPoints read = io::read_csv_points({reinterpret_cast<const char*>(data), size}, "f.csv");
    test::require_whole(read.others, read.points.size());
    for (const geometry::Point point : read.points) {
      if (!is_finite(point)) std::abort();
    }
  } catch (const geometry::Error&) {
    return 0;
  }
  return 0;
}
