#include "nodes/geometry/distance/quadtree.hpp"

#include <deque>
#include <optional>

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/distance/cache_tree.hpp"
#include "nodes/geometry/distance/hairs.hpp"
#include "nodes/geometry/distance/inputs.hpp"

namespace planeflow::geometry::distances {
namespace {

using formula::Arithmetic;
using formula::Interval;

// Each is a few hundred megabytes, or about ten seconds.
constexpr std::size_t max_boxes = 12'000'000;
constexpr std::size_t max_cache_nodes = 4'000'000;
constexpr std::size_t max_evaluations = 2'000'000'000;
/// The top of the quadtree is explored level by level until there are this many cells to share among threads.
constexpr std::size_t shared_cells = 4096;
/// One in so many of those cells is explored beforehand, so that far too many boxes are refused at once. At least
/// `witnesses` of them must show it, as one may be odd.
constexpr std::size_t pilot_stride = 61, witnesses = 16;

/// The stretches of one set of curves that may be nearest to some point of a cell.
using Candidates = std::vector<const CacheNode*>;

/// The roots of the cache trees of some curves.
class Forest {
 public:
  Forest(const Curves& curves, Arithmetic arithmetic) {
    for (const Path* path : bounded_paths(curves, "offset")) {
      for (const Piece& piece : path->pieces) roots_.push_back(&nodes_.emplace_back(piece, arithmetic));
    }
  }

  const Candidates& roots() const { return roots_; }

 private:
  std::deque<CacheNode> nodes_;
  Candidates roots_;
};

struct Cell {
  Box box;
  int levels_below = 0;
  std::array<Candidates, 2> near;
};

/// The set where the distance to the first curves equals a number or, with none given, the distance to the second.
struct Equation {
  std::optional<double> distance;
  Box box;  ///< where solutions are wanted
  double tolerance = 0;
  double margin = 0;  ///< for rounding, in any distance between the box and the curves
};

struct Tally {
  std::size_t boxes = 0, evaluations = 0, computed = 0;
};

/// The work of all threads, which stops them when it is too much.
class Ledger {
 public:
  explicit Ledger(double tolerance, std::size_t most_boxes = max_boxes)
      : tolerance_(tolerance), most_boxes_(most_boxes) {}

  void post(Tally& tally) {
    const Tally total{boxes_ += tally.boxes, evaluations_ += tally.evaluations, computed_ += tally.computed};
    tally = {};
    if (total.boxes > most_boxes_ || total.evaluations > max_evaluations || total.computed > max_cache_nodes) refuse();
  }

  std::size_t boxes() const { return boxes_; }
  std::size_t computed() const { return computed_; }

  BoxCover close(std::vector<Box> boxes) const { return {std::move(boxes), evaluations_, evaluations_ - computed_}; }

 private:
  [[noreturn]] void refuse() const {
    throw Error(fmt::format("boxes under {:g} across would be too many; use a larger tolerance", tolerance_));
  }

  double tolerance_;
  std::size_t most_boxes_;
  std::atomic<std::size_t> boxes_ = 0, evaluations_ = 0, computed_ = 0;
};

/// One thread's share of a quadtree.
class Explorer {
 public:
  Explorer(const Equation& equation, Ledger& ledger) : equation_(equation), ledger_(ledger), margin_(equation.margin) {}

  /// Calls visit(quarter) for each quarter of a cell that may hold a solution.
  template <class Visit>
  void split(const Cell& cell, Cell& quarter, const Visit& visit) {
    const Point middle = cell.box.center();
    for (const Point corner :
         {cell.box.min, Point{cell.box.max.x, cell.box.min.y}, Point{cell.box.min.x, cell.box.max.y}, cell.box.max}) {
      quarter.box = Box::around(corner, middle);
      quarter.levels_below = cell.levels_below - 1;
      if (quarter.box.meets(equation_.box) && may_solve(cell, quarter)) visit(quarter);
    }
  }

  /// Stops once `out` has `enough`.
  void explore(const Cell& cell, std::vector<Box>& out, std::size_t enough = SIZE_MAX) {
    if (out.size() >= enough) return;
    if (cell.levels_below == 0) {
      const Box& wanted = equation_.box;
      out.push_back({{std::max(cell.box.min.x, wanted.min.x), std::max(cell.box.min.y, wanted.min.y)},
                     {std::min(cell.box.max.x, wanted.max.x), std::min(cell.box.max.y, wanted.max.y)}});
      ++tally_.boxes;
      return;
    }
    if (spare_.size() < static_cast<std::size_t>(cell.levels_below)) spare_.resize(cell.levels_below);
    split(cell, spare_[cell.levels_below - 1], [&](const Cell& quarter) { explore(quarter, out, enough); });
    constexpr std::size_t posting_interval = 1 << 16;
    if (tally_.evaluations > posting_interval) post();
  }

  void post() { ledger_.post(tally_); }

 private:
  struct Reach {
    const CacheNode* node;
    Interval distance;
  };

  /// Hands the quarter those of its parent's candidates that still matter.
  bool may_solve(const Cell& parent, Cell& quarter) {
    const Box box = quarter.box.grown(margin_);
    if (equation_.distance) {
      const double r = *equation_.distance;
      const Interval found = narrow(box, parent.near[0], r + margin_, r - margin_, quarter.near[0]);
      return found.low <= r + margin_ && found.high >= r - margin_;
    }
    const Interval first = narrow(box, parent.near[0], infinity, 0, quarter.near[0]);
    const Interval second = narrow(box, parent.near[1], first.high + margin_, first.low - margin_, quarter.near[1]);
    return second.low <= first.high + margin_ && second.high >= first.low - margin_;
  }

  /// The range of the distance from a box to some curves. Candidates further than `far` are dropped, and the search
  /// ends once the whole box is nearer than `near`. The rest are halved until they are as fine as the box.
  Interval narrow(const Box& box, const Candidates& inherited, double far, double near, Candidates& kept) {
    const double diagonal = distance(box.min, box.max);
    Interval found(infinity, infinity);
    reaches_.clear();
    const auto evaluate = [&](const CacheNode& node) {
      const Interval range = node.distance_from(box);
      found.high = std::min(found.high, range.high);
      reaches_.push_back({&node, range});
      ++tally_.evaluations;
    };
    for (const CacheNode* node : inherited) evaluate(*node);
    kept.clear();
    while (!reaches_.empty() && found.high >= near) {
      const auto [node, range] = reaches_.back();
      reaches_.pop_back();
      if (range.low > std::min(far, found.high + margin_)) continue;
      if (node->looseness() > diagonal && node->can_be_halved()) {
        for (const CacheNode& half : node->halves(tally_.computed)) evaluate(half);
        if (tally_.computed > max_cache_nodes / 64) post();
      } else {
        found.low = std::min(found.low, range.low);
        kept.push_back(node);
      }
    }
    return found;
  }

  const Equation& equation_;
  Ledger& ledger_;
  double margin_;
  Tally tally_;
  std::vector<Reach> reaches_;
  std::vector<Cell> spare_;  // one for each level, so that no cell allocates
};

/// A square over the box, of such a size that the last level's diagonals are just under the tolerance.
Cell root_cell(const Equation& equation) {
  Cell root{.levels_below = 1};
  double side = 2 * 0.99 * equation.tolerance / std::sqrt(2);
  for (; side < equation.box.size(); side *= 2) ++root.levels_below;
  root.box = {equation.box.min, equation.box.min + Point{side, side}};
  return root;
}

void foresee(const Equation& equation, std::span<const Cell> cells, Ledger& ledger) {
  constexpr std::size_t share = max_boxes / pilot_stride * 5 / 4;
  Ledger pilot(equation.tolerance, share - ledger.boxes() / pilot_stride);
  parallel_for(cells.size() / pilot_stride, 1, [&](std::size_t i) {
    Explorer explorer(equation, pilot);
    std::vector<Box> boxes;
    explorer.explore(cells[i * pilot_stride], boxes, share / witnesses);
    explorer.post();
  });
  Tally cached{.computed = pilot.computed()};
  ledger.post(cached);
}

std::vector<Box> solve(const Equation& equation, std::array<Candidates, 2> roots, Ledger& ledger) {
  require_tolerance(equation.tolerance, 256 * equation.margin);
  std::vector<Cell> cells{root_cell(equation)};
  cells.front().near = std::move(roots);
  while (!cells.empty() && cells.size() < shared_cells && cells.front().levels_below > 0) {
    cells = parallel_collect<Cell>(cells.size(), 4, [&](std::size_t i, std::vector<Cell>& out) {
      Explorer explorer(equation, ledger);
      Cell quarter;
      explorer.split(cells[i], quarter, [&](const Cell& kept) { out.push_back(kept); });
      explorer.post();
    });
  }
  foresee(equation, cells, ledger);
  return parallel_collect<Box>(cells.size(), 8, [&](std::size_t i, std::vector<Box>& out) {
    Explorer explorer(equation, ledger);
    explorer.explore(cells[i], out);
    explorer.post();
  });
}

/// Calls keep(distance, box) to choose among the boxes of each distance's magnitude.
BoxCover cover_each(const Curves& curves, std::span<const double> distances, double tolerance, Arithmetic arithmetic,
                    const std::function<bool(double, const Box&)>& keep) {
  const Forest forest(curves, arithmetic);
  if (forest.roots().empty() || distances.empty()) return {};
  const Box extent = bounds(curves);
  Ledger ledger(tolerance);
  Tally roots{.computed = forest.roots().size()};
  ledger.post(roots);
  std::vector<Box> all;
  for (const double distance : distances) {
    // The corner does not depend on the tolerance, so that the boxes of half the tolerance nest in these.
    constexpr double slack = 1e-6;
    const Box box = extent.grown((1 + slack) * std::max(distance, 0.0) + slack * extent.size());
    const Equation equation{std::abs(distance), box, tolerance, rounding_margin(box)};
    const std::vector<Box> boxes = solve(equation, {forest.roots(), {}}, ledger);
    const std::vector<Box> kept = parallel_collect<Box>(boxes.size(), 4096, [&](std::size_t i, std::vector<Box>& out) {
      if (keep(distance, boxes[i])) out.push_back(boxes[i]);
    });
    all.insert(all.end(), kept.begin(), kept.end());
  }
  return ledger.close(std::move(all));
}

}  // namespace

BoxCover cover_offset(const Curves& curves, std::span<const double> distances, double tolerance,
                      Arithmetic arithmetic) {
  return cover_each(curves, distances, tolerance, arithmetic, [](double, const Box&) { return true; });
}

BoxCover cover_region_offset(const Curves& region, std::span<const double> distances, double tolerance,
                             Arithmetic arithmetic) {
  if (bounded_paths(region, "inside").empty()) return {};
  const Boundary boundary = boundary_of(region, std::min(tolerance, finest_tolerance(bounds(region))));
  const Interior solid(boundary.outline, tolerance);
  return cover_each(boundary.curves, distances, tolerance, arithmetic, [&](double distance, const Box& box) {
    // A box that holds a point of the offset is wholly on one side, unless the offset is too near the outline.
    return std::abs(distance) <= 2 * tolerance || solid.contains(box.center()) == (distance < 0);
  });
}

BoxCover cover_bisector(const Curves& a, const Curves& b, const Box& box, double tolerance, Arithmetic arithmetic) {
  const Curves first = with_lines_cut(a, box), second = with_lines_cut(b, box);
  const Forest of_first(first, arithmetic), of_second(second, arithmetic);
  if (of_first.roots().empty() || of_second.roots().empty()) return {};
  Ledger ledger(tolerance);
  Tally roots{.computed = of_first.roots().size() + of_second.roots().size()};
  ledger.post(roots);
  Box extent = box;
  extent.add(bounds(first));
  extent.add(bounds(second));
  const Equation equation{std::nullopt, box, tolerance, rounding_margin(extent)};
  return ledger.close(solve(equation, {of_first.roots(), of_second.roots()}, ledger));
}

}  // namespace planeflow::geometry::distances
