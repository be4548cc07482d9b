#include "nodes/geometry/arrange/embed.hpp"

#include "nodes/geometry/core/groups.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/prefetch.hpp"
#include "nodes/geometry/core/slant_tree.hpp"
#include "nodes/geometry/core/union_find.hpp"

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
  SiteId leftmost;     // and lowest; rational, as a curve goes on to the left from any crossing
  HalfEdgeId outside;  // a half-edge of its outline
  bool unbounded = false;
};

class Embedder {
 public:
  Embedder(const ExactGraph& graph, const Kernel& kernel)
      : graph_(graph), kernel_(kernel), spokes_(graph.sites.size(), [&](const auto& add) {
          for (HalfEdgeId half(0); half.index < 2 * graph.edges.size(); ++half.index) {
            if (graph.origin(half)) add(graph.origin(half), {half});
          }
        }) {}

  Topology embed() && {
    link();
    std::vector<Component> components;
    parallel_invoke(
        graph_.edges.size() > 4096, [&] { topology_.trace_from(HalfEdgeId(0)); },
        [&] { components = find_components(); });
    std::vector<bool> is_outline(topology_.contours.size());
    for (const Component& component : components) is_outline[topology_.contour(component.outside).index] = true;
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

  void sort_spokes(SiteId node) {
    const std::span<Spoke> spokes = spokes_[node];
    for (Spoke& each : spokes) each = spoke(node, each.half);
    std::sort(spokes.begin(), spokes.end(), [&](const Spoke& a, const Spoke& b) { return precedes(node, a, b); });
  }

  /// Orders the spokes of a plain crossing, as most nodes are: both ways along one carrier, then along another. They
  /// may start anywhere. False, and nothing changed, for any other node.
  bool order_crossing(SiteId node) {
    const std::span<Spoke> spokes = spokes_[node];
    const auto course = [&](std::size_t i) { return graph_.course(spokes[i].half); };
    if (spokes.size() != 4 || course(0).carrier != course(1).carrier || course(2).carrier != course(3).carrier)
      return false;
    const std::optional<bool> left = kernel_.heads_left(graph_.sites[node], course(0), course(2));
    if (!left) return false;
    if (!*left) std::swap(spokes[2], spokes[3]);
    std::swap(spokes[1], spokes[2]);
    return true;
  }

  void link() {
    topology_.reserve(graph_.edges.size());
    // A half-edge that runs into a far end comes back; the others are linked at their nodes.
    topology_.add_edges(graph_.edges.size(), [](HalfEdgeId half) { return twin(half); });
    parallel_for(graph_.sites.size(), 512, [&](std::size_t i) {
      for (const Spoke& later : spokes_[SiteId(std::min(i + 8, graph_.sites.size() - 1))]) {
        prefetch(graph_.edges.items, edge_of(later.half).index);
        prefetch(topology_.half_edges.items, later.half.index);
      }
      const std::span<Spoke> spokes = spokes_[SiteId(i)];
      if (spokes.size() > 2 && !order_crossing(SiteId(i))) sort_spokes(SiteId(i));
      for (std::size_t k = 0; k < spokes.size(); ++k) {
        topology_.half_edges[twin(spokes[k].half)].next = spokes[k > 0 ? k - 1 : spokes.size() - 1].half;
      }
    });
  }

  bool is_left_of(SiteId a, SiteId b) const {
    const int order = kernel_.compare(Axis::x, graph_.sites[a], graph_.sites[b]);
    return (order != 0 ? order : kernel_.compare(Axis::y, graph_.sites[a], graph_.sites[b])) < 0;
  }

  /// From left to right, after the unbounded ones.
  std::vector<Component> find_components() {
    UnionFind connected(graph_.sites.size());
    for (const ExactGraph::Edge& edge : graph_.edges.items) {
      if (edge.from && edge.to) connected.unite(edge.from.index, edge.to.index);
    }
    std::vector<Component> components;
    std::vector<std::uint32_t> numbers(graph_.sites.size());
    // The crossings come last, and no component has only those.
    for (SiteId node(0); node.index < graph_.sites.size() && graph_.sites[node].kind != Site::Kind::crossing;
         ++node.index) {
      if (spokes_[node].empty()) continue;
      if (connected.find(node.index) == node.index) {
        numbers[node.index] = static_cast<std::uint32_t>(components.size());
        components.push_back({node});
      }
      Component& component = components[numbers[connected.find(node.index)]];
      if (is_left_of(node, component.leftmost)) component.leftmost = node;
    }
    for (HalfEdgeId half(0); half.index < 2 * graph_.edges.size(); ++half.index) {
      if (graph_.origin(half)) continue;
      Component& component = components[numbers[connected.find(graph_.origin(twin(half)).index)]];
      component.outside = half;
      component.unbounded = true;
    }
    for (Component& component : components) {
      if (component.unbounded) continue;
      // All spokes point right, or straight up or down. The outside is to the left of the one that points most up.
      sort_spokes(component.leftmost);
      const std::span<Spoke> spokes = spokes_[component.leftmost];
      const auto first_down =
          std::partition_point(spokes.begin(), spokes.end(), [](const Spoke& spoke) { return !spoke.down; });
      component.outside = (first_down == spokes.begin() ? spokes.back() : first_down[-1]).half;
    }
    const auto bounded =
        std::stable_partition(components.begin(), components.end(), [](const Component& c) { return c.unbounded; });
    std::sort(bounded, components.end(),
              [&](const Component& a, const Component& b) { return is_left_of(a.leftmost, b.leftmost); });
    return components;
  }

  Box edge_box(const ExactGraph::Edge& edge) const {
    Box box;
    if (!edge.from || !edge.to) return box;  // it dangles in the unbounded face, so a ray need not stop at it
    for (const Site* end : {&graph_.sites[edge.from], &graph_.sites[edge.to]}) {
      box.add(Box{end->point(), end->point()}.grown(2 * std::max(end->x.error, end->y.error)));
    }
    return box;
  }

  Capsule edge_capsule(const ExactGraph::Edge& edge, double margin) const {
    const Site &a = graph_.sites[edge.from], &b = graph_.sites[edge.to];
    const double radius = kernel_.carriers[edge.course.carrier].radius, chord = distance(a.point(), b.point());
    // Within a quadrant, an arc bulges by under chord² / 6 radius.
    return {a.point(), b.point(),
            margin + 4 * std::max({a.x.error, a.y.error, b.x.error, b.y.error}) +
                (radius > 0 ? chord * chord / (6 * radius) : 0)};
  }

  /// The half-edge that faces a rational site from the left, just above its level.
  HalfEdgeId side_facing(const Site& site, const SlantTree& tree) const {
    // On a circle, an edge that rises with the carrier is on the right half.
    const auto hit = [&](HalfEdgeId rising) {
      return Kernel::LevelHit{graph_.course(rising).carrier, graph_.course(rising).forward};
    };
    HalfEdgeId nearest;  // rising
    double limit = infinity;
    tree.search_leftwards(site.point(), limit, [&](std::uint32_t i) {
      const ExactGraph::Edge& edge = graph_.edges[EdgeId(i)];
      const bool from_above = kernel_.compare(Axis::y, graph_.sites[edge.from], site) > 0;
      if (from_above == (kernel_.compare(Axis::y, graph_.sites[edge.to], site) > 0)) return;
      const HalfEdgeId rising = from_above ? twin(forward(EdgeId(i))) : forward(EdgeId(i));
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
      limit = site.point().x - std::max(edge_box(edge).min.x, x.value - 2 * x.error) + 2 * site.x.error;
    });
    return nearest ? twin(nearest) : nearest;
  }

  void nest(std::span<const Component> components) {
    // The rays start from estimates, so the edges are wider by the worst of their errors.
    double doubt = 0;
    for (const Component& component : components)
      doubt =
          std::max({doubt, 2 * graph_.sites[component.leftmost].x.error, 2 * graph_.sites[component.leftmost].y.error});
    std::vector<Box> boxes(components.size() > 1 ? graph_.edges.size() : 0);
    parallel_for(boxes.size(), 4096, [&](std::size_t i) {
      if (const Box box = edge_box(graph_.edges[EdgeId(i)]); !box.empty()) boxes[i] = box.grown(doubt);
    });
    const SlantTree tree(boxes, [&](std::uint32_t i) { return edge_capsule(graph_.edges[EdgeId(i)], 2 * doubt); });
    std::vector<HalfEdgeId> facing(components.size());
    parallel_for(components.size(), 32, [&](std::size_t i) {
      if (!components[i].unbounded) facing[i] = side_facing(graph_.sites[components[i].leftmost], tree);
    });
    for (std::size_t i = 0; i < components.size(); ++i) {
      topology_.attach(topology_.contour(components[i].outside),
                       facing[i] ? topology_.face(facing[i]) : map::unbounded_face);
    }
  }

  const ExactGraph& graph_;
  const Kernel& kernel_;
  Groups<SiteId, Spoke> spokes_;
  Topology topology_;
};

}  // namespace

Topology embed(const ExactGraph& graph, const Kernel& kernel) { return Embedder(graph, kernel).embed(); }

}  // namespace planeflow::geometry::arrange
