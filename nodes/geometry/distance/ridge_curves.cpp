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
Point tangent_of(const Sites& sites, const Ridges::Edge& edge, Point p) {
  const Point of_edge = perpendicular(normalized(sites.at(edge.sites[1]) - sites.at(edge.sites[0])));
  const Point of_ridge = perpendicular(normalized(imbalance(sites, edge, p).gradient));
  return dot(of_edge, of_ridge) > least_agreement ? of_ridge : of_edge;
}

Path fit_chain(const Ridges& ridges, const Sites& sites, const RidgeChain& chain, double tolerance) {
  Path path;
  std::vector<Heading> run;
  Point pen = ridges.vertices[chain.vertices.front()];
  for (std::size_t i = 0; i < chain.edges.size(); ++i) {
    const Point to = ridges.vertices[chain.vertices[i + 1]];
    // Vertices this near may have changed places as they settled.
    if (distance(pen, to) <= (i + 1 < chain.edges.size() ? ridge_budget::resolution * tolerance : 0)) continue;
    const Ridges::Edge& edge = ridges.edges[chain.edges[i]];
    const double way = edge.ends[0] == chain.vertices[i] ? 1 : -1;
    Heading first{pen, way * tangent_of(sites, edge, pen)}, last{to, way * tangent_of(sites, edge, to)};
    // A Voronoi edge is within the tolerance as it is, so a cubic that leaves it is the worse guess.
    if (Cubic::between(first, last).chord_error() > tolerance) first.tangent = last.tangent = normalized(to - pen);
    if (!run.empty() && distance(run.back().tangent, first.tangent) > least_corner &&
        distance(run.front().at, pen) + distance(run[run.size() / 2].at, pen) > tolerance) {
      fit_curve(run, ridge_budget::fit * tolerance, path.pieces);
      run.clear();
    }
    // Too slight a corner to end the run at still counts, if the edge after it is long.
    if (run.empty() || distance(run.back().tangent, first.tangent) * distance(pen, to) > ridge_budget::kink * tolerance)
      run.push_back(first);
    run.push_back(last);
    pen = to;
  }
  fit_curve(run, ridge_budget::fit * tolerance, path.pieces);
  path.closed = chain.vertices.front() == chain.vertices.back();
  return path;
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
    RidgeChain& chain = chains.emplace_back(RidgeChain{{vertex}, {}});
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

void settle_vertices(Ridges& ridges, const Sites& sites, double tolerance) {
  const Incidence incidence(ridges);
  parallel_for(ridges.vertices.size(), 64, [&](std::size_t vertex) {
    ridges.vertices[vertex] = settled(ridges, sites, incidence[vertex], ridges.vertices[vertex], tolerance);
  });
}

std::vector<Path> fit_ridges(const Ridges& ridges, const Sites& sites, double tolerance) {
  const std::vector<RidgeChain> chains = ridge_chains(ridges);
  return parallel_collect<Path>(chains.size(), 1, [&](std::size_t i, std::vector<Path>& out) {
    if (Path path = fit_chain(ridges, sites, chains[i], tolerance); !path.pieces.empty())
      out.push_back(std::move(path));
  });
}

}  // namespace planeflow::geometry::distances
