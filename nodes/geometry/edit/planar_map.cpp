#include "nodes/geometry/map/planar_map.hpp"

#include "nodes/geometry/arrange/arrange.hpp"
#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/edit/gaps.hpp"
#include "nodes/geometry/edit/redraw.hpp"
#include "nodes/geometry/edit/select.hpp"
#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/face_shape.hpp"
#include "nodes/geometry/map/read/locate.hpp"
#include "nodes/geometry/map/read/outlines.hpp"
#include "nodes/geometry/map/validate.hpp"

namespace planeflow::geometry {

using edit::Keep;
using map::Census;
using map::Effort;
using map::FaceId;
using map::FaceShape;
using map::Ink;
using map::Label;
using map::Sources;
using map::Subdivision;

PlanarMap::PlanarMap(double tolerance) : map_(std::make_unique<Subdivision>()) {
  if (!(tolerance > 0)) throw Error("a map's tolerance must be above 0");
  map_->tolerance = tolerance;
}

PlanarMap PlanarMap::arrange(Curves curves, double tolerance) {
  if (!(tolerance >= 0)) throw Error("an arrangement's tolerance must be 0 or more");
  PlanarMap result(1);
  *result.map_ = arrange::arrange(std::make_shared<const Sources>(std::move(curves)), tolerance);
  return result;
}

PlanarMap::PlanarMap(const PlanarMap& other) : map_(std::make_unique<Subdivision>(*other.map_)) {}
PlanarMap::PlanarMap(PlanarMap&& other) noexcept = default;
PlanarMap::~PlanarMap() = default;

PlanarMap& PlanarMap::operator=(PlanarMap other) noexcept {
  map_.swap(other.map_);
  return *this;
}

void PlanarMap::insert(Curves curves) {
  const Box room = bounds(curves);
  if (map_->tolerance == 0 && map_->sheets.empty()) map_->tolerance = default_tolerance(room);
  edit::draw(*map_, std::make_shared<const Sources>(std::move(curves)), map_->working_tolerance(room));
}

void PlanarMap::bridge_gaps(double gap) { edit::bridge_gaps(*map_, gap); }

void PlanarMap::erase(Point near) { map_->erase(edit::edges_near(*map_, std::span(&near, 1))); }

void PlanarMap::clean() { map_->erase(edit::dangling_edges(*map_)); }

void PlanarMap::cut(const Curves& region, bool keep_inside) {
  edit::cut(*map_, region, region.empty() ? nullptr : region.front().style, Ink::stroked,
            keep_inside ? Keep::inside : Keep::outside);
}

bool PlanarMap::fill(Point inside, Color color) {
  const FaceId face = map::face_at(*map_, inside);
  if (face != map::unbounded_face) map_->labels.set(face, Label{color});
  return face != map::unbounded_face;
}

double PlanarMap::tolerance() const { return map_->tolerance; }

PlanarMap::Counts PlanarMap::counts() const {
  const Census census = map::take_census(*map_);
  return {census.vertices, census.edges, census.faces, census.components};
}

PlanarMap::Location PlanarMap::locate(Point point) const {
  using Found = map::Location;
  const Found found = map::locate(*map_, point);
  if (found.kind == Found::Kind::edge) return {Location::Kind::edge, found.point};
  if (found.kind == Found::Kind::vertex) return {Location::Kind::vertex, found.point};
  if (found.face == map::unbounded_face) return {Location::Kind::outside, point};
  return {Location::Kind::face, point, static_cast<Color>(map_->labels[found.face])};
}

std::vector<PlanarMap::Face> PlanarMap::faces() const {
  const std::vector<FaceId> order = map::faces_in_order(*map_);
  std::vector<std::vector<Path>> outlines = map::trace_faces(*map_, order);
  std::vector<Face> faces(order.size());
  parallel_for(order.size(), 64, [&](std::size_t i) {
    faces[i] = {map_->topology.faces[order[i]].area,
                FaceShape(*map_, order[i]).inner_point(),
                {std::move(outlines[i])},
                static_cast<Color>(map_->labels[order[i]])};
  });
  return faces;
}

Curves PlanarMap::edges() const { return map::trace_edges(*map_, Ink::unstroked).curves; }

std::optional<std::string> PlanarMap::validate() const { return map::find_fault(*map_, Effort::indexed); }

}  // namespace planeflow::geometry
