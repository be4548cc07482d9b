// The floating-point filter: doubles that carry a bound on their error.
#pragma once

#include <cmath>
#include <optional>

namespace planeflow::geometry::arrange {

/// The true number lies within `error` of `value`.
struct Estimate {
  /// Twice the rounding of one operation; the spare half covers the rounding of the bounds themselves.
  static constexpr double rounding = 0x1p-52;
  static constexpr double growth = 1 + 4 * rounding;

  double value = 0;
  double error = 0;

  /// The shortest decimal that prints as this double.
  static Estimate typed(double number) { return {number, rounding * std::abs(number)}; }

  /// The sign, if it is certain.
  std::optional<int> sign() const {
    if (std::abs(value) > error) return value > 0 ? 1 : -1;
    return value == 0 && error == 0 ? std::optional(0) : std::nullopt;
  }

  friend Estimate operator-(Estimate a) { return {-a.value, a.error}; }
  friend Estimate operator+(Estimate a, Estimate b) { return rounded(a.value + b.value, a.error + b.error); }
  friend Estimate operator-(Estimate a, Estimate b) { return a + -b; }
  friend Estimate operator*(Estimate a, Estimate b) {
    const bool underflows = std::abs(a.value * b.value) < 1e-290 && a.sign() != 0 && b.sign() != 0;
    return rounded(a.value * b.value,
                   std::abs(a.value) * b.error + (std::abs(b.value) + b.error) * a.error + (underflows ? 1e-289 : 0));
  }
  friend Estimate operator/(Estimate a, Estimate b) {
    const double least = std::abs(b.value) - b.error, quotient = a.value / b.value;
    return rounded(quotient, least > 0 ? (a.error + std::abs(quotient) * b.error) / least : HUGE_VAL);
  }
  /// Of a number that is known not to be negative.
  friend Estimate sqrt(Estimate a) {
    if (a.value <= a.error) return {0, std::sqrt(2 * a.error) * growth};
    const double root = std::sqrt(a.value);
    return rounded(root, a.error / root);
  }

 private:
  static Estimate rounded(double value, double error) { return {value, error * growth + rounding * std::abs(value)}; }
};

}  // namespace planeflow::geometry::arrange
