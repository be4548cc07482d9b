// The constrained Delaunay triangulation of points with whole coordinates, decided exactly.
#pragma once

#include <array>
#include <deque>

#include "nodes/geometry/distance/delaunay.hpp"

namespace planeflow::geometry::distances {

/// Numbered as a Delaunay is. Each wall is made of edges, and no triangle's circle holds a site that it can see.
class WalledDelaunay {
 public:
  using Site = Delaunay::Site;
  /// From one site to another.
  using Span = std::array<std::uint32_t, 2>;

  /// The sites are distinct, and best each near the one before. A wall ends where it would cross an earlier one.
  WalledDelaunay(std::vector<Site> sites, std::span<const Span> walls);

  static std::uint32_t next(std::uint32_t edge) { return Delaunay::next(edge); }
  static std::uint32_t previous(std::uint32_t edge) { return Delaunay::previous(edge); }

  std::uint32_t half_edge_count() const { return static_cast<std::uint32_t>(edges_.size()); }
  Site start(std::uint32_t edge) const { return sites_[edges_[edge].origin]; }
  bool starts_on_frame(std::uint32_t edge) const { return edges_[edge].origin + 4 >= sites_.size(); }
  /// None along the frame.
  std::uint32_t twin(std::uint32_t edge) const { return edges_[edge].twin; }
  bool is_wall(std::uint32_t edge) const { return edges_[edge].is_wall; }

 private:
  struct HalfEdge {
    std::uint32_t origin, twin;
    bool is_wall = false;
  };

  std::uint32_t origin(std::uint32_t edge) const { return edges_[edge].origin; }
  std::uint32_t target(std::uint32_t edge) const { return origin(next(edge)); }
  std::uint32_t apex(std::uint32_t edge) const { return origin(previous(edge)); }
  /// 1 if site `p` is left of the span, -1 if right, and 0 on its line.
  int side(Span span, std::uint32_t p) const;
  /// One of the two half-edges between the sites; none if they have no edge.
  std::uint32_t find(Span span) const;
  /// The edges that a wall crosses up to the first site on it, and that site; none if one of them is a wall.
  std::uint32_t list_crossed(Span wall, std::deque<Span>& crossed) const;
  void add_wall(Span wall);
  void flip(std::uint32_t edge);
  void restore_circles(std::vector<Span> suspects);

  std::vector<Site> sites_;
  std::vector<HalfEdge> edges_;
  std::vector<std::uint32_t> leaving_;  // a half-edge for each site
};

}  // namespace planeflow::geometry::distances
