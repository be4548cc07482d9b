// Any text gives finite shapes or points with a row for each, or is refused with a geometry::Error.
#include "nodes/import/geojson.hpp"

#include <cstdint>

#include "nodes/geometry/core/error.hpp"
#include "tests/fuzz/whole_table.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace planeflow;
  try {
    for (const io::GeoTake take : {io::GeoTake::curves, io::GeoTake::points}) {
      const io::GeoFeatures read = io::read_geojson({reinterpret_cast<const char*>(data), size}, "f.geojson", take);
      test::require_whole(read.properties, read.curves.size() + read.points.size());
      for (const geometry::Shape& shape : read.curves) {
        if (!std::isfinite(bounds(shape).size())) std::abort();
      }
    }
  } catch (const geometry::Error&) {
    return 0;
  }
  return 0;
}
