// cgal_circles FILE: prints the number of bounded faces in the exact arrangement of some circles.
#include <cmath>
#include <cstdio>

#include <CGAL/Arr_circle_segment_traits_2.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>

#include "tests/bench/numbers.hpp"

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
using Traits = CGAL::Arr_circle_segment_traits_2<Kernel>;

int main(int, char** argv) {
  const auto thousandths = [](double decimal) {
    return Kernel::FT(std::round(1000 * decimal));
  };  // exact, as whole numbers
  std::vector<Traits::Curve_2> circles;
  for (const auto& row : planeflow::bench::read_numbers(argv[1])) {
    circles.emplace_back(Kernel::Point_2(thousandths(row[0]), thousandths(row[1])), thousandths(row[2]));
  }
  CGAL::Arrangement_2<Traits> map;
  CGAL::insert(map, circles.begin(), circles.end());
  std::printf("%zu\n", map.number_of_faces() - 1);
  std::fflush(stdout);
  std::_Exit(0);  // taking the map apart is no part of the job
}
