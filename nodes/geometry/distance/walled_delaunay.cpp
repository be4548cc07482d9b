// After Sloan, "A fast algorithm for generating constrained Delaunay triangulations": the edges that cross a wall are
// flipped until none does.
#include "nodes/geometry/distance/walled_delaunay.hpp"

#include <numeric>

namespace planeflow::geometry::distances {
namespace {

constexpr std::uint32_t none = Delaunay::none;

}  // namespace

WalledDelaunay::WalledDelaunay(std::vector<Site> sites, std::span<const Span> walls) {
  std::vector<std::uint32_t> order(sites.size());
  std::iota(order.begin(), order.end(), 0U);
  const Delaunay free(std::move(sites), order);
  sites_ = free.sites();
  leaving_.resize(sites_.size());
  edges_.reserve(free.half_edge_count());
  for (std::uint32_t edge = 0; edge < free.half_edge_count(); ++edge) {
    edges_.push_back({free.origin(edge), free.twin(edge)});
    leaving_[free.origin(edge)] = edge;
  }
  for (const Span wall : walls) add_wall(wall);
}

int WalledDelaunay::side(Span span, std::uint32_t p) const {
  const std::int64_t area = cross_at(sites_[span[0]], sites_[span[1]], sites_[p]);
  return area > 0 ? 1 : area < 0 ? -1 : 0;
}

std::uint32_t WalledDelaunay::find(Span span) const {
  // The frame's corners come last, and may have very many edges.
  const auto [from, to] = std::minmax(span[0], span[1]);
  const std::uint32_t first = leaving_[from];
  std::uint32_t edge = first;
  do {
    if (target(edge) == to) return edge;
    edge = twin(previous(edge));
  } while (edge != first && edge != none);
  if (edge == first) return none;
  for (edge = twin(first); edge != none; edge = twin(next(edge))) {
    if (target(next(edge)) == to) return next(edge);
  }
  return none;
}

std::uint32_t WalledDelaunay::list_crossed(Span wall, std::deque<Span>& crossed) const {
  std::uint32_t edge = leaving_[wall[0]];
  while (side(wall, target(edge)) > 0 || side(wall, apex(edge)) <= 0) edge = twin(previous(edge));
  if (side(wall, target(edge)) == 0) return target(edge);
  // From here on, `edge` runs from the wall's right to its left.
  for (edge = next(edge); !is_wall(edge);) {
    crossed.push_back({origin(edge), target(edge)});
    const std::uint32_t back = twin(edge);
    if (side(wall, apex(back)) == 0) return apex(back);
    edge = side(wall, apex(back)) > 0 ? next(back) : previous(back);
  }
  return none;
}

void WalledDelaunay::add_wall(Span wall) {
  while (wall[0] != wall[1]) {
    std::deque<Span> crossed;
    const Span part{wall[0], list_crossed(wall, crossed)};
    if (part[1] == none) return;
    std::vector<Span> made;
    for (; !crossed.empty(); crossed.pop_front()) {
      Span span = crossed.front();
      const std::uint32_t edge = find(span);
      const Span other{apex(edge), apex(twin(edge))};
      if (side(other, span[0]) * side(other, span[1]) < 0) {
        made.insert(made.end(),
                    {other, {span[0], other[0]}, {span[0], other[1]}, {span[1], other[0]}, {span[1], other[1]}});
        flip(edge);
        span = other;
      }
      if (side(part, span[0]) * side(part, span[1]) < 0) crossed.push_back(span);
    }
    const std::uint32_t edge = find(part);
    edges_[edge].is_wall = edges_[twin(edge)].is_wall = true;
    restore_circles(std::move(made));
    wall[0] = part[1];
  }
}

void WalledDelaunay::flip(std::uint32_t edge) {
  const std::uint32_t back = twin(edge);
  const std::array places{next(edge), previous(edge), next(back), previous(back)};
  const std::array rim{edges_[places[1]], edges_[places[2]], edges_[places[3]], edges_[places[0]]};
  edges_[edge].origin = rim[2].origin;
  edges_[back].origin = rim[0].origin;
  for (std::size_t i = 0; i < places.size(); ++i) {
    edges_[places[i]] = rim[i];
    leaving_[rim[i].origin] = places[i];
    if (rim[i].twin != none) edges_[rim[i].twin].twin = places[i];
  }
}

void WalledDelaunay::restore_circles(std::vector<Span> suspects) {
  while (!suspects.empty()) {
    const Span span = suspects.back();
    suspects.pop_back();
    const std::uint32_t edge = find(span);
    if (edge == none || is_wall(edge) || twin(edge) == none) continue;
    const std::uint32_t near = apex(edge), far = apex(twin(edge));
    if (!encircles({start(edge), start(next(edge)), sites_[near]}, sites_[far])) continue;
    suspects.insert(suspects.end(), {{span[0], near}, {span[0], far}, {span[1], near}, {span[1], far}});
    flip(edge);
  }
}

}  // namespace planeflow::geometry::distances
