// The distinct rounded curves of a trial rounding, and the exact test of whether they form a plane graph.
#pragma once

#include <unordered_map>

#include "nodes/geometry/snap/fragment.hpp"

namespace planeflow::geometry::snap {

class Traces {
 public:
  explicit Traces(Pixels pixels) : pixels_(pixels) {}

  /// Counts one more use of a curve, in either direction, and returns its number.
  std::uint32_t acquire(const ControlPoints<Pixel>& points);
  void release(std::uint32_t trace) { --traces_[trace].uses; }

  /// The traces that must change, in order. Without them each trace in use is simple and has no cusp, two meet only
  /// at common ends, and two with the same ends are too far apart to have changed places. Tests only what is new
  /// since the last call, so the caller must release every use of what it is given.
  std::vector<std::uint32_t> faults();

 private:
  struct Trace {
    Urcurve curve;
    Extent extent;
    std::uint32_t uses = 0;
    bool tested = false;
  };
  struct Hash {
    std::size_t operator()(const ControlPoints<Pixel>& points) const;
  };

  /// The traces in use that have been tested, and whose boxes meet those of the fresh ones.
  std::vector<std::uint32_t> tested_near(std::span<const std::uint32_t> fresh) const;

  Pixels pixels_;
  std::vector<Trace> traces_;
  std::unordered_map<ControlPoints<Pixel>, std::uint32_t, Hash> numbers_;
};

}  // namespace planeflow::geometry::snap
