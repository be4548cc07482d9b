// Exact decimal numbers, and signs of sums with square roots. Heavy to compile: for the kernel's source alone.
#pragma once

#include <array>
#include <charconv>
#include <cmath>

#include <boost/multiprecision/cpp_int.hpp>

namespace planeflow::geometry::arrange {

/// digits × 10^exponent. Closed under +, - and ×, with none of the gcds that make rationals slow.
class Decimal {
 public:
  Decimal() = default;

  /// The shortest decimal that prints as this double.
  static Decimal typed(double number) {
    std::array<char, 32> text{};
    const char* end = std::to_chars(text.data(), text.data() + text.size(), number, std::chars_format::scientific).ptr;
    std::int64_t digits = 0;
    int count = 0, exponent = 0;
    const char* at = text.data();
    for (; *at != 'e'; ++at) {
      if (*at < '0' || *at > '9') continue;
      digits = 10 * digits + (*at - '0');
      ++count;
    }
    std::from_chars(at + (at[1] == '+' ? 2 : 1), end, exponent);
    return {number < 0 ? -digits : digits, exponent - count + 1};
  }

  int sign() const { return digits_.sign(); }

  /// Right to about 60 bits.
  long double approximate() const {
    if (sign() == 0) return 0;
    const Digits size = abs(digits_);
    const int dropped = std::max(0, static_cast<int>(msb(size)) - 63);
    const auto leading = static_cast<long double>(static_cast<std::uint64_t>(size >> dropped));
    return sign() * std::ldexp(leading, dropped) * power_of_ten(exponent_);
  }

  friend Decimal operator-(const Decimal& a) { return {-a.digits_, a.exponent_}; }
  friend Decimal operator*(const Decimal& a, const Decimal& b) {
    return {a.digits_ * b.digits_, a.exponent_ + b.exponent_};
  }
  friend Decimal operator-(const Decimal& a, const Decimal& b) { return a + -b; }
  friend Decimal operator+(const Decimal& a, const Decimal& b) {
    if (a.sign() == 0 || b.sign() == 0) return a.sign() == 0 ? b : a;
    const Decimal &fine = a.exponent_ < b.exponent_ ? a : b, &coarse = a.exponent_ < b.exponent_ ? b : a;
    Digits sum = coarse.digits_;
    for (int shift = coarse.exponent_ - fine.exponent_; shift > 0;) {
      std::uint64_t factor = 1;
      for (int i = 0; i < 19 && shift > 0; ++i, --shift) factor *= 10;
      sum *= factor;
    }
    sum += fine.digits_;
    return {std::move(sum), fine.exponent_};
  }

 private:
  // 512 bits in place cover most predicates without an allocation.
  using Digits =
      boost::multiprecision::number<boost::multiprecision::cpp_int_backend<512>, boost::multiprecision::et_off>;

  static long double power_of_ten(int exponent) {
    constexpr int most = 128;  // std::pow() takes longer than all the rest of a predicate
    static const auto powers = [] {
      std::array<long double, 2 * most + 1> table{};
      for (int i = -most; i <= most; ++i) table[i + most] = std::pow(10.0L, i);
      return table;
    }();
    return std::abs(exponent) <= most ? powers[exponent + most] : std::pow(10.0L, exponent);
  }

  Decimal(Digits digits, int exponent) : digits_(std::move(digits)), exponent_(exponent) {}

  Digits digits_;
  int exponent_ = 0;
};

/// The sign of a + b√d, for d >= 0.
inline int sign_of(const Decimal& a, const Decimal& b, const Decimal& d) {
  const int root = b.sign() * d.sign();
  if (a.sign() * root >= 0) return a.sign() != 0 ? a.sign() : root;
  return a.sign() * (a * a - b * b * d).sign();
}

/// The sign of a + b√d + c√e, for d, e >= 0.
inline int sign_of(const Decimal& a, const Decimal& b, const Decimal& d, const Decimal& c, const Decimal& e) {
  const int head = sign_of(a, b, d), root = c.sign() * e.sign();
  if (head * root >= 0) return head != 0 ? head : root;
  const Decimal product = a * b;
  return head * sign_of(a * a + b * b * d - c * c * e, product + product, d);
}

}  // namespace planeflow::geometry::arrange
