#include "nodes/geometry/distance/ridge_curves.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/fit.hpp"
#include "nodes/geometry/distance/budget.hpp"

namespace planeflow::geometry::distances {
namespace {

/// Along a smooth ridge its edges all give one equation, and damping keeps the vertex from sliding. The light one lets
/// it reach a shallow corner; the heavy one is for when that would take it too far.
constexpr std::array dampings{1e-6, 1e-2};
/// A ridge has a corner where its tangents differ by more, in radians. Lesser ones cost the fit a piece or two.
constexpr double least_corner = 0.02;
/// A true tangent that is further from its edge, by this cosine, belongs to curves that all but touch.
constexpr double least_agreement = 0.7;

/// How much further a point is from an edge's first curve than from its second, and the gradient of that.
struct Imbalance {
  double excess;
  Point gradient;
};

Imbalance imbalance(const Sites& sites, const Ridges::Edge& edge, Point p) {
  const Foot a = sites.foot(edge.sites[0], p), b = sites.foot(edge.sites[1], p);
  return {a.distance - b.distance, normalized(p - a.at) - normalized(p - b.at)};
}

/// One step of Gauss-Newton on the imbalances of the edges at a vertex, if it helps and stays where the edges' sites
/// are still the nearest.
Point settled(const Ridges& ridges, const Sites& sites, std::span<const std::uint32_t> edges, Point p,
              double tolerance) {
  double xx = 0, xy = 0, yy = 0, before = 0;
  Point pull;
  for (const std::uint32_t edge : edges) {
    const auto [excess, gradient] = imbalance(sites, ridges.edges[edge], p);
    xx += gradient.x * gradient.x;
    xy += gradient.x * gradient.y;
    yy += gradient.y * gradient.y;
    pull += -excess * gradient;
    before += excess * excess;
  }
  if (before == 0 || xx + yy == 0) return p;
  const double clearance = distance(p, sites.at(ridges.edges[edges.front()].sites[0]));
  const double furthest = std::min(tolerance / std::sqrt(xx + yy), std::sqrt(tolerance * clearance));
  for (const double damping : dampings) {
    const double extra = damping * (xx + yy);
    const Point step = Affine{xx + extra, xy, xy, yy + extra, 0, 0}.inverse().linear(pull);
    if (!(norm(step) <= furthest)) continue;
    double after = 0;
    for (const std::uint32_t edge : edges) after += std::pow(imbalance(sites, ridges.edges[edge], p + step).excess, 2);
    if (after < before) return p + step;
  }
  return p;
}

/// The ridge's tangent at a vertex of an edge, pointing the way that leads from edge.ends[0] to edge.ends[1].
Point tangent_of(const Ridges& ridges, const Sites& sites, const Ridges::Edge& edge, Point p, double tolerance) {
  const auto [a, b] = edge.sites;
  // Between curves that run side by side, nearer than their sites are to each other, the edges zigzag.
  if (const double thin = ridge_budget::thin * tolerance; distance(p, sites.at(a)) <= thin) {
    const Point along = sites.tangent_after(a), other = sites.tangent_after(b);
    if (along != Point{} && other != Point{} && std::abs(cross(along, other)) <= least_corner) {
      return dot(along, ridges.vertices[edge.ends[1]] - ridges.vertices[edge.ends[0]]) > 0 ? along : -along;
    }
  }
  const Point of_edge = perpendicular(normalized(sites.at(b) - sites.at(a)));
  const Point of_ridge = perpendicular(normalized(imbalance(sites, edge, p).gradient));
  return dot(of_edge, of_ridge) > least_agreement ? of_ridge : of_edge;
}

/// A stretch of a ridge.
struct Stride {
  Heading first, last;
  bool is_one_edge;
};

/// Crosses a chain in as few strides as its vertices allow, since settling a vertex costs far more than passing it.
class Strider {
 public:
  Strider(const Ridges& ridges, const Sites& sites, const RidgeChain& chain, double tolerance)
      : ridges_(ridges), sites_(sites), chain_(chain), tolerance_(tolerance) {}

  std::vector<Stride> strides() {
    const std::size_t last = chain_.edges.size();
    Point from = vertex(0), to = vertex(last);
    if (chain_.is_loop) {
      from = to = settled(ridges_, sites_, std::array{chain_.edges.back(), chain_.edges.front()}, from, tolerance_);
    }
    cross_between({0, from, {}, tangent(0, from)}, {last, to, tangent(last - 1, to), {}});
    return std::move(strides_);
  }

 private:
  struct Station {
    std::size_t index;
    Point at, arriving, leaving;
  };

  Point vertex(std::size_t i) const { return ridges_.vertices[chain_.vertices[i]]; }

  Point tangent(std::size_t i, Point p) const {
    const Ridges::Edge& edge = ridges_.edges[chain_.edges[i]];
    return (edge.ends[0] == chain_.vertices[i] ? 1 : -1) * tangent_of(ridges_, sites_, edge, p, tolerance_);
  }

  Station station(std::size_t i) const {
    const Point at = settled(ridges_, sites_, std::span(chain_.edges).subspan(i - 1, 2), vertex(i), tolerance_);
    return {i, at, tangent(i - 1, at), tangent(i, at)};
  }

  /// Whether one gentle cubic passes all the vertices between, and they are dense enough to tell.
  bool is_one_stride(const Station& from, const Station& to) const {
    constexpr double gentle = 0.8, longest_share = 1.0 / 3;
    const Point chord = to.at - from.at;
    const double length = norm(chord), leeway = ridge_budget::stride * tolerance_;
    if (!(std::min(dot(from.leaving, chord), dot(to.arriving, chord)) > gentle * length)) return false;
    const Cubic cubic = Cubic::between({from.at, from.leaving}, {to.at, to.arriving});
    const double longest = cubic.chord_error() <= leeway ? infinity : longest_share;
    double before = 0;
    for (std::size_t i = from.index + 1; i < to.index; ++i) {
      double t = project_on_segment(vertex(i), from.at, to.at);
      if (t - std::exchange(before, t) > longest) return false;
      const Point velocity = cubic.velocity(t);
      t = std::clamp(t + dot(vertex(i) - cubic.at(t), velocity) / dot(velocity, velocity), 0.0, 1.0);
      if (const Point miss = vertex(i) - cubic.at(t); dot(miss, miss) > leeway * leeway) return false;
    }
    return 1 - before <= longest;
  }

  void cross_between(const Station& from, const Station& to) {
    if (const bool is_one_edge = to.index == from.index + 1; is_one_edge || is_one_stride(from, to)) {
      strides_.push_back({{from.at, from.leaving}, {to.at, to.arriving}, is_one_edge});
      return;
    }
    const Station middle = station((from.index + to.index) / 2);
    cross_between(from, middle);
    cross_between(middle, to);
  }

  const Ridges& ridges_;
  const Sites& sites_;
  const RidgeChain& chain_;
  double tolerance_;
  std::vector<Stride> strides_;
};

std::vector<Piece> fit_strides(std::span<const Stride> strides, double tolerance) {
  std::vector<Piece> pieces;
  std::vector<Heading> run;
  Point pen = strides.front().first.at;
  for (const Stride& stride : strides) {
    const Point to = stride.last.at;
    // Vertices this near may have changed places as they settled.
    if (distance(pen, to) <= (&stride != &strides.back() ? ridge_budget::resolution * tolerance : 0)) continue;
    Heading first{pen, stride.first.tangent}, last = stride.last;
    // A Voronoi edge is within the tolerance as it is, so a cubic that leaves it is the worse guess.
    if (stride.is_one_edge && Cubic::between(first, last).chord_error() > tolerance) {
      first.tangent = last.tangent = normalized(to - pen);
    }
    if (!run.empty() && distance(run.back().tangent, first.tangent) > least_corner &&
        distance(run.front().at, pen) + distance(run[run.size() / 2].at, pen) > tolerance) {
      fit_curve(run, ridge_budget::fit * tolerance, pieces);
      run.clear();
    }
    // Too slight a corner to end the run at still counts, if the stride after it is long.
    if (run.empty() || distance(run.back().tangent, first.tangent) * distance(pen, to) > ridge_budget::kink * tolerance)
      run.push_back(first);
    run.push_back(last);
    pen = to;
  }
  fit_curve(run, ridge_budget::fit * tolerance, pieces);
  return pieces;
}

}  // namespace

Incidence::Incidence(const Ridges& ridges)
    : edges_(ridges.vertices.size(), [&](const auto& add) {
        for (std::uint32_t i = 0; i < ridges.edges.size(); ++i) {
          for (const std::uint32_t end : ridges.edges[i].ends) add(Vertex(end), i);
        }
      }) {}

std::vector<RidgeChain> ridge_chains(const Ridges& ridges) {
  const Incidence incidence(ridges);
  std::vector<bool> used(ridges.edges.size());
  std::vector<RidgeChain> chains;
  const auto follow = [&](std::uint32_t vertex, std::uint32_t edge) {
    if (used[edge]) return;
    RidgeChain& chain = chains.emplace_back(RidgeChain{{vertex}, {}, incidence[vertex].size() == 2});
    while (!used[edge]) {
      used[edge] = true;
      const auto ends = ridges.edges[edge].ends;
      vertex = ends[0] == vertex ? ends[1] : ends[0];
      chain.edges.push_back(edge);
      chain.vertices.push_back(vertex);
      if (const auto onward = incidence[vertex]; onward.size() == 2) edge = onward[0] == edge ? onward[1] : onward[0];
    }
  };
  for (std::uint32_t vertex = 0; vertex < ridges.vertices.size(); ++vertex) {
    if (incidence[vertex].size() == 2) continue;
    for (const std::uint32_t edge : incidence[vertex]) follow(vertex, edge);
  }
  for (std::uint32_t edge = 0; edge < ridges.edges.size(); ++edge) follow(ridges.edges[edge].ends[0], edge);
  return chains;
}

void settle_ends(Ridges& ridges, const Sites& sites, double tolerance) {
  const Incidence incidence(ridges);
  parallel_for(ridges.vertices.size(), 4096, [&](std::size_t vertex) {
    if (incidence[vertex].empty() || incidence[vertex].size() == 2) return;
    ridges.vertices[vertex] = settled(ridges, sites, incidence[vertex], ridges.vertices[vertex], tolerance);
  });
}

std::vector<Path> fit_ridges(const Ridges& ridges, const Sites& sites, double tolerance) {
  const std::vector<RidgeChain> chains = ridge_chains(ridges);
  return parallel_collect<Path>(chains.size(), 64, [&](std::size_t i, std::vector<Path>& out) {
    const RidgeChain& chain = chains[i];
    std::vector<Piece> pieces = fit_strides(Strider(ridges, sites, chain, tolerance).strides(), tolerance);
    if (!pieces.empty()) out.push_back({std::move(pieces), chain.vertices.front() == chain.vertices.back()});
  });
}

}  // namespace planeflow::geometry::distances
