// From the Voronoi edges between sites on curves to the smooth curves that they stand for.
#pragma once

#include "nodes/geometry/core/groups.hpp"
#include "nodes/geometry/core/id.hpp"
#include "nodes/geometry/distance/sites.hpp"
#include "nodes/geometry/distance/voronoi.hpp"

namespace planeflow::geometry::distances {

/// The edges at each vertex.
class Incidence {
 public:
  explicit Incidence(const Ridges& ridges);

  std::span<const std::uint32_t> operator[](std::size_t vertex) const { return edges_[Vertex(vertex)]; }

 private:
  using Vertex = Id<Ridges>;
  Groups<Vertex, std::uint32_t> edges_;
};

/// Edges in a row, from one junction or free end to the next, or around a loop that has none.
struct RidgeChain {
  std::vector<std::uint32_t> vertices;  ///< one more than the edges
  std::vector<std::uint32_t> edges;
  bool is_loop = false;  ///< with no junction
};

std::vector<RidgeChain> ridge_chains(const Ridges& ridges);

/// Moves each junction and free end to where it is equally far from the curves themselves, not only from their sites.
void settle_ends(Ridges& ridges, const Sites& sites, double tolerance);

/// A path for each chain, with the corners that the true ridge has. It settles the inner vertices that it needs.
std::vector<Path> fit_ridges(const Ridges& ridges, const Sites& sites, double tolerance);

}  // namespace planeflow::geometry::distances
