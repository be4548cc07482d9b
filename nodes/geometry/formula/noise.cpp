#include "nodes/geometry/formula/noise.hpp"

#include "nodes/geometry/formula/budget.hpp"

namespace planeflow::geometry::formula {
namespace {

using enum Regularity;

/// Noise over a box, by Taylor's theorem around the box's middle.
class NoiseExpansion {
 public:
  NoiseExpansion(const Chance& chance, std::span<const Enclosure> at) : chance_(chance), at_(at) {
    for (std::size_t axis = 0; axis < at.size(); ++axis) {
      middle_[axis] = at[axis].range.middle();
      // The shift into the lattice rounds a coordinate.
      slip_[axis] = budget::rounding * (at[axis].range.magnitude() + 1);
      radius_[axis] = (at[axis].range - middle_[axis]).magnitude();
    }
  }

  bool is_in_one_cell() const {
    for (std::size_t axis = 0; axis < at_.size(); ++axis) {
      if (chance_.noise_cell(axis, at_[axis].range.low) != chance_.noise_cell(axis, at_[axis].range.high)) return false;
    }
    return true;
  }

  Interval anywhere(Orders orders) const { return symmetric(bound(orders)); }

  /// The derivatives two orders higher must be bounded over the box.
  Enclosure enclosure(Orders orders, Regularity regularity, Arithmetic arithmetic) const {
    const Interval middle = at_middle(orders);
    double first = 0, second = 0;
    AffineForm form{middle, 0};
    for (std::size_t i = 0; i < at_.size(); ++i) {
      if (at_[i].regularity == constant) continue;
      const Interval slope = at_middle(raised(orders, i));
      first += slope.magnitude() * radius_[i];
      if (arithmetic == Arithmetic::affine)
        form = form + AffineForm{slope, 0} * (at_[i].form - AffineForm{middle_[i], 0});
      for (std::size_t j = 0; j < at_.size(); ++j) {
        if (at_[j].regularity != constant)
          second += 0.5 * bound(raised(raised(orders, i), j)) * radius_[i] * radius_[j];
      }
    }
    constexpr double rounded_up = 1 + budget::long_rounding;
    Enclosure result =
        plain(intersection(middle + symmetric(rounded_up * (first + second)), anywhere(orders)), regularity);
    if (arithmetic == Arithmetic::affine) result.trim_by({form.offset + symmetric(rounded_up * second), form.slope});
    return result;
  }

 private:
  double bound(Orders orders) const { return chance_.noise_bound(at_.size(), orders); }
  static Interval symmetric(double magnitude) { return {-magnitude, magnitude}; }
  static Orders raised(Orders orders, std::size_t axis) {
    ++orders[axis];
    return orders;
  }

  Interval at_middle(Orders orders) const {
    double error = budget::long_rounding * bound(orders);
    for (std::size_t axis = 0; axis < at_.size(); ++axis) error += slip_[axis] * bound(raised(orders, axis));
    return chance_.noise(std::span(middle_).first(at_.size()), orders) + symmetric(error);
  }

  const Chance& chance_;
  std::span<const Enclosure> at_;
  std::array<double, 3> middle_{}, radius_{}, slip_{};
};

}  // namespace

Enclosure enclose_noise(const Chance& chance, const Instruction& noise, const std::array<Enclosure, 3>& operands,
                        Arithmetic arithmetic) {
  const std::span<const Enclosure> at = std::span(operands).first(noise.operand_count());
  const Regularity inherited = std::ranges::max(at, {}, &Enclosure::regularity).regularity;
  if (inherited == undefined) return plain(Interval::everything(), undefined);
  const NoiseExpansion expansion(chance, at);
  const bool in_one_cell = expansion.is_in_one_cell();
  const bool is_bounded = std::ranges::all_of(at, [](const Enclosure& a) { return a.range.is_bounded(); });
  // Between cells the third derivatives jump, but stay bounded.
  const bool may_expand = in_one_cell || noise.orders[0] + noise.orders[1] + noise.orders[2] <= 1;
  if (!is_bounded || !may_expand) return plain(expansion.anywhere(noise.orders), unknown);
  return expansion.enclosure(noise.orders, std::max(inherited, in_one_cell ? smooth : continuous), arithmetic);
}

}  // namespace planeflow::geometry::formula
