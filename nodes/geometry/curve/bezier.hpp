// Bézier curves of any degree; a segment is one of degree 1.
#pragma once

#include <array>
#include <initializer_list>
#include <span>
#include <utility>
#include <vector>

#include "nodes/geometry/core/point.hpp"

namespace planeflow::geometry {

class Bezier {
 public:
  static constexpr int max_degree = 32;

  /// Throws an Error unless there are 2 to max_degree + 1 control points.
  explicit Bezier(std::span<const Point> points) : count_(points.size()) {
    if (count_ < 2 || count_ > few_.size()) {
      take_many(points);
      return;
    }
    for (std::size_t i = 0; i < points.size(); ++i) few_[i] = points[i];
  }
  Bezier(std::initializer_list<Point> points) : Bezier(std::span(points.begin(), points.size())) {}

  int degree() const { return static_cast<int>(count_) - 1; }
  std::span<const Point> points() const { return {count_ <= few_.size() ? few_.data() : many_.data(), count_}; }
  std::span<Point> points() { return {count_ <= few_.size() ? few_.data() : many_.data(), count_}; }
  Point start() const { return points().front(); }
  Point end() const { return points().back(); }

  Point at(double t) const;
  /// The derivative by t.
  Point velocity(double t) const;
  /// The derivative as a curve; a segment's is a constant segment.
  Bezier derivative() const;
  std::pair<Bezier, Bezier> split(double t) const;
  /// The stretch from `from` to `to`, backwards if `from` is the greater.
  Bezier part(double from, double to) const;
  Bezier transformed(const Affine& matrix) const;
  /// Tight.
  Box bounds() const;
  /// The box of the control points: looser than bounds(), and much cheaper.
  Box hull_bounds() const;

  friend bool operator==(const Bezier&, const Bezier&) = default;

 private:
  void take_many(std::span<const Point> points);

  std::array<Point, 4> few_{};  // up to cubics, without an allocation
  std::vector<Point> many_;
  std::size_t count_;
};

/// Wang's bound: the least k for which 2^k equal steps in t keep each chord within `tolerance` of the curve, in x and
/// in y. Throws an Error if that is more chords than the limit.
int wang_depth(const Bezier& curve, double tolerance);

/// Where in (0, 1) the polynomial with these Bernstein coefficients changes sign, in increasing order. Its degree is
/// at most twice max_degree.
std::vector<double> sign_changes(std::span<const double> coefficients);

}  // namespace planeflow::geometry
