// Numbers as text, for the formats that are text.
#pragma once

#include <string>

namespace planeflow::render {

/// Writes numbers with enough decimal places for a given step, without trailing zeros, and in no locale.
class Decimal {
 public:
  explicit Decimal(double step);

  void append(std::string& out, double number) const;
  std::string operator()(double number) const;

 private:
  int places_;
  double steps_per_unit_;
};

}  // namespace planeflow::render
