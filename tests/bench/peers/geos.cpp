// geos faces FILE [areas]   unites and polygonizes
// geos snap FILE            unites on a grid of 0.1, and prints the length
// geos buffer FILE          buffers by 1, and prints the area
// geos outlines FILE        buffers each line by itself, and prints the sum of the areas
// geos cells FILE           cuts the Voronoi cells of points to a square of 1000, and prints their perimeters' sum
// FILE holds polylines, or points.
#include <cstdio>

#include <geos_c.h>

#include "tests/bench/numbers.hpp"

namespace {

constexpr int chords_a_quadrant = 6;  // the fewest that keep a unit circle within the tolerance

double perimeter_of_cells(const char* file) {
  std::vector<GEOSGeometry*> points;
  for (const auto& at : planeflow::bench::read_numbers(file))
    points.push_back(GEOSGeom_createPointFromXY(at[0], at[1]));
  const GEOSGeometry* cells =
      GEOSVoronoiDiagram(GEOSGeom_createCollection(GEOS_MULTIPOINT, points.data(), points.size()), nullptr, 0, 0);
  double perimeter = 0;
  GEOSLength(GEOSClipByRect(cells, 0, 0, 1000, 1000), &perimeter);
  return perimeter;
}

double area_of_outlines(const std::vector<GEOSGeometry*>& lines) {
  double sum = 0, area = 0;
  for (const GEOSGeometry* line : lines) sum += GEOSArea(GEOSBuffer(line, 1, chords_a_quadrant), &area) * area;
  return sum;
}

}  // namespace

int main(int argc, char** argv) {
  initGEOS(nullptr, nullptr);
  const std::string job = argv[1];
  if (job == "cells") return std::printf("%.9g\n", perimeter_of_cells(argv[2])) < 0;
  std::vector<GEOSGeometry*> lines;
  for (const auto& points : planeflow::bench::read_numbers(argv[2])) {
    lines.push_back(GEOSGeom_createLineString(GEOSCoordSeq_copyFromBuffer(points.data(), points.size() / 2, 0, 0)));
  }
  if (job == "outlines") return std::printf("%.9g\n", area_of_outlines(lines)) < 0;
  const GEOSGeometry* drawing = GEOSGeom_createCollection(GEOS_MULTILINESTRING, lines.data(), lines.size());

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
  const bool done = job == "snap" ? GEOSLength(GEOSUnaryUnionPrec(drawing, 0.1), &measure)
                                  : GEOSArea(GEOSBuffer(drawing, 1, chords_a_quadrant), &measure);
  std::printf("%.9g\n", measure);
  return done ? 0 : 1;
}
