// From the text of an expression to its program.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/expression.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {

/// The names that have a number when an expression is compiled. This base has none.
class Params {
 public:
  virtual ~Params() = default;
  virtual std::optional<double> number_of(std::string_view) const { return {}; }
  virtual Words names() const { return {}; }
};

/// Variables hide params, which hide built-in names. Throws TextError.
Expression compile(std::string_view text, std::span<const std::string> variables, const Params& params);

}  // namespace planeflow::engine
