// clipper union RINGS
// clipper intersection RINGS RINGS
// clipper round|miter RINGS DISTANCE
// Each prints the area of its result.
#include <cmath>
#include <cstdio>

#include <polyclipping/clipper.hpp>

#include "tests/bench/numbers.hpp"

namespace {

namespace lib = ClipperLib;

/// Clipper's coordinates are integers. Within 2^30 it needs no products of 128 bits.
constexpr double steps_per_unit = 1e4;
constexpr double tolerance = 0.01, miter_limit = 4;

lib::Paths read_rings(const std::string& file) {
  lib::Paths rings;
  for (const auto& numbers : planeflow::bench::read_numbers(file)) {
    lib::Path& ring = rings.emplace_back();
    for (std::size_t i = 0; i < numbers.size(); i += 2) {
      ring.emplace_back(std::llround(steps_per_unit * numbers[i]), std::llround(steps_per_unit * numbers[i + 1]));
    }
  }
  return rings;
}

lib::Paths combined(lib::ClipType how, const lib::Paths& first, const lib::Paths& second) {
  lib::Clipper clipper;
  clipper.AddPaths(first, lib::ptSubject, true);
  clipper.AddPaths(second, lib::ptClip, true);
  lib::Paths result;
  clipper.Execute(how, result, lib::pftNonZero, lib::pftNonZero);
  return result;
}

lib::Paths grown(const lib::Paths& rings, lib::JoinType join, double distance) {
  lib::ClipperOffset offset(miter_limit, steps_per_unit * tolerance);
  offset.AddPaths(rings, join, lib::etClosedPolygon);
  lib::Paths result;
  offset.Execute(result, steps_per_unit * distance);
  return result;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 3) return 2;
  const std::string job = argv[1];
  const lib::Paths rings = read_rings(argv[2]);
  const lib::Paths result = job == "union" ? combined(lib::ctUnion, rings, {})
                            : job == "intersection"
                                ? combined(lib::ctIntersection, rings, read_rings(argv[3]))
                                : grown(rings, job == "miter" ? lib::jtMiter : lib::jtRound, std::stod(argv[3]));
  double area = 0;
  for (const lib::Path& ring : result) area += lib::Area(ring);
  std::printf("%.9g\n", std::abs(area) / (steps_per_unit * steps_per_unit));
}
