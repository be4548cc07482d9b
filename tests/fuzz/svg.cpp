// Any SVG file gives finite, styled shapes, or is refused with a geometry::Error.
#include "nodes/import/svg.hpp"

#include <cstdint>
#include <cstdlib>

#include "nodes/geometry/core/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace planeflow;
  try {
    const char* select = size % 8 == 0 ? "#a" : size % 8 == 1 ? ".a" : "";
    for (const geometry::Shape& shape :
         io::read_svg({reinterpret_cast<const char*>(data), size}, {"f.svg", select}).curves) {
      if (!shape.style || !std::isfinite(shape.style->stroke.width) || !is_finite(bounds(shape).center())) std::abort();
    }
  } catch (const geometry::Error&) {
    return 0;
  }
  return 0;
}
