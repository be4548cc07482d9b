#include "nodes/geometry/map/insert/sweeps.hpp"

#include <numbers>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/map/budget.hpp"

namespace planeflow::geometry::map {
namespace {

/// What one thread finds besides the sums of its own contours.
struct Leftovers {
  std::vector<std::pair<HalfEdgeId, Sweep>> sides;  ///< Of other contours.
  std::vector<EdgeId> short_edges;
};

/// Adds some tracks of the last sheet to the sums of the contours from `first` on. Edge by edge rather than contour by
/// contour, which reads the points once and in order.
Leftovers sweep_tracks(const Subdivision& map, std::span<const Track> tracks, ContourId first, std::span<Sweep> sums) {
  const Sheet& sheet = *map.sheets.back();
  const auto longest_stub =
      static_cast<std::uint64_t>(std::numbers::sqrt2 * budget::longest_stub * map.tolerance / map.grid().unit) + 1;
  const Topology::HalfEdge* const half_edges = map.topology.half_edges.items.data();
  std::size_t half = forward(EdgeId(sheet.first_edge + (tracks.data() - sheet.tracks.data()))).index;
  Leftovers left;
  std::ranges::fill(sums, Sweep());
  for (const Track& track : tracks) {
    const auto [twice_area, taxicab] = sheet.sweep(track);
    if (taxicab <= longest_stub) left.short_edges.push_back(edge_of(HalfEdgeId(half)));
#pragma GCC unroll 2
    for (int side = 0; side < 2; ++side, ++half) {
      if (const std::uint32_t k = half_edges[half].contour.index - first.index; k < sums.size()) [[likely]] {
        sums[k].add({twice_area, taxicab}, side == 0);
      } else {
        left.sides.push_back({HalfEdgeId(half), {twice_area, taxicab}});
      }
    }
  }
  return left;
}

}  // namespace

Sweeps sweep_contours(const Subdivision& map, ContourId first, ContourId first_all_new,
                      std::span<const HalfEdgeId> old_sides) {
  const Topology& topology = map.topology;
  const Sheet& sheet = *map.sheets.back();
  Sweeps sweeps{Buffer<Sweep>(topology.contours.size() - first.index), {}};
  const std::span sums(sweeps.by_contour);
  std::ranges::fill(sums.first(first_all_new.index - first.index), Sweep());

  // Each thread has the contours that start among its own edges.
  const auto first_contour_from = [&](std::size_t track) {
    const auto all_new = std::span(topology.contours.items).subspan(first_all_new.index);
    const HalfEdgeId half = forward(EdgeId(sheet.first_edge + track));
    return ContourId(first_all_new.index +
                     (std::ranges::lower_bound(all_new, half, {}, &Topology::Contour::start) - all_new.begin()));
  };
  const std::size_t share = even_share(sheet.tracks.size(), 4096);
  std::vector<Leftovers> leftovers(sheet.tracks.size() / share + 1);
  parallel_chunks(sheet.tracks.size(), share, [&](std::size_t begin, std::size_t end) {
    const ContourId own = first_contour_from(begin);
    leftovers[begin / share] =
        sweep_tracks(map, std::span(sheet.tracks).subspan(begin, end - begin), own,
                     sums.subspan(own.index - first.index, first_contour_from(end).index - own.index));
  });

  const auto add = [&](HalfEdgeId half, const Sweep& sweep) {
    sums[topology.contour(half).index - first.index].add(sweep, is_forward(half));
  };
  for (const Leftovers& left : leftovers) {
    for (const auto& [half, sweep] : left.sides) add(half, sweep);
    sweeps.short_edges.insert(sweeps.short_edges.end(), left.short_edges.begin(), left.short_edges.end());
  }
  for (const HalfEdgeId half : old_sides) {
    const auto [old_sheet, track] = map.shape(edge_of(half));
    if (topology.next(half)) add(half, old_sheet.sweep(track));
  }
  return sweeps;
}

}  // namespace planeflow::geometry::map
