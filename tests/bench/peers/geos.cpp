// geos faces FILE [areas]   unites and polygonizes
// geos snap FILE            unites on a grid of 0.1, and prints the length
// geos buffer FILE          buffers by 1, and prints the area
#include <algorithm>
#include <cmath>
#include <cstdio>

#include <geos_c.h>

#include "tests/bench/rows.hpp"

namespace {

using planeflow::bench::Row;

constexpr double tolerance = 0.01;

/// As few equal steps as Wang's bound allows.
std::vector<double> flattened(const Row& row) {
  if (row.size() == 4) return row;
  const auto bend = [&](int i) {
    return std::hypot(row[i] - 2 * row[i + 2] + row[i + 4], row[i + 1] - 2 * row[i + 3] + row[i + 5]);
  };
  const int steps = std::max(1, static_cast<int>(std::ceil(std::sqrt(0.75 * std::max(bend(0), bend(2)) / tolerance))));
  std::vector<double> points;
  for (int step = 0; step <= steps; ++step) {
    const double t = 1.0 * step / steps, s = 1 - t;
    for (const int axis : {0, 1}) {
      points.push_back(s * s * (s * row[axis] + 3 * t * row[axis + 2]) +
                       t * t * (3 * s * row[axis + 4] + t * row[axis + 6]));
    }
  }
  return points;
}

}  // namespace

int main(int argc, char** argv) {
  initGEOS(nullptr, nullptr);
  std::vector<GEOSGeometry*> lines;
  for (const Row& row : planeflow::bench::read_rows(argv[2])) {
    const std::vector<double> points = flattened(row);
    lines.push_back(GEOSGeom_createLineString(GEOSCoordSeq_copyFromBuffer(points.data(), points.size() / 2, 0, 0)));
  }
  const GEOSGeometry* drawing = GEOSGeom_createCollection(GEOS_MULTILINESTRING, lines.data(), lines.size());

  const std::string job = argv[1];
  double measure = 0;
  if (job == "faces") {
    const GEOSGeometry* noded = GEOSUnaryUnion(drawing);
    const GEOSGeometry* faces = GEOSPolygonize(&noded, 1);
    for (int i = 0; argc > 3 && i < GEOSGetNumGeometries(faces); ++i) {
      GEOSArea(GEOSGetGeometryN(faces, i), &measure);
      std::printf("%.9g\n", measure);
    }
    return 0;
  }
  constexpr int chords_a_quadrant = 6;  // the fewest that keep a unit circle within the tolerance
  const bool done = job == "snap" ? GEOSLength(GEOSUnaryUnionPrec(drawing, 0.1), &measure)
                                  : GEOSArea(GEOSBuffer(drawing, 1, chords_a_quadrant), &measure);
  std::printf("%.9g\n", measure);
  return done ? 0 : 1;
}
