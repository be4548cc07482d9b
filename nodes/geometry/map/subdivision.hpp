// A planar map: a topology, and the sheets that give its edges their shape.
#pragma once

#include "nodes/geometry/map/label.hpp"
#include "nodes/geometry/map/sheet.hpp"
#include "nodes/geometry/map/stretch.hpp"

namespace planeflow::geometry::map {

/// An edge of the topology lies on one source piece and ends at nodes. What users call a vertex is a node that is not
/// just a path's own joint, and their edge is a chain from one vertex to the next: see census.hpp.
struct Subdivision {
  double tolerance = 0;
  std::vector<std::shared_ptr<const Sheet>> sheets;
  std::vector<std::shared_ptr<const Sources>> sources;  ///< What was drawn with each sheet.
  Topology topology;
  Labels labels;

  /// An edge's shape.
  struct EdgeShape {
    const Sheet& sheet;
    const Track& track;
  };

  /// Whether it is made of true lines and circles rather than of chords on a grid.
  bool exact() const { return !sheets.empty() && !sheets.front()->grid; }
  /// Of a map that is neither empty nor exact.
  const Grid& grid() const { return *sheets.front()->grid; }

  EdgeShape shape(EdgeId edge) const {
    const Sheet& sheet = *sheets[sheet_holding(edge.index, &Sheet::first_edge)];
    return {sheet, sheet.tracks[edge.index - sheet.first_edge]};
  }
  std::uint32_t source_count() const {
    return sheets.empty() ? 0
                          : sheets.back()->first_source + static_cast<std::uint32_t>(sources.back()->pieces().size());
  }
  const Source& source(SourceId id) const {
    const std::size_t i = sheet_holding(id.index, &Sheet::first_source);
    return sources[i]->pieces()[id.index - sheets[i]->first_source];
  }
  const Shape& source_shape(SourceId id) const {
    return (*sources[sheet_holding(id.index, &Sheet::first_source)]->curves())[source(id).shape];
  }
  const Source& source(EdgeId edge) const { return source(shape(edge).track.source); }

  // Where a half-edge starts.
  Point origin(HalfEdgeId half) const { return shape(edge_of(half)).sheet.point(origin_index(half)); }
  double origin_parameter(HalfEdgeId half) const { return shape(edge_of(half)).sheet.parameters[origin_index(half)]; }
  EndKind origin_kind(HalfEdgeId half) const {
    const Track& track = shape(edge_of(half)).track;
    return is_forward(half) ? track.at_first : track.at_last;
  }

  /// From point i to point i + 1 of an edge's sheet.
  Stretch stretch(const Sheet& sheet, EdgeId edge, std::uint32_t i) const {
    return sheet.grid ? Stretch{sheet.point(i), sheet.point(i + 1)} : exact_stretch(sheet, sheet.tracks[edge.index]);
  }

  /// In order, and directed as the half-edge is.
  template <class Visit>
  void for_each_stretch(HalfEdgeId half, const Visit& visit) const {
    const auto [sheet, track] = shape(edge_of(half));
    if (is_forward(half)) {
      for (std::uint32_t i = track.first; i < track.last; ++i) visit(stretch(sheet, edge_of(half), i));
    } else {
      for (std::uint32_t i = track.last; i-- > track.first;) visit(stretch(sheet, edge_of(half), i).reversed());
    }
  }

  /// To be called before many threads search at once.
  void prepare_searches() const {
    for (const auto& sheet : sheets) sheet->prepare_searches();
  }

  /// Calls visit(edge, stretch) for the stretches of living edges whose boxes meet this one.
  template <class Visit>
  void search(const Box& box, const Visit& visit) const {
    for (const auto& sheet : sheets) {
      sheet->search(box, [&](EdgeId edge, std::uint32_t i) {
        if (Box::around(sheet->point(i), sheet->point(i + 1)).meets(box) && topology.alive(edge)) {
          visit(edge, stretch(*sheet, edge, i));
        }
      });
    }
  }

  double length(EdgeId edge) const {
    const auto [sheet, track] = shape(edge);
    return length(sheet, track);
  }
  double length(const Sheet& sheet, const Track& track) const {
    return sheet.grid ? length_along(sheet.points_of(track)) * sheet.grid->unit
                      : sheet.exact_lengths[&track - sheet.tracks.data()];
  }
  /// The signed area of the contour through a half-edge. On a grid its sign is exact.
  double contour_area(HalfEdgeId start) const;
  /// Of the living edges, without the far ends of unbounded ones.
  Box bounds() const;
  /// For flattening other curves with these bounds to compare them with the map. The map's own tolerance may be 0, or
  /// too fine for curves that are far larger.
  double working_tolerance(const Box& others = {}) const;

  /// Removes those of the edges that are alive. Faces that merge take the label of the largest of them.
  void erase(std::span<const EdgeId> edges);

 private:
  std::size_t sheet_holding(std::uint32_t id, std::uint32_t Sheet::* first) const {
    if (sheets.back().get()->*first <= id) return sheets.size() - 1;
    const auto before = [&](const std::shared_ptr<const Sheet>& sheet) { return sheet.get()->*first <= id; };
    return std::partition_point(sheets.begin(), sheets.end(), before) - sheets.begin() - 1;
  }
  std::uint32_t origin_index(HalfEdgeId half) const {
    const Track& track = shape(edge_of(half)).track;
    return is_forward(half) ? track.first : track.last;
  }
  /// An exact map has one sheet, and each of its edges is one stretch.
  Stretch exact_stretch(const Sheet& sheet, const Track& track) const {
    return Stretch::along(*sources.front()->pieces()[track.source.index].piece, sheet.exact_points[track.first],
                          sheet.exact_points[track.last]);
  }
};

}  // namespace planeflow::geometry::map
