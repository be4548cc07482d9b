// lib2geom FILE: prints the number of crossings between cubics, trying only the pairs whose boxes meet.
#include <algorithm>
#include <cstdio>

#include <2geom/bezier-curve.h>

#include "tests/bench/numbers.hpp"

int main(int, char** argv) {
  std::vector<std::pair<Geom::Rect, Geom::CubicBezier>> curves;
  for (const auto& row : planeflow::bench::read_numbers(argv[1])) {
    const auto point = [&](int i) { return Geom::Point(row[2 * i], row[2 * i + 1]); };
    const Geom::CubicBezier curve(point(0), point(1), point(2), point(3));
    curves.emplace_back(curve.boundsExact(), curve);
  }
  std::sort(curves.begin(), curves.end(), [](const auto& a, const auto& b) { return a.first.left() < b.first.left(); });
  std::size_t crossings = 0;
  for (auto a = curves.begin(); a != curves.end(); ++a) {
    for (auto b = a + 1; b != curves.end() && b->first.left() <= a->first.right(); ++b) {
      if (a->first.intersects(b->first)) crossings += a->second.intersect(b->second).size();
    }
  }
  std::printf("%zu\n", crossings);
}
