// map_edits FILE MORE: builds the map of the cubics in FILE with the library, then inserts those in MORE one by one,
// and erases an edge of each. Prints as JSON the seconds to build, and those of the median insertion and erasure.
#include <algorithm>
#include <chrono>
#include <cstdio>

#include "nodes/geometry/map/planar_map.hpp"
#include "tests/bench/numbers.hpp"

namespace {

using namespace planeflow::geometry;

Curves read_cubics(const std::string& path) {
  Curves curves;
  for (const auto& row : planeflow::bench::read_numbers(path)) {
    const Bezier cubic{{row[0], row[1]}, {row[2], row[3]}, {row[4], row[5]}, {row[6], row[7]}};
    curves.push_back({.paths = {Path{.pieces = {cubic}}}});
  }
  return curves;
}

template <class Work>
double seconds(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const Curves drawing = read_cubics(argv[1]), more = read_cubics(argv[2]);
  PlanarMap map(0.01);
  const double building = seconds([&] { map.insert(drawing); });

  std::vector<double> inserting, erasing;
  for (const Shape& shape : more) {
    inserting.push_back(seconds([&] { map.insert({shape}); }));
    erasing.push_back(seconds([&] { map.erase(point_at(shape.paths[0].pieces[0], 0.5)); }));
  }
  const PlanarMap::Counts counts = map.counts();
  if (counts.vertices + counts.faces != counts.edges + counts.components) return 1;
  std::printf(R"({"build": %.9g, "insert": %.9g, "erase": %.9g})", building, median(inserting), median(erasing));
}
