// Buried links are missing from the overlay, so the winding cannot be carried from face to face. It is counted instead,
// over all links, in the few faces that have only the fronts of legs around them.
#include "nodes/geometry/distance/trim/exposure.hpp"

#include <atomic>

#include "nodes/geometry/core/parallel.hpp"

namespace planeflow::geometry::distances {
namespace {

using FaceId = Overlay::FaceId;

struct Probe {
  Point at;
  FaceId face;
  int winding = 0;
};

/// Of probes in rising x, those from `from` on and before `to`.
template <class Item>
std::span<Item> in_range(std::span<Item> probes, double from, double to) {
  const auto first = std::partition_point(probes.begin(), probes.end(), [&](const Item& p) { return p.at.x < from; });
  return {first, std::find_if(first, probes.end(), [&](const Item& p) { return p.at.x >= to; })};
}

/// Counts the links of one loop below each probe.
void add_windings(std::span<const Link> loop, std::span<Probe> probes) {
  struct Nearby {
    Point at;
    Probe* probe;
    int winding;
  };
  Box box;
  for (const Link& link : loop) box.add(Box::around(link.bow.left, link.bow.right));
  std::vector<Nearby> nearby;
  for (Probe& probe : in_range(probes, box.min.x, box.max.x)) {
    if (box.contains(probe.at)) nearby.push_back({probe.at, &probe, 0});
  }
  if (nearby.empty()) return;
  for (const Link& link : loop) {
    const Bow& bow = link.bow;
    for (Nearby& each : in_range(std::span(nearby), bow.left.x, bow.right.x)) {
      const bool is_above = each.at.y > bow.top() || (each.at.y > bow.bottom() && each.at.y > bow.height_at(each.at.x));
      if (is_above) each.winding += bow.runs_right ? 1 : -1;
    }
  }
  for (const Nearby& each : nearby) {
    if (each.winding != 0) std::atomic_ref(each.probe->winding) += each.winding;
  }
}

void count_windings(const Loops& loops, std::vector<Probe>& probes) {
  std::sort(probes.begin(), probes.end(), [](const Probe& a, const Probe& b) { return a.at.x < b.at.x; });
  parallel_for(loops.loop_count(), 64, [&](std::size_t i) { add_windings(loops.loop(i), probes); });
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
  if (!probes.empty()) count_windings(loops, probes);
  std::vector<bool> is_exposed(overlay.faces.size());
  is_exposed[Overlay::outside.index] = far_winding <= 0;
  for (const Probe& probe : probes) is_exposed[probe.face.index] = probe.winding <= 0;
  expose_slivers(overlay, is_exposed);
  return is_exposed;
}

}  // namespace planeflow::geometry::distances
