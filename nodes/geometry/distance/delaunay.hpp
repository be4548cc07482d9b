// The Delaunay triangulation of points with whole coordinates, decided exactly.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry::distances {

/// Triangle t has the half-edges 3t, 3t + 1 and 3t + 2, and lies on their left.
class Delaunay {
 public:
  struct Site {
    std::int32_t x, y;

    friend bool operator==(Site, Site) = default;
  };

  static constexpr std::uint32_t none = UINT32_MAX;
  /// Coordinates must be less than this in magnitude, so that the tests fit in 128 bits.
  static constexpr std::int32_t frame = 1 << 29;

  /// The four corners of the frame are added after the sites. Of equal sites, one is used. `order` lists the sites so
  /// that each is near the one before, which affects only the speed and the choice among sites on one circle.
  Delaunay(std::vector<Site> sites, std::span<const std::uint32_t> order);

  static std::uint32_t next(std::uint32_t edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }
  static std::uint32_t previous(std::uint32_t edge) { return edge % 3 == 0 ? edge + 2 : edge - 1; }

  /// With the corners of the frame.
  const std::vector<Site>& sites() const { return sites_; }
  std::uint32_t half_edge_count() const { return static_cast<std::uint32_t>(edges_.size()); }
  std::uint32_t origin(std::uint32_t edge) const { return edges_[edge].origin; }
  /// None along the frame.
  std::uint32_t twin(std::uint32_t edge) const { return edges_[edge].twin; }
  Point circumcenter(std::uint32_t triangle) const;

 private:
  struct HalfEdge {
    std::uint32_t origin, twin;
  };

  Site start(std::uint32_t edge) const { return sites_[edges_[edge].origin]; }
  std::uint32_t locate(Site p) const;
  bool is_in_circle(std::uint32_t triangle, Site p) const;
  void insert(std::uint32_t site);

  std::vector<Site> sites_;
  std::vector<HalfEdge> edges_;
  // Scratch for insert().
  std::vector<std::uint32_t> cavity_, pending_;
  std::vector<HalfEdge> rim_;
};

/// The cross product of the ways from `p` to `a` and to `b`.
std::int64_t cross_at(Delaunay::Site p, Delaunay::Site a, Delaunay::Site b);

/// Whether `p` is strictly inside the circle through a triangle that turns positively.
bool encircles(const std::array<Delaunay::Site, 3>& triangle, Delaunay::Site p);

}  // namespace planeflow::geometry::distances
