#include "nodes/geometry/map/read/coloring.hpp"

#include <utility>

#include "nodes/geometry/core/groups.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/map/census.hpp"

namespace planeflow::geometry::map {
namespace {

/// A position in the list of faces.
using Node = Id<struct ColoringTag>;
using Graph = Groups<Node, Node>;

constexpr std::uint32_t uncolored = UINT32_MAX;
/// With this many colours Kempe's exchange always frees one, as a planar graph has a node of degree five or less.
constexpr std::uint32_t always_enough = 5;

Graph adjacency(const Subdivision& map, std::span<const FaceId> faces) {
  std::vector<Node> node_of(map.topology.faces.size());
  for (std::size_t i = 0; i < faces.size(); ++i) node_of[faces[i].index] = Node(i);
  using Link = std::pair<Node, Node>;
  const auto links = parallel_collect<Link>(faces.size(), 1024, [&](std::size_t i, std::vector<Link>& out) {
    const auto first = static_cast<std::ptrdiff_t>(out.size());
    for (const FaceId other : neighbors(map, faces[i])) {
      if (node_of[other.index]) out.emplace_back(Node(i), node_of[other.index]);
    }
    std::sort(out.begin() + first, out.end());
  });
  return {faces.size(), [&](const auto& add) {
            for (const auto& [from, to] : links) add(from, to);
          }};
}

/// An order in which each node has as few earlier neighbours as can be: at most five.
std::vector<Node> smallest_last(const Graph& graph, std::size_t size) {
  std::vector<std::size_t> degree(size);
  std::array<std::vector<Node>, always_enough + 1> with_degree;
  const auto file = [&](Node node) {
    if (degree[node.index] <= always_enough) with_degree[degree[node.index]].push_back(node);
  };
  for (Node node(0); node.index < size; ++node.index) {
    degree[node.index] = graph[node].size();
    file(node);
  }
  std::vector<Node> order;
  std::vector<bool> taken(size);
  while (order.size() < size) {
    auto& least =
        *std::find_if(with_degree.begin(), with_degree.end(), [](const auto& nodes) { return !nodes.empty(); });
    const Node node = least.back();
    least.pop_back();
    if (taken[node.index]) continue;
    taken[node.index] = true;
    order.push_back(node);
    for (const Node other : graph[node]) {
      if (taken[other.index]) continue;
      --degree[other.index];
      file(other);
    }
  }
  std::reverse(order.begin(), order.end());
  return order;
}

/// An order in which each node but a component's first has an earlier neighbour.
std::vector<Node> breadth_first(const Graph& graph, std::size_t size) {
  std::vector<Node> order;
  std::vector<bool> seen(size);
  const auto reach = [&](Node node) {
    if (!seen[node.index]) order.push_back(node);
    seen[node.index] = true;
  };
  for (std::size_t root = 0, next = 0; root < size; ++root) {
    for (reach(Node(root)); next < order.size(); ++next) {
      for (const Node other : graph[order[next]]) reach(other);
    }
  }
  return order;
}

class Painter {
 public:
  Painter(const Graph& graph, std::size_t size, std::uint32_t count)
      : graph_(graph), count_(count), colors_(size, uncolored), visit_(size) {}

  /// Returns how many neighbours end up with the node's colour.
  std::size_t paint(Node node) {
    // Short of colours, the lowest free one leaves the most choice for later nodes; else any will do.
    const std::uint32_t first = count_ >= always_enough ? scattered(node.index, count_) : 0;
    std::uint32_t best = first;
    for (std::uint32_t i = 0; i < count_ && uses(node, best) > 0; ++i) {
      if (const std::uint32_t color = (first + i) % count_; uses(node, color) < uses(node, best)) best = color;
    }
    for (std::uint32_t a = 0; a < count_ && count_ > 2 && uses(node, best) > 0; ++a) {
      for (std::uint32_t b = 0; b < count_ && uses(node, best) > 0; ++b) {
        if (a != b && exchange(node, a, b)) best = a;
      }
    }
    colors_[node.index] = best;
    return uses(node, best);
  }

  std::vector<std::uint32_t> colors() && { return std::move(colors_); }

 private:
  std::size_t uses(Node node, std::uint32_t color) const {
    return std::count_if(graph_[node].begin(), graph_[node].end(),
                         [&](Node other) { return colors_[other.index] == color; });
  }

  /// Swaps colours a and b along the chains from the node's neighbours of colour a, if that frees a.
  bool exchange(Node node, std::uint32_t a, std::uint32_t b) {
    // Where it is not sure to work, long chains would make the attempts quadratic.
    const std::size_t longest = count_ >= always_enough ? colors_.size() : 2000;
    std::vector<Node> chain;
    ++attempt_;
    const auto reach = [&](Node other) {
      if (std::exchange(visit_[other.index], attempt_) != attempt_) chain.push_back(other);
    };
    for (const Node other : graph_[node]) {
      if (colors_[other.index] == a) reach(other);
    }
    for (std::size_t i = 0; i < chain.size(); ++i) {
      const Node link = chain[i];
      const bool returns =
          colors_[link.index] == b && std::binary_search(graph_[node].begin(), graph_[node].end(), link);
      if (returns || i > longest) return false;
      for (const Node other : graph_[link]) {
        if (colors_[other.index] == a || colors_[other.index] == b) reach(other);
      }
    }
    for (const Node link : chain) colors_[link.index] = a + b - colors_[link.index];
    return true;
  }

  const Graph& graph_;
  std::uint32_t count_;
  std::vector<std::uint32_t> colors_;
  std::vector<std::uint32_t> visit_;  // the last attempt that reached each node
  std::uint32_t attempt_ = 0;
};

}  // namespace

Coloring color_apart(const Subdivision& map, std::span<const FaceId> faces, std::uint32_t count) {
  const Graph graph = adjacency(map, faces);
  Painter painter(graph, faces.size(), count);
  Coloring coloring;
  for (const Node node : count <= 2 ? breadth_first(graph, faces.size()) : smallest_last(graph, faces.size())) {
    coloring.clashes += painter.paint(node);
  }
  coloring.colors = std::move(painter).colors();
  return coloring;
}

std::uint32_t scattered(std::uint64_t seed, std::uint32_t count) {
  // The finaliser of SplitMix64.
  std::uint64_t bits = (seed + 1) * 0x9e3779b97f4a7c15;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
  return static_cast<std::uint32_t>((bits ^ bits >> 31) % count);
}

}  // namespace planeflow::geometry::map
