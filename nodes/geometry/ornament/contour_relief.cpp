// A quadtree that stops where the gradient keeps its direction, after Plantinga and Vegter, "Isotopic Approximation of
// Implicit Curves and Surfaces". The signs at the corners then tell how the lines connect.
#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sorted_set.hpp"
#include "nodes/geometry/curve/fit.hpp"
#include "nodes/geometry/curve/roots.hpp"
#include "nodes/geometry/curve/written.hpp"
#include "nodes/geometry/formula/enclose.hpp"
#include "nodes/geometry/ornament/contour.hpp"
#include "nodes/geometry/ornament/level_lines.hpp"

namespace planeflow::geometry::ornament {
namespace {

using formula::Interval;
using formula::Regularity;

/// The box is this many steps of a lattice wide and high.
constexpr std::uint32_t lattice = 1U << 30;
/// Few cells are still in doubt at this size, so dearer bounds pay.
constexpr std::uint32_t small_cell = lattice >> 11;
/// Up to a minute's work.
constexpr std::size_t max_cells = 8'000'000;
/// Cells that are in doubt along a line only double at each level. Beyond this many, they are split no further.
constexpr std::size_t most_along_line = 1 << 16;
/// Of the level: a plateau that rounding leaves this far under it is still at it.
constexpr double plateau_rounding = 0x1p-48;
/// Shares of the tolerance: the size of a cell that is not split whatever is in it, the curve through the samples, and
/// the fit to those.
constexpr double least_cell = 0.25, sampling = 0.25, fitting = 0.5;
/// Likewise, how well a crossing is found, and how near two samples are when they count as one.
constexpr double root_accuracy = 1.0 / 1024, same_sample = 16 * root_accuracy;

/// A point of the lattice.
using Peg = std::array<std::uint32_t, 2>;

struct Cell {
  Peg corner;
  std::uint32_t size;
  bool is_smooth = false;  ///< the gradient is not 0 in it, and turns by less than 80 degrees
};

bool keeps_direction(Interval dx, Interval dy) {
  return std::hypot(dx.width(), dy.width()) < 1.25 * std::hypot(dx.middle(), dy.middle());
}

formula::Program with_slope(const formula::Program& height, bool swapped) {
  formula::ProgramBuilder first;
  const formula::Register t = first.variable(), other = first.apply(formula::Operation::parameter);
  const formula::Register value = first.call(height, swapped ? other : t, swapped ? t : other)[0];
  const formula::Program function = first.finish(value, value, height.chance);
  return first.finish(value, first.call(function.derivative(), t, other)[0], height.chance);
}

/// Of a program that with_slope() made: the slope alone, as a function of x and y.
formula::Program slope_of(const formula::Program& along, bool swapped) {
  formula::ProgramBuilder builder;
  const formula::Register x = builder.variable(), y = builder.apply(formula::Operation::parameter);
  const formula::Register slope = builder.call(along, swapped ? y : x, swapped ? x : y)[1];
  return builder.finish(slope, slope, along.chance);
}

}  // namespace

class Relief::Tracer {
 public:
  Tracer(const Relief& relief, const Box& box, double level, double tolerance)
      : height_(relief.height_),
        along_(relief.along_),
        bends_(relief.bends_),
        box_(box),
        level_(level - plateau_rounding * std::abs(level)),
        tolerance_(tolerance) {}

  Lines trace() {
    const std::vector<Cell> cells = leaves();
    for (const Cell& cell : cells) {
      for (const Peg& peg : corners_of(cell)) {
        pegs_[0].push_back({peg[1], peg[0]});
        pegs_[1].push_back(peg);
      }
    }
    for (std::vector<Peg>& pegs : pegs_) pegs = sorted_set(std::move(pegs));
    const std::vector<LevelChain> chains = chains_of(
        parallel_collect<LevelLink>(cells.size(), 64, [&](std::size_t i, auto& out) { link(cells[i], out); }));
    auto paths = parallel_collect<Path>(chains.size(), 1, [&](std::size_t i, std::vector<Path>& out) {
      if (Path path = drawn(chains[i]); !path.pieces.empty()) out.push_back(std::move(path));
    });
    return {std::move(paths), doubt_};
  }

 private:
  enum class Verdict : std::uint8_t { empty, smooth, unsure, unbounded };

  static std::array<Peg, 4> corners_of(const Cell& cell) {
    const auto [x, y] = cell.corner;
    return {{{x, y}, {x + cell.size, y}, {x + cell.size, y + cell.size}, {x, y + cell.size}}};
  }

  Point place_of(Peg peg) const {
    return {std::lerp(box_.min.x, box_.max.x, peg[0] / double{lattice}),
            std::lerp(box_.min.y, box_.max.y, peg[1] / double{lattice})};
  }

  /// Asked a hair inside the box, so that rounding does not draw bits of a line that runs along its side.
  bool is_high(Point p) const {
    const double hair = std::min(root_accuracy * tolerance_, std::min(box_.width(), box_.height()) / 4);
    return height_(std::clamp(p.x, box_.min.x + hair, box_.max.x - hair),
                   std::clamp(p.y, box_.min.y + hair, box_.max.y - hair))
               .x >= level_;
  }
  Point gradient(Point p) const { return {along_[0](p.x, p.y).y, along_[1](p.y, p.x).y}; }
  bool may_cross(Interval range) const { return range.low < level_ && range.high >= level_; }

  /// The function's range and its derivative along one axis, in which the enclosure is of the second order.
  formula::PointEnclosure enclose(const Box& box, std::size_t axis) const { return enclose(along_[axis], box, axis); }

  static formula::PointEnclosure enclose(const formula::Program& along, const Box& box, std::size_t axis) {
    const std::array<Interval, 2> sides{{{box.min.x, box.max.x}, {box.min.y, box.max.y}}};
    return formula::enclose(along, sides[axis], formula::Arithmetic::affine, sides[1 - axis]);
  }

  /// Bounds on a smooth function and its gradient by Taylor's theorem, of the third order in both axes. Around a saddle
  /// where several lines cross, terms cancel so far that lower orders would leave millions of cells in doubt.
  std::array<Interval, 3> expansion(const Box& box) const {
    const Point middle = box.center();
    const Interval u = Interval(box.min.x, box.max.x) - middle.x, v = Interval(box.min.y, box.max.y) - middle.y;
    const formula::PointEnclosure at = enclose({middle, middle}, 0);
    const Interval dx = at.y.range, dy = enclose({middle, middle}, 1).y.range;
    const Interval xx = enclose(bends_[0], box, 0).y.range, xy = enclose(bends_[1], box, 1).y.range,
                   yy = enclose(bends_[2], box, 1).y.range;
    return {at.x.range + dx * u + dy * v + 0.5 * (xx * square(u) + yy * square(v)) + xy * u * v, dx + xx * u + xy * v,
            dy + xy * u + yy * v};
  }

  /// A line could slip in and out through a side of the box unseen, as no cell lies beyond it. That is harmless if the
  /// gradient, of these bounds, lets it in by no more than a least cell.
  bool is_plain_at_border(const Cell& cell, Interval dx, Interval dy) const {
    const double least_slope = std::hypot(dx.middle(), dy.middle()) - std::hypot(dx.width(), dy.width()) / 2;
    const std::array<Peg, 4> corners = corners_of(cell);
    for (std::size_t i = 0; i < 4; ++i) {
      const std::size_t axis = i % 2;
      if (corners[i][1 - axis] % lattice != 0) continue;
      const formula::PointEnclosure side =
          enclose(Box::around(place_of(corners[i]), place_of(corners[(i + 1) % 4])), axis);
      if (side.x.range.width() <= least_cell * tolerance_ * least_slope) continue;
      if (may_cross(side.x.range) && side.y.range.low < 0 && side.y.range.high > 0) return false;
    }
    return true;
  }

  Verdict judge(const Cell& cell) const {
    const Box box{place_of(cell.corner), place_of(corners_of(cell)[2])};
    const formula::PointEnclosure by_x = enclose(box, 0);
    if (by_x.x.regularity == Regularity::undefined || !may_cross(by_x.x.range)) return Verdict::empty;
    const formula::PointEnclosure by_y = enclose(box, 1);
    if (!may_cross(by_y.x.range)) return Verdict::empty;
    if (!by_x.x.range.is_bounded()) return Verdict::unbounded;
    const Interval dx = by_x.y.range, dy = by_y.y.range;
    const Regularity worst = std::max(by_x.regularity(), by_y.regularity());
    if (worst > Regularity::continuous || !dx.is_bounded() || !dy.is_bounded()) return Verdict::unsure;
    if (keeps_direction(dx, dy) && is_plain_at_border(cell, dx, dy)) return Verdict::smooth;
    if (std::max(dx.magnitude(), dy.magnitude()) * 2 * box.size() <= plateau_rounding * std::abs(level_) / 2 &&
        height_(box.min.x, box.min.y).x >= level_ + plateau_rounding * std::abs(level_) / 2)
      return Verdict::empty;  // a plateau of terms that cancel
    if (cell.size > small_cell || worst > Regularity::smooth) return Verdict::unsure;
    const auto [range, close_dx, close_dy] = expansion(box);
    if (!close_dx.is_bounded() || !close_dy.is_bounded()) return Verdict::unsure;
    if (!may_cross(range)) return Verdict::empty;
    return keeps_direction(close_dx, close_dy) && is_plain_at_border(cell, close_dx, close_dy) ? Verdict::smooth
                                                                                               : Verdict::unsure;
  }

  std::vector<Cell> leaves() {
    std::vector<Cell> found, open{{{0, 0}, lattice}};
    std::array<std::size_t, 3> earlier{};  // how many were open at the last levels
    for (std::size_t total = 0; !open.empty();) {
      total += open.size();
      const Point some_place = place_of(open[open.size() / 2].corner);
      if (total > max_cells) {
        throw Error(
            fmt::format("the expression is too intricate to trace at this tolerance, as near {}; use a larger "
                        "tolerance or a smaller box",
                        written(some_place)));
      }
      std::vector<Verdict> verdicts(open.size());
      parallel_for(open.size(), 32, [&](std::size_t i) { verdicts[i] = judge(open[i]); });
      const std::uint32_t half = open[0].size / 2;
      const double size = box_.size() * open[0].size / lattice;
      const bool is_line = open[0].size <= small_cell && open.size() > 6 * earlier[0] && open.size() < 10 * earlier[0];
      const bool gains = std::ranges::count(verdicts, Verdict::smooth) > std::ssize(open) / 16;
      const bool is_stuck = is_line && open.size() > (gains ? 4 : 1) * most_along_line;
      if (is_stuck && size > tolerance_) doubt_ = {some_place, size};
      const bool is_least = half == 0 || size <= least_cell * tolerance_ || is_stuck;
      earlier = {earlier[1], earlier[2], open.size()};
      std::vector<Cell> next;
      for (std::size_t i = 0; i < open.size(); ++i) {
        if (verdicts[i] == Verdict::smooth || (is_least && verdicts[i] == Verdict::unsure)) {
          found.push_back({open[i].corner, open[i].size, verdicts[i] == Verdict::smooth});
        } else if (verdicts[i] != Verdict::empty && !is_least) {
          for (const Peg& corner : corners_of({open[i].corner, half})) next.push_back({corner, half});
        }
      }
      open = std::move(next);
    }
    return found;
  }

  /// The corners of all cells that lie on this one's sides, in positive order, and the first again.
  std::vector<Peg> pegs_around(const Cell& cell) const {
    const std::array<Peg, 4> corners = corners_of(cell);
    std::vector<Peg> ring;
    for (std::size_t i = 0; i < 4; ++i) {
      const auto keyed = [&](Peg peg) { return i % 2 == 0 ? Peg{peg[1], peg[0]} : peg; };
      const std::vector<Peg>& pegs = pegs_[i % 2];
      const auto last = std::ranges::lower_bound(pegs, keyed(corners[(i + 1) % 4]));
      for (auto peg = std::ranges::lower_bound(pegs, keyed(corners[i])); peg != last; peg += i < 2 ? 1 : -1)
        ring.push_back(keyed(*peg));
    }
    ring.push_back(ring.front());
    return ring;
  }

  void link(const Cell& cell, std::vector<LevelLink>& out) const {
    const std::vector<Peg> ring = pegs_around(cell);
    std::vector<LevelCrossing> crossings;
    for (std::size_t i = 0; i + 1 < ring.size(); ++i) {
      const bool enters = is_high(place_of(ring[i]));
      if (enters == is_high(place_of(ring[i + 1]))) continue;
      const Point high = place_of(ring[enters ? i : i + 1]), low = place_of(ring[enters ? i + 1 : i]);
      const auto is_narrow = [&](const Bracket<Point>& left) {
        return distance(left.yes, left.no) <= root_accuracy * tolerance_ || left.middle() == left.yes ||
               left.middle() == left.no;
      };
      const Peg first = std::min(ring[i], ring[i + 1]);
      const std::uint64_t side =
          (std::uint64_t{first[0]} << 32 | first[1]) << 1 | (ring[i][0] == ring[i + 1][0] ? 1 : 0);
      crossings.push_back(
          {side, bisect(Bracket<Point>{high, low}, [&](Point p) { return is_high(p); }, is_narrow).yes, enters});
    }
    const Point middle = 0.5 * (place_of(cell.corner) + place_of(corners_of(cell)[2]));
    if (!cell.is_smooth) return link_around(crossings, is_high(middle), out);
    // The line runs across the gradient and never turns back, so its crossings come in that order.
    const Point onward = -perpendicular(gradient(middle));
    std::ranges::stable_sort(crossings, {}, [&](const LevelCrossing& crossing) { return dot(crossing.at, onward); });
    const auto exits =
        std::stable_partition(crossings.begin(), crossings.end(), [](const LevelCrossing& c) { return c.enters; });
    for (auto entry = crossings.begin(); entry != exits; ++entry)
      out.push_back({*entry, exits[entry - crossings.begin()], true});
  }

  Heading heading_at(Point p) const { return {p, -normalized(perpendicular(gradient(p)))}; }

  /// Appends samples after `a`, up to `b`.
  void sample(const Heading& a, const Heading& b, int halvings_left, std::vector<Heading>& out) const {
    constexpr int newton_steps = 3;
    const Cubic guess = Cubic::between(a, b);
    Point p = guess.at(0.5);
    const Point slope = gradient(p);
    for (int step = 0; step < newton_steps; ++step) {
      p += (level_ - height_(p.x, p.y).x) / dot(slope, slope) * slope;
    }
    const double chord = distance(a.at, b.at), stray = distance(p, guess.at(0.5));
    if (chord > sampling * tolerance_ && stray < chord && halvings_left > 0) {
      const Heading middle = heading_at(p);
      const bool is_close = stray + std::abs(cross(middle.tangent, guess.velocity(0.5))) / 4 <= sampling * tolerance_;
      sample(a, middle, is_close ? 0 : halvings_left - 1, out);
      sample(middle, b, is_close ? 0 : halvings_left - 1, out);
    } else if (distance(out.back().at, b.at) > same_sample * tolerance_) {
      out.push_back(b);
    }
  }

  Path drawn(const LevelChain& chain) const {
    constexpr int max_halvings = 16;
    Path path{{}, chain.closed};
    for (auto first = chain.links.begin(); first != chain.links.end();) {
      const std::span run(first, std::find_if(first, chain.links.end(), [&](const LevelLink& link) {
                            return link.is_smooth != first->is_smooth;
                          }));
      first += std::ssize(run);
      std::vector<Heading> samples{heading_at(run[0].from.at)};
      for (const LevelLink& link : run.first(run[0].is_smooth ? run.size() : 0))
        sample(heading_at(link.from.at), heading_at(link.to.at), max_halvings, samples);
      if (samples.size() == 1) {
        append_simplified(run, fitting * tolerance_, path.pieces);
      } else {
        samples.back().at = run.back().to.at;
        fit_curve(samples, fitting * tolerance_, path.pieces);
      }
    }
    return path;
  }

  const formula::Program& height_;
  const std::array<formula::Program, 2>& along_;
  const std::array<formula::Program, 3>& bends_;
  Box box_;
  double level_, tolerance_;
  std::optional<Doubt> doubt_;
  std::array<std::vector<Peg>, 2> pegs_;  // the cells' corners: as (y, x) for rows, and as (x, y) for columns
};

Relief::Relief(const formula::Program& height)
    : height_(height),
      along_{with_slope(height, false), with_slope(height, true)},
      bends_{with_slope(slope_of(along_[0], false), false), with_slope(slope_of(along_[0], false), true),
             with_slope(slope_of(along_[1], true), true)} {}

Relief::Lines Relief::contour(const Box& box, double level, double tolerance) const {
  return Tracer(*this, box, level, tolerance).trace();
}

}  // namespace planeflow::geometry::ornament
