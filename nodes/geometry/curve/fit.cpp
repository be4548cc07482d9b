#include "nodes/geometry/curve/fit.hpp"

#include <optional>

namespace planeflow::geometry {
namespace {

/// A candidate is checked at points no further apart than this share of its length. Its error is a smooth wave with
/// three or four crests, so little of it hides between them.
constexpr double probe_spacing = 1.0 / 10;
/// The handles are solved for this many of the probes; the rest only check.
constexpr std::size_t solving_probes = 5;
constexpr int solving_rounds = 3;
/// Sliding along the curve costs this little beside straying from it. With none, a straight run has no best handles.
constexpr double sliding_weight = 1e-4;

struct Probe {
  Heading sample;
  double t;  ///< where on the candidate it is thought to lie
};

/// One step of Gauss-Newton towards the parameter of the cubic's point nearest to `p`.
double nearer_parameter(const Cubic& cubic, Point p, double t) {
  const Point velocity = cubic.velocity(t);
  const double squared_speed = dot(velocity, velocity);
  return squared_speed > 0 ? std::clamp(t + dot(p - cubic.at(t), velocity) / squared_speed, 0.0, 1.0) : t;
}

/// The handles that bring the cubic nearest to the probes' tangent lines, by least squares.
std::optional<Cubic> solve_handles(const Heading& first, const Heading& last, std::span<const Probe> probes) {
  double aa = 0, ab = 0, bb = 0, ar = 0, br = 0;
  for (const auto& [sample, t] : probes) {
    const double s = 1 - t;
    const Point a = 3 * s * s * t * first.tangent, b = -3 * s * t * t * last.tangent;
    const Point rest = sample.at - first.at - t * t * (3 - 2 * t) * (last.at - first.at);
    const auto weighed = [tangent = sample.tangent](Point u, Point v) {
      return cross(tangent, u) * cross(tangent, v) + sliding_weight * dot(u, v);
    };
    aa += weighed(a, a);
    ab += weighed(a, b);
    bb += weighed(b, b);
    ar += weighed(a, rest);
    br += weighed(b, rest);
  }
  const double determinant = aa * bb - ab * ab;
  const double head = (ar * bb - br * ab) / determinant, tail = (br * aa - ar * ab) / determinant;
  // Handles longer than the chord can make a loop between the probes.
  const double longest = distance(first.at, last.at);
  if (!(head > 0 && tail > 0 && head < longest && tail < longest)) return std::nullopt;
  return Cubic{first.at, first.at + head * first.tangent, last.at - tail * last.tangent, last.at};
}

class Fitter {
 public:
  Fitter(std::span<const Heading> samples, double tolerance) : samples_(samples), tolerance_(tolerance) {
    along_.reserve(samples.size());
    along_.push_back(0);
    for (std::size_t i = 1; i < samples.size(); ++i) {
      along_.push_back(along_.back() + distance(samples[i - 1].at, samples[i].at));
    }
  }

  void run(std::vector<Piece>& out) {
    const std::size_t last = samples_.size() - 1;
    std::size_t stride = 8;
    for (std::size_t from = 0; from < last;) {
      // Doubles the stride until a fit fails, then bisects until there is under a quarter to gain.
      std::size_t good = from + 1, bad = last + 1;
      std::optional<Bezier> best;
      for (std::size_t to = std::min(from + stride, last); to > good && to < bad;) {
        std::optional<Bezier> fitted = fit(from, to);
        (fitted ? good : bad) = to;
        if (fitted) best = std::move(fitted);
        if (bad <= last && 4 * (bad - good) <= good - from) break;
        to = bad > last ? std::min(good + (good - from + 1) / 2, last) : (good + bad) / 2;
      }
      if (along_[good] > along_[from]) out.emplace_back(best ? *best : single_step(from));
      stride = std::max<std::size_t>(good - from, 2);
      from = good;
    }
  }

 private:
  Bezier single_step(std::size_t from) const {
    const Cubic cubic = Cubic::between(samples_[from], samples_[from + 1]);
    return cubic.chord_error() <= tolerance_ / 4 ? Bezier{cubic.p0, cubic.p3} : cubic.bezier();
  }

  /// The inner samples, and more points wherever they are sparse, placed by length.
  void gather_probes(std::size_t from, std::size_t to) {
    probes_.clear();
    const double length = along_[to] - along_[from];
    for (std::size_t i = from; i < to; ++i) {
      const double t = (along_[i] - along_[from]) / length, share = (along_[i + 1] - along_[i]) / length;
      if (i > from) probes_.push_back({samples_[i], t});
      if (share <= probe_spacing) continue;
      const Cubic step = Cubic::between(samples_[i], samples_[i + 1]);
      const int parts = static_cast<int>(share / probe_spacing) + 1;
      for (int k = 1; k < parts; ++k) {
        const double u = static_cast<double>(k) / parts;
        probes_.push_back({{step.at(u), normalized(step.velocity(u))}, t + u * share});
      }
    }
  }

  std::optional<Bezier> fit(std::size_t from, std::size_t to) {
    const Heading &first = samples_[from], &last = samples_[to];
    if (along_[to] == along_[from]) return Bezier{first.at, last.at};
    gather_probes(from, to);
    // A segment breaks the tangents at its ends, so it has to be much nearer than a cubic.
    const auto on_chord = [&](const Probe& probe) {
      return distance_to_segment(probe.sample.at, first.at, last.at) <= tolerance_ / 4;
    };
    if (std::all_of(probes_.begin(), probes_.end(), on_chord)) return Bezier{first.at, last.at};

    std::array<Probe, solving_probes> few;
    for (std::size_t k = 0; k < few.size(); ++k) {
      const double t = static_cast<double>(k + 1) / (few.size() + 1);
      few[k] = *std::partition_point(probes_.begin(), probes_.end() - 1,
                                     [&](const Probe& probe) { return probe.t < t - probe_spacing / 2; });
    }
    Cubic cubic = Cubic::between(first, last);
    for (int round = 0; round < solving_rounds; ++round) {
      for (Probe& probe : few) probe.t = nearer_parameter(cubic, probe.sample.at, probe.t);
      const std::optional<Cubic> solved = solve_handles(first, last, few);
      if (!solved) break;
      cubic = *solved;
    }
    const auto is_near = [&](const Probe& probe) { return passes_near(cubic, probe); };
    if (!std::all_of(few.begin(), few.end(), is_near) || !std::all_of(probes_.begin(), probes_.end(), is_near)) {
      return std::nullopt;
    }
    return cubic.bezier();
  }

  bool passes_near(const Cubic& cubic, const Probe& probe) const {
    constexpr int steps = 3;
    double t = probe.t;
    for (int i = 0; i < steps; ++i) {
      t = nearer_parameter(cubic, probe.sample.at, t);
      const Point miss = probe.sample.at - cubic.at(t);
      if (dot(miss, miss) <= tolerance_ * tolerance_) return true;
    }
    return false;
  }

  std::span<const Heading> samples_;
  double tolerance_;
  std::vector<double> along_;  // the length of the samples' polyline up to each
  std::vector<Probe> probes_;
};

}  // namespace

void fit_curve(std::span<const Heading> samples, double tolerance, std::vector<Piece>& out) {
  if (samples.size() > 1) Fitter(samples, tolerance).run(out);
}

}  // namespace planeflow::geometry
