// Numbers and texts as `${v:.2f}` prints them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace planeflow::engine {

/// Python's `[[fill]align][sign][z][0][width][,][.precision][type]`. A whole number prints as Python's int does.
class Format {
 public:
  /// Throws Misuse.
  explicit Format(std::string_view spec);

  bool wants_number() const { return (type_ != 0 && type_ != 's') || sign_ != 0 || grouping_ != 0; }
  bool pads_with_zeros() const { return fill_ == "0" && alignment_ == 0; }
  std::string operator()(double number) const;
  std::string operator()(std::string_view text) const;

 private:
  std::string digits_of(double magnitude) const;
  std::string grouped(const std::string& digits, std::size_t least_size) const;
  std::string padded(std::string_view sign, std::string_view body, char usual_alignment) const;

  std::string_view fill_;
  char alignment_ = 0, sign_ = 0, grouping_ = 0, type_ = 0;
  bool no_negative_zero_ = false;
  std::size_t width_ = 0;
  std::optional<std::size_t> precision_;
};

}  // namespace planeflow::engine
