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

  Interval anywhere(Orders orders) const { return symmetric(chance_.noise_bound(at_.size(), orders)); }

  /// Needs the next derivatives to be bounded over the box.
  Interval range(Orders orders) const {
    Interval sum = at_middle(orders);
    for (std::size_t axis = 0; axis < at_.size(); ++axis) sum = sum + radius_[axis] * anywhere(raised(orders, axis));
    return intersection(sum, anywhere(orders));
  }

  /// Of the noise itself.
  AffineForm form() const {
    AffineForm sum{at_middle({}), 0};
    for (std::size_t i = 0; i < at_.size(); ++i) {
      if (at_[i].regularity == constant) continue;
      sum = sum + AffineForm{at_middle(raised({}, i)), 0} * (at_[i].form - AffineForm{middle_[i], 0});
      for (std::size_t j = 0; j < at_.size(); ++j) {
        sum.offset = sum.offset + 0.5 * anywhere(raised(raised({}, i), j)) * radius_[i] * radius_[j];
      }
    }
    return sum;
  }

 private:
  static Interval symmetric(double magnitude) { return {-magnitude, magnitude}; }
  static Orders raised(Orders orders, std::size_t axis) {
    ++orders[axis];
    return orders;
  }

  Interval at_middle(Orders orders) const {
    Interval error = budget::long_rounding * anywhere(orders);
    for (std::size_t axis = 0; axis < at_.size(); ++axis) error = error + slip_[axis] * anywhere(raised(orders, axis));
    return chance_.noise(std::span(middle_).first(at_.size()), orders) + error;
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
  const bool is_derivative = noise.orders != Orders{}, in_one_cell = expansion.is_in_one_cell();
  const bool is_bounded = std::ranges::all_of(at, [](const Enclosure& a) { return a.range.is_bounded(); });
  if (!is_bounded || (is_derivative && !in_one_cell)) return plain(expansion.anywhere(noise.orders), unknown);
  Enclosure result = plain(expansion.range(noise.orders), std::max(inherited, in_one_cell ? smooth : continuous));
  if (arithmetic == Arithmetic::affine && !is_derivative) result.trim_by(expansion.form());
  return result;
}

}  // namespace planeflow::geometry::formula
