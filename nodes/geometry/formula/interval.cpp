#include "nodes/geometry/formula/interval.hpp"

namespace planeflow::geometry::formula {
namespace {

// Results are computed to nearest and then stepped outward, which needs no change of the rounding mode.

using Limits = std::numeric_limits<double>;

/// Covers a correctly rounded operation.
constexpr double exact_step = Limits::epsilon();
/// Covers the C library's functions, which are right to one or two units in the last place.
constexpr double library_step = 4 * Limits::epsilon();

constexpr Interval unit{-1, 1};
constexpr Interval not_negative{0, infinity};

double above(double x, double step) {
  return x == -infinity ? Limits::lowest() : x + (std::abs(x) * step + Limits::min());
}

Interval outward(double low, double high, double step) { return {-above(-low, step), above(high, step)}; }

/// A sum that rounds to 0 is exact.
double sum_above(double a, double b) { return a + b == 0 ? 0 : above(a + b, exact_step); }

/// An infinite end stands for large numbers, whose product with 0 is 0.
double product(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

Interval clamped(Interval a, Interval domain) {
  return {std::clamp(a.low, domain.low, domain.high), std::clamp(a.high, domain.low, domain.high)};
}

Interval between(double a, double b) { return outward(std::min(a, b), std::max(a, b), library_step); }

/// Whether `a` may hold a number (phase + k period) pi for a whole k.
bool may_hold(Interval a, double phase, double period) {
  const double margin = library_step * (a.magnitude() + 1);
  return std::ceil((a.low / pi - phase - margin) / period) <= (a.high / pi - phase + margin) / period;
}

/// Of a sine wave with these values at the ends of `a`, and a crest at `crest` times pi.
Interval wave(Interval a, double at_low, double at_high, double crest) {
  const Interval ends = clamped(between(at_low, at_high), unit);
  return {may_hold(a, crest + 1, 2) ? -1 : ends.low, may_hold(a, crest, 2) ? 1 : ends.high};
}

Interval whole_power(Interval base, double exponent) {
  if (exponent == 0) return 1;
  if (exponent < 0) return 1 / whole_power(base, -exponent);
  const bool even = std::fmod(exponent, 2) == 0;
  if (even) base = abs(base);
  const Interval result = between(std::pow(base.low, exponent), std::pow(base.high, exponent));
  return base.low >= 0 ? clamped(result, not_negative) : result;
}

}  // namespace

Interval operator+(Interval a, Interval b) { return {-sum_above(-a.low, -b.low), sum_above(a.high, b.high)}; }

Interval operator-(Interval a, Interval b) { return a + -b; }

Interval operator*(Interval a, Interval b) {
  if (a.magnitude() == 0 || b.magnitude() == 0) return 0;
  const double p = product(a.low, b.low), q = product(a.low, b.high);
  const double r = product(a.high, b.low), s = product(a.high, b.high);
  return outward(std::min(std::min(p, q), std::min(r, s)), std::max(std::max(p, q), std::max(r, s)), exact_step);
}

Interval operator/(Interval a, Interval b) {
  if (b.low < 0) return b.high > 0 ? Interval::everything() : -(a / -b);
  if (b.high == 0) return Interval::everything();
  const auto greatest = [&](double top) { return top == 0 ? 0 : top / std::abs(top > 0 ? b.low : b.high); };
  return outward(-greatest(-a.low), greatest(a.high), exact_step);
}

Interval square(Interval a) { return clamped(abs(a) * abs(a), not_negative); }

Interval sqrt(Interval a) {
  a = clamped(a, not_negative);
  return clamped(outward(std::sqrt(a.low), std::sqrt(a.high), exact_step), not_negative);
}

Interval exp(Interval a) { return clamped(between(std::exp(a.low), std::exp(a.high)), not_negative); }

Interval log(Interval a) {
  a = clamped(a, not_negative);
  return between(std::log(a.low), std::log(a.high));
}

Interval pow(Interval base, Interval exponent) {
  if (exponent.width() == 0 && exponent.low == std::floor(exponent.low)) return whole_power(base, exponent.low);
  base = abs(clamped(base, not_negative));
  // Monotone in each argument, so the extremes are at corners.
  const auto along = [&](double b) { return between(std::pow(b, exponent.low), std::pow(b, exponent.high)); };
  return clamped(hull(along(base.low), along(base.high)), not_negative);
}

Interval sin(Interval a) { return a.width() < 2 * pi ? wave(a, std::sin(a.low), std::sin(a.high), 0.5) : unit; }

Interval cos(Interval a) { return a.width() < 2 * pi ? wave(a, std::cos(a.low), std::cos(a.high), 0) : unit; }

Interval tan(Interval a) {
  return may_hold(a, 0.5, 1) ? Interval::everything() : between(std::tan(a.low), std::tan(a.high));
}

Interval asin(Interval a) {
  a = clamped(a, unit);
  return between(std::asin(a.low), std::asin(a.high));
}

Interval acos(Interval a) {
  a = clamped(a, unit);
  return between(std::acos(a.low), std::acos(a.high));
}

Interval atan(Interval a) { return between(std::atan(a.low), std::atan(a.high)); }

Interval atan2(Interval y, Interval x) {
  if (meets_branch_cut(y, x)) return between(-pi, pi);
  const auto along = [&](double at) { return between(std::atan2(at, x.low), std::atan2(at, x.high)); };
  return hull(along(y.low), along(y.high));
}

}  // namespace planeflow::geometry::formula
