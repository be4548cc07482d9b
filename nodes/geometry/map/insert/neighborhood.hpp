// The part of a map that an insertion may change, and what joins it to the rest.
#pragma once

#include <atomic>

#include "nodes/geometry/map/subdivision.hpp"

namespace planeflow::geometry::map {

/// A growing set of a map's edges. It is the same at any number of threads.
class Neighborhood {
 public:
  /// Points in a row, joined by chords.
  using Trail = std::span<const GridPoint>;

  /// An edge, or the chord at one of its ends.
  struct Part {
    EdgeId edge;
    Track track;  ///< On the edge's sheet.
  };

  explicit Neighborhood(const Subdivision& map);

  /// Adds the edges within `reach` units of the trails. Returns the stretch of each new one that is so near.
  /// Where the search would cost more than noding the whole map, as among the spokes of a wheel, it adds all edges.
  std::vector<Trail> add_near(std::span<const Trail> trails, std::int32_t reach);
  void add(std::span<const EdgeId> edges);

  std::size_t size() const { return edges_.size(); }

  /// Its edges, and enough of those that share a node with them to link that node anew. Sorted by edge, one part each.
  std::vector<Part> parts() const;

 private:
  /// A bit for each chord of an edge.
  using Chords = std::uint32_t;
  static_assert(max_track_length <= 32);
  static constexpr Chords all_chords = UINT32_MAX;

  bool has(EdgeId edge) const { return near_[edge.index].load(std::memory_order_relaxed) != 0; }
  /// Returns how many edges it looked at.
  std::size_t search(Trail trail, std::int32_t reach, std::vector<EdgeId>& found);

  const Subdivision& map_;
  std::vector<std::atomic<Chords>> near_;  // by edge: what the search under way has found, and all of the earlier edges
  std::vector<EdgeId> edges_;
  bool has_all_ = false;
};

}  // namespace planeflow::geometry::map
