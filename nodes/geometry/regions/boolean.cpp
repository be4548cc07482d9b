#include "nodes/geometry/regions/boolean.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/window.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/face_shape.hpp"
#include "nodes/geometry/map/insert/insert.hpp"
#include "nodes/geometry/map/read/inside.hpp"
#include "nodes/geometry/map/read/outlines.hpp"
#include "nodes/geometry/map/read/trace.hpp"

namespace planeflow::geometry::regions {
namespace {

using map::EdgeId;
using map::FaceId;
using map::FaceShape;
using map::Ink;
using map::Role;
using map::Sources;
using map::Subdivision;

Subdivision map_of(Curves curves, Role role, double tolerance) {
  Subdivision map{.tolerance = tolerance};
  map::insert(map, std::make_shared<const Sources>(std::move(curves), role));
  return map;
}

Curves joined(Curves a, const Curves& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

/// The drawn edges for which `keep` holds.
Curves edges_where(Subdivision map, const std::function<bool(const Subdivision&, EdgeId)>& keep) {
  map.erase(map.topology.edges_where([&](EdgeId edge) { return !keep(map, edge); }));
  return map::trace_edges(map, Ink::stroked).curves;
}

}  // namespace

Curves select_region(const Curves& cuts, double tolerance, const std::function<bool(Point)>& keep) {
  return map::outline_where(map_of(cuts, {}, tolerance), keep);
}

Curves unite(const Curves& region, double tolerance) { return combine(region, {}, BooleanMode::either, tolerance); }

Box result_bounds(const Curves& a, const Curves& b, BooleanMode mode) {
  Box box = bounds(a);
  const Box other = bounds(b);
  if (mode == BooleanMode::both) return other.size() < box.size() ? other : box;
  if (mode != BooleanMode::first_only) box.add(other);
  return box;
}

Curves combine(const Curves& whole_a, const Curves& whole_b, BooleanMode mode, double tolerance) {
  const Box window = result_bounds(whole_a, whole_b, mode);
  const Curves a = confined(whole_a, window), b = confined(whole_b, window);
  const Subdivision map = map_of(joined(a, b), {}, tolerance);
  const Interior first(a, tolerance), second(b, tolerance);
  return map::outline_where(map, [&](Point p) {
    switch (mode) {
      case BooleanMode::either:
        return first.contains(p) || second.contains(p);
      case BooleanMode::both:
        return first.contains(p) && second.contains(p);
      case BooleanMode::first_only:
        return first.contains(p) && !second.contains(p);
      case BooleanMode::exactly_one:
        break;
    }
    return first.contains(p) != second.contains(p);
  });
}

Curves clip_outlines(const Curves& curves, const Curves& whole_region, double tolerance) {
  const Curves region = confined(whole_region, bounds(curves));
  std::vector<Role> roles(curves.size());
  roles.resize(curves.size() + region.size(), {Ink::hidden});
  Subdivision map{.tolerance = tolerance};
  map::insert(
      map, std::make_shared<const Sources>(std::make_shared<const Curves>(joined(curves, region)), std::move(roles)));
  const std::vector<bool> is_in = map::mark_inside(map, Interior(region, tolerance));
  return edges_where(std::move(map), [&](const Subdivision& whole, EdgeId edge) {
    return is_in[whole.topology.face(forward(edge)).index] || is_in[whole.topology.face(twin(forward(edge))).index];
  });
}

Curves occlude(const Curves& curves, double tolerance) {
  Curves covers = curves;
  for (Shape& shape : covers) std::erase_if(shape.paths, [](const Path& path) { return !path.closed; });
  const Interior region(covers, tolerance);
  Subdivision map = map_of(curves, {}, tolerance);
  const std::vector<FaceId> faces = map::bounded_faces(map);
  std::vector<std::uint32_t> top(map.topology.faces.size());  // the shape that covers each face; 0 hides nothing
  parallel_for(faces.size(), 64, [&](std::size_t i) {
    top[faces[i].index] = region.topmost(FaceShape(map, faces[i]).inner_point()).value_or(0);
  });
  return edges_where(std::move(map), [&](const Subdivision& whole, EdgeId edge) {
    const FaceId left = whole.topology.face(forward(edge)), right = whole.topology.face(twin(forward(edge)));
    return std::min(top[left.index], top[right.index]) <= whole.source(edge).shape;
  });
}

}  // namespace planeflow::geometry::regions
