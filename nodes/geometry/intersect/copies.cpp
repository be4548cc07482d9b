#include "nodes/geometry/intersect/copies.hpp"

#include "nodes/geometry/core/sort.hpp"

namespace planeflow::geometry::intersect {
namespace {

/// Formulas and lines have no copies here.
bool is_same(const Piece& a, const Piece& b, double noise) {
  const auto is_near = [&](Point p, Point q) { return distance(p, q) <= noise; };
  if (const auto *s = std::get_if<Bezier>(&a), *t = std::get_if<Bezier>(&b); s != nullptr && t != nullptr)
    return std::ranges::equal(s->points(), t->points(), is_near);
  const auto *s = std::get_if<Arc>(&a), *t = std::get_if<Arc>(&b);
  return s != nullptr && t != nullptr && is_near(s->center, t->center) && is_near(s->u, t->u) && is_near(s->v, t->v) &&
         (std::abs(s->angle - t->angle) + std::abs(s->sweep - t->sweep)) * s->greatest_radius() <= noise;
}

/// Of the cells that hold two points of the path. Noise may part copies that lie on a cell's border, which only costs
/// time; the cells are shifted so that round numbers do not.
std::uint64_t hash_of(const Path& path, const Box& drawing, double cell) {
  constexpr double shift = 0.318;
  std::uint64_t hash = path.pieces.size();
  for (const Point p : {start(path.pieces.front()), point_at(path.pieces[path.pieces.size() / 2], 0.5)}) {
    for (const double offset : {p.x - drawing.min.x, p.y - drawing.min.y})
      hash = (hash ^ hash >> 32 ^ static_cast<std::uint64_t>(std::abs(offset) / cell + shift)) * 0x9e3779b97f4a7c15;
  }
  return hash;
}

}  // namespace

std::vector<std::uint32_t> spare_copies(std::span<const Path* const> paths, const Box& drawing,
                                        const Precision& precision) {
  std::vector<Keyed> by_hash;
  for (std::uint32_t i = 0; i < paths.size(); ++i) {
    if (!paths[i]->pieces.empty()) by_hash.push_back({hash_of(*paths[i], drawing, precision.tangency()), i});
  }
  sort_by_key(by_hash);

  constexpr std::size_t kept = 3;
  std::vector<std::uint32_t> spare, copies;
  for (std::size_t first = 0, end = 0; first < by_hash.size(); first = end) {
    while (end < by_hash.size() && by_hash[end].key == by_hash[first].key) ++end;
    const Path& model = *paths[by_hash[first].item];
    // Tiny copies touch rather than overlap.
    if (end - first <= kept || bounds(model).size() <= precision.longest_tangency()) continue;
    copies.clear();
    for (const auto [hash, i] : std::span(by_hash).subspan(first, end - first)) {
      const auto same = [&](const Piece& a, const Piece& b) { return is_same(a, b, precision.grain); };
      if (model.closed == paths[i]->closed && std::ranges::equal(model.pieces, paths[i]->pieces, same))
        copies.push_back(i);
    }
    if (copies.size() > kept) spare.insert(spare.end(), copies.begin() + 2, copies.end() - 1);
  }
  return spare;
}

}  // namespace planeflow::geometry::intersect
