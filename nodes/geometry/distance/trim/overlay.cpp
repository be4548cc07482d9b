// Cuts the plane into slabs, sweeps them side by side, and joins what they found.
#include "nodes/geometry/distance/trim/overlay.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/union_find.hpp"
#include "nodes/geometry/distance/trim/sweep.hpp"

namespace planeflow::geometry::distances {
namespace {

using FaceId = Overlay::FaceId;
using LegId = Overlay::LegId;
using StopId = Overlay::StopId;

constexpr std::size_t links_per_slab = 2048;
/// A long link is swept in every slab that it passes.
constexpr std::size_t max_slabs = 16;

/// The x of the sides between slabs, which share out the links that are not buried.
std::vector<double> choose_seams(const Loops& loops) {
  constexpr std::size_t stride = 31;
  std::vector<double> samples;
  for (std::size_t i = 0; i < loops.size(); i += stride) {
    if (!loops[LinkId(i)].is_buried) samples.push_back(loops[LinkId(i)].from.x);
  }
  const std::size_t count = std::min(samples.size() * stride / links_per_slab, max_slabs);
  std::vector<double> seams;
  auto rest = samples.begin();
  for (std::size_t i = 1; i < count; ++i) {
    const auto next = samples.begin() + static_cast<std::ptrdiff_t>(i * samples.size() / count);
    std::nth_element(std::exchange(rest, next), next, samples.end());
    seams.push_back((*next + *std::min_element(next + 1, samples.end())) / 2);
  }
  return seams;
}

void sort_upwards(const Loops& loops, double x, std::vector<LinkId>& links) {
  std::vector<std::pair<double, LinkId>> heights;
  heights.reserve(links.size());
  for (const LinkId link : links) heights.emplace_back(loops.bow(link).height_at(x), link);
  std::sort(heights.begin(), heights.end());
  for (std::size_t i = 0; i < links.size(); ++i) links[i] = heights[i].second;
}

class Slabs {
 public:
  explicit Slabs(const Loops& loops) : seams_(choose_seams(loops)), passing_(seams_.size()), slabs_(seams_.size() + 1) {
    double least = infinity, most = -infinity;
    for (std::size_t i = 0, here = 0; i < loops.size(); ++i) {
      const LinkId id(i);
      const Link& link = loops[id];
      if (link.is_buried) continue;
      const double from = link.from.x, to = loops.to(id).x, left = std::min(from, to), right = std::max(from, to);
      least = std::min(least, left);
      most = std::max(most, right);
      while (here > 0 && left < seams_[here - 1]) --here;
      while (here < seams_.size() && left >= seams_[here]) ++here;
      ++slabs_[here].link_count;
      for (std::size_t seam = here; seam < seams_.size() && seams_[seam] <= right; ++seam) passing_[seam].push_back(id);
      const Link& before = loops[link.runs_right ? loops.before(id) : loops.after(id)];
      if (before.is_buried || (link.runs_right && !before.runs_right)) slabs_[here].starts.push_back(id);
    }
    parallel_for(seams_.size(), 1, [&](std::size_t i) { sort_upwards(loops, seams_[i], passing_[i]); });
    slabs_.front().left = least;
    slabs_.back().right = std::nextafter(most, infinity);
    for (std::size_t i = 0; i < seams_.size(); ++i) {
      slabs_[i].right = slabs_[i + 1].left = seams_[i];
      slabs_[i].leaving = slabs_[i + 1].entering = passing_[i];
    }
  }

  std::span<const Slab> all() const { return slabs_; }

 private:
  std::vector<double> seams_;
  std::vector<std::vector<LinkId>> passing_;
  std::vector<Slab> slabs_;
};

/// Where a slab's items begin among those of all.
struct Shift {
  std::size_t legs = 0, stops = 0, faces = 0;

  LegId operator()(LegId id) const { return id ? LegId(id.index + legs) : id; }
  StopId operator()(StopId id) const { return StopId(id.index + stops); }
  FaceId operator()(FaceId id) const { return FaceId(id.index + faces); }
};

/// Makes one face of the gaps that ran into each other, and numbers the faces anew. Returns each gap's face.
std::vector<FaceId> join_faces(std::span<const SlabOverlay> parts, std::span<const Shift> shifts, Overlay& whole) {
  UnionFind same(shifts.back().faces);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Shift& shift = shifts[i];
    same.unite(Overlay::outside.index, shift(Overlay::outside).index);
    for (const auto& [a, b] : parts[i].confluences) same.unite(shift(a).index, shift(b).index);
    for (std::size_t k = 0; k < parts[i].exits.size(); ++k) {
      same.unite(shift(parts[i].exits[k].above).index, shifts[i + 1](parts[i + 1].entries[k].above).index);
    }
  }
  std::vector<FaceId> face_of;
  face_of.reserve(shifts.back().faces);
  for (const SlabOverlay& part : parts) {
    for (const Overlay::Face& gap : part.overlay.faces.items) {
      const std::uint32_t first = same.find(static_cast<std::uint32_t>(face_of.size()));
      face_of.push_back(first == face_of.size() ? whole.faces.add(gap) : face_of[first]);
      Overlay::Face& face = whole.faces[face_of.back()];
      const bool is_buried = face.is_buried || gap.is_buried;
      if (gap.width > face.width) face = gap;
      face.is_buried = is_buried;
    }
  }
  return face_of;
}

Overlay join(std::span<SlabOverlay> parts) {
  std::vector<Shift> shifts(1);
  for (const SlabOverlay& part : parts) {
    const Shift last = shifts.back();
    shifts.push_back({last.legs + part.overlay.legs.size(), last.stops + part.overlay.stops.size(),
                      last.faces + part.overlay.faces.size()});
  }
  Overlay whole;
  const std::vector<FaceId> face_of = join_faces(parts, shifts, whole);
  whole.legs.items.reserve(shifts.back().legs);
  whole.stops.items.reserve(shifts.back().stops);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Shift& shift = shifts[i];
    const Overlay part = std::move(parts[i].overlay);
    for (const Overlay::Leg& leg : part.legs.items) {
      whole.legs.add({leg.first, leg.last, shift(leg.from), shift(leg.to), face_of[shift(leg.front).index],
                      face_of[shift(leg.back).index]});
    }
    for (const Overlay::Stop& stop : part.stops.items) {
      whole.stops.add({stop.at, {shift(stop.onward[0]), shift(stop.onward[1])}});
    }
    // A link has a stop on either side of a seam, and goes on from just one of them.
    for (std::size_t k = 0; k < parts[i].entries.size(); ++k) {
      LegId& before = whole.stops[shifts[i - 1](parts[i - 1].exits[k].stop)].onward[0];
      LegId& after = whole.stops[shift(parts[i].entries[k].stop)].onward[0];
      before = after = before ? before : after;
    }
  }
  return whole;
}

}  // namespace

std::optional<Overlay> overlay(const Loops& loops, const Margins& margins, double wide_enough, Patience patience) {
  const Slabs slabs(loops);
  SweepTask task{loops, margins, wide_enough, patience};
  std::vector<SlabOverlay> parts(slabs.all().size());
  parallel_for(parts.size(), 1, [&](std::size_t i) { parts[i] = sweep(task, slabs.all()[i]); });
  return task.is_given_up ? std::nullopt : std::optional(join(parts));
}

}  // namespace planeflow::geometry::distances
