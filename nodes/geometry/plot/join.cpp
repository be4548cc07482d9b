#include "nodes/geometry/plot/join.hpp"

#include <queue>

#include "nodes/geometry/core/union_find.hpp"
#include "nodes/geometry/curve/adjust.hpp"
#include "nodes/geometry/plot/ends.hpp"
#include "nodes/geometry/plot/point_tree.hpp"

namespace planeflow::geometry::plot {
namespace {

/// The end that each is joined to, if any. No chain is a loop yet: loops that touch then become one stroke.
std::vector<End> match_ends(std::span<const Path> paths, double reach, bool may_reverse) {
  std::vector<Point> ends;
  for (const Path& path : paths) ends.insert(ends.end(), {start(path.pieces.front()), end(path.pieces.back())});
  PointTree free(ends);
  // An end's wish is never farther than its true nearest partner, since partners only get fewer.
  using Wish = std::pair<double, End>;
  std::priority_queue<Wish, std::vector<Wish>, std::greater<>> wishes;
  for (End end = 0; end < ends.size(); ++end) {
    const bool is_open = !paths[stroke_of(end)].closed;
    free.set_present(end, is_open && (may_reverse || is_start(end)));
    if (is_open && (may_reverse || !is_start(end))) wishes.emplace(0, end);
  }
  std::vector<End> partners(ends.size(), no_end);
  UnionFind chains(paths.size());
  while (!wishes.empty()) {
    const double hoped = wishes.top().first;
    const End end = wishes.top().second;
    wishes.pop();
    if (partners[end] != no_end) continue;
    const std::uint32_t chain = chains.find(stroke_of(end));
    const auto found = free.nearest(ends[end], reach, [&](End near) { return chains.find(stroke_of(near)) != chain; });
    if (!found) continue;
    if (const double gap = distance(ends[end], ends[*found]); gap > hoped) {
      wishes.emplace(gap, end);
      continue;
    }
    partners[end] = *found;
    partners[*found] = end;
    free.set_present(end, false);
    free.set_present(*found, false);
    chains.unite(chain, stroke_of(*found));
  }
  return partners;
}

void lead_to(Path& path, Point to, double rounding) {
  const Point from = end(path.pieces.back());
  if (distance(from, to) > rounding) {
    path.pieces.emplace_back(Bezier{from, to});
  } else {
    move_end(path, to);
  }
}

void close_if_near(Path& path, double reach, double rounding) {
  const Point first = start(path.pieces.front());
  const double gap = distance(first, end(path.pieces.back()));
  // A short stroke's ends are near each other too, but it is no loop.
  constexpr double least_size = 2;
  if (path.closed || gap > reach || bounds(path).size() <= least_size * gap) return;
  lead_to(path, first, rounding);
  path.closed = true;
}

}  // namespace

std::vector<Chain> join_paths(std::vector<Path> paths, double reach, double rounding, bool may_reverse) {
  reach += rounding;
  const std::vector<End> partners = match_ends(paths, reach, may_reverse);
  std::vector<bool> used(paths.size());
  std::vector<Chain> chains;
  for (std::uint32_t first = 0; first < paths.size(); ++first) {
    if (used[first]) continue;
    End entry = start_of(first);
    while (partners[entry] != no_end) entry = other(partners[entry]);
    Path chain;
    for (; entry != no_end; entry = partners[other(entry)]) {
      used[stroke_of(entry)] = true;
      Path next = is_start(entry) ? std::move(paths[stroke_of(entry)]) : reversed(paths[stroke_of(entry)]);
      if (chain.pieces.empty()) {
        chain = std::move(next);
      } else {
        lead_to(chain, start(next.pieces.front()), rounding);
        std::ranges::move(next.pieces, std::back_inserter(chain.pieces));
      }
    }
    close_if_near(chain, reach, rounding);
    chains.push_back({std::move(chain), first});
  }
  return chains;
}

}  // namespace planeflow::geometry::plot
