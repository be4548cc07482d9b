// Making the expressions of keys that are worked out for each element.
#pragma once

#include "engine/bytes.hpp"
#include "engine/element_expression.hpp"
#include "engine/language/term.hpp"

namespace planeflow::engine {

struct ElementExpression::Body {
  Program program;
  bool is_numeric = false;
};

/// `element` is what is known of `it`. With `may_be_text`, a quoted scalar that is no expression is a text. Throws
/// Mistake and Undecided.
ElementExpression compile_per_element(const Term& term, std::span<const std::string> variables, const Unknown& element,
                                      bool may_be_text);

/// All that the expression's answers depend on, but for the nodes that it holds whole: those are added to `tasks`.
void write_expression(const ElementExpression& expression, Writer& out, TaskIds& tasks);
void write_program(const Program& program, Writer& out, TaskIds& tasks);
/// The same for a frozen object.
void write_object(const Object& object, Writer& out, TaskIds& tasks);

}  // namespace planeflow::engine
