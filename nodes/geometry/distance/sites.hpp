// Curves as points for a Voronoi diagram, each of which remembers the curve around it.
#pragma once

#include <functional>

#include "nodes/geometry/curve/cubic.hpp"
#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry::distances {

/// Seen from a distance d, the nearest site is further than the curve by about gap^2 / (8 d). The gaps are chosen to
/// keep that under a quarter of the tolerance for every d that matters.
class Sites {
 public:
  /// `enough` if no point that matters is nearest to this gap at less than that distance. Else less: a guess at the
  /// distance of such a point.
  using Clearance = std::function<double(const Cubic& gap, double enough)>;

  /// Samples bounded paths. `clearance` is called from many threads. Throws an Error if the sites are too many.
  void add(std::span<const Path* const> paths, double tolerance, const Clearance& clearance);

  std::uint32_t size() const { return static_cast<std::uint32_t>(gaps_.size()); }
  Point at(std::uint32_t site) const { return gaps_[site].p0; }
  /// The curve up to the next site.
  const Cubic& gap(std::uint32_t site) const { return gaps_[site]; }
  /// At the ends of an open path, the site itself.
  std::uint32_t previous(std::uint32_t site) const { return neighbours_[site][0]; }
  std::uint32_t next(std::uint32_t site) const { return neighbours_[site][1]; }
  Point tangent_before(std::uint32_t site) const { return gaps_[previous(site)].end_tangent(); }
  Point tangent_after(std::uint32_t site) const { return gaps_[site].start_tangent(); }

  /// The point nearest to `p` on the curve from the previous site to the next.
  Foot foot(std::uint32_t site, Point p) const;

 private:
  std::vector<Cubic> gaps_;  // from each site to the next
  std::vector<std::array<std::uint32_t, 2>> neighbours_;
};

}  // namespace planeflow::geometry::distances
