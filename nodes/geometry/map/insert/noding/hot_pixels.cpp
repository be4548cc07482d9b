#include "nodes/geometry/map/insert/noding/hot_pixels.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/vectorized.hpp"
#include "nodes/geometry/map/insert/noding/splice.hpp"

namespace planeflow::geometry::map {
namespace {

/// The crossings on a chord lie within a unit of it, so once one is this many units from another chord's line, those
/// beyond it cannot be in a pixel that the other chord passes.
constexpr std::int64_t clear_of_pixel = 4;

/// Offers the crossings of a chord to the chords that it is in contact with, and marks those that are taken.
void share_crossings(const Polylines& polylines, const Chord& chord, std::span<Contact> contacts,
                     std::vector<Detour>& detours) {
  const std::span<Contact> crossings = crossings_among(contacts);
  if (crossings.empty() || contacts.size() == 1) return;
  for (const Contact& contact : contacts) {
    if (contact.is_aloof()) continue;
    const Chord other = polylines.chord(contact.other);
    const auto offer = [&](Contact& crossing) {
      if (!other.passes(crossing.at)) return;
      detours.push_back({contact.other, crossing.at});
      crossing.shared = true;
    };
    if (contact.crosses()) {
      const std::int64_t band = clear_of_pixel * taxicab(other.vector());
      const auto is_near = [&](std::size_t k) { return std::abs(other.side(crossings[k].at)) <= band; };
      const auto own = static_cast<std::size_t>(&contact - crossings.data());
      for (std::size_t k = own + 1; k < crossings.size() && is_near(k); ++k) offer(crossings[k]);
      for (std::size_t k = own; k > 0 && is_near(k - 1); --k) offer(crossings[k - 1]);
    } else {
      const std::int64_t slack = clear_of_pixel * taxicab(chord.vector());
      const std::int64_t from = std::min(chord.along(other.a), chord.along(other.b)) - slack;
      const std::int64_t to = std::max(chord.along(other.a), chord.along(other.b)) + slack;
      const auto is_before = [&](const Contact& crossing) { return chord.along(crossing.at) < from; };
      auto beside = std::partition_point(crossings.begin(), crossings.end(), is_before);
      for (; beside != crossings.end() && chord.along(beside->at) <= to; ++beside) offer(*beside);
    }
  }
}

/// Finds the ends of other chords in the pixels that chord i passes.
void collect_ends(const Polylines& polylines, std::uint32_t i, std::span<const Contact> contacts,
                  std::vector<Detour>& detours) {
  const Chord chord = polylines.chord(i);
  bool shares_a = false, shares_b = false;
  for (const Contact& contact : contacts) {
    if (!contact.is_close()) continue;
    for (const std::uint32_t end : {contact.other + 0U, contact.other + 1U}) {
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

/// The hot pixels that chords pass, other than those of their own crossings. In order of the chords and along each;
/// some repeat.
std::vector<Detour> find_detours(const Polylines& polylines, Contacts& contacts) {
  const auto detours =
      parallel_collect<Detour>(contacts.chords().size(), 512, [&](std::size_t k, std::vector<Detour>& out) {
        const std::uint32_t i = contacts.chords()[k];
        share_crossings(polylines, polylines.chord(i), contacts.of_rank(k), out);
        collect_ends(polylines, i, contacts.of_rank(k), out);
      });
  return in_order(polylines, detours);
}

/// Adds, for each twin, all the hot pixels of its elder.
void follow_elders(const Polylines& polylines, Contacts& contacts, std::span<const Twin> twins,
                   std::vector<Detour>& detours) {
  const auto more = parallel_collect<Detour>(twins.size(), 4096, [&](std::size_t k, std::vector<Detour>& out) {
    const auto [chord, elder] = twins[k];
    if (contacts.of(elder).empty()) return;
    for (const Contact& crossing : crossings_among(contacts.of(elder))) out.push_back({chord, crossing.at});
    for (const Detour& detour : std::ranges::equal_range(detours, elder, {}, &Detour::chord))
      out.push_back({chord, detour.point});
  });
  if (more.empty()) return;
  for (const Twin twin : twins) {
    for (Contact& contact : contacts.of(twin.elder)) contact.shared = true;
  }
  const std::vector<Detour> sorted = in_order(polylines, more);
  std::ranges::inplace_merge(detours, detours.insert(detours.end(), sorted.begin(), sorted.end()), {}, &Detour::chord);
}

/// The chords with contacts or detours, in order.
std::vector<std::uint32_t> chords_to_route(const Contacts& contacts, std::span<const Detour> detours) {
  std::vector<std::uint32_t> chords(contacts.chords().begin(), contacts.chords().end());
  for (const Detour& detour : detours) {
    if (contacts.of(detour.chord).empty() && chords.back() != detour.chord) chords.push_back(detour.chord);
  }
  std::ranges::inplace_merge(chords, chords.begin() + std::ssize(contacts.chords()));
  return chords;
}

/// Whether any point is the one before the one before it.
PLANEFLOW_VECTORIZED bool turns_back(std::span<const GridPoint> points) {
  std::uint64_t any = 0;
  for (std::size_t i = 2; i < points.size(); ++i) {
    std::array<std::uint64_t, 2> two;
    std::memcpy(two.data(), &points[i - 2], sizeof(GridPoint));
    std::memcpy(&two[1], &points[i], sizeof(GridPoint));
    any |= two[0] == two[1] ? 1 : 0;
  }
  return any != 0;
}

/// Puts the stops into a chord, in order along it, and notes where its side of each pair has its own.
void put_stops(std::span<const Contact> contacts, std::span<const Detour> detours, Splicer& splicer,
               std::span<Crossroads> crossroads) {
  Splicer own = splicer;  // a copy that nothing else can point to stays in registers
  const Chord chord = own.chord();
  auto detour = detours.begin();
  for (const Contact& contact : contacts) __builtin_prefetch(&crossroads[contact.passage / 2]);
  for (const Contact& contact : contacts) {
    std::uint32_t& point = crossroads[contact.passage / 2].points[contact.passage % 2];
    point = Crossroads::none;
    if (!contact.crosses()) continue;
    for (; detour != detours.end() && dot(chord.vector(), contact.at - detour->point) > 0; ++detour)
      own.put(detour->point, {.stop = true});
    own.put(contact.at, {.stop = true});
    if (!contact.shared && contact.at != chord.a && contact.at != chord.b) point = own.last();
  }
  for (; detour != detours.end(); ++detour) own.put(detour->point, {.stop = true});
  splicer = own;
}

}  // namespace

Buffer<Crossroads> route_through_hot_pixels(Polylines& polylines, Contacts contacts, std::span<const Twin> twins) {
  std::vector<Detour> detours = find_detours(polylines, contacts);
  follow_elders(polylines, contacts, twins, detours);
  const std::vector<std::uint32_t> chords = chords_to_route(contacts, detours);
  const std::vector<std::uint32_t> before = detours_before(detours, chords);
  std::vector<std::uint32_t> room_before = before;
  for (std::size_t k = 0; k < chords.size(); ++k) room_before[k] += contacts.count_before(chords[k]);
  room_before.back() += static_cast<std::uint32_t>(2 * contacts.pair_count());
  Buffer<Crossroads> crossroads(contacts.pair_count());
  splice(polylines, chords, room_before, [&](Splicer& splicer, std::uint32_t begin, std::uint32_t end) {
    for (std::uint32_t k = begin; k < end; ++k) {
      splicer.keep_through(chords[k]);
      put_stops(contacts.of(chords[k]), std::span(detours).subspan(before[k], before[k + 1] - before[k]), splicer,
                crossroads);
    }
    splicer.keep_through(splicer.old().last);
    // Where a polyline turns back on itself, the two passes must be separate edges to be united.
    // Those are in contact, or twins.
    const std::span<const GridPoint> points = polylines.points_of({splicer.first(), splicer.last()});
    if (!turns_back(points)) return;
    for (std::size_t i = 1; i + 1 < points.size(); ++i) {
      if (points[i - 1] == points[i + 1]) polylines.marks[splicer.first() + i].stop = true;
    }
  });
  return crossroads;
}

}  // namespace planeflow::geometry::map
