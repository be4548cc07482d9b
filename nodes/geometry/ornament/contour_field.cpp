// Marching squares.
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/ornament/contour.hpp"
#include "nodes/geometry/ornament/level_lines.hpp"

namespace planeflow::geometry::ornament {

std::vector<Path> contour(const distances::Field& field, double level, double tolerance) {
  const std::size_t width = field.width;
  const auto excess = [&](std::size_t pixel) { return field.distances[pixel] - level; };
  const auto link_row = [&](std::size_t row, std::vector<LevelLink>& out) {
    std::vector<LevelCrossing> crossings;
    for (std::size_t pixel = row * width; pixel + 1 < (row + 1) * width; ++pixel) {
      const std::array corners{pixel, pixel + 1, pixel + width + 1, pixel + width, pixel};
      double sum = 0;
      crossings.clear();
      for (std::size_t i = 0; i < 4; ++i) {
        sum += excess(corners[i]);
        const auto [a, b] = std::minmax(corners[i], corners[i + 1]);
        if ((excess(a) >= 0) == (excess(b) >= 0)) continue;
        const Point at = lerp(field.center(a % width, a / width), field.center(b % width, b / width),
                              excess(a) / (excess(a) - excess(b)));
        crossings.push_back({2 * a + i % 2, at, excess(corners[i]) >= 0});
      }
      link_around(crossings, sum >= 0, out);
    }
  };
  std::vector<Path> paths;
  for (const LevelChain& chain : chains_of(parallel_collect<LevelLink>(field.height - 1, 16, link_row))) {
    Path path{{}, chain.closed};
    append_simplified(chain.links, tolerance, path.pieces);
    if (!path.pieces.empty()) paths.push_back(std::move(path));
  }
  return paths;
}

}  // namespace planeflow::geometry::ornament
