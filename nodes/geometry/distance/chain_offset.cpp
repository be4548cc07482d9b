// An offset moves nearly in step with its curve, so the curve's own parameter is a good one to fit with. One round of
// least squares is mostly enough, and its error tells how long the next cubic can be.
#include "nodes/geometry/distance/chain_offset.hpp"

#include <optional>
#include <tuple>
#include <utility>

#include "nodes/geometry/core/vectorized.hpp"
#include "nodes/geometry/curve/handles.hpp"

namespace planeflow::geometry::distances {
namespace {

/// Reached only where the curvature is infinite, on a range of t that is then too short to matter.
constexpr int max_halvings = 24;
constexpr double least_step = 1.0 / (1 << max_halvings);
/// An offset that moves by less than this share of the tolerance stands still.
constexpr double least_move = 1.0 / 4;
/// A segment breaks the tangents at its ends, so it has only this share of the tolerance.
constexpr double straight_share = 1.0 / 4;
/// Samples tell too little if one step turns further than this, or has more of their length.
constexpr double least_step_cosine = 0.9, longest_step = 0.3;

/// How the offset of a cubic moves, by bounds on the curvature: that is 2/3 of the legs' cross product over the cube of
/// their length.
class Progress {
 public:
  Progress(const Cubic& c, double distance) {
    const Point a = c.p1 - c.p0, b = c.p2 - c.p1, d = c.p3 - c.p2, ahead = normalized(c.p3 - c.p0);
    least_ = distance / 1.5 * std::min(std::min(cross(a, b), cross(a, d) / 2), cross(b, d));
    most_ = distance / 1.5 * std::max(std::max(cross(a, b), cross(a, d) / 2), cross(b, d));
    slowest_ = std::max(0.0, std::min(std::min(dot(a, ahead), dot(b, ahead)), dot(d, ahead)));
    fastest_ = std::sqrt(std::max(std::max(dot(a, a), dot(b, b)), dot(d, d)));
    // With a handle of no length the curvature has no bound, but the turn has.
    if (slowest_ == 0)
      turn_ = distance * (std::abs(cross(c.start_tangent(), ahead)) + std::abs(cross(ahead, c.end_tangent())));
  }

  bool is_forward() const { return slowest_ * slowest_ * slowest_ + least_ >= 0; }
  bool is_backward() const { return fastest_ * fastest_ * fastest_ + most_ < 0; }

  /// How far the offset of a gentle cubic goes, at most, if it is neither.
  double way() const {
    if (slowest_ == 0) return 3 * fastest_ + 2 * turn_;
    const double back = -least_ / (slowest_ * slowest_) - slowest_;
    return 3 * std::max(back, fastest_ + most_ / (most_ < 0 ? fastest_ * fastest_ : slowest_ * slowest_));
  }

 private:
  double least_, most_;  // the cross product, times 2/3 of the distance
  double slowest_, fastest_, turn_ = 0;
};

/// Points of the offset at even steps of t, coordinate by coordinate for vector instructions.
class OffsetSamples {
 public:
  /// A fit's error is a smooth wave with three or four crests, so little of it hides between this many samples.
  static constexpr int steps = 8;

  OffsetSamples(const Cubic& source, double distance, const Heading& first, double from, double to) {
    const Powers powers(source);
    for (int i = 0; i < steps; ++i) {
      t_[i] = (i + 1.0) / steps;
      const double t = to - (1 - t_[i]) * (to - from);
      const Point velocity = powers.velocity(t);
      const Point tangent = velocity * (1 / (norm(velocity) + std::numeric_limits<double>::min()));
      set(i + 1, {beside({-powers.miss({}, t), tangent}, distance), tangent});
    }
    set(0, first);
    if (to == 1) set(steps, {beside({source.p3, source.end_tangent()}, distance), source.end_tangent()});
  }

  Heading at(int i) const { return {{x_[i], y_[i]}, {tangent_x_[i], tangent_y_[i]}}; }

  /// Of the steps from sample to sample.
  struct Spread {
    double length, longest;
    double turn, sharpest, least_cosine;
  };

  Spread spread() const {
    Lanes length, sine, cosine;
    for (int i = 0; i < steps; ++i) {
      length[i] = distance(at(i).at, at(i + 1).at);
      sine[i] = std::abs(cross(at(i).tangent, at(i + 1).tangent));
      cosine[i] = -dot(at(i).tangent, at(i + 1).tangent);
    }
    return {sum(length), most(length), sum(sine), most(sine), -most(cosine)};
  }

  bool is_straight(double within) const {
    const Point from = at(0).at, to = at(steps).at;
    const auto slant = [&](int i) { return std::abs(cross(at(i).tangent, to - from)); };
    if (std::max(slant(0), slant(steps)) > steps * within) return false;
    for (int i = 1; i < steps; ++i) {
      if (distance_to_segment(at(i).at, from, to) > within) return false;
    }
    return true;
  }

  std::array<double, 2> solve_handles() const {
    const Heading first = at(0), last = at(steps);
    Lanes aa, ab, bb, ar, br;
    for (int i = 0; i < steps; ++i) {
      const HandleEquations own = HandleEquations::of(first, last, at(i + 1), t_[i]);
      std::tie(aa[i], ab[i], bb[i], ar[i], br[i]) = std::tuple(own.aa, own.ab, own.bb, own.ar, own.br);
    }
    return HandleEquations{sum(aa), sum(ab), sum(bb), sum(ar), sum(br)}.solve();
  }

  /// Moves the samples' parameters nearer to their feet on a cubic, and returns the highest crest of its error.
  double measure(const Cubic& cubic) {
    constexpr double wave_number = 10;  // the error's slope over its height
    const Powers powers(cubic);
    Lanes squared;
    for (int i = 0; i < steps; ++i) t_[i] = powers.nearer_parameter(at(i + 1).at, t_[i]);
    for (int i = 0; i < steps; ++i) {
      const Point miss = powers.miss(at(i + 1).at, t_[i]);
      const double slope = cross(at(i + 1).tangent, powers.velocity(t_[i])) * (1 / wave_number);
      squared[i] = dot(miss, miss) + slope * slope;
    }
    return std::sqrt(most(squared));
  }

 private:
  using Lanes = std::array<double, steps>;

  static double sum(const Lanes& v) { return ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7])); }
  static double most(const Lanes& v) {
    return std::max(std::max(std::max(v[0], v[4]), std::max(v[2], v[6])),
                    std::max(std::max(v[1], v[5]), std::max(v[3], v[7])));
  }

  void set(int i, const Heading& sample) {
    x_[i] = sample.at.x;
    y_[i] = sample.at.y;
    tangent_x_[i] = sample.tangent.x;
    tangent_y_[i] = sample.tangent.y;
  }

  std::array<double, steps + 1> x_, y_, tangent_x_, tangent_y_;
  Lanes t_;  // where on the fit each sample but the first is thought to lie
};

/// One piece for the offset of a range of t.
struct Attempt {
  Heading last;
  double error = 0;            ///< As a share of the tolerance; infinite if the samples are too uneven to tell.
  std::optional<Cubic> cubic;  ///< Else a segment.
};

PLANEFLOW_VECTORIZED Attempt fit_offset(const Cubic& source, double distance, double tolerance, const Heading& first,
                                        double from, double to) {
  OffsetSamples samples(source, distance, first, from, to);
  const Heading last = samples.at(OffsetSamples::steps);
  const auto [length, longest, turn, sharpest, least_cosine] = samples.spread();
  if (length <= least_move * tolerance ||
      (least_cosine > 0 && turn < 1 && samples.is_straight(straight_share * tolerance)))
    return {last};
  const bool hides_a_turn = 2 * sharpest > turn && sharpest * longest > tolerance;
  if (least_cosine < least_step_cosine || longest > longest_step * length || hides_a_turn) return {last, infinity};
  // More rounds would not bring a greater error within the tolerance.
  constexpr std::array<double, 3> hopeless{30, 4, 1};
  for (std::size_t round = 0;; ++round) {
    const auto [head, tail] = samples.solve_handles();
    // Longer handles can make a loop between the samples. At a cusp of the offset a handle has no length.
    if (!(head < length && tail < length)) return {last, infinity};
    const double shortest = length / 1024;
    const Cubic cubic = with_handles(first, last, std::max(head, shortest), std::max(tail, shortest));
    const double error = samples.measure(cubic) / tolerance;
    if (error <= 1 || !(error <= hopeless[round])) return {last, error, cubic};
  }
}

class ChainTracer {
 public:
  ChainTracer(double distance, double tolerance, Point pen, std::vector<Step>& out)
      : distance_(distance), tolerance_(tolerance), pen_(pen), out_(out) {}

  void trace(const Cubic& cubic) {
    cubic_ = &cubic;
    backward_.clear();
    find_backward(cubic, 0, 1, 0);
    double t = 0;
    for (const auto& [from, to] : backward_) {
      fit(t, from);
      const Centre first = centre_at(from);
      go_to(first.at);
      follow_centres(first, centre_at(to), 0);
      t = to;
    }
    fit(t, 1);
  }

  void go_to(Point p) {
    add_detour(std::exchange(pen_, p), p, out_);
    is_on_offset_ = false;
  }

 private:
  /// A centre of curvature.
  struct Centre {
    double t;
    Point at, tangent;
  };

  void find_backward(const Cubic& part, double from, double to, int halvings) {
    const Progress progress(part, distance_);
    if (progress.is_forward()) return;
    const double middle = (from + to) / 2;
    if (!progress.is_backward()) {
      if (halvings < max_halvings && !(progress.way() <= least_move * tolerance_ && is_gentle(part))) {
        const auto [head, tail] = part.halves();
        find_backward(head, from, middle, halvings + 1);
        find_backward(tail, middle, to, halvings + 1);
        return;
      }
      if (runs_forward(frame_at(*cubic_, middle), distance_)) return;
    }
    if (backward_.empty() || backward_.back().second != from) backward_.emplace_back(from, to);
    backward_.back().second = to;
  }

  Centre centre_at(double t) const {
    const Frame frame = frame_at(*cubic_, t);
    return {t, reached(frame, distance_), frame.tangent};
  }

  /// A chord of a convex part of the evolute only adds to the winding, within the distance. One across a cusp of it
  /// might take the winding to 0. The normals are the evolute's tangents, so the former runs between them.
  void follow_centres(const Centre& from, const Centre& to, int halvings) {
    const auto is_convex = [](const Centre& a, const Centre& b) {
      return dot(a.tangent, b.at - a.at) * dot(b.tangent, b.at - a.at) <= 0;
    };
    const Centre middle = centre_at((from.t + to.t) / 2);
    const bool turns_little =
        std::min(dot(from.tangent, middle.tangent), dot(middle.tangent, to.tangent)) > least_step_cosine;
    const bool is_short = distance(from.at, middle.at) + distance(middle.at, to.at) <= tolerance_;
    if (halvings == max_halvings ||
        (turns_little && (is_short || (is_convex(from, middle) && is_convex(middle, to) && is_convex(from, to)))))
      return go_to(to.at);
    follow_centres(from, middle, halvings + 1);
    follow_centres(middle, to, halvings + 1);
  }

  void fit(double from, double end) {
    double step = end - from;
    if (step == 0) return;
    const Frame start = frame_at(*cubic_, from);
    if (!is_on_offset_) go_to(beside(start, distance_));
    is_on_offset_ = true;
    for (Heading first{pen_, start.tangent}; from < end;) {
      const double to = end - from > step ? from + std::min(step, (end - from) / 2) : end;
      const auto [last, error, cubic] = fit_offset(*cubic_, distance_, tolerance_, first, from, to);
      const bool fits = error <= 1;
      // The error grows with about the sixth power of the length.
      if (!fits || to < end)
        step =
            (to - from) *
            (!std::isfinite(error) ? 0.6 : std::clamp(0.95 * std::pow(static_cast<float>(error), -1.0F / 6), 0.4, 4.0));
      if (!fits && to - from > least_step) continue;
      if (last.at != pen_) out_.push_back({fits && cubic ? cubic->bezier() : Bezier{pen_, last.at}});
      first = last;
      pen_ = first.at;
      step = std::max(step, least_step);
      from = to;
    }
  }

  double distance_, tolerance_;
  Point pen_;
  std::vector<Step>& out_;
  const Cubic* cubic_ = nullptr;
  std::vector<std::pair<double, double>> backward_;  // the ranges of its t in which the offset runs backward
  bool is_on_offset_ = false;                        // the pen is at the end of a forward stretch
};

}  // namespace

void trace_chain(const Strand& strand, double distance, double tolerance, std::vector<Step>& out) {
  ChainTracer tracer(distance, tolerance, reached(strand.first, distance), out);
  for (const Cubic& cubic : strand.cubics) tracer.trace(cubic);
  tracer.go_to(reached(strand.last, distance));
}

}  // namespace planeflow::geometry::distances
