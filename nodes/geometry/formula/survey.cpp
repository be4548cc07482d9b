#include "nodes/geometry/formula/survey.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"

namespace planeflow::geometry::formula {
namespace {

/// Ranges in doubt at one time. A jump or corner keeps one or two; the limit is reached within a second.
constexpr std::size_t max_doubts = 50'000;
/// Where a test only grazes its threshold, as sin(t) >= 1 does, rounding leaves a zone about 1e-8 wide in doubt
/// however finely it is split. So many ranges in a row, within this share of the domain, count as one seam.
constexpr std::size_t grazing_count = 64;
constexpr double grazing_width = 1e-7;
/// A step below this share of the curve's size is no jump. A square root rises 3e-8 over the narrowest seam.
constexpr double least_jump = 1e-6;

struct Doubt {
  Interval t;
  bool continuous;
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
    result_.resolution = 4 * std::numeric_limits<double>::epsilon() * domain.magnitude();
  }

  Survey run() {
    constexpr int samples = 64;
    for (int i = 0; i <= samples; ++i) {
      const double share = static_cast<double>(i) / samples;
      result_.samples.add(finite_point((1 - share) * domain_.low + share * domain_.high));
    }
    std::vector<Doubt> doubts;
    examine(domain_, doubts);
    while (!doubts.empty()) doubts = halved(unsettled(doubts));

    std::sort(settled_.begin(), settled_.end(), [](const Doubt& a, const Doubt& b) { return a.t.low < b.t.low; });
    for (std::size_t first = 0; first < settled_.size();) {
      const std::span<const Doubt> run = run_from(settled_, first);
      result_.seams.push_back(classify(joined(run)));
      first += run.size();
    }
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
            std::all_of(run.begin(), run.end(), [](const Doubt& doubt) { return doubt.continuous; })};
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
      const bool grazes = run.size() >= grazing_count && whole.t.width() <= grazing_width * domain_.width();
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
      throw Error(fmt::format("the formula jumps too often to follow, from t = {:.9g} on", simplest(rest.front().t)));
    }
    return rest;
  }

  std::vector<Doubt> halved(std::span<const Doubt> doubts) const {
    std::vector<Doubt> halves;
    for (const Doubt& doubt : doubts) {
      examine({doubt.t.low, doubt.t.middle()}, halves);
      examine({doubt.t.middle(), doubt.t.high}, halves);
    }
    return halves;
  }

  /// Whether the formula still moves between a seam's edge and a little further out, as it does beside a pole and
  /// does not beside the 0 of if(t == 0, 1, sin(t) / t).
  bool runs_away(Interval t) const {
    const double step = 1024 * result_.resolution, far = 1e-3 * result_.samples.size();
    const auto moves = [&](double edge, double outside) {
      return domain_.contains(outside) && !(distance(program_(edge), program_(outside)) <= far);
    };
    return moves(t.low, t.low - step) || moves(t.high, t.high + step);
  }

  Seam classify(const Doubt& doubt) const {
    if (doubt.continuous) return {doubt.t, Seam::Kind::corner};
    finite_point(simplest(doubt.t));
    if (!enclose(program_, doubt.t, Arithmetic::affine).is_bounded() && runs_away(doubt.t)) {
      fail_not_finite(simplest(doubt.t));
    }
    const double step = distance(finite_point(doubt.t.low), finite_point(doubt.t.high));
    return {doubt.t, step > least_jump * result_.samples.size() ? Seam::Kind::jump : Seam::Kind::bridge};
  }

  const Program& program_;
  Interval domain_;
  std::vector<Doubt> settled_;
  Survey result_;
};

}  // namespace

Survey survey(const Program& program, Interval domain) { return Surveyor(program, domain).run(); }

}  // namespace planeflow::geometry::formula
