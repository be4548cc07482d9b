// An offset moves nearly in step with its curve, so the curve's own parameter is a good one to fit with. One round of
// least squares is mostly enough, and its error tells how long the next cubic can be.
#include "nodes/geometry/distance/chain_offset.hpp"

#include <optional>
#include <utility>

#include "nodes/geometry/curve/handles.hpp"

namespace planeflow::geometry::distances {
namespace {

/// Reached only where the curvature is infinite, on a range of t that is then too short to matter.
constexpr int max_halvings = 24;
/// An offset that moves by less than this share of the tolerance stands still.
constexpr double least_move = 1.0 / 4;
/// A segment breaks the tangents at its ends, so it has only this share of the tolerance.
constexpr double straight_share = 1.0 / 4;
/// Of the turn between two points of a detour along the centres of curvature.
constexpr double centre_cosine = 0.98;

enum class Progress : std::uint8_t { forward, backward, unknown };

/// By bounds on the curvature, which is 2/3 of the legs' cross product over the cube of their length.
Progress progress_of(const Cubic& c, double distance) {
  const Point a = c.p1 - c.p0, b = c.p2 - c.p1, d = c.p3 - c.p2, ahead = normalized(c.p3 - c.p0);
  const auto [least, most] = std::minmax({cross(a, b), cross(a, d) / 2, cross(b, d)});
  const double slowest = std::max(0.0, std::min({dot(a, ahead), dot(b, ahead), dot(d, ahead)}));
  if (1.5 * slowest * slowest * slowest + distance * least >= 0) return Progress::forward;
  const double squared = std::max({dot(a, a), dot(b, b), dot(d, d)});
  return 1.5 * squared * std::sqrt(squared) + distance * most < 0 ? Progress::backward : Progress::unknown;
}

/// One try at a cubic for the offset of a range of t.
class Attempt {
 public:
  /// A fit's error is a smooth wave with three or four crests, so little of it hides between this many probes.
  static constexpr std::size_t steps = 8;

  Attempt(const Cubic& source, double distance, const Heading& first, double from, double to) : first_(first) {
    const Powers powers(source);
    const auto offset_at = [&](double t) {
      const Point tangent = normalized(powers.velocity(t));
      return Heading{beside({-powers.miss({}, t), tangent}, distance), tangent};
    };
    for (std::size_t i = 1; i < steps; ++i) {
      const double share = static_cast<double>(i) / steps;
      probes_[i - 1] = {offset_at(from + share * (to - from)), share};
    }
    last_ = to < 1 ? offset_at(to) : Heading{beside({source.p3, source.end_tangent()}, distance), source.end_tangent()};
  }

  const Heading& last() const { return last_; }

  /// The error as a share of the tolerance; infinite if the probes are too uneven to tell. Sets piece() if it is at most 1.
  double fit(double tolerance) {
    const Spread spread = measure();
    if (spread.length <= least_move * tolerance || (is_straight(straight_share * tolerance) && spread.turn < 1)) return 0;
    const bool hides_a_turn = 2 * spread.sharpest > spread.turn && spread.sharpest * spread.longest > tolerance;
    if (spread.least_cosine < 0.9 || spread.longest > 0.3 * spread.length || hides_a_turn) return infinity;
    // Later rounds gain a factor of this much at best.
    constexpr std::array<double, 3> hopeless{30, 4, 1};
    double error = infinity;
    for (std::size_t round = 0; round < hopeless.size() && error > 1 && (round == 0 || error < hopeless[round - 1]); ++round) {
      const auto [head, tail] = solve_handles(first_, last_, probes_);
      // Longer handles can make a loop between the probes. At a cusp of the offset a handle has no length.
      if (!(std::max(head, tail) < spread.length)) return infinity;
      const double shortest = spread.length / 1024;
      cubic_ = with_handles(first_, last_, std::max(head, shortest), std::max(tail, shortest));
      error = move_probes(*cubic_) / tolerance;
    }
    return error;
  }

  Bezier piece() const { return cubic_ ? cubic_->bezier() : Bezier{first_.at, last_.at}; }

 private:
  /// Of the steps from probe to probe.
  struct Spread {
    double length = 0, longest = 0;
    double turn = 0, sharpest = 0, least_cosine = 1;
  };

  Spread measure() const {
    Spread spread;
    for (std::size_t i = 0; i < steps; ++i) {
      const Heading &a = i > 0 ? probes_[i - 1].sample : first_, &b = i + 1 < steps ? probes_[i].sample : last_;
      const double length = distance(a.at, b.at), sine = std::abs(cross(a.tangent, b.tangent));
      spread = {spread.length + length, std::max(spread.longest, length), spread.turn + sine, std::max(spread.sharpest, sine),
                std::min(spread.least_cosine, dot(a.tangent, b.tangent))};
    }
    if (spread.least_cosine < 0) spread.turn = infinity;
    return spread;
  }

  bool is_straight(double within) const {
    const Point chord = last_.at - first_.at;
    const auto is_on_chord = [&](const Probe& probe) { return distance_to_segment(probe.sample.at, first_.at, last_.at) <= within; };
    return std::ranges::all_of(probes_, is_on_chord) &&
           std::max(std::abs(cross(first_.tangent, chord)), std::abs(cross(last_.tangent, chord))) <= steps * within;
  }

  /// Brings the probes' parameters nearer to their feet, and returns the height of the highest crest of the error.
  double move_probes(const Cubic& cubic) {
    constexpr double wave_number = 10;  // the error's slope over its height
    const Powers powers(cubic);
    double worst = 0;
    for (auto& [sample, t] : probes_) {
      t = powers.nearer_parameter(sample.at, t);
      const Point miss = powers.miss(sample.at, t);
      const double slope = cross(sample.tangent, powers.velocity(t)) / wave_number;
      worst = std::max(worst, dot(miss, miss) + slope * slope);
    }
    return std::sqrt(worst);
  }

  Heading first_, last_;
  std::array<Probe, steps - 1> probes_;
  std::optional<Cubic> cubic_;
};

class ChainTracer {
 public:
  ChainTracer(double distance, double tolerance, Point pen, std::vector<Step>& out)
      : distance_(distance), tolerance_(tolerance), pen_(pen), out_(out) {}

  void trace(const Cubic& cubic) {
    cubic_ = &cubic;
    forward_from_ = 0;
    divide(cubic, 0, 1, 0);
    fit_up_to(1);
  }

  void go_to(Point p) {
    add_detour(std::exchange(pen_, p), p, out_);
    is_on_offset_ = false;
  }

 private:
  bool stands_still(double from, double to) const {
    const auto offset_at = [&](double t) { return beside(frame_at(*cubic_, t), distance_); };
    const Point middle = offset_at((from + to) / 2);
    return distance(offset_at(from), middle) + distance(middle, offset_at(to)) <= least_move * tolerance_;
  }

  /// Finds where the offset runs backward, and traces all up to the last such place.
  void divide(const Cubic& part, double from, double to, int halvings) {
    const double middle = (from + to) / 2;
    Progress progress = progress_of(part, distance_);
    if (progress == Progress::backward && !is_gentle(part)) progress = Progress::unknown;  // the centres of curvature need more points
    if (progress == Progress::unknown && halvings < max_halvings && !(is_gentle(part) && stands_still(from, to))) {
      const auto [head, tail] = part.halves();
      divide(head, from, middle, halvings + 1);
      divide(tail, middle, to, halvings + 1);
      return;
    }
    if (progress == Progress::forward || (progress == Progress::unknown && runs_forward(frame_at(*cubic_, middle), distance_))) return;
    fit_up_to(from);
    // Near a cusp the parts are many and short, and one point for every few degrees of turning will do.
    const Frame frame = frame_at(*cubic_, middle);
    const Point center = reached(frame, distance_);
    if (dot(frame.tangent, tangent_at_pen_) < centre_cosine || distance(center, pen_) > distance_ / 4) {
      go_to(center);
      tangent_at_pen_ = frame.tangent;
    }
    is_on_offset_ = false;
    forward_from_ = to;
  }

  void fit_up_to(double end) {
    double from = forward_from_, step = end - from;
    if (step == 0) return;
    const Frame start = frame_at(*cubic_, from);
    if (!is_on_offset_) go_to(beside(start, distance_));
    is_on_offset_ = true;
    for (Heading first{pen_, start.tangent}; from < end;) {
      const double count = std::ceil((end - from) / step), to = count > 1 ? from + (end - from) / count : end;
      Attempt attempt(*cubic_, distance_, first, from, to);
      const double error = attempt.fit(tolerance_);
      // The error grows with about the sixth power of the length.
      step = (to - from) * (error == infinity ? 0.5 : std::clamp(0.95 * std::pow(error, -1.0 / 6), 0.4, 4.0));
      if (error > 1 && to - from > std::ldexp(1.0, -max_halvings)) continue;
      if (attempt.last().at != pen_) out_.push_back({error > 1 ? Bezier{pen_, attempt.last().at} : attempt.piece()});
      first = attempt.last();
      pen_ = first.at;
      tangent_at_pen_ = first.tangent;
      step = std::max(step, std::ldexp(1.0, -max_halvings));
      from = to;
    }
  }

  double distance_, tolerance_;
  Point pen_, tangent_at_pen_;
  std::vector<Step>& out_;
  const Cubic* cubic_ = nullptr;
  double forward_from_ = 0;    // the offset runs forward from this t on, as far as it has been divided
  bool is_on_offset_ = false;  // the pen is at the end of a forward stretch
};

}  // namespace

void trace_chain(const Strand& strand, double distance, double tolerance, std::vector<Step>& out) {
  ChainTracer tracer(distance, tolerance, reached(strand.first, distance), out);
  for (const Cubic& cubic : strand.cubics) tracer.trace(cubic);
  tracer.go_to(reached(strand.last, distance));
}

}  // namespace planeflow::geometry::distances
