// From the text of an expression to its program, which knows nothing yet of what the names mean.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine/graph/yaml.hpp"
#include "engine/language/builtins.hpp"
#include "engine/language/object.hpp"

namespace planeflow::engine {

struct Instruction {
  enum class Code : std::uint8_t {
    constant,
    length,  ///< a constant in the unit `name`
    name,    ///< its `count` is the set of the folds around it that would have an element for `it`
    member,  ///< `.name` of the top of the stack
    call,    ///< the user's function `name` if there is one, else `builtin`, on `count` arguments
    /// `if`, `and` or `or`, after its condition. The next `count` instructions are run if that is true, and the
    /// `else_count` after them if it is false.
    branch,
    // Only in an Open:
    variable,  ///< number `count`
    element,   ///< `it`
  };

  Code code = Code::constant;
  std::uint32_t count = 0, else_count = 0;
  std::string_view name;
  const Builtin* builtin = nullptr;
  Object constant;

  Yaml scalar;
  std::size_t offset = 0;
  Place place() const { return scalar.place(offset); }
};

/// A part of a scalar's text.
struct Excerpt {
  Yaml scalar;
  std::size_t start = 0, length = std::string_view::npos;

  std::string_view text() const { return scalar.text().substr(start, length); }
  Place place() const { return scalar.place(start); }
};

/// Throws Mistake.
Program parse_expression(const Excerpt& excerpt);
/// The same for a text with `${...}` in it, and no quotation marks around it.
Program parse_text(const Excerpt& excerpt);

}  // namespace planeflow::engine
