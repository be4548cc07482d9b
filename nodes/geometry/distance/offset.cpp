// Traces local offsets, drops what is surely buried, crosses the rest, and keeps what a distance query confirms.
#include "nodes/geometry/distance/offset.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/distance/budget.hpp"
#include "nodes/geometry/distance/inputs.hpp"
#include "nodes/geometry/distance/local_offset.hpp"
#include "nodes/geometry/distance/trim.hpp"
#include "nodes/geometry/regions/boolean.hpp"

namespace planeflow::geometry::distances {
namespace {

/// The share of the tolerance for a map of the local offsets.
constexpr double map_share = 1.0 / 3;

/// Keeps the parts of local offsets that may be on the true offset. A whole local offset separates the points well
/// within the distance from those well beyond it. It still does without its parts that lie more than a tolerance
/// deep, since a way in from outside crosses it before getting that deep.
class Culler {
 public:
  Culler(const Proximity& source, double distance, double tolerance, const std::vector<Box>& spared)
      : source_(source), distance_(distance), buried_(distance - offset_budget::burial * tolerance), spared_(spared) {}

  void keep_exposed(const Piece& piece, std::vector<Piece>& out) const {
    const Cubic hull = hull_of(piece);
    if (buried_ <= 0 || hull.hull_length() > longest_tested * distance_) {
      out.push_back(piece);
      return;
    }
    std::vector<std::pair<double, double>> kept;
    examine(piece, 0, 1, kept);
    for (const auto& [from, to] : kept) out.push_back(from == 0 && to == 1 ? piece : part(piece, from, to));
  }

 private:
  // Lengths in distances. Culling pays where many offsets pile up, which pieces much longer than the distance do not.
  static constexpr double longest_tested = 4;
  /// A part whose middle is exposed is halved down to this length, in search of buried ends.
  static constexpr double shortest_exposed = 1;
  /// A part whose middle is buried is halved down to this one.
  static constexpr double shortest_buried = 1.0 / 64;

  /// Four points whose convex hull holds the piece, if it is an arc of less than half a turn or a Bézier.
  static Cubic hull_of(const Piece& piece) {
    const auto* arc = std::get_if<Arc>(&piece);
    if (arc == nullptr) return Cubic::of(std::get<Bezier>(piece));
    const double handle = arc->sweep == 0 ? 0 : std::tan(arc->sweep / 4) / arc->sweep;
    return {arc->from, arc->from + handle * arc->velocity(0), arc->to - handle * arc->velocity(1), arc->to};
  }

  bool is_spared(const Box& box) const {
    bool met = false;
    spared_.search(box, [&](std::uint32_t) { met = true; });
    return met;
  }

  void examine(const Piece& piece, double from, double to, std::vector<std::pair<double, double>>& kept) const {
    const Cubic hull = hull_of(part(piece, from, to));
    const double t = (from + to) / 2, length = hull.hull_length();
    const Point middle = point_at(piece, t);
    const Foot cover = source_.search(middle, {middle, buried_}, buried_ - length);
    const bool is_middle_buried = cover.distance < buried_;
    const auto covers = [&](Point p) { return distance(p, cover.at) < buried_; };
    if (is_middle_buried && covers(hull.p0) && covers(hull.p1) && covers(hull.p2) && covers(hull.p3) &&
        !is_spared(hull.hull_bounds())) {
      return;
    }
    if (length > (is_middle_buried ? shortest_buried : shortest_exposed) * distance_) {
      examine(piece, from, t, kept);
      examine(piece, t, to, kept);
    } else if (!kept.empty() && kept.back().second == from) {
      kept.back().second = to;
    } else {
      kept.emplace_back(from, to);
    }
  }

  const Proximity& source_;
  double distance_;
  double buried_;   // what is nearer than this to the source
  BoxTree spared_;  // around bevels, where the offset comes nearer than the distance
};

/// Pieces that follow each other, around the end of the list too, become one path.
void append_chained(std::vector<Piece> pieces, std::vector<Path>& out) {
  const std::size_t first = out.size();
  for (Piece& piece : pieces) {
    if (out.size() == first || end(out.back().pieces.back()) != start(piece)) out.emplace_back();
    out.back().pieces.push_back(std::move(piece));
  }
  if (out.size() == first || end(out.back().pieces.back()) != start(out[first].pieces.front())) return;
  if (out.size() == first + 1) {
    out.back().closed = true;
    return;
  }
  std::vector<Piece>& tail = out.back().pieces;
  out[first].pieces.insert(out[first].pieces.begin(), tail.begin(), tail.end());
  out.pop_back();
}

/// Loops with the side to be offset on their right.
using Sides = std::vector<StrandLoop>;

/// The local offsets; with a culler, only the parts that it keeps.
Curves trace_sides(const Sides& sides, const LocalOffset& local, const Culler* culler) {
  Curves curves(1);
  curves.front().paths = parallel_collect<Path>(sides.size(), 4, [&](std::size_t k, std::vector<Path>& paths) {
    std::vector<Piece> pieces = local.trace(sides[k]);
    if (culler != nullptr) {
      pieces = parallel_collect<Piece>(
          pieces.size(), 64, [&](std::size_t i, std::vector<Piece>& out) { culler->keep_exposed(pieces[i], out); });
    }
    append_chained(std::move(pieces), paths);
  });
  return curves;
}

std::vector<Box> bevel_boxes(const Sides& sides, const LocalOffset& local, double tolerance) {
  std::vector<Box> boxes;
  if (local.corners.join == Join::round) return boxes;
  for (const StrandLoop& loop : sides) {
    for (std::size_t i = 0; i < loop.size(); ++i) {
      if (const std::optional<Arc> cut = local.cut_arc(loop, i)) boxes.push_back(cut->bounds().grown(tolerance));
    }
  }
  return boxes;
}

std::vector<std::vector<Strand>> strands_of(const std::vector<const Path*>& paths, double tolerance) {
  std::vector<std::vector<Strand>> strands(paths.size());
  parallel_for(paths.size(), 16,
               [&](std::size_t i) { strands[i] = to_strands(*paths[i], offset_budget::source * tolerance); });
  return strands;
}

enum class Motion : std::uint8_t { grow, shrink };

/// Whether a point is on the source's side of the offset.
using IsBuried = std::function<bool(Point)>;

/// The map takes a hole too small for it into the face around it, and may then ask about that face just there.
bool is_face_buried(Point p, double tolerance, const IsBuried& is_buried) {
  const Point step = map_share * tolerance * Point{0.8, 0.6};
  return is_buried(p + step) || is_buried(p - step) || is_buried(p + perpendicular(step)) ||
         is_buried(p - perpendicular(step));
}

/// The outline of the buried points, or of the others if the region shrinks.
Curves select_offset(const Sides& sides, const Proximity& source, const LocalOffset& local, Motion motion,
                     double tolerance, const IsBuried& is_buried) {
  const Culler culler(source, local.distance, tolerance, bevel_boxes(sides, local, tolerance));
  const Curves cuts = trace_sides(sides, local, &culler);
  std::optional<std::vector<Path>> paths = trim(cuts, tolerance, [&](Point p) { return !is_buried(p); });
  if (!paths) {
    return regions::select_region(cuts, map_share * tolerance, [&](Point p) {
      return is_face_buried(p, tolerance, is_buried) == (motion == Motion::grow);
    });
  }
  if (paths->empty()) return {};
  if (motion == Motion::shrink) {
    for (Path& path : *paths) path = reversed(path);
  }
  Curves outline(1);
  outline.front().paths = std::move(*paths);
  return outline;
}

Motion motion_of(double distance) { return distance > 0 ? Motion::grow : Motion::shrink; }

LocalOffset round_offset(double distance, double tolerance) {
  return {.distance = distance, .tolerance = offset_budget::fit * tolerance, .spoke = offset_budget::spoke * tolerance};
}

/// With miters or bevels no distance tells what is inside, but the winding of the whole local offset does. A region
/// shrinks as its complement grows.
Curves cornered_offset(const Sides& sides, const Proximity& source, const Box& bounds, double distance, Corners corners,
                       double tolerance) {
  const LocalOffset local{std::abs(distance), offset_budget::fit * tolerance, corners};
  Curves whole = trace_sides(sides, local, nullptr);
  if (distance < 0) whole.front().paths.push_back(rectangle(bounds.grown(tolerance)));
  const Interior grown(whole, tolerance / 2);
  return select_offset(sides, source, local, motion_of(distance), tolerance,
                       [&](Point p) { return grown.contains(p) || (distance < 0 && !bounds.contains(p)); });
}

Curves for_each_distance(std::span<const double> distances, const std::function<Curves(double)>& offset) {
  return parallel_collect<Shape>(distances.size(), 1, [&](std::size_t i, Curves& out) { out = offset(distances[i]); });
}

/// The band around a curve must be a few tolerances wide, or the map would take it for a sliver.
double tolerance_for_bands(const Box& bounds, std::span<const double> distances, double tolerance) {
  constexpr double tolerances_per_distance = 4;
  const double finest = finest_offset_tolerance(bounds, distances);
  require_tolerance(tolerance, finest);
  for (const double distance : distances) {
    if (distance < 0) throw Error("only a region can be offset by a negative distance");
    if (distance == 0) continue;
    tolerance = std::min(tolerance, distance / tolerances_per_distance);
    if (tolerance < finest) {
      throw Error(fmt::format("a distance of {:g} is too small at this drawing's size; use {:.2g} or more", distance,
                              1.05 * tolerances_per_distance * finest));
    }
  }
  return tolerance;
}

}  // namespace

double finest_offset_tolerance(const Box& bounds, std::span<const double> distances, Corners corners) {
  double reach = 0;
  for (const double distance : distances) reach = std::max(reach, distance);
  return finest_tolerance(
      bounds.grown(corners.join == Join::miter ? std::min(corners.miter_limit, 4.0) * reach : reach));
}

Curves offset_curves(const Curves& curves, std::span<const double> distances, double tolerance) {
  const std::vector<const Path*> paths = bounded_paths(curves, "offset");
  if (paths.empty()) return {};
  tolerance = tolerance_for_bands(bounds(curves), distances, tolerance);

  Sides sides;
  std::vector<std::vector<Strand>> strands = strands_of(paths, tolerance);
  for (std::size_t i = 0; i < paths.size(); ++i) {
    std::vector<Strand> back = reversed(strands[i]);
    const bool is_dot = back.size() == 1 && back.front().is_segment();
    if (paths[i]->closed && !is_dot) {
      sides.push_back(std::move(back));
    } else {
      strands[i].insert(strands[i].end(), std::make_move_iterator(back.begin()), std::make_move_iterator(back.end()));
    }
    sides.push_back(std::move(strands[i]));
  }
  const Proximity source(curves, offset_budget::source * tolerance);
  return for_each_distance(distances, [&](double distance) {
    if (distance == 0) return curves;
    return select_offset(sides, source, round_offset(distance, tolerance), Motion::grow, tolerance,
                         [&](Point p) { return source.is_within(p, distance); });
  });
}

Curves offset_region(const Curves& region, std::span<const double> distances, Corners corners, double tolerance) {
  if (bounded_paths(region, "inside").empty()) return {};
  const Box extent = bounds(region);
  require_tolerance(tolerance, finest_offset_tolerance(extent, distances, corners));
  Curves outline = regions::unite(region, offset_budget::unite * tolerance);

  Sides outside, inside;
  for (StrandLoop& loop : strands_of(bounded_paths(outline, "inside"), tolerance)) {
    inside.push_back(reversed(loop));
    outside.push_back(std::move(loop));
  }
  const Proximity source(outline, offset_budget::source * tolerance);
  const Interior solid(outline, tolerance / 2);
  return for_each_distance(distances, [&](double distance) -> Curves {
    if (distance == 0 || outline.empty()) return outline;
    if (-2 * distance >= extent.size()) return {};
    const Sides& sides = distance > 0 ? outside : inside;
    if (corners.join != Join::round) return cornered_offset(sides, source, extent, distance, corners, tolerance);
    return select_offset(
        sides, source, round_offset(std::abs(distance), tolerance), motion_of(distance), tolerance,
        [&](Point p) { return source.is_within(p, std::abs(distance)) || solid.contains(p) == (distance > 0); });
  });
}

}  // namespace planeflow::geometry::distances
