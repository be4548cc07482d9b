// Uniting exact copies before anything is searched.
#pragma once

#include "nodes/geometry/core/groups.hpp"
#include "nodes/geometry/map/insert/noding/polylines.hpp"

namespace planeflow::geometry::map {

/// A source whose polyline has been dropped for another's.
struct Copy {
  SourceId source, kept;
  bool reversed = false;
};

/// For each source, those that were dropped for it.
class CopiesBySource {
 public:
  CopiesBySource(std::size_t sources, std::span<const Copy> copies)
      : groups_(sources, [&](const auto& add) {
          for (const Copy& copy : copies) add(copy.kept, copy);
        }) {}

  /// Calls visit(source, step) for a source and its copies, with the step in winding turned round for reversed ones.
  void for_each(SourceId source, int step, const auto& visit) const {
    visit(source, step);
    for (const Copy& copy : groups_[source]) visit(copy.source, copy.reversed ? -step : step);
  }

 private:
  Groups<SourceId, Copy> groups_;
};

/// Of polylines with the same points, in either order, keeps the one that would own their edges.
std::vector<Copy> drop_copies(Polylines& polylines);

}  // namespace planeflow::geometry::map
