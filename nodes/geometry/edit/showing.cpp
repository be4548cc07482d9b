#include "nodes/geometry/edit/showing.hpp"

#include <random>
#include <utility>

#include "nodes/geometry/edit/redraw.hpp"
#include "nodes/geometry/map/insert/insert.hpp"

namespace planeflow::geometry::edit {
namespace {

using map::EdgeId;
using map::FaceId;
using map::Label;
using map::Subdivision;

/// What covers a face.
struct Look {
  std::uint64_t veils = 0;  ///< A hash of the set of translucent shapes.
  std::uint32_t floor = 0;  ///< One more than the topmost opaque shape.
  Label label = Label::none;

  bool hides(std::uint32_t shape) const { return floor > shape + 1; }
};

/// Labels each face with the position of its look, which then follows it while slivers are absorbed.
Subdivision map_with_looks(const Painting& painting, double tolerance, std::vector<Look>& looks) {
  const Curves& curves = *painting.sources->curves();
  std::vector<std::uint64_t> hashes(curves.size());
  std::ranges::generate(hashes, std::mt19937_64());
  Windings fills(curves), opaque(curves);
  std::uint64_t veils = 0;
  const auto cross = [&](std::uint32_t shape, int step) {
    const bool changes = fills.cross(shape, step);
    if (painting.is_opaque[shape]) {
      opaque.cross(shape, step);
    } else if (changes) {
      veils ^= hashes[shape];
    }
  };
  looks.resize(1);
  return map::overlay_fills(painting.sources, tolerance, cross, [&] {
    if (!fills.cover()) return Label::none;
    const Cover cover = opaque.cover();
    looks.push_back({veils, cover ? cover.top + 1 : 0, painting.label(fills)});
    return Label{static_cast<std::uint32_t>(looks.size() - 1)};
  });
}

enum class Shows : std::uint8_t { nothing, all, fill_only };

/// The shapes from `unstroked_end` on are all stroked. Where one of them bounds a fill, a stroke shows: the edge has a
/// hidden owner only because a sliver between the two was absorbed.
Shows what_shows(const map::Source& owner, const Look& left, const Look& right, std::uint32_t unstroked_end) {
  const bool is_hidden = left.hides(owner.shape) && right.hides(owner.shape),
             is_stroked = owner.ink == map::Ink::stroked;
  if (is_stroked && !is_hidden) return Shows::all;
  // A hidden shape may own an edge that it shares with a translucent one above.
  const bool is_border =
      left.floor != right.floor || (is_hidden ? left.label != right.label : left.veils != right.veils);
  return !is_border ? Shows::nothing : is_stroked && owner.shape < unstroked_end ? Shows::fill_only : Shows::all;
}

}  // namespace

Subdivision map_of_what_shows(const Painting& painting, double tolerance) {
  std::vector<Look> looks;
  Subdivision map = map_with_looks(painting, tolerance, looks);
  // Faces that merge look alike, so erasing need not choose between their labels.
  map::Labels labels = std::exchange(map.labels, {});
  const std::span<const map::Role> roles = painting.sources->roles();
  auto unstroked_end = static_cast<std::uint32_t>(roles.size());
  while (unstroked_end > 0 && roles[unstroked_end - 1].ink == map::Ink::stroked) --unstroked_end;
  const auto shows = [&](EdgeId edge) {
    const auto look = [&](map::HalfEdgeId half) {
      return looks[static_cast<std::size_t>(labels[map.topology.face(half)])];
    };
    return what_shows(map.source(edge), look(forward(edge)), look(twin(forward(edge))), unstroked_end);
  };
  const std::vector<EdgeId> hidden =
      map.topology.edges_where([&](EdgeId edge) { return shows(edge) == Shows::nothing; });
  map.erase(hidden);
  const std::vector<EdgeId> bare =
      map.topology.edges_where([&](EdgeId edge) { return shows(edge) == Shows::fill_only; });

  for (FaceId face(0); face.index < labels.by_face.size(); ++face.index) {
    if (map.topology.alive(face)) map.labels.set(face, looks[static_cast<std::size_t>(labels[face])].label);
  }
  return bare.empty() ? std::move(map) : with_edges_unstroked(map, bare, painting.unstroked);
}

}  // namespace planeflow::geometry::edit
