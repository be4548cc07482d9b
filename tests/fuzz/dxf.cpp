// Any bytes give finite shapes with a layer for each, or are refused with a geometry::Error.
#include "nodes/import/dxf.hpp"

#include <cstdint>

#include "nodes/geometry/core/error.hpp"
#include "tests/fuzz/whole_table.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace planeflow;
  try {
    const io::DxfDrawing read = io::read_dxf({reinterpret_cast<const char*>(data), size}, "f.dxf");
    test::require_whole(read.layers, read.curves.size());
    for (const geometry::Shape& shape : read.curves) {
      if (!std::isfinite(bounds(shape).size())) std::abort();
      for (const geometry::Path& path : shape.paths) {
        for (std::size_t i = 0; i < path.pieces.size() - (path.closed ? 0 : 1); ++i) {
          if (end(path.pieces[i]) != start(path.pieces[(i + 1) % path.pieces.size()])) std::abort();
        }
      }
    }
  } catch (const geometry::Error&) {
    return 0;
  }
  return 0;
}
