// Any path data gives subpaths whose pieces join, and a fault lies within the data.
#include "nodes/import/path_data.hpp"

#include <cstdint>
#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace planeflow;
  const io::PathData parsed = io::parse_path_data({reinterpret_cast<const char*>(data), size});
  if (parsed.fault && parsed.fault->offset > size) std::abort();
  for (const geometry::Path& path : parsed.paths) {
    geometry::Point at = start(path.pieces.at(0));
    for (const geometry::Piece& piece : path.pieces) {
      if (start(piece) != at || !is_finite(at)) std::abort();
      if (const auto* arc = std::get_if<geometry::Arc>(&piece);
          arc != nullptr && !std::isfinite(arc->angle + arc->sweep))
        std::abort();
      at = end(piece);
    }
    if (path.closed && at != start(path.pieces.front())) std::abort();
  }
  return 0;
}
