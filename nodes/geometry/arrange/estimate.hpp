// The floating-point filter: doubles that carry a bound on their error.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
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
    const double size_a = std::abs(a.value) + a.error, size_b = std::abs(b.value) + b.error;
    // More than all that can underflow, and yet 0 if a factor is exactly that.
    const double underflow = std::min(4 * std::min(size_a, size_b), 1e-289);
    return rounded(a.value * b.value, std::abs(a.value) * b.error + size_b * a.error + underflow);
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

/// An error in two bytes: the leading ones of its double, rounded up.
class ShortError {
 public:
  ShortError() = default;
  explicit ShortError(double error)
      : bits_(static_cast<std::uint16_t>((std::bit_cast<std::uint64_t>(error) + (UINT64_MAX >> 16)) >> 48)) {}

  double value() const { return std::bit_cast<double>(std::uint64_t{bits_} << 48); }

 private:
  std::uint16_t bits_ = 0;
};

}  // namespace planeflow::geometry::arrange
