// cgal_segments FILE [areas]: the arrangement of some segments, by one sweep with the exact kernel.
#include <cstdio>

#include <CGAL/Arr_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>

#include "tests/bench/numbers.hpp"

using Traits = CGAL::Arr_segment_traits_2<CGAL::Exact_predicates_exact_constructions_kernel>;
using Arrangement = CGAL::Arrangement_2<Traits>;

double signed_area(Arrangement::Ccb_halfedge_const_circulator first) {
  double twice = 0;
  auto edge = first;
  do {
    const auto &a = edge->source()->point(), &b = edge->target()->point();
    twice += CGAL::to_double(a.x()) * CGAL::to_double(b.y()) - CGAL::to_double(a.y()) * CGAL::to_double(b.x());
  } while (++edge != first);
  return twice / 2;
}

int main(int argc, char** argv) {
  std::vector<Traits::Curve_2> segments;
  for (const auto& row : planeflow::bench::read_numbers(argv[1])) {
    segments.emplace_back(Traits::Point_2(row[0], row[1]), Traits::Point_2(row[2], row[3]));
  }
  Arrangement map;
  CGAL::insert(map, segments.begin(), segments.end());
  for (const auto face : map.face_handles()) {
    if (argc < 3) break;
    if (face->is_unbounded()) continue;
    double area = signed_area(face->outer_ccb());
    for (auto hole = face->holes_begin(); hole != face->holes_end(); ++hole) area += signed_area(*hole);
    std::printf("%.9g\n", area);
  }
  std::fflush(stdout);
  std::_Exit(0);  // taking the map apart is no part of the job
}
