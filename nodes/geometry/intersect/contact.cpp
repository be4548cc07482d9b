#include "nodes/geometry/intersect/contact.hpp"

#include <utility>

#include "nodes/geometry/core/invariant.hpp"
#include "nodes/geometry/core/vectorized.hpp"
#include "nodes/geometry/curve/crossing.hpp"
#include "nodes/geometry/curve/roots.hpp"

namespace planeflow::geometry::intersect {
namespace {

using Run = std::array<Range, 2>;

/// In parameters. Over a longer run, as where a curve comes to a stop, derivatives do not tell where the run ends.
constexpr double short_run = 1e-3;

/// Spans that are undecided after this many halvings may be copies. Trying that sooner slows down ordinary crossings.
constexpr int suspicious_depth = 8;

/// A cubic by powers of t, which gives a point and its derivative in one pass.
struct Powers {
  Point constant, linear, square, cube;

  static Powers of(std::span<const Point> p) {
    const Point linear = 3 * (p[1] - p[0]), square = 3 * (p[2] - p[1]) - linear;
    return {p[0], linear, square, p[3] - p[0] - linear - square};
  }

  Jet at(double t) const {
    const Point inner = square + t * cube, outer = linear + t * inner;
    return {constant + t * outer, outer + t * (inner + t * cube)};
  }
};

inline Jet jet(const Bezier& curve, double t) {
  return curve.degree() == 3 ? Powers::of(curve.points()).at(t) : Jet{curve.at(t), curve.velocity(t)};
}

/// Whether the control points of `other` all lie beyond one side of the rectangle around `span`.
inline bool clear_of(const Span& span, const Bezier& other, double reach) {
  Box box;
  for (const Point p : other.points()) box.add(span.local(p));
  // One comparison, as four would be mispredicted.
  return std::max({box.min.x - span.length, -box.max.x, box.min.y - span.high, span.low - box.max.y}) > reach;
}

bool apart(const Span& a, const Span& b, double reach) {
  return clear_of(a, b.curve, reach) || clear_of(b, a.curve, reach);
}

/// Whether no tangent of one is parallel to a tangent of the other, so that they meet once at most.
bool transversal(const Span& a, const Span& b) {
  constexpr double least_sine = 1e-4;  // flatter crossings lose too many digits in Newton's method
  int positive = 0, negative = 0;
  for (const Point u : a.cone()) {
    for (const Point v : b.cone()) {
      positive += static_cast<int>(cross(u, v) > least_sine);
      negative += static_cast<int>(cross(u, v) < -least_sine);
    }
  }
  return positive == 4 || negative == 4;
}

/// The range of parameters for which a flat span is within reach of another.
std::optional<Range> range_near(const Span& span, const Span& other, double reach) {
  const Line chord{other.local(span.curve.start()), other.local(span.curve.end())};
  const auto range = chord.range_in(Box{{0, 0}, {other.length, 0}}.grown(reach));
  if (!range || range->first > 1 || range->second < 0) return std::nullopt;
  return Range{span.parameter_at(range->first * span.length), span.parameter_at(range->second * span.length)};
}

/// The parameter at which a span passes within `tolerance` of a point; exactly 0 or 1 at its ends.
std::optional<double> passage(const Span& span, Point p, double tolerance) {
  if (!span.rectangle().grown(tolerance).contains(span.local(p))) return std::nullopt;
  for (const double t : {0.0, 1.0}) {
    if (distance(span.curve.at(t), p) <= tolerance) return t;
  }
  const double t = span.foot(p);
  return distance(span.curve.at(t), p) <= tolerance ? std::optional(t) : std::nullopt;
}

Run run_between(const ParameterPair& first, const ParameterPair& last) {
  return {Range{first[0], last[0]}, Range{std::min(first[1], last[1]), std::max(first[1], last[1])}};
}

/// Where a function changes its sign, if it has opposite signs at the ends of the range.
template <class Function>
std::optional<double> sign_change(Range range, const Function& function) {
  const bool negative = function(range.from) < 0;
  if (negative == (function(range.to) < 0)) return std::nullopt;
  return bisect({range.from, range.to}, [&](double t) { return (function(t) < 0) == negative; }).yes;
}

ParameterPair crossing_of_chords(const Span& a, const Span& b) {
  return Approach{{0, 0}, {a.curve.start(), a.length * a.axis}, {b.curve.start(), b.length * b.axis}}.next();
}

/// Where to start looking for the crossings of some pairs of spans. For cubics it takes the first steps of Newton's
/// method, each of which waits for the last: side by side they cost far less.
class Guesses {
 public:
  static constexpr std::size_t capacity = 32;

  Guesses(std::span<const Link> links, std::span<const std::array<std::uint32_t, 2>> pairs) {
    std::size_t cubics = 0;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const Span &a = links[pairs[i][0]].span, &b = links[pairs[i][1]].span;
      guesses_[i] = crossing_of_chords(a, b);
      if (a.curve.degree() != 3 || b.curve.degree() != 3) continue;
      sides_[0].set(cubics, Powers::of(a.curve.points()), guesses_[i][0]);
      sides_[1].set(cubics, Powers::of(b.curve.points()), guesses_[i][1]);
      positions_[cubics++] = i;
    }
    refine(sides_, cubics);
    for (std::size_t k = 0; k < cubics; ++k) guesses_[positions_[k]] = {sides_[0].t[k], sides_[1].t[k]};
  }

  const ParameterPair& operator[](std::size_t i) const { return guesses_[i]; }

 private:
  using Column = std::array<double, capacity>;
  struct Side {
    std::array<Column, 4> x, y;  // by power
    Column t;

    void set(std::size_t k, const Powers& curve, double guess) {
      const auto put = [&](std::size_t power, Point p) {
        x[power][k] = p.x;
        y[power][k] = p.y;
      };
      put(0, curve.constant);
      put(1, curve.linear);
      put(2, curve.square);
      put(3, curve.cube);
      t[k] = guess;
    }
    Jet jet(std::size_t k) const {
      return Powers{{x[0][k], y[0][k]}, {x[1][k], y[1][k]}, {x[2][k], y[2][k]}, {x[3][k], y[3][k]}}.at(t[k]);
    }
  };

  PLANEFLOW_VECTORIZED static void refine(std::array<Side, 2>& sides, std::size_t count) {
    constexpr int steps = 4;
    for (int step = 0; step < steps; ++step) {
      for (std::size_t k = 0; k < count; ++k) {
        const ParameterPair next = Approach{{sides[0].t[k], sides[1].t[k]}, sides[0].jet(k), sides[1].jet(k)}.next();
        sides[0].t[k] = next[0];
        sides[1].t[k] = next[1];
      }
    }
  }

  std::array<ParameterPair, capacity> guesses_;
  std::array<std::size_t, capacity> positions_;  // of the pairs of cubics
  std::array<Side, 2> sides_;
};

bool are_on_spans(const ParameterPair& t) { return t[0] >= 0 && t[0] <= 1 && t[1] >= 0 && t[1] <= 1; }

/// One more step costs nothing, unless it leaves the spans.
ParameterPair polished(const Approach& root) {
  const ParameterPair next = root.next();
  return are_on_spans(next) ? next : root.t;
}

/// How far each parameter runs until the curves are out of reach, which is further the flatter they cross.
ParameterPair spread_of(const Approach& root, double reach) {
  const Point u = root.first.velocity, v = root.second.velocity;
  const double lasting = reach / std::abs(cross(u, v));
  return {lasting * norm(v), lasting * norm(u)};
}

/// The search for the contacts of one pair of spans.
class Search {
 public:
  Search(const Span& a, const Span& b, std::array<std::uint32_t, 2> links, const Precision& precision,
         std::vector<Contact>& out)
      : a_(a), b_(b), links_(links), precision_(precision), out_(out) {}

  void run(const ParameterPair& guess) {
    constexpr Run all{Range{0, 1}, Range{0, 1}};
    // Most pairs that come here cross plainly.
    const bool is_refined = a_.curve.degree() == 3 && b_.curve.degree() == 3;
    const bool is_near = !is_refined || std::max(std::abs(guess[0] - 0.5), std::abs(guess[1] - 0.5)) < 0.5 + short_run;
    if ((is_near && transversal(a_, b_) && add_root(a_, b_, all, guess)) || apart(a_, b_, precision_.reach())) return;
    descend(a_, b_, all, 0);
    std::sort(runs_.begin(), runs_.end(), [](const Run& x, const Run& y) { return x[0].from < y[0].from; });
    for (std::size_t i = 0; i < runs_.size();) {
      Run whole = runs_[i];
      for (++i; i < runs_.size() && whole[0].meets(runs_[i][0]); ++i) {
        whole[0].add(runs_[i][0]);
        whole[1].add(runs_[i][1]);
      }
      examine(whole);
    }
  }

 private:
  static double within(const Range& range, double t) { return (1 - t) * range.from + t * range.to; }
  bool flat(const Span& span) const { return span.high - span.low <= precision_.flatness(); }

  /// Halves the parts until they are apart, cross plainly, or are as good as segments.
  void descend(const Span& a, const Span& b, const Run& part, int depth) {
    const double reach = precision_.reach();
    if (settled_ || (depth > 0 && transversal(a, b) && add_root(a, b, part, crossing_of_chords(a, b)))) return;
    const bool straight = flat(a) && flat(b);
    if ((straight || depth == suspicious_depth) && settle_as_copies()) return;
    if (straight) {
      const auto s = range_near(a, b, reach), t = range_near(b, a, reach);
      if (!s || !t) return;
      runs_.push_back({Range{within(part[0], s->from), within(part[0], s->to)},
                       Range{within(part[1], t->from), within(part[1], t->to)}});
      return;
    }
    const std::size_t side = flat(b) || (!flat(a) && a.length >= b.length) ? 0 : 1;
    auto [head, tail] = (side == 0 ? a : b).curve.split(0.5);
    Run first = part, second = part;
    first[side].to = second[side].from = within(part[side], 0.5);
    const Span& whole = side == 0 ? b : a;
    const auto try_half = [&](Bezier& curve, const Run& range) {
      if (clear_of(whole, curve, reach)) return;
      const Span half(std::move(curve), precision_.grain);
      if (!clear_of(half, whole.curve, reach)) descend(side == 0 ? half : a, side == 0 ? b : half, range, depth + 1);
    };
    try_half(head, first);
    try_half(tail, second);
  }

  /// Tries, once, whether the whole spans are copies. If so, their contacts replace all found so far.
  bool settle_as_copies() {
    if (std::exchange(tried_copies_, true)) return false;
    const auto found = static_cast<std::ptrdiff_t>(out_.size());
    settled_ = add_shared() || add_near_copy();
    if (!settled_) return false;
    out_.erase(out_.begin() + static_cast<std::ptrdiff_t>(first_contact_), out_.begin() + found);
    return true;
  }

  /// False if there is no plain crossing on both parts.
  bool add_root(const Span& a, const Span& b, const Run& part, const ParameterPair& guess) {
    // A guess that has been refined is most often right already.
    if (a.curve.degree() == 3 && b.curve.degree() == 3 && are_on_spans(guess)) {
      const Approach here{guess, Powers::of(a.curve.points()).at(guess[0]), Powers::of(b.curve.points()).at(guess[1])};
      if (dot(here.gap(), here.gap()) <= precision_.grain * precision_.grain) return add_root(here, part);
    }
    const auto jet_of = [](const Span& span) { return [&span](double t) { return jet(span.curve, t); }; };
    const auto root = find_crossing(jet_of(a), jet_of(b), guess, {.gap = precision_.grain});
    return root && add_root(*root, part);
  }

  bool add_root(const Approach& root, const Run& part) {
    const ParameterPair t = polished(root), spread = spread_of(root, precision_.reach());
    if (!(spread[0] < short_run && spread[1] < short_run)) return false;
    const auto run_on = [&](std::size_t side) {
      return Range{within(part[side], std::max(t[side] - spread[side], 0.0)),
                   within(part[side], std::min(t[side] + spread[side], 1.0))};
    };
    out_.push_back({links_, {run_on(0), run_on(1)}, {within(part[0], t[0]), within(part[1], t[1])}});
    return true;
  }

  double gap(const ParameterPair& t) const { return distance(a_.curve.at(t[0]), b_.curve.at(t[1])); }

  /// The first and the last pair of parameters at which an end of one span is within `tolerance` of the other.
  std::optional<std::array<ParameterPair, 2>> common_range(double tolerance) const {
    ParameterPair first{infinity, 0}, last{-infinity, 0};
    const auto add = [&](const ParameterPair& t) {
      if (t[0] < first[0]) first = t;
      if (t[0] > last[0]) last = t;
    };
    for (const double end : {0.0, 1.0}) {
      if (const auto t = passage(b_, a_.curve.at(end), tolerance)) add({end, *t});
      if (const auto s = passage(a_, b_.curve.at(end), tolerance)) add({*s, end});
    }
    return first[0] < last[0] ? std::optional(std::array{first, last}) : std::nullopt;
  }

  /// Polynomials that share a stretch share all of it up to where one of them ends, so only ends need be tried.
  bool add_shared() {
    const auto range = common_range(precision_.contact);
    if (!range) return false;
    const auto [first, last] = *range;
    const int samples = 2 * std::max(a_.curve.degree(), b_.curve.degree());
    for (int i = 1; i < samples; ++i) {
      const Point p = a_.curve.at(within({first[0], last[0]}, static_cast<double>(i) / samples));
      if (!passage(b_, p, precision_.contact)) return false;
    }
    out_.push_back({links_, run_between(first, last), first, last, 0, Contact::Type::shared});
    return true;
  }

  /// Copies that differ in their last digits are common, and strips would part them only after thousands of halvings.
  bool add_near_copy() {
    if (a_.curve.degree() != b_.curve.degree() || flat(a_)) return false;
    const auto range = common_range(precision_.tangency());
    if (!range) return false;
    const auto [first, last] = *range;
    const Bezier curve = a_.curve.part(first[0], last[0]);
    Bezier difference = b_.curve.part(first[1], last[1]);
    for (std::size_t i = 0; i < curve.points().size(); ++i) difference.points()[i] += -curve.points()[i];
    if (!Box{{}, {}}.grown(precision_.near_copy()).contains(difference.hull_bounds())) return false;
    // A short range says nothing about the rest, where spans that only touch may still cross.
    if (distance(curve.start(), curve.end()) < std::min(a_.length, b_.length) / 16) return false;
    follow_copy(curve, difference, first, last);
    return true;
  }

  /// The gap to a near copy is the part of the difference that is at right angles to the curve.
  void follow_copy(const Bezier& curve, const Bezier& difference, const ParameterPair& first,
                   const ParameterPair& last) {
    const Span span(curve, precision_.grain);
    Range gaps{infinity, -infinity};
    for (const Point tangent : span.cone()) {
      for (const Point p : difference.points())
        gaps.add({cross(normalized(tangent), p), cross(normalized(tangent), p)});
    }
    if (!gaps.meets({-precision_.reach(), precision_.reach()})) return;
    const ParameterPair middle{(first[0] + last[0]) / 2, (first[1] + last[1]) / 2};
    if (gaps.to - gaps.from > precision_.contact && span.length > precision_.tangency()) {
      const auto curves = curve.split(0.5), differences = difference.split(0.5);
      follow_copy(curves.first, differences.first, first, middle);
      follow_copy(curves.second, differences.second, middle, last);
      return;
    }
    examine(run_between(first, last));
    const ParameterPair t = facing(middle[0]);
    out_.push_back({links_, run_between(first, last), t, {}, gap(t), Contact::Type::other});
  }

  ParameterPair facing(double s) const { return {s, b_.foot(a_.curve.at(s))}; }

  /// Finds the notable points of a run.
  void examine(const Run& run) {
    const auto side = [&](double s) {
      const double t = facing(s)[1];
      return cross(b_.heading(t), a_.curve.at(s) - b_.curve.at(t));
    };
    const auto turn = [&](double s) { return cross(a_.heading(s), b_.heading(facing(s)[1])); };
    const auto add = [&](const ParameterPair& t, Contact::Type type) {
      out_.push_back({links_, run, t, {}, gap(t), type});
    };

    if (const auto s = sign_change(run[0], side)) add(facing(*s), Contact::Type::root);
    if (const auto s = sign_change(run[0], turn)) {
      add(facing(*s), Contact::Type::parallel);
      if (side(*s) * side(run[0].from) < 0) out_.back().gap = 0;
    }
    for (const double end : {0.0, 1.0}) {
      if (run[0].meets({end, end})) add(facing(end), Contact::Type::end);
      if (run[1].meets({end, end})) add({a_.foot(b_.curve.at(end)), end}, Contact::Type::end);
    }
  }

  const Span &a_, &b_;
  std::array<std::uint32_t, 2> links_;
  const Precision& precision_;
  std::vector<Contact>& out_;
  std::size_t first_contact_ = out_.size();
  std::vector<Run> runs_;
  bool tried_copies_ = false, settled_ = false;
};

}  // namespace

void find_contacts(std::span<const Link> links, std::span<const std::array<std::uint32_t, 2>> pairs,
                   const Precision& precision, std::vector<Contact>& out) {
  const std::size_t before = out.size();
  for (std::size_t first = 0; first < pairs.size(); first += Guesses::capacity) {
    const auto batch = pairs.subspan(first, std::min(Guesses::capacity, pairs.size() - first));
    const Guesses guesses(links, batch);
    for (std::size_t i = 0; i < batch.size(); ++i)
      Search(links[batch[i][0]].span, links[batch[i][1]].span, batch[i], precision, out).run(guesses[i]);
  }
  for (Contact& contact : std::span(out).subspan(before))
    contact.paths = {links[contact.links[0]].path, links[contact.links[1]].path};
  invariant("contacts and their runs lie on their spans", [&] {
    const auto on_span = [](double t) { return t >= 0 && t <= 1; };
    return std::ranges::all_of(std::span(out).subspan(before), [&](const Contact& c) {
      return std::ranges::all_of(std::array{c.t[0], c.t[1], c.run[0].from, c.run[0].to, c.run[1].from, c.run[1].to},
                                 on_span);
    });
  });
}

}  // namespace planeflow::geometry::intersect
