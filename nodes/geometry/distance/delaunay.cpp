// Bowyer and Watson's insertion. Samples of curves lie on one line or circle by the thousand, which costs a filtered
// sweep dearly and these integer tests nothing.
#include "nodes/geometry/distance/delaunay.hpp"

#include <bit>

#include "nodes/geometry/core/wide.hpp"

namespace planeflow::geometry::distances {
namespace {

struct Way {
  std::int64_t x, y;
};

Way operator-(Delaunay::Site a, Delaunay::Site b) { return {a.x - b.x, a.y - b.y}; }
std::int64_t cross(Way a, Way b) { return a.x * b.y - a.y * b.x; }
Wide squared(Way a) { return a.x * a.x + a.y * a.y; }

/// Below 2^95. A plain conversion is a slow call.
double to_double(Wide value) {
  return 0x1p32 * static_cast<double>(static_cast<std::int64_t>(value >> 32)) + static_cast<std::uint32_t>(value);
}

}  // namespace

std::int64_t cross_at(Delaunay::Site p, Delaunay::Site a, Delaunay::Site b) { return cross(a - p, b - p); }

bool encircles(const std::array<Delaunay::Site, 3>& triangle, Delaunay::Site p) {
  const Way a = triangle[0] - p, b = triangle[1] - p, c = triangle[2] - p;
  return squared(a) * cross(b, c) + squared(b) * cross(c, a) + squared(c) * cross(a, b) > 0;
}

Delaunay::Delaunay(std::vector<Site> sites, std::span<const std::uint32_t> order) : sites_(std::move(sites)) {
  const auto n = static_cast<std::uint32_t>(sites_.size());
  sites_.insert(sites_.end(), {{-frame, -frame}, {frame, -frame}, {frame, frame}, {-frame, frame}});
  edges_.reserve(6 * (std::size_t{n} + 1));
  edges_.assign({{n, none}, {n + 1, none}, {n + 2, 3}, {n, 2}, {n + 2, none}, {n + 3, none}});
  // Each round doubles the density everywhere, so that a new site upsets only a few triangles.
  for (std::size_t stride = std::bit_floor(order.size()); stride > 0; stride /= 2) {
    for (std::size_t i = stride - 1; i < order.size(); i += 2 * stride) insert(order[i]);
  }
}

/// Walks from the newest triangle. In a Delaunay triangulation no such walk goes in a circle.
std::uint32_t Delaunay::locate(Site p) const {
  const auto is_behind = [&](std::uint32_t edge) { return cross_at(p, start(edge), start(next(edge))) < 0; };
  std::uint32_t entry = half_edge_count() - 1;
  if (is_behind(entry)) entry = twin(entry);
  for (;;) {
    if (is_behind(next(entry))) {
      entry = twin(next(entry));
    } else if (is_behind(previous(entry))) {
      entry = twin(previous(entry));
    } else {
      return entry / 3;
    }
  }
}

bool Delaunay::is_in_circle(std::uint32_t triangle, Site p) const {
  return encircles({start(3 * triangle), start(3 * triangle + 1), start(3 * triangle + 2)}, p);
}

void Delaunay::insert(std::uint32_t site) {
  const Site p = sites_[site];
  const std::uint32_t home = locate(p);
  if (!is_in_circle(home, p)) return;  // it is one of the corners

  // The triangles whose circles hold the site form a tree, so a search in depth meets their rim in order.
  cavity_.assign({home});
  pending_.assign({3 * home + 2, 3 * home + 1, 3 * home});
  rim_.clear();
  while (!pending_.empty()) {
    const HalfEdge edge = edges_[pending_.back()];
    pending_.pop_back();
    if (edge.twin != none && is_in_circle(edge.twin / 3, p)) {
      cavity_.push_back(edge.twin / 3);
      pending_.push_back(previous(edge.twin));
      pending_.push_back(next(edge.twin));
    } else {
      rim_.push_back(edge);
    }
  }

  while (cavity_.size() < rim_.size()) {
    cavity_.push_back(half_edge_count() / 3);
    for (int k = 0; k < 3; ++k) edges_.push_back({});
  }
  for (std::size_t i = rim_.size() - 1, after = 0; after < rim_.size(); i = after++) {
    const std::uint32_t outer = 3 * cavity_[i], next_outer = 3 * cavity_[after];
    edges_[outer] = rim_[i];
    if (rim_[i].twin != none) edges_[rim_[i].twin].twin = outer;
    edges_[outer + 1] = {rim_[after].origin, next_outer + 2};
    edges_[next_outer + 2] = {site, outer + 1};
  }
}

Point Delaunay::circumcenter(std::uint32_t triangle) const {
  const Site a = start(3 * triangle);
  const Way b = start(3 * triangle + 1) - a, c = start(3 * triangle + 2) - a;
  const Point scaled{to_double(squared(b) * c.y - squared(c) * b.y), to_double(squared(c) * b.x - squared(b) * c.x)};
  return Point{1.0 * a.x, 1.0 * a.y} + scaled / (2 * static_cast<double>(cross(b, c)));
}

}  // namespace planeflow::geometry::distances
