#include "nodes/import/dxf/entities.hpp"

#include "nodes/import/dxf/hatch.hpp"
#include "nodes/import/dxf/paths.hpp"
#include "nodes/import/dxf/spline.hpp"

namespace planeflow::io::dxf {
namespace {

using geometry::Arc;
using geometry::Bezier;
using geometry::Path;

// Bits of the code 70.
constexpr int closed_bit = 1, spatial_bit = 8, mesh_bits = 16 | 64, spline_frame_bit = 16;

/// From the entity's own plane, at this height, to the drawing.
geometry::Affine own_plane(const Record& entity, const Projection& view, double elevation) {
  return view.facing(entity.normal()).plane(elevation);
}

bool is_closed(const Record& entity) { return (entity.integer(70) & closed_bit) != 0; }

Path read_circular(const Record& entity, const Projection& view, double degrees, double sweep) {
  const Vector3 center = entity.point(10);
  const Arc arc = Arc::circular({center.x, center.y}, std::abs(entity.number(40)),
                                geometry::radians(std::fmod(degrees, 360)), sweep);
  return arc_path(arc.transformed(own_plane(entity, view, center.z)));
}

Path read_arc(const Record& entity, const Projection& view) {
  const double from = entity.number(50);
  return read_circular(entity, view, from, sweep_between(from, entity.number(51, 360), 360));
}

Path read_ellipse(const Record& entity, const Projection& view) {
  constexpr double turn = 2 * geometry::pi;
  const Vector3 major = entity.point(11, {}), minor = entity.number(40, 1) * cross(entity.normal(), major);
  const double from = entity.number(41), sweep = sweep_between(from, entity.number(42, turn), turn);
  return arc_path(Arc::elliptic(view(entity.point(10)), view.linear(major), view.linear(minor), std::fmod(from, turn),
                                sweep > 0 ? sweep : turn));
}

Path read_light_polyline(const Record& entity, const Projection& view) {
  return transformed(bulged_polyline(corners_in(entity.file(), entity.tags()), is_closed(entity)),
                     own_plane(entity, view, entity.number(38)));
}

Path read_polyline(const Entity& entity, const Projection& view) {
  const bool is_spatial = (entity.integer(70) & spatial_bit) != 0;
  std::vector<Corner> corners;
  for (const Record& vertex : entity.vertices) {
    if ((vertex.integer(70) & spline_frame_bit) != 0) continue;
    const Vector3 at = vertex.point(10);
    corners.push_back(is_spatial ? Corner{view(at)} : Corner{{at.x, at.y}, vertex.number(42)});
  }
  const Path path = bulged_polyline(corners, is_closed(entity));
  return is_spatial ? path : transformed(path, own_plane(entity, view, entity.number(30)));
}

Path read_spline(const Record& entity, const Projection& view) {
  Path path;
  if (entity.find(10)) {
    path = to_path({entity.integer(71, 3), view(entity.points(10)), entity.numbers(40), entity.numbers(41)});
  } else {
    // Chord lengths change under a stretch, so the spline is laid in its block's own plane.
    path =
        spline_through(above(entity.points(11)), is_closed(entity), above(entity.point(12)), above(entity.point(13)));
    path = transformed(path, view.plane(entity.number(31)));
  }
  if (is_closed(entity) || returns_to_start(path)) close_path(path);
  return path;
}

/// Through the corners under these codes, of which the code 13 may be missing.
Path quadrilateral(const Record& entity, const Projection& view, std::initializer_list<int> codes) {
  std::vector<Corner> corners;
  for (const int code : codes) {
    if (code != 13 || entity.find(code)) corners.push_back({view(entity.point(code))});
  }
  return bulged_polyline(corners, true);
}

Figure read_hatch(const Record& entity, const Projection& view) {
  Figure figure{hatch_outlines(entity), entity.integer(70) != 0 ? Look::filled : Look::stroked};
  const geometry::Affine plane = own_plane(entity, view, entity.number(30));
  for (Path& path : figure.paths) path = transformed(path, plane);
  return figure;
}

Figure alone(Path path, Look look = Look::stroked) {
  Figure figure{{}, look};
  figure.paths.push_back(std::move(path));
  return figure;
}

}  // namespace

std::optional<Figure> figure_of(const Entity& entity, const Projection& view) {
  const std::string_view type = entity.type();
  if (type == "LINE") return alone({{Bezier{view(entity.point(10)), view(entity.point(11))}}});
  if (type == "POINT") return alone({{Bezier{view(entity.point(10)), view(entity.point(10))}}}, Look::dot);
  if (type == "CIRCLE") return alone(read_circular(entity, view, 0, 2 * geometry::pi));
  if (type == "ARC") return alone(read_arc(entity, view));
  if (type == "ELLIPSE") return alone(read_ellipse(entity, view));
  if (type == "LWPOLYLINE") return alone(read_light_polyline(entity, view));
  if (type == "POLYLINE" && (entity.integer(70) & mesh_bits) == 0) return alone(read_polyline(entity, view));
  if (type == "SPLINE") return alone(read_spline(entity, view));
  if (type == "SOLID" || type == "TRACE")
    return alone(quadrilateral(entity, view.facing(entity.normal()), {10, 11, 13, 12}), Look::filled);
  if (type == "3DFACE") return alone(quadrilateral(entity, view, {10, 11, 12, 13}));
  if (type == "HATCH") return read_hatch(entity, view);
  return std::nullopt;
}

}  // namespace planeflow::io::dxf
