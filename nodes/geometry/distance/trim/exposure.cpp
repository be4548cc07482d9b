// A loop's winding is carried from face to face if all of it is in the overlay. Buried links are not, so the winding of
// a loop that has any is counted instead, in the few faces that have only the fronts of legs around them.
#include "nodes/geometry/distance/trim/exposure.hpp"

#include <atomic>

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::distances {
namespace {

using FaceId = Overlay::FaceId;

struct Probe {
  Point at;
  FaceId face;
  int winding = 0;
};

/// A probe within the box of some loop.
struct Nearby {
  Point at;
  std::uint32_t probe;
  int winding = 0;
};

/// Counts the links from `first` up to `last` of a loop that pass below each probe. The probes are in rising x.
void add_windings(std::span<const Link> loop, std::size_t first, std::size_t last, std::span<Nearby> probes) {
  const double start = loop[first].from.x;
  auto next = std::partition_point(probes.begin(), probes.end(), [&](const Nearby& p) { return p.at.x < start; });
  for (std::size_t i = first; i < last; ++i) {
    const Point from = loop[i].from, to = loop[i + 1 < loop.size() ? i + 1 : 0].from;
    const auto is_below = [&](Point p) {
      return p.y > std::max(from.y, to.y) ||
             (p.y > std::min(from.y, to.y) && p.y > Bow::between(from, to, loop[i].curvature).height_at(p.x));
    };
    for (; next != probes.end() && next->at.x < to.x; ++next) next->winding += is_below(next->at) ? 1 : 0;
    for (; next != probes.begin() && next[-1].at.x >= to.x; --next) next[-1].winding -= is_below(next[-1].at) ? 1 : 0;
  }
}

/// The sweep makes each face just above one that it has, so one pass over the legs reaches all.
void carry_windings(const Loops& loops, const Overlay& overlay, const std::vector<bool>& is_whole,
                    std::vector<Probe>& probes) {
  IdVector<FaceId, std::optional<int>> windings{std::vector<std::optional<int>>(overlay.faces.size())};
  windings[Overlay::outside] = 0;
  for (const Overlay::Leg& leg : overlay.legs.items) {
    std::optional<int>&front = windings[leg.front], &back = windings[leg.back];
    if (front.has_value() == back.has_value()) continue;
    const int step = is_whole[loops.loop_of(leg.first)] ? 1 : 0;
    if (front) back = *front + step;
    if (back && !front) front = *back - step;
  }
  for (Probe& probe : probes) probe.winding += windings[probe.face].value();
}

void count_windings(const Loops& loops, const std::vector<bool>& is_whole, std::vector<Probe>& probes) {
  std::vector<Box> boxes;
  boxes.reserve(probes.size());
  for (const Probe& probe : probes) boxes.push_back({probe.at, probe.at});
  const BoxTree tree(boxes);
  parallel_for(loops.loop_count(), 16, [&](std::size_t i) {
    if (is_whole[i]) return;
    const std::span<const Link> loop = loops.loop(i);
    Box box;
    for (const Link& link : loop) box.add(link.from);
    std::vector<Nearby> nearby;
    tree.search(box, [&](std::uint32_t probe) { nearby.push_back({probes[probe].at, probe}); });
    if (nearby.empty()) return;
    std::sort(nearby.begin(), nearby.end(), [](const Nearby& a, const Nearby& b) { return a.at.x < b.at.x; });
    constexpr std::size_t chunk = 1 << 14;
    parallel_chunks(loop.size(), chunk, [&](std::size_t first, std::size_t last) {
      std::vector<Nearby> counted = nearby;
      add_windings(loop, first, last, counted);
      for (const Nearby& each : counted) {
        if (each.winding != 0) std::atomic_ref(probes[each.probe].winding) += each.winding;
      }
    });
  });
}

/// The wide faces that lie behind no other wide one. Only slivers are wound around negatively, by errors of fitting, so
/// what lies behind a wide face is wound around positively.
std::vector<Probe> foremost_faces(const Overlay& overlay, int far_winding, double least_width) {
  std::vector<bool> is_behind(overlay.faces.size());
  for (const Overlay::Leg& leg : overlay.legs.items) {
    const Overlay::Face& front = overlay.faces[leg.front];
    if (front.is_buried || front.width >= least_width) is_behind[leg.back.index] = true;
  }
  std::vector<Probe> probes;
  for (std::size_t i = Overlay::outside.index + 1; i < overlay.faces.size(); ++i) {
    const Overlay::Face& face = overlay.faces.items[i];
    if (face.width >= least_width && !face.is_buried && !is_behind[i])
      probes.push_back({face.probe, FaceId(i), far_winding});
  }
  return probes;
}

/// What lies in front of an exposed face is wound around even less.
void expose_slivers(const Overlay& overlay, std::vector<bool>& is_exposed) {
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (const Overlay::Leg& leg : overlay.legs.items) {
      if (is_exposed[leg.back.index] && !is_exposed[leg.front.index]) is_exposed[leg.front.index] = has_grown = true;
    }
  }
}

}  // namespace

std::vector<bool> exposed_faces(const Loops& loops, const Overlay& overlay, int far_winding, double least_width) {
  std::vector<Probe> probes = foremost_faces(overlay, far_winding, least_width);
  std::vector<bool> is_whole(loops.loop_count());
  for (std::size_t i = 0; i < is_whole.size(); ++i)
    is_whole[i] = std::ranges::none_of(loops.loop(i), [](const Link& link) { return link.is_buried; });
  if (!probes.empty() && std::ranges::count(is_whole, true) > 0) carry_windings(loops, overlay, is_whole, probes);
  if (!probes.empty() && std::ranges::count(is_whole, false) > 0) count_windings(loops, is_whole, probes);
  std::vector<bool> is_exposed(overlay.faces.size());
  is_exposed[Overlay::outside.index] = far_winding <= 0;
  for (const Probe& probe : probes) is_exposed[probe.face.index] = probe.winding <= 0;
  expose_slivers(overlay, is_exposed);
  return is_exposed;
}

}  // namespace planeflow::geometry::distances
