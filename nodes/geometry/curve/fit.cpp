#include "nodes/geometry/curve/fit.hpp"

#include <optional>

#include "nodes/geometry/curve/handles.hpp"

namespace planeflow::geometry {
namespace {

/// A candidate is checked at points no further apart than this share of its length. Its error is a smooth wave with
/// three or four crests, so little of it hides between them.
constexpr double probe_spacing = 1.0 / 10;
/// The handles are solved for this many of the probes; the rest only check.
constexpr std::size_t solving_probes = 5;
constexpr int solving_rounds = 3;
/// A segment breaks the tangents at its ends, so it has only this share of the tolerance.
constexpr double straight_share = 1.0 / 4;
/// How many samples the first curve tries to span.
constexpr std::size_t first_stride = 8;

struct Probe {
  Heading sample;
  double t;  ///< where on the candidate it is thought to lie
};

/// Solves in turn for where the probes lie on the cubic, and for its handles.
Cubic nearest_cubic(const Heading& first, const Heading& last, std::span<Probe> probes) {
  Cubic cubic = Cubic::between(first, last);
  for (int round = 0; round < solving_rounds; ++round) {
    const Powers powers(cubic);
    HandleEquations equations;
    for (auto& [sample, t] : probes) {
      t = powers.nearer_parameter(sample.at, t);
      equations.add(HandleEquations::of(first, last, sample, t));
    }
    const auto [head, tail] = equations.solve();
    // Handles longer than the chord can make a loop between the probes.
    const double longest = distance(first.at, last.at);
    if (!(head > 0 && tail > 0 && head < longest && tail < longest)) break;
    cubic = with_handles(first, last, head, tail);
  }
  return cubic;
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
    std::size_t stride = first_stride;
    for (std::size_t from = 0; from + 1 < samples_.size();) {
      Reach reach = longest_fit(from, stride);
      if (along_[reach.to] > along_[from]) out.emplace_back(reach.curve ? std::move(*reach.curve) : single_step(from));
      stride = std::max<std::size_t>(reach.to - from, 2);
      from = reach.to;
    }
  }

 private:
  /// How far one curve gets. A single step needs no fit, and has none.
  struct Reach {
    std::size_t to;
    std::optional<Bezier> curve;
  };

  /// Tries `stride` samples first, as neighbouring curves tend to span as many.
  Reach longest_fit(std::size_t from, std::size_t stride) {
    const std::size_t last = samples_.size() - 1;
    Reach good{from + 1, std::nullopt};
    std::optional<std::size_t> bad;
    const auto attempt = [&](std::size_t to) {
      if (std::optional<Bezier> curve = fit(from, to)) {
        good = {to, std::move(curve)};
      } else {
        bad = to;
      }
    };
    const auto half_as_far_again = [&] { return std::min(good.to + (good.to - from + 1) / 2, last); };
    const auto is_worth_bisecting = [&] { return *bad - good.to > 1 && 4 * (*bad - good.to) > good.to - from; };

    if (good.to < last) attempt(std::min(from + stride, last));
    while (!bad && good.to < last) attempt(half_as_far_again());
    while (bad && is_worth_bisecting()) attempt((good.to + *bad) / 2);
    return good;
  }

  Bezier single_step(std::size_t from) const {
    const Cubic cubic = Cubic::between(samples_[from], samples_[from + 1]);
    return cubic.chord_error() <= straight_share * tolerance_ ? Bezier{cubic.p0, cubic.p3} : cubic.bezier();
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
    const auto on_chord = [&](const Probe& probe) {
      return distance_to_segment(probe.sample.at, first.at, last.at) <= straight_share * tolerance_;
    };
    if (std::all_of(probes_.begin(), probes_.end(), on_chord)) return Bezier{first.at, last.at};

    std::array<Probe, solving_probes> few = evenly_spread_probes();
    const Cubic cubic = nearest_cubic(first, last, few);
    return passes_near_all(cubic, few) && passes_near_all(cubic, probes_) ? std::optional(cubic.bezier())
                                                                          : std::nullopt;
  }

  std::array<Probe, solving_probes> evenly_spread_probes() const {
    std::array<Probe, solving_probes> few;
    for (std::size_t k = 0; k < few.size(); ++k) {
      const double t = static_cast<double>(k + 1) / (few.size() + 1);
      few[k] = *std::partition_point(probes_.begin(), probes_.end() - 1,
                                     [&](const Probe& probe) { return probe.t < t - probe_spacing / 2; });
    }
    return few;
  }

  bool passes_near_all(const Cubic& cubic, std::span<const Probe> probes) const {
    const Powers powers(cubic);
    return std::all_of(probes.begin(), probes.end(), [&](const Probe& probe) { return passes_near(powers, probe); });
  }

  bool passes_near(const Powers& cubic, const Probe& probe) const {
    constexpr int steps = 3;
    double t = probe.t;
    for (int i = 0; i < steps; ++i) {
      t = cubic.nearer_parameter(probe.sample.at, t);
      const Point miss = cubic.miss(probe.sample.at, t);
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
