#include "nodes/geometry/distance/spurs.hpp"

#include <map>

#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/distance/budget.hpp"
#include "nodes/geometry/regions/boolean.hpp"

namespace planeflow::geometry::distances {
namespace {

/// Path i has the ends 2 i, where it starts, and 2 i + 1.
using End = std::uint32_t;

constexpr End opposite(End end) { return end ^ 1; }

/// Paths, joined where their ends are the same point.
class Branches {
 public:
  explicit Branches(const std::vector<Path>& paths) : paths_(paths) {
    std::map<std::pair<double, double>, std::uint32_t> numbers;
    for (const Path& path : paths) {
      lengths_.push_back(length(path));
      for (const Point p : {start(path.pieces.front()), end(path.pieces.back())}) {
        const auto [entry, is_new] = numbers.try_emplace({p.x, p.y}, nodes_.size());
        if (is_new) nodes_.push_back({p});
        nodes_[entry->second].ends.push_back(static_cast<End>(node_at_.size()));
        node_at_.push_back(entry->second);
      }
    }
  }

  /// Drops all spurs at once, so that of two alike neither is left as the way on. False if there were none.
  bool prune(const Proximity& walls, double ratio) {
    std::vector<std::pair<std::vector<End>, double>> spurs;
    for (const Node& tip : nodes_) {
      if (tip.ends.size() != 1) continue;
      std::vector<End> branch = branch_from(tip.ends.front());
      double reach = tip.reach;
      for (const End end : branch) reach += lengths_[end / 2];
      const Node& fork = node(opposite(branch.back()));
      if (fork.ends.size() > 2 && reach < ratio * walls.nearest(fork.at).distance)
        spurs.emplace_back(std::move(branch), reach);
    }
    for (const auto& [branch, reach] : spurs) {
      for (const End end : branch) {
        std::erase(node(end).ends, end);
        std::erase(node(opposite(end)).ends, opposite(end));
      }
      Node& fork = node(opposite(branch.back()));
      fork.reach = std::max(fork.reach, reach);
      if (fork.ends.empty()) dots_.push_back(fork.at);
    }
    return !spurs.empty();
  }

  std::vector<Path> paths() {
    std::vector<Path> joined;
    std::vector<bool> is_used(paths_.size());
    for (const bool loops : {false, true}) {
      for (End first = 0; first < node_at_.size(); ++first) {
        const std::vector<End>& there = node(first).ends;
        if (is_used[first / 2] || (there.size() == 2) != loops || std::ranges::count(there, first) == 0) continue;
        Path& path = joined.emplace_back();
        for (const End end : branch_from(first)) {
          is_used[end / 2] = true;
          const Path part = end % 2 == 0 ? paths_[end / 2] : reversed(paths_[end / 2]);
          path.pieces.insert(path.pieces.end(), part.pieces.begin(), part.pieces.end());
        }
        path.closed = loops && lengths_[first / 2] > 0;
      }
    }
    for (const Point dot : dots_) joined.push_back({{Bezier{dot, dot}}, false});
    return joined;
  }

 private:
  struct Node {
    Point at;
    std::vector<End> ends;
    double reach = 0;  ///< Of the longest spur that was dropped here.
  };

  Node& node(End end) { return nodes_[node_at_[end]]; }

  /// The ends by which paths are entered, up to a fork or a tip, or around a loop.
  std::vector<End> branch_from(End first) {
    std::vector<End> branch{first};
    while (true) {
      const End arrival = opposite(branch.back());
      const std::vector<End>& there = node(arrival).ends;
      if (there.size() != 2) return branch;
      const End onward = there[there[0] == arrival ? 1 : 0];
      if (onward == first) return branch;
      branch.push_back(onward);
    }
  }

  const std::vector<Path>& paths_;
  std::vector<double> lengths_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> node_at_;  // by end
  std::vector<Point> dots_;             // forks that had nothing but spurs
};

}  // namespace

Curves without_spurs(const Curves& axis, const Curves& region, double ratio, double tolerance) {
  if (axis.empty()) return {};
  const Proximity walls(regions::unite(region, ridge_budget::unite * tolerance), tolerance);
  Branches branches(axis.front().paths);
  while (branches.prune(walls, ratio)) {
  }
  return {{branches.paths()}};
}

}  // namespace planeflow::geometry::distances
