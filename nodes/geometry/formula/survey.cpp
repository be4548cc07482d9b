#include "nodes/geometry/formula/survey.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/invariant.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/formula/budget.hpp"
#include "nodes/geometry/formula/limit.hpp"

namespace planeflow::geometry::formula {
namespace {

/// Ranges in doubt at one time. A jump or corner keeps one or two; the limit is reached within a second.
constexpr std::size_t max_doubts = 50'000;
/// So many ranges in a row, within budget::grazing_width, count as one seam.
constexpr std::size_t grazing_count = 64;
/// Ranges that may hold a larger curve than has been seen. Only around a singular place do they not run out at once.
constexpr std::size_t max_size_probes = 16'384;

struct Doubt {
  Interval t;
  bool continuous;
  bool cancels = false;  ///< it has been widened past the place where rounding swamps the formula
};

/// A seam before its kind is known. At an end of the domain it has only one side.
struct Sides {
  Doubt doubt;
  std::optional<Limit> before, after;
};

/// The number with the fewest digits in a range: the one that the user would have written.
double simplest(Interval t) {
  if (t.contains(0)) return 0;
  for (int digits = 0; digits < std::numeric_limits<double>::digits10; ++digits) {
    const double scale = std::pow(10.0, digits), rounded = std::round(t.middle() * scale) / scale;
    if (t.contains(rounded)) return rounded;
  }
  return t.middle();
}

[[noreturn]] void fail_not_finite(double t) {
  throw Error(fmt::format("the formula is not finite at t = {:.9g}; leave that out of the range of t", t));
}

class Surveyor {
 public:
  Surveyor(const Program& program, Interval domain) : program_(program), domain_(domain) {
    result_.resolution = budget::resolution * domain.magnitude();
  }

  Survey run() {
    constexpr int samples = 64;
    for (int i = 0; i <= samples; ++i) {
      const double share = static_cast<double>(i) / samples;
      result_.reached.add(finite_point((1 - share) * domain_.low + share * domain_.high));
    }
    std::vector<Doubt> doubts;
    examine(domain_, doubts);
    while (!doubts.empty()) doubts = halved(unsettled(doubts));
    doubt_the_ends();

    const std::vector<Doubt> apart = widened();
    const auto all_sides = parallel_collect<Sides>(apart.size(), 64, [&](std::size_t i, std::vector<Sides>& out) {
      if (apart[i].t.width() < domain_.width()) out.push_back(sides_of(apart[i]));
    });
    find_size();  // only now: it would climb a pole
    for (const Sides& sides : all_sides) result_.seams.push_back(classify(sides));
    invariant("seams are in order and apart", [&] {
      return std::ranges::adjacent_find(result_.seams, [](const Seam& a, const Seam& b) {
               return a.t.high >= b.t.low;
             }) == result_.seams.end();
    });
    return std::move(result_);
  }

 private:
  /// The doubts that follow doubts[first] without a gap.
  static std::span<const Doubt> run_from(std::span<const Doubt> doubts, std::size_t first) {
    std::size_t end = first + 1;
    while (end < doubts.size() && doubts[end].t.low == doubts[end - 1].t.high) ++end;
    return doubts.subspan(first, end - first);
  }

  static Doubt joined(std::span<const Doubt> run) {
    return {hull(run.front().t, run.back().t),
            std::all_of(run.begin(), run.end(), [](const Doubt& doubt) { return doubt.continuous; }),
            std::ranges::any_of(run, &Doubt::cancels)};
  }

  /// Forgives a t that rounding put just outside a function's domain, as pi / 4 may be for sqrt(cos(2 t)).
  Point finite_point(double t) const {
    const Point point = program_(t);
    const Interval around(t - result_.resolution, t + result_.resolution);
    if (!is_finite(point) || enclose(program_, around, Arithmetic::interval).regularity() == Regularity::undefined) {
      fail_not_finite(t);
    }
    return point;
  }

  void examine(Interval t, std::vector<Doubt>& doubts) const {
    const PointEnclosure found = enclose(program_, t, Arithmetic::affine);
    if (found.regularity() == Regularity::undefined) finite_point(simplest(t));
    if (!found.is_bounded()) {
      finite_point(t.middle());
      doubts.push_back({t, false});
    } else if (found.regularity() > Regularity::smooth) {
      doubts.push_back({t, found.regularity() == Regularity::continuous});
    }
  }

  /// Sets aside the runs that splitting cannot narrow, and returns the rest.
  std::vector<Doubt> unsettled(std::span<const Doubt> doubts) {
    std::vector<Doubt> rest;
    for (std::size_t first = 0; first < doubts.size();) {
      const std::span<const Doubt> run = run_from(doubts, first);
      const Doubt whole = joined(run);
      const bool grazes = run.size() >= grazing_count && whole.t.width() <= budget::grazing_width * domain_.width();
      if (grazes || run.front().t.width() <= result_.resolution) {
        settled_.push_back(whole);
      } else {
        rest.insert(rest.end(), run.begin(), run.end());
      }
      first += run.size();
    }
    // Knowing the corners only saves pieces.
    if (rest.size() > max_doubts) std::erase_if(rest, [](const Doubt& doubt) { return doubt.continuous; });
    if (rest.size() > max_doubts) {
      throw Error(fmt::format("the formula jumps too often to follow, from t = {:.9g} on; shorten the range of `t`",
                              simplest(rest.front().t)));
    }
    return rest;
  }

  std::vector<Doubt> halved(std::span<const Doubt> doubts) const {
    return parallel_collect<Doubt>(doubts.size(), 256, [&](std::size_t i, std::vector<Doubt>& halves) {
      const Interval t = doubts[i].t;
      examine({t.low, t.middle()}, halves);
      examine({t.middle(), t.high}, halves);
    });
  }

  Interval with_margin(Interval t) const { return {t.low - result_.resolution, t.high + result_.resolution}; }

  /// An end may stop a rounding error short of a tip, as tau does for abs(sin(t))^0.1.
  void doubt_the_ends() {
    for (const double end : {domain_.low, domain_.high}) {
      if (enclose(program_, with_margin(end), Arithmetic::affine).regularity() > Regularity::smooth) {
        settled_.push_back({end, true});
      }
    }
  }

  /// At an end of the domain it is that end.
  double center_of(Interval t) const {
    if (t.low <= domain_.low) return domain_.low;
    if (t.high >= domain_.high) return domain_.high;
    return t.contains(0) ? 0 : t.middle();
  }

  /// By the straight line through the formula's points at `edge` and twice as far out.
  Limit linear_limit(double center, double edge) const {
    const Point near = program_(edge), far = program_(std::clamp(2 * edge - center, domain_.low, domain_.high));
    return {2 * near - far, distance(near, far)};
  }

  /// The doubt widened until rounding no longer swamps the formula, if it does and the formula is calm beyond.
  std::optional<Doubt> past_cancellation(const Doubt& doubt) const {
    if (doubt.continuous || enclose(program_, doubt.t, Arithmetic::affine).is_bounded()) return std::nullopt;
    const double center = center_of(doubt.t), size = result_.reached.size();
    const auto holds_at_edges = [&](Interval t, const auto& test) {
      return (t.low == center || test(t.low)) && (t.high == center || test(t.high));
    };
    const auto is_sharp = [&](double t) {
      return enclose(program_, t, Arithmetic::interval).box().size() <= budget::least_tip * size;
    };
    const auto is_calm = [&](double t) { return linear_limit(center, t).doubt <= budget::least_pole * size; };
    if (holds_at_edges(doubt.t, is_sharp)) return std::nullopt;
    for (double reach = doubt.t.width(); reach <= budget::widest_cancellation * domain_.width(); reach *= 2) {
      const Interval t = intersection({center - reach, center + reach}, domain_);
      if (!holds_at_edges(t, is_sharp)) continue;
      return holds_at_edges(t, is_calm) ? std::optional(Doubt{t, false, true}) : std::nullopt;
    }
    return std::nullopt;
  }

  /// The settled doubts in order, with margins that have room for legs, and joined where they then meet.
  std::vector<Doubt> widened() {
    for (Doubt& doubt : settled_) {
      if (!doubt.continuous) finite_point(simplest(doubt.t));
      doubt.t = intersection(with_margin(doubt.t), domain_);
      doubt = past_cancellation(doubt).value_or(doubt);
    }
    std::ranges::sort(settled_, {}, [](const Doubt& doubt) { return doubt.t.low; });
    std::vector<Doubt> apart;
    for (const Doubt& doubt : settled_) {
      if (apart.empty() || !apart.back().t.meets(doubt.t)) {
        apart.push_back(doubt);
      } else {
        apart.back() = joined(std::array{apart.back(), doubt});
      }
    }
    return apart;
  }

  Sides sides_of(const Doubt& doubt) const {
    const Interval t = doubt.t;
    const bool has_before = t.low > domain_.low, has_after = t.high < domain_.high;
    const double center = center_of(t);
    const Neighborhood around{hull(t, with_margin(center)), center, result_.resolution, domain_};
    const auto limit = [&](double edge) {
      finite_point(edge);
      const auto found = doubt.cancels
                             ? linear_limit(center, edge)
                             : limit_from(edge, program_, around, budget::least_pole * result_.reached.size());
      if (!found) fail_not_finite(simplest(t));
      return found;
    };
    return {doubt, has_before ? limit(t.low) : std::nullopt, has_after ? limit(t.high) : std::nullopt};
  }

  /// Even samples may all be one point, as on a rose of 64 petals. Halves each range whose enclosure has room for more.
  void find_size() {
    std::vector<Interval> ranges{domain_};
    for (std::size_t i = 0; i < ranges.size() && i < max_size_probes; ++i) {
      const Interval t = ranges[i];
      const PointEnclosure found = enclose(program_, t, Arithmetic::affine);
      if (t.width() <= result_.resolution || result_.reached.grown(result_.reached.size()).contains(found.box()))
        continue;
      if (const Point p = program_(t.middle()); is_finite(p)) result_.reached.add(p);
      ranges.insert(ranges.end(), {{t.low, t.middle()}, {t.middle(), t.high}});
    }
  }

  Seam classify(const Sides& sides) const {
    const Interval t = sides.doubt.t;
    const double size = result_.reached.size();
    const Point first = program_(t.low), last = program_(t.high);
    if (sides.before && sides.after && !sides.doubt.continuous) {
      const auto [before, after] = std::pair(*sides.before, *sides.after);
      if (distance(before.at, after.at) > budget::least_jump * size + before.doubt + after.doubt) {
        const double third = t.width() / 3;
        return {t,
                Seam::Kind::jump,
                {{t.low, t.low + third}, first, before.at},
                {{t.high - third, t.high}, after.at, last}};
      }
    }
    const Point from = (sides.before ? sides.before : sides.after).value_or(Limit{}).at;
    const Point limit = sides.after ? 0.5 * (from + sides.after->at) : from;
    const double at = !sides.before ? t.low : !sides.after ? t.high : t.middle();
    // An end must be right to the gap that closes a curve.
    const double end_miss = !sides.before ? distance(first, limit) : !sides.after ? distance(last, limit) : 0;
    const bool is_steep = std::max(distance(first, limit), distance(last, limit)) > budget::least_tip * size ||
                          end_miss > budget::closing_gap * size;
    const Seam::Kind kind = is_steep                 ? Seam::Kind::tip
                            : sides.doubt.continuous ? Seam::Kind::corner
                                                     : Seam::Kind::bridge;
    return {
        t, kind, {{t.low, at}, sides.before ? first : limit, limit}, {{at, t.high}, limit, sides.after ? last : limit}};
  }

  const Program& program_;
  Interval domain_;
  std::vector<Doubt> settled_;
  Survey result_;
};

}  // namespace

Survey survey(const Program& program, Interval domain) { return Surveyor(program, domain).run(); }

}  // namespace planeflow::geometry::formula
