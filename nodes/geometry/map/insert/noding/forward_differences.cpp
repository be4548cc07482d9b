#include "nodes/geometry/map/insert/noding/forward_differences.hpp"

#include <bit>

#include <boost/multiprecision/cpp_int.hpp>

namespace planeflow::geometry::map {
namespace {

using BigInt = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;
using Coordinates = std::array<std::int64_t, Bezier::max_degree + 1>;

/// More steps than any limit allows, and few enough for the shifts below.
constexpr int max_depth = 40;

/// `bend` is the square of a bound on the second derivative.
int depth_for(double bend, double tolerance) {
  int depth = 0;
  for (double error = std::sqrt(bend) / 8; error > tolerance && depth < max_depth; error /= 4) ++depth;
  return depth;
}

/// The square of a bound on the curve's second derivative over a range of t.
double greatest_bend(const Bezier& curve, double from, double to) {
  const auto p = curve.points();
  const auto squared = [](Point v) { return dot(v, v); };
  if (curve.degree() == 2) return squared(2 * (p[2] - p[1] - (p[1] - p[0])));
  if (curve.degree() == 3) {
    const Point a = 6 * (p[2] - p[1] - (p[1] - p[0])), b = 6 * (p[3] - p[2] - (p[2] - p[1]));
    return std::max(squared(lerp(a, b, from)), squared(lerp(a, b, to)));
  }
  const Bezier second = curve.derivative().derivative().part(from, to);
  return squared(std::ranges::max(second.points(), {}, squared));
}

/// Quadratics and cubics are most curves, and a degree that the compiler knows keeps their table in registers.
constexpr int any_degree = 0;

/// One coordinate of a curve at t = i / 2^depth for i = 0, 1, ..., times 2^(degree depth), which makes it whole.
template <class Int, int Degree>
class Differences {
 public:
  /// The control values are measured from their least, so no value of the curve is negative.
  explicit Differences(std::span<const std::int64_t> control)
      : given_degree_(static_cast<int>(control.size()) - 1), least_(*std::min_element(control.begin(), control.end())) {
    for (int j = 0; j <= degree(); ++j) power_[j] = control[j] - least_;
    take_differences(power_);
    std::int64_t binomial = 1;
    for (int j = 1; j <= degree(); ++j) power_[j] *= binomial = binomial * (degree() - j + 1) / j;
  }

  void start(std::int64_t i, int depth) {
    for (int j = 0; j <= degree(); ++j) {
      table_[j] = power_[degree()];
      for (int k = 1; k <= degree(); ++k)
        table_[j] = table_[j] * (i + j) + power_[degree() - k] * (Int{1} << depth * k);
    }
    take_differences(table_);
    shift_ = depth * degree();
    if (shift_ > 0) table_[0] += Int{1} << (shift_ - 1);  // so that shifting rounds
  }

  /// Moves on by one step, and gives the rounded value there.
  std::int32_t step() {
    if constexpr (Degree == 3) {
      table_ = {table_[0] + table_[1], table_[1] + table_[2], table_[2] + table_[3], table_[3]};
    } else if constexpr (Degree == 2) {
      table_ = {table_[0] + table_[1], table_[1] + table_[2], table_[2]};
    } else {
      for (int j = 0; j < degree(); ++j) table_[j] += table_[j + 1];
    }
    return static_cast<std::int32_t>(static_cast<std::int64_t>(table_[0] >> shift_) + least_);
  }

 private:
  using Table = std::array<Int, (Degree == any_degree ? Bezier::max_degree : Degree) + 1>;

  int degree() const { return Degree == any_degree ? given_degree_ : Degree; }

  void take_differences(Table& values) const {
    for (int order = 1; order <= degree(); ++order) {
      for (int j = degree(); j >= order; --j) values[j] -= values[j - 1];
    }
  }

  int given_degree_;
  std::int64_t least_;
  int shift_ = 0;
  Table power_{}, table_{};
};

template <class Int, int Degree>
void write(std::span<const std::int64_t> xs, std::span<const std::int64_t> ys, const Stepping& stepping,
           PolylineWriter& writer) {
  PolylineWriter out = writer;  // a copy that nothing else can point to stays in registers
  Differences<Int, Degree> x(xs), y(ys);
  for (int part = 0; part < 1 << stepping.part_bits; ++part) {
    const int depth = stepping.depths[part];
    const std::int64_t steps = std::int64_t{1} << (depth - stepping.part_bits), first = part * steps;
    const double step = 1 / static_cast<double>(std::int64_t{1} << depth);
    x.start(first, depth);
    y.start(first, depth);
    for (std::int64_t i = first + 1; i <= first + steps; ++i)
      out.add({x.step(), y.step()}, static_cast<double>(i) * step);
  }
  writer = out;
}

}  // namespace

Stepping::Stepping(const Bezier& curve, double tolerance) {
  if (curve.degree() == 1) return;
  depths[0] = static_cast<std::uint8_t>(depth_for(greatest_bend(curve, 0, 1), tolerance));
  if (curve.degree() == 2) return;  // it bends alike everywhere
  // Parts of under four steps save too few chords to pay for starting them.
  part_bits = std::clamp(depths[0] - 2, 0, max_part_bits);
  const double width = 1.0 / (1 << part_bits);
  for (int part = 0; part_bits > 0 && part < 1 << part_bits; ++part) {
    const int depth = depth_for(greatest_bend(curve, part * width, (part + 1) * width), tolerance);
    depths[part] = static_cast<std::uint8_t>(std::max(depth, part_bits));
  }
}

double Stepping::chord_count() const {
  std::uint64_t count = 0;
  for (int part = 0; part < 1 << part_bits; ++part) count += std::uint64_t{1} << (depths[part] - part_bits);
  return static_cast<double>(count);
}

void write_steps(const Bezier& curve, const Stepping& stepping, const Grid& grid, PolylineWriter& out) {
  out.add(grid.round(curve.start()), 0);
  // Control points may lie far off the grid, but within 2^degree times the curve's own size.
  Coordinates xs, ys;
  const std::size_t count = curve.points().size();
  std::uint64_t magnitude = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Point p = grid.local(curve.points()[i]);
    xs[i] = static_cast<std::int64_t>(std::floor(p.x + 0.5));
    ys[i] = static_cast<std::int64_t>(std::floor(p.y + 0.5));
    magnitude |= std::abs(xs[i] - xs[0]) | std::abs(ys[i] - ys[0]);
  }
  // The paper's b + (k + 1) d bits, and room for the power basis and for starting a table beyond t = 1.
  const int degree = curve.degree(), depth = *std::max_element(stepping.depths.begin(), stepping.depths.end());
  const int bits = static_cast<int>(std::bit_width(magnitude)) + 2 +
                   degree * (2 + static_cast<int>(std::bit_width((std::uint64_t{1} << depth) + degree)));
  const auto x = std::span(xs).first(count), y = std::span(ys).first(count);
  if (bits < 64 && degree == 2) {
    write<std::int64_t, 2>(x, y, stepping, out);
  } else if (bits < 64 && degree == 3) {
    write<std::int64_t, 3>(x, y, stepping, out);
  } else if (bits < 128 && degree == 3) {
    write<Wide, 3>(x, y, stepping, out);
  } else if (bits < 128) {
    write<Wide, any_degree>(x, y, stepping, out);
  } else {
    write<BigInt, any_degree>(x, y, stepping, out);
  }
}

}  // namespace planeflow::geometry::map
