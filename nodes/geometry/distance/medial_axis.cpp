// Samples the outline, takes the Voronoi edges inside it, prunes them by their true nearest points, and fits the rest.
#include "nodes/geometry/distance/medial_axis.hpp"

#include <optional>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/union_find.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/constructions.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/curve/roots.hpp"
#include "nodes/geometry/distance/budget.hpp"
#include "nodes/geometry/distance/inputs.hpp"
#include "nodes/geometry/distance/ridge_curves.hpp"
#include "nodes/geometry/regions/boolean.hpp"

namespace planeflow::geometry::distances {
namespace {

/// In radians: a corner of exactly the pruning angle keeps its branch whatever rounding does.
constexpr double angle_slack = 1e-6;

/// About the radius of the largest disc that touches the walls at a point and is otherwise empty; or `enough`.
double empty_radius(const Proximity& walls, Point at, Point inward, double enough, double tolerance) {
  constexpr double settled_share = 0.6;
  for (double radius = enough;;) {
    const Foot clear{at, radius - ridge_budget::graze * tolerance}, foot = walls.nearest(at + radius * inward, clear);
    if (foot.distance == clear.distance) return radius;
    const double smaller = std::min(dot(foot.at - at, foot.at - at) / (2 * dot(foot.at - at, inward)), clear.distance);
    if (smaller > settled_share * radius || !(smaller > ridge_budget::sampling * tolerance)) return smaller;
    radius = smaller;
  }
}

/// Outlines have the region on their left.
class Skeleton {
 public:
  Skeleton(const Curves& outline, double prune, double tolerance)
      : least_angle_(prune - angle_slack),
        least_chord_(2 * std::sin(prune / 2)),
        tolerance_(tolerance),
        region_(outline, ridge_budget::finest_gap * tolerance) {
    const Proximity walls(outline, ridge_budget::source * tolerance);
    sites_.add(bounded_paths(outline, "inside"), tolerance, [&](const Cubic& gap, double enough) {
      return empty_radius(walls, gap.at(0.5), perpendicular(normalized(gap.velocity(0.5))), enough, tolerance);
    });
    points_.reserve(sites_.size());
    // Where outlines touch, each keeps a site of its own by a small step inward.
    for (std::uint32_t site = 0; site < sites_.size(); ++site) {
      const Point along = 0.5 * (sites_.tangent_before(site) + sites_.tangent_after(site));
      points_.push_back(sites_.at(site) + ridge_budget::inset * tolerance * perpendicular(along));
    }
    ridges_ = voronoi_ridges(
        points_, {}, [&](std::uint32_t a, std::uint32_t b) { return leads_inward(a, b) && leads_inward(b, a); });
  }

  std::vector<Path> paths() {
    find_trees();
    prune();
    std::vector<Point> dots = contract_short_chains();
    for (const Tree& tree : trees_) {
      if (!tree.is_shown && tree.depth >= least_depth() && region_.contains(tree.deepest)) dots.push_back(tree.deepest);
    }
    settle_ends(ridges_, sites_, tolerance_);
    reach_corners();
    std::vector<Path> paths = fit_ridges(ridges_, sites_, tolerance_);
    for (const Point dot : dots) paths.push_back({{Bezier{dot, dot}}, false});
    return paths;
  }

 private:
  /// Edges that are connected before pruning.
  struct Tree {
    Point deepest;
    double depth = 0;
    bool is_shown = false;
  };

  double least_depth() const { return 2 * ridge_budget::thin * tolerance_; }

  /// Whether the segment from one site to another sets off into the region. Its Voronoi edge is then inside too.
  bool leads_inward(std::uint32_t from, std::uint32_t to) const {
    if (to == sites_.next(from) || to == sites_.previous(from)) return false;
    const Point here = points_[from], way = points_[to] - here;
    const Point in = here - points_[sites_.previous(from)], out = points_[sites_.next(from)] - here;
    return cross(in, out) > 0 ? cross(in, way) > 0 && cross(out, way) > 0 : cross(in, way) > 0 || cross(out, way) > 0;
  }

  void find_trees() {
    UnionFind joined(ridges_.vertices.size());
    for (const Ridges::Edge& edge : ridges_.edges) joined.unite(edge.ends[0], edge.ends[1]);
    tree_of_.resize(ridges_.vertices.size());
    for (std::uint32_t vertex = 0; vertex < tree_of_.size(); ++vertex) {
      const std::uint32_t first = joined.find(vertex);
      tree_of_[vertex] = first == vertex ? static_cast<std::uint32_t>(trees_.size()) : tree_of_[first];
      if (first == vertex) trees_.emplace_back();
    }
    for (const Ridges::Edge& edge : ridges_.edges) {
      for (const std::uint32_t end : edge.ends) {
        const double depth = distance(ridges_.vertices[end], points_[edge.sites[0]]);
        if (Tree& tree = trees_[tree_of_[end]]; depth > tree.depth) tree = {ridges_.vertices[end], depth};
      }
    }
  }

  /// Whether the sites alone show that all of an edge survives: they are on walls of some thickness, and so far apart
  /// that the nearest points may be anywhere on their gaps.
  bool plainly_survives(const Ridges::Edge& edge) const {
    double chord = distance(points_[edge.sites[0]], points_[edge.sites[1]]) - tolerance_;
    for (const std::uint32_t site : edge.sites) {
      const auto [shorter, longer] = std::minmax({distance(points_[site], points_[sites_.previous(site)]),
                                                  distance(points_[site], points_[sites_.next(site)])});
      if (shorter <= tolerance_) return false;
      chord -= longer;
    }
    const auto radius = [&](std::size_t k) { return distance(ridges_.vertices[edge.ends[k]], points_[edge.sites[0]]); };
    return chord >= tolerance_ && chord >= least_chord_ * std::max(radius(0), radius(1));
  }

  /// Where the two nearest points are within half the tolerance, the sites are too sparse to tell; and such
  /// thin tips can send an edge out of the region.
  bool survives(const Ridges::Edge& edge, Point p, double least_angle) const {
    const Point a = sites_.foot(edge.sites[0], p).at, b = sites_.foot(edge.sites[1], p).at;
    return distance(a, b) >= ridge_budget::finest_gap * tolerance_ &&
           std::abs(turn_between(a - p, b - p)) >= least_angle && region_.contains(p);
  }

  /// The ends of the part of an edge that survives.
  std::optional<std::array<Point, 2>> surviving_part(const Ridges::Edge& edge) const {
    std::array ends{ridges_.vertices[edge.ends[0]], ridges_.vertices[edge.ends[1]]};
    if (plainly_survives(edge)) return ends;
    const std::array passes{survives(edge, ends[0], least_angle_), survives(edge, ends[1], least_angle_)};
    Point inner = passes[0] ? ends[0] : ends[1];
    if (!passes[0] && !passes[1]) {
      const Point between_sites = 0.5 * (points_[edge.sites[0]] + points_[edge.sites[1]]);
      inner = lerp(ends[0], ends[1], project_on_segment(between_sites, ends[0], ends[1]));
      if (!survives(edge, inner, least_angle_)) return std::nullopt;
    }
    for (std::size_t k = 0; k < 2; ++k) {
      if (passes[k]) continue;
      const auto holds = [&](Point p) { return survives(edge, p, least_angle_); };
      const auto is_narrow = [&](const Bracket<Point>& left) {
        return distance(left.yes, left.no) <= ridge_budget::resolution * tolerance_;
      };
      ends[k] = bisect(Bracket<Point>{inner, ends[k]}, holds, is_narrow).yes;
    }
    return ends;
  }

  std::uint32_t add_vertex(Point p) {
    ridges_.vertices.push_back(p);
    return static_cast<std::uint32_t>(ridges_.vertices.size() - 1);
  }

  void prune() {
    std::vector<std::optional<std::array<Point, 2>>> parts(ridges_.edges.size());
    parallel_for(parts.size(), 4096, [&](std::size_t i) { parts[i] = surviving_part(ridges_.edges[i]); });
    std::vector<Ridges::Edge> kept;
    kept.reserve(parts.size());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (!parts[i]) continue;
      Ridges::Edge& edge = kept.emplace_back(ridges_.edges[i]);
      for (std::size_t k = 0; k < 2; ++k) {
        if ((*parts[i])[k] == ridges_.vertices[edge.ends[k]]) continue;
        tree_of_.push_back(tree_of_[edge.ends[k]]);
        edge.ends[k] = add_vertex((*parts[i])[k]);
      }
    }
    ridges_.edges = std::move(kept);
  }

  /// Makes one junction of a cluster, such as sampling leaves at the centre of a square or an arc. Returns the
  /// clusters of which nothing else is left.
  std::vector<Point> contract_short_chains() {
    UnionFind merged(ridges_.vertices.size());
    std::vector<Ridges::Edge> kept, contracted;
    for (const RidgeChain& chain : ridge_chains(ridges_)) {
      Box extent;
      for (const std::uint32_t vertex : chain.vertices) extent.add(ridges_.vertices[vertex]);
      const bool is_short = extent.size() < tolerance_;
      for (const std::uint32_t edge : chain.edges) (is_short ? contracted : kept).push_back(ridges_.edges[edge]);
    }
    for (const Ridges::Edge& edge : contracted) merged.unite(edge.ends[0], edge.ends[1]);
    std::vector<bool> is_shown(ridges_.vertices.size());
    for (Ridges::Edge& edge : kept) {
      for (std::uint32_t& end : edge.ends) is_shown[end = merged.find(end)] = true;
      trees_[tree_of_[edge.ends[0]]].is_shown = true;
    }
    ridges_.edges = std::move(kept);

    std::vector<Point> dots;
    for (const Ridges::Edge& edge : contracted) {
      const std::uint32_t vertex = merged.find(edge.ends[0]);
      const Point p = ridges_.vertices[edge.ends[0]];
      if (is_shown[vertex] || distance(p, points_[edge.sites[0]]) < least_depth() || !survives(edge, p, pi / 2))
        continue;
      is_shown[vertex] = trees_[tree_of_[vertex]].is_shown = true;
      dots.push_back(p);
    }
    return dots;
  }

  /// The sharpest outer corner that the outline passes on its way from one site to the other, if that way is short.
  std::optional<std::uint32_t> corner_between(std::uint32_t from, std::uint32_t to, int max_steps) const {
    std::optional<std::uint32_t> corner;
    double sharpest = std::max(least_angle_, 1000 * angle_slack);
    for (std::uint32_t site = sites_.next(from); site != to; site = sites_.next(site)) {
      if (--max_steps == 0) return std::nullopt;
      const double turn = std::abs(turn_between(sites_.tangent_before(site), sites_.tangent_after(site)));
      if (turn < sharpest) continue;
      sharpest = turn;
      corner = site;
    }
    return corner;
  }

  /// The diagram stops a few sites short of a corner, or in a thin tip where its sides come too near.
  void reach_corners() {
    constexpr int steps_around_corner = 4, steps_around_tip = 1 << 14;
    const Incidence incidence(ridges_);
    for (std::uint32_t vertex = 0, count = static_cast<std::uint32_t>(ridges_.vertices.size()); vertex < count;
         ++vertex) {
      if (incidence[vertex].size() != 1) continue;
      const Ridges::Edge edge = ridges_.edges[incidence[vertex].front()];
      const bool is_thin = distance(points_[edge.sites[0]], points_[edge.sites[1]]) <= ridge_budget::thin * tolerance_;
      const bool leaves = edge.ends[1] == vertex;
      const std::optional<std::uint32_t> corner = corner_between(edge.sites[leaves ? 1 : 0], edge.sites[leaves ? 0 : 1],
                                                                 is_thin ? steps_around_tip : steps_around_corner);
      if (!corner || (is_thin && !stays_between_walls(edge, ridges_.vertices[vertex], *corner))) continue;
      const std::uint32_t tip = add_vertex(sites_.at(*corner));
      ridges_.edges.push_back({leaves ? std::array{vertex, tip} : std::array{tip, vertex}, edge.sites});
    }
  }

  /// Whether the outline from an edge's sites to a corner stays near the straight way there: a tip, and not a neck.
  bool stays_between_walls(const Ridges::Edge& edge, Point end, std::uint32_t corner) const {
    for (const auto step : {&Sites::next, &Sites::previous}) {
      for (std::uint32_t site = corner; site != edge.sites[0] && site != edge.sites[1]; site = (sites_.*step)(site)) {
        if (distance_to_segment(sites_.at(site), end, sites_.at(corner)) > ridge_budget::thin * tolerance_)
          return false;
      }
    }
    return true;
  }

  double least_angle_;
  double least_chord_;  // of that angle, in the unit circle
  double tolerance_;
  Interior region_;
  Sites sites_;
  std::vector<Point> points_;  // where the diagram has the sites
  Ridges ridges_;
  std::vector<Tree> trees_;
  std::vector<std::uint32_t> tree_of_;  // for each vertex
};

/// Groups of paths that bound areas of their own. A hole goes with every outline whose box holds its centre.
std::vector<Curves> separate_parts(std::vector<Path> paths) {
  std::vector<Box> boxes(paths.size()), outer_boxes(paths.size());
  parallel_for(paths.size(), 64, [&](std::size_t i) {
    boxes[i] = bounds(paths[i]);
    if (signed_area(paths[i]) > 0) outer_boxes[i] = boxes[i];
  });
  const BoxTree outlines(outer_boxes);
  UnionFind same(paths.size());
  for (std::uint32_t i = 0; i < paths.size(); ++i) {
    if (!outer_boxes[i].empty()) continue;
    outlines.search({boxes[i].center(), boxes[i].center()}, [&](std::uint32_t outline) { same.unite(i, outline); });
  }
  std::vector<Curves> parts(paths.size());
  for (std::uint32_t i = 0; i < paths.size(); ++i) {
    Curves& part = parts[same.find(i)];
    part.resize(1);
    part.front().paths.push_back(std::move(paths[i]));
  }
  std::erase_if(parts, [](const Curves& part) { return part.empty(); });
  return parts;
}

}  // namespace

Curves medial_axis(const Curves& region, double prune, double tolerance) {
  if (bounded_paths(region, "inside").empty()) return {};
  require_tolerance(tolerance, finest_tolerance(bounds(region)));
  Curves outline = regions::unite(region, ridge_budget::unite * tolerance);
  if (outline.empty()) return {};
  const std::vector<Curves> parts = separate_parts(std::move(outline.front().paths));
  Curves axis(1);
  axis.front().paths = parallel_collect<Path>(parts.size(), 1, [&](std::size_t i, std::vector<Path>& out) {
    out = Skeleton(parts[i], prune, tolerance).paths();
  });
  return axis.front().paths.empty() ? Curves() : axis;
}

}  // namespace planeflow::geometry::distances
