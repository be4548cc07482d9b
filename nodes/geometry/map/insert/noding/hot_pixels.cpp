#include "nodes/geometry/map/insert/noding/hot_pixels.hpp"

#include <utility>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sort.hpp"

namespace planeflow::geometry::map {
namespace {

/// The crossings on a chord lie within a unit of it, so once one is this many units from another chord's line, those
/// beyond it cannot be in a pixel that the other chord passes.
constexpr std::int64_t clear_of_pixel = 4;

/// Offers the crossings of chord i to the chords that it is in contact with.
void share_crossings(const Polylines& polylines, const Contacts& contacts, std::uint32_t i,
                     std::vector<Detour>& detours) {
  const std::span<const Contact> crossings = contacts.crossings_of(i);
  if (crossings.empty()) return;
  const Chord chord = polylines.chord(i);
  for (const Contact& contact : contacts.of(i)) {
    const Chord other = polylines.chord(contact.other);
    const auto offer = [&](GridPoint p) {
      if (other.passes(p)) detours.push_back({contact.other, p});
    };
    if (contact.crosses) {
      const std::int64_t band = clear_of_pixel * taxicab(other.vector());
      const auto is_near = [&](std::size_t k) { return std::abs(other.side(crossings[k].at)) <= band; };
      const auto own = static_cast<std::size_t>(&contact - crossings.data());
      for (std::size_t k = own + 1; k < crossings.size() && is_near(k); ++k) offer(crossings[k].at);
      for (std::size_t k = own; k > 0 && is_near(k - 1); --k) offer(crossings[k - 1].at);
    } else {
      const std::int64_t slack = clear_of_pixel * taxicab(chord.vector());
      const std::int64_t from = std::min(chord.along(other.a), chord.along(other.b)) - slack;
      const std::int64_t to = std::max(chord.along(other.a), chord.along(other.b)) + slack;
      const auto is_before = [&](const Contact& crossing) { return chord.along(crossing.at) < from; };
      auto beside = std::partition_point(crossings.begin(), crossings.end(), is_before);
      for (; beside != crossings.end() && chord.along(beside->at) <= to; ++beside) offer(beside->at);
    }
  }
}

/// Finds the ends of other chords in the pixels that chord i passes.
void collect_ends(const Polylines& polylines, const Contacts& contacts, std::uint32_t i, std::vector<Detour>& detours) {
  const Chord chord = polylines.chord(i);
  bool shares_a = false, shares_b = false;
  for (const Contact& contact : contacts.of(i)) {
    if (!contact.close) continue;
    for (const std::uint32_t end : {contact.other, contact.other + 1}) {
      const GridPoint p = polylines.points[end];
      if (end == i || end == i + 1 || !chord.passes(p)) continue;
      shares_a |= p == chord.a;
      shares_b |= p == chord.b;
      if (p == chord.a || p == chord.b) continue;  // the other chord sees that for itself
      detours.push_back({i, p});
      detours.push_back({contact.other, p});
    }
  }
  if (shares_a && !polylines.marks[i].stop) detours.push_back({i, chord.a});
  if (shares_b && !polylines.marks[i + 1].stop) detours.push_back({i, chord.b});
}

/// The hot pixels that chords pass, other than those of their own crossings. Sorted by chord; some repeat.
std::vector<Detour> find_detours(const Polylines& polylines, const Contacts& contacts) {
  const auto detours =
      parallel_collect<Detour>(contacts.chords().size(), 512, [&](std::size_t k, std::vector<Detour>& out) {
        share_crossings(polylines, contacts, contacts.chords()[k], out);
        collect_ends(polylines, contacts, contacts.chords()[k], out);
      });
  std::vector<Keyed> order(detours.size());
  for (std::uint32_t k = 0; k < detours.size(); ++k) order[k] = {detours[k].chord, k};
  sort_by_key(order);
  return parallel_collect<Detour>(
      order.size(), 16384, [&](std::size_t k, std::vector<Detour>& out) { out.push_back(detours[order[k].item]); });
}

/// Writes the stops after the first point of chord i, in order along it.
void write_stops(const Polylines& polylines, std::uint32_t i, std::span<const Contact> crossings,
                 std::span<const Detour> detours, PolylineWriter& out) {
  const auto write = [&](GridPoint p) { out.add(p, polylines.parameter_near(i, p), {.stop = true}); };
  if (detours.empty()) {
    for (const Contact& crossing : crossings) write(crossing.at);
    return;
  }
  thread_local std::vector<GridPoint> stops;
  stops.clear();
  for (const Contact& crossing : crossings) stops.push_back(crossing.at);
  for (const Detour& detour : detours) stops.push_back(detour.point);
  const GridPoint ahead = polylines.chord(i).vector();
  std::sort(stops.begin(), stops.end(), [&](GridPoint p, GridPoint q) { return dot(ahead, q - p) > 0; });
  for (const GridPoint p : stops) write(p);
}

}  // namespace

Polylines route_through_hot_pixels(const Polylines& polylines, const Contacts& contacts) {
  const std::vector<Detour> detours = find_detours(polylines, contacts);
  Polylines routed{polylines.list};
  routed.resize(polylines.points.size() + contacts.size() + detours.size());
  parallel_for(polylines.list.size(), 256, [&](std::size_t k) {
    const Polyline& old = polylines.list[k];
    Polyline& polyline = routed.list[k];
    std::uint32_t detour = detours_before(detours, old.first);
    polyline.first = old.first + contacts.count_before(old.first) + detour;
    PolylineWriter out(routed, polyline.first);
    std::uint32_t written = old.first;
    for (const std::uint32_t i : contacts.chords_between(old.first, old.last)) {
      out.copy(polylines, std::exchange(written, i + 1), i);
      const std::uint32_t first_detour = detour;
      while (detour < detours.size() && detours[detour].chord == i) ++detour;
      write_stops(polylines, i, contacts.crossings_of(i),
                  std::span(detours).subspan(first_detour, detour - first_detour), out);
    }
    out.copy(polylines, written, old.last);
    polyline.last = out.last();
    // Where a polyline turns back on itself, the two passes must be separate edges to be united.
    for (std::uint32_t i = polyline.first + 1; i < polyline.last; ++i) {
      if (routed.points[i - 1] == routed.points[i + 1]) routed.marks[i].stop = true;
    }
  });
  return routed;
}

}  // namespace planeflow::geometry::map
