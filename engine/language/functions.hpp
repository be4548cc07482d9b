// The functions that a graph defines.
#pragma once

#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/language/parser.hpp"

namespace planeflow::engine {

struct Function {
  Yaml heading;
  std::vector<std::string_view> arguments;
  Program body;
};

class Functions {
 public:
  Functions() = default;
  /// Of `name(a, b): expression` entries. Throws Mistake, also if one uses itself.
  explicit Functions(Yaml definitions);

  /// Null if there is none of this name.
  const Function* find(std::string_view name) const;
  Words names() const;
  /// The set of the built-in folds whose names these have taken.
  std::uint32_t hidden_folds() const { return hidden_folds_; }

 private:
  using Sizes = std::unordered_map<std::string_view, std::size_t>;
  /// With every call written out.
  std::size_t size_of(std::string_view name, Words& callers, Sizes& known) const;

  std::unordered_map<std::string_view, Function> by_name_;
  std::uint32_t hidden_folds_ = 0;
};

}  // namespace planeflow::engine
