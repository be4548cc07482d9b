// geos faces FILE [areas]   unites and polygonizes
// geos snap FILE            unites on a grid of 0.1, and prints the length
// geos buffer FILE          buffers by 1, and prints the area
// FILE holds polylines.
#include <cstdio>

#include <geos_c.h>

#include "tests/bench/numbers.hpp"

int main(int argc, char** argv) {
  initGEOS(nullptr, nullptr);
  std::vector<GEOSGeometry*> lines;
  for (const auto& points : planeflow::bench::read_numbers(argv[2])) {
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
