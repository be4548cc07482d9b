// The geometry that one insertion added to a map. It never changes, so maps that grew from one another share it.
#pragma once

#include <mutex>
#include <optional>

#include "nodes/geometry/core/buffer.hpp"
#include "nodes/geometry/core/slant_tree.hpp"
#include "nodes/geometry/map/grid.hpp"
#include "nodes/geometry/map/sources.hpp"
#include "nodes/geometry/map/spans.hpp"
#include "nodes/geometry/map/topology.hpp"

namespace planeflow::geometry::map {

/// What is at one end of an edge.
enum class EndKind : std::uint16_t {
  plain,
  path_end,  ///< An open path that runs along the edge ends here, which makes the node a vertex whatever its degree.
  far,       ///< The edge goes on for ever; the node only stands for that.
};

/// An edge: a run of a sheet's points, all on one source piece. Only in the map of overlay_region() may it run on along
/// the next pieces of its path, where the parameters go on from 1 to 2, and so on.
struct Track {
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  SourceId source;
  EndKind at_first = EndKind::plain;
  EndKind at_last = EndKind::plain;
};

/// In chords. A later curve that crosses an edge has all of it noded again, so a long one is cut into several.
inline constexpr std::uint32_t max_track_length = 32;

struct Sheet {
  std::uint32_t first_source = 0;  ///< The id of the first piece that was drawn with it.
  std::uint32_t first_edge = 0;    ///< The id of tracks[0].
  Buffer<Track> tracks;            ///< Their sources may be on earlier sheets.

  /// With a grid, the points are `grid_points`, joined by chords. Without, they are `exact_points`, joined by the
  /// source lines and circles themselves.
  std::optional<Grid> grid;
  Buffer<GridPoint> grid_points;
  Buffer<Point> exact_points;
  Buffer<double> exact_lengths;  ///< By track.
  Buffer<double> parameters;     ///< Of each point: see Track.

  Point point(std::uint32_t i) const { return grid ? grid->point(grid_points[i]) : exact_points[i]; }
  Chord chord(std::uint32_t i) const { return {grid_points[i], grid_points[i + 1]}; }

  /// Of the points `first` to `last`.
  Box bounds(std::uint32_t first, std::uint32_t last) const;

  // Of one of its own tracks, on a grid.
  std::span<const GridPoint> points_of(const Track& track) const {
    return {&grid_points[track.first], track.last - track.first + 1};
  }
  Sweep sweep(const Track& track) const {
    return summaries_.empty() ? Sweep::along(points_of(track)) : summaries_[&track - tracks.data()].sweep;
  }
  GridBox box(const Track& track) const {
    return summaries_.empty() ? GridBox::around(points_of(track)) : summaries_[&track - tracks.data()].box;
  }

  /// Around some tracks in a row, and perhaps more.
  GridBox loose_box(std::span<const Track> row) const;

  /// Once a sheet on a grid is complete. If its tracks are long, this one pass over their points spares many.
  void summarize();

  /// The first search does this too, but then on one thread if others are waiting for it.
  void prepare_searches() const { index(); }

  /// Calls visit(edge, i) for the stretches, from point i to i + 1, that may meet a box. Dead edges' too.
  template <class Visit>
  void search(const Box& box, const Visit& visit) const {
    index().tree.boxes().search(box, [&](std::uint32_t block) { visit_block(block, visit); });
  }

  /// Calls visit(edge) for the edges that may meet a box.
  template <class Visit>
  void search_edges(const Box& box, const Visit& visit) const {
    index().tree.boxes().search(box, [&](std::uint32_t block) { visit_edges(block, visit); });
  }

  /// The same for what lies in a capsule too.
  template <class Visit>
  void search_edges(const Box& box, const Capsule& capsule, const Visit& visit) const {
    index().tree.search_from(0, box, capsule, [&](std::uint32_t block) {
      if (summaries_.empty() || capsule_of(summaries_[block]).may_meet(capsule)) visit_edges(block, visit);
    });
  }

  /// As search(), by branch and bound: see SlantTree::search_best().
  template <class Bound, class Visit>
  void search_best(Point p, const Bound& bound, const double& limit, const Visit& visit) const {
    index().tree.search_best(p, bound, limit, [&](std::uint32_t block) { visit_block(block, visit); });
  }

  /// As search(), along a ray that runs left from `p`: see SlantTree::search_leftwards().
  template <class Visit>
  void search_leftwards(Point p, const double& limit, const Visit& visit) const {
    index().tree.search_leftwards(p, limit, [&](std::uint32_t block) {
      const auto ray = [&] {
        return Capsule{p, {p.x - std::min(limit, 2.0 * Grid::limit * grid->unit), p.y}, grid->unit};
      };
      if (summaries_.empty() || capsule_of(summaries_[block]).may_meet(ray())) visit_block(block, visit);
    });
  }

 private:
  struct Summary {
    Sweep sweep;
    GridBox box;
    Chord axis;  // of its capsule
    double girth;
  };

  /// Its items are blocks: a track, and perhaps the next ones, which go on from it.
  struct Index {
    std::vector<std::uint32_t> starts;  // of the blocks, and their end; none if each track is a block
    SlantTree tree;
  };

  Capsule capsule_of(const Summary& summary) const {
    return {grid->point(summary.axis.a), grid->point(summary.axis.b), summary.girth};
  }
  /// Whether the block from `first` to `last` can take in one more track.
  bool can_go_on(const Track& first, const Track& last, const Track& next) const;
  std::vector<std::uint32_t> find_blocks() const;
  /// The radius of a capsule around the points `first` to `last`, which have these bounds.
  double girth_of(std::uint32_t first, std::uint32_t last, const Box& box) const;

  /// Built on first use: most maps that are loaded are never searched.
  const Index& index() const;

  /// The first track of a block, and the one after its last.
  std::array<std::uint32_t, 2> tracks_of(std::uint32_t block) const {
    return index_.starts.empty() ? std::array{block, block + 1}
                                 : std::array{index_.starts[block], index_.starts[block + 1]};
  }

  template <class Visit>
  void visit_edges(std::uint32_t block, const Visit& visit) const {
    for (auto [k, end] = tracks_of(block); k < end; ++k) visit(EdgeId(first_edge + k));
  }

  template <class Visit>
  void visit_block(std::uint32_t block, const Visit& visit) const {
    visit_edges(block, [&](EdgeId edge) {
      const Track& track = tracks[edge.index - first_edge];
      for (std::uint32_t i = track.first; i < track.last; ++i) visit(edge, i);
    });
  }

  Buffer<Summary> summaries_;  // by track, or none
  mutable std::once_flag indexed_;
  mutable Index index_;
};

}  // namespace planeflow::geometry::map
