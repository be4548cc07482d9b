#include "nodes/geometry/arrange/embed.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/slant_tree.hpp"

namespace planeflow::geometry::arrange {
namespace {

using map::ContourId;
using map::EdgeId;
using map::HalfEdgeId;
using map::Topology;

struct Spoke {
  HalfEdgeId half;
  bool down = false;
};

/// A connected part of the graph.
struct Component {
  ContourId outline;
  /// And lowest; rational, as a curve goes on to the left from any crossing. None if it is unbounded.
  SiteId leftmost;
};

/// The edges that rays may meet.
struct Targets {
  std::vector<EdgeId> edges;
  SlantTree tree;
  std::vector<Rings> rings;  // by branch
};

class Embedder {
 public:
  Embedder(const ExactGraph& graph, const Kernel& kernel) : graph_(graph), kernel_(kernel) {}

  Topology embed(Spokes spokes) && {
    // A half-edge that runs into a far end comes back; the others are linked at their nodes.
    topology_.add_edges(graph_.edges.size(), [](HalfEdgeId half) { return twin(half); });
    link_stars(spokes.stars.items);
    link_knots(spokes.at_knots);
    spokes = {};
    topology_.trace_from(HalfEdgeId(0));
    const std::vector<Component> components = find_components(find_capes());
    std::vector<bool> is_outline(topology_.contours.size());
    for (const Component& component : components) is_outline[component.outline.index] = true;
    topology_.faces.items.reserve(topology_.contours.size());
    for (ContourId id(1); id.index < topology_.contours.size(); ++id.index) {
      if (!is_outline[id.index]) topology_.enclose(id);
    }
    nest(components);
    return std::move(topology_);
  }

 private:
  Spoke spoke(SiteId node, HalfEdgeId half) const {
    return {half, kernel_.heads_down(graph_.sites[node], graph_.course(half))};
  }

  /// Turning positively from +x.
  bool precedes(SiteId node, const Spoke& a, const Spoke& b) const {
    return a.down != b.down ? b.down
                            : kernel_.turns_before(graph_.sites[node], graph_.course(a.half), graph_.course(b.half));
  }

  /// Of two spokes that follow each other, turning positively.
  void link(HalfEdgeId before, HalfEdgeId after) { topology_.half_edges[twin(after)].next = before; }

  void link_stars(std::span<const Spokes::Star> stars) {
    parallel_for(stars.size(), 4096, [&](std::size_t i) {
      HalfEdgeId before;
      for (const HalfEdgeId half : stars[i]) before = half ? half : before;
      for (const HalfEdgeId half : stars[i]) {
        if (half) link(std::exchange(before, half), half);
      }
    });
  }

  /// Each chunk takes the knots that start in it.
  void link_knots(std::span<const Keyed> all) {
    parallel_chunks(all.size(), 1024, [&](std::size_t begin, std::size_t end) {
      std::vector<Spoke> spokes;
      while (begin > 0 && begin < end && all[begin].key == all[begin - 1].key) ++begin;
      for (; begin < end; begin += spokes.size()) {
        spokes.clear();
        for (std::size_t i = begin; i < all.size() && all[i].key == all[begin].key; ++i)
          spokes.push_back({HalfEdgeId(all[i].item)});
        if (const SiteId node(all[begin].key); spokes.size() > 2) {
          for (Spoke& each : spokes) each = spoke(node, each.half);
          std::ranges::sort(spokes, [&](const Spoke& a, const Spoke& b) { return precedes(node, a, b); });
        }
        HalfEdgeId before = spokes.back().half;
        for (const Spoke& each : spokes) link(std::exchange(before, each.half), each.half);
      }
    });
  }

  bool is_left_of(SiteId a, SiteId b) const {
    if (a == b) return false;
    const int order = kernel_.compare(Axis::x, graph_.sites[a], graph_.sites[b]);
    return (order != 0 ? order : kernel_.compare(Axis::y, graph_.sites[a], graph_.sites[b])) < 0;
  }

  /// Whether a contour rounds a cape at the end of a half-edge: both its edges lie to the right of the node there, and
  /// its face to the left.
  bool ends_at_cape(HalfEdgeId in) const {
    const HalfEdgeId back = twin(in);
    if (!graph_.leads_right(back) || !graph_.leads_right(topology_.next(in))) return false;
    const HalfEdgeId out = topology_.next(in);
    const SiteId node = graph_.origin(back);
    if (out == back) return true;
    const Spoke lower = spoke(node, back), upper = spoke(node, out);
    return lower.down != upper.down ? lower.down : precedes(node, lower, upper);
  }

  /// The half-edges that end at capes, or at far ends.
  std::vector<HalfEdgeId> find_capes() const {
    return parallel_collect<HalfEdgeId>(graph_.edges.size(), 4096, [&](std::size_t i, std::vector<HalfEdgeId>& out) {
      const ExactGraph::Edge& edge = graph_.edges[EdgeId(i)];
      const HalfEdgeId half = forward(EdgeId(i));
      if (!edge.to || (edge.to.index < graph_.rational_count && ends_at_cape(half))) out.push_back(half);
      if (!edge.from || (edge.from.index < graph_.rational_count && ends_at_cape(twin(half))))
        out.push_back(twin(half));
    });
  }

  bool is_leftmost(SiteId node, ContourId contour) const {
    const HalfEdgeId start = topology_.contours[contour].start;
    HalfEdgeId half = start;
    do {
      if (is_left_of(graph_.origin(half), node)) return false;
      half = topology_.next(half);
    } while (half != start);
    return true;
  }

  /// From left to right, after the unbounded ones. An outline is a contour with a far end, or one whose leftmost node
  /// is a cape.
  std::vector<Component> find_components(std::span<const HalfEdgeId> capes) const {
    std::vector<Component> components;
    for (const HalfEdgeId in : capes) components.push_back({topology_.contour(in), graph_.origin(twin(in))});
    const auto comes_first = [&](const Component& a, const Component& b) {
      return b.leftmost && (!a.leftmost || is_left_of(a.leftmost, b.leftmost));
    };
    std::vector<std::uint32_t> best(topology_.contours.size(), UINT32_MAX);
    for (std::uint32_t i = 0; i < components.size(); ++i) {
      std::uint32_t& own = best[components[i].outline.index];
      if (own == UINT32_MAX || comes_first(components[i], components[own])) own = i;
    }
    components = parallel_collect<Component>(components.size(), 256, [&](std::size_t i, std::vector<Component>& out) {
      const auto [outline, node] = components[i];
      if (best[outline.index] == i && (!node || is_leftmost(node, outline))) out.push_back(components[i]);
    });
    std::ranges::stable_sort(components, comes_first);
    return components;
  }

  Box edge_box(const ExactGraph::Edge& edge) const {
    Box box;
    if (!edge.from || !edge.to) return box;  // it dangles in the unbounded face, so a ray need not stop at it
    for (const Site* end : {&graph_.sites[edge.from], &graph_.sites[edge.to]}) {
      box.add(Box{end->point, end->point}.grown(2 * end->error()));
    }
    return box;
  }

  Capsule edge_capsule(const ExactGraph::Edge& edge, double margin) const {
    const Site &a = graph_.sites[edge.from], &b = graph_.sites[edge.to];
    const double radius = kernel_.carriers[edge.carrier].radius, chord = distance(a.point, b.point);
    // Within a quadrant, an arc bulges by under chord² / 6 radius.
    return {a.point, b.point,
            margin + 4 * std::max(a.error(), b.error()) + (radius > 0 ? chord * chord / (6 * radius) : 0)};
  }

  /// The half-edge that faces a rational site from the left, just above its level.
  HalfEdgeId side_facing(const Site& site, const Targets& targets) const {
    // On a circle, an edge that rises with the carrier is on the right half.
    const auto hit = [&](HalfEdgeId rising) {
      return Kernel::LevelHit{graph_.course(rising).carrier, graph_.course(rising).forward};
    };
    HalfEdgeId nearest;  // rising
    double limit = infinity;
    const auto visit = [&](std::uint32_t i) {
      const ExactGraph::Edge& edge = graph_.edges[targets.edges[i]];
      const bool from_above = kernel_.compare(Axis::y, graph_.sites[edge.from], site) > 0;
      if (from_above == (kernel_.compare(Axis::y, graph_.sites[edge.to], site) > 0)) return;
      const HalfEdgeId rising = from_above ? twin(forward(targets.edges[i])) : forward(targets.edges[i]);
      if (&graph_.sites[graph_.origin(rising)] == &site) return;
      if (kernel_.compare_on_level(site, hit(rising), std::nullopt) >= 0) return;
      if (nearest) {
        const int order = kernel_.compare_on_level(site, hit(rising), hit(nearest));
        // Two edges meet the level in one point only where both start from a node.
        const SiteId node = graph_.origin(rising);
        if (order < 0 || (order == 0 && !precedes(node, spoke(node, rising), spoke(node, nearest)))) return;
      }
      nearest = rising;
      const Estimate x = kernel_.estimate_on_level(site, hit(rising));
      limit = site.point.x - std::max(edge_box(edge).min.x, x.value - 2 * x.error) + 2 * site.x().error;
    };
    targets.tree.search_leftwards(site.point, limit, visit, [&](std::uint32_t branch) {
      return targets.rings[branch].clearance({site.point}) - 2 * site.error();
    });
    return nearest ? twin(nearest) : nearest;
  }

  /// The edges that come within `doubt` of one of some levels.
  std::vector<EdgeId> edges_on(std::vector<double> levels, double doubt) const {
    std::ranges::sort(levels);
    const auto has_level = [&](double low, double high) {
      const auto level = std::ranges::lower_bound(levels, low - doubt);
      return level != levels.end() && *level <= high + doubt;
    };
    // Asking the circles first spares reading most sites.
    std::vector<std::uint8_t> may_have(kernel_.carriers.size());
    std::ranges::transform(kernel_.carriers.items, may_have.begin(), [&](const Carrier& carrier) {
      const double reach = carrier.radius + 4 * Estimate::rounding * (carrier.radius + std::abs(carrier.p.y));
      return carrier.is_line() || has_level(carrier.p.y - reach, carrier.p.y + reach);
    });
    return parallel_collect<EdgeId>(graph_.edges.size(), 4096, [&](std::size_t i, std::vector<EdgeId>& out) {
      const ExactGraph::Edge& edge = graph_.edges[EdgeId(i)];
      if (may_have[edge.carrier.index] == 0) return;
      if (const Box box = edge_box(edge); has_level(box.min.y, box.max.y)) out.emplace_back(i);
    });
  }

  /// What a ray that runs left from each component meets first.
  std::vector<HalfEdgeId> sides_facing(std::span<const Component> components) const {
    if (components.empty()) return {};
    // The rays start from estimates, so the edges are wider by the worst of their errors.
    double doubt = 0;
    std::vector<double> levels;
    for (const Component& component : components) {
      doubt = std::max(doubt, 2 * graph_.sites[component.leftmost].error());
      levels.push_back(graph_.sites[component.leftmost].point.y);
    }
    Targets targets{edges_on(std::move(levels), doubt)};
    const auto edge = [&](std::size_t i) -> const ExactGraph::Edge& { return graph_.edges[targets.edges[i]]; };
    Buffer<Box> boxes(targets.edges.size());
    parallel_for(boxes.size(), 4096, [&](std::size_t i) { boxes[i] = edge_box(edge(i)).grown(doubt); });
    targets.tree = SlantTree(boxes, [&](std::uint32_t i) { return edge_capsule(edge(i), 2 * doubt); });
    targets.rings = Rings::of_branches(targets.tree.boxes(),
                                       [&](std::uint32_t i) { return kernel_.carriers[edge(i).carrier].circle(); });
    std::vector<HalfEdgeId> facing(components.size());
    parallel_for(components.size(), 32,
                 [&](std::size_t i) { facing[i] = side_facing(graph_.sites[components[i].leftmost], targets); });
    return facing;
  }

  void nest(std::span<const Component> components) {
    // The unbounded ones are in the unbounded face, and if there are none, so is the leftmost.
    std::size_t outermost = std::min<std::size_t>(components.size(), 1);
    while (outermost < components.size() && !components[outermost].leftmost) ++outermost;
    const std::vector<HalfEdgeId> facing = sides_facing(components.subspan(outermost));
    for (std::size_t i = 0; i < components.size(); ++i) {
      const HalfEdgeId side = i < outermost ? HalfEdgeId() : facing[i - outermost];
      topology_.attach(components[i].outline, side ? topology_.face(side) : map::unbounded_face);
    }
  }

  const ExactGraph& graph_;
  const Kernel& kernel_;
  Topology topology_;
};

}  // namespace

Topology embed(const ExactGraph& graph, Spokes spokes, const Kernel& kernel) {
  return Embedder(graph, kernel).embed(std::move(spokes));
}

}  // namespace planeflow::geometry::arrange
