// The declaration of one key of a node. Validation, the reference, the schema and the cache key all come from it.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "engine/value.hpp"

namespace planeflow::engine {

/// A fault at a known byte of a text. Thrown from a key's check, it puts the caret there.
class TextError : public std::runtime_error {
 public:
  TextError(const std::string& message, std::size_t at) : std::runtime_error(message), offset(at) {}
  std::size_t offset;
};

/// A key is required unless it is `optional()` or has a default. Every number that reaches a node is finite.
///
///     Key::number("radius", "Distance from the centre.").above(0)
///     Key::choice("join", "The shape of corners.", {"round", "miter"}).by_default("round")
///     Key::numbers("box", "[x0, y0, x1, y1].").count(4).optional()
class Key {
 public:
  enum class Kind {
    number,
    integer,
    flag,
    choice,
    text,
    point,
    numbers,
    texts,
    expression,
    input,
    layers,
    file,
    outputs,
    per_element,
    named_per_element,
    named_layers
  };
  using Words = std::vector<std::string>;

  /// What has been declared.
  struct Rules {
    Kind kind = Kind::number;
    std::string name, help;
    bool required = true;
    std::optional<double> default_number;
    std::optional<std::string> default_text;
    double low = -std::numeric_limits<double>::infinity(), high = std::numeric_limits<double>::infinity();
    bool low_excluded = false;
    std::size_t min_count = 0, max_count = std::numeric_limits<std::size_t>::max();
    Words words, units, variables;
    std::vector<const ValueType*> types;
    std::function<void(std::string_view)> check;
    std::string point_variable;
    bool gives_point = false;
  };

  // Each kind, and the getter of Arguments or Context that reads it.
  static Key number(std::string_view name, std::string_view help);                    ///< number()
  static Key integer(std::string_view name, std::string_view help);                   ///< integer()
  static Key flag(std::string_view name, std::string_view help, bool usual = false);  ///< flag()
  static Key choice(std::string_view name, std::string_view help, Words words);       ///< text()
  static Key text(std::string_view name, std::string_view help);                      ///< text()
  static Key point(std::string_view name, std::string_view help);                     ///< point()
  static Key numbers(std::string_view name, std::string_view help);                   ///< numbers(): one or a list
  static Key texts(std::string_view name, std::string_view help);                     ///< texts(): one or a list
  /// expression(): a function of `variables`.
  static Key expression(std::string_view name, std::string_view help, Words variables);
  /// element_expression(): a function of `it`, an element of the input `in`, and of the numbers `variables`.
  static Key per_element(std::string_view name, std::string_view help, Words variables = {});
  /// texts() and element_expressions(): `{name: expression, ...}`, each a function of `it`.
  static Key named_per_element(std::string_view name, std::string_view help);
  /// input(): a node, or a list of nodes joined. A value of none of the `types` is converted to the first that it can
  /// be. If one of them has ValueType::from_pairs, points may be written in place.
  static Key input(std::string_view name, std::string_view help, std::vector<const ValueType*> types);
  /// layers(): a list of values of any type, not joined.
  static Key layers(std::string_view name, std::string_view help);
  /// named_layers(): `{name: input, ...}`, each as for layers().
  static Key named_layers(std::string_view name, std::string_view help);
  /// file(): a file to read. The node runs again when its contents change.
  static Key file(std::string_view name, std::string_view help);
  /// texts() and output(): one or several files to write. A node has at most one such key.
  static Key outputs(std::string_view name, std::string_view help);

  Key&& optional() &&;
  Key&& by_default(double number) &&;
  Key&& by_default(std::string_view text) &&;

  // The range of each number.
  Key&& above(double low) &&;
  Key&& at_least(double low) &&;
  Key&& at_most(double high) &&;

  // The length of a list of numbers or texts, or of points that are written in place.
  Key&& count(std::size_t exactly) &&;
  Key&& count(std::size_t least, std::size_t most) &&;
  Key&& count_at_least(std::size_t least) &&;

  /// For an expression: it is a function of a point, whose x and y are the two variables after the others.
  Key&& of_point(std::string_view name) &&;
  /// For an expression: its value is a point. See Arguments::expressions.
  Key&& giving_point() &&;

  /// Words that may stand instead of a number, a list or an expression: see Arguments::word.
  Key&& or_words(Words words) &&;
  /// Units that may follow a number, as in `210mm`: see Arguments::unit.
  Key&& units(Words units) &&;
  /// Called on each text or file name before anything runs. What it throws is a mistake in the graph.
  Key&& check(std::function<void(std::string_view text)> check) &&;

  const Rules& rules() const { return rules_; }

 private:
  Key(Kind kind, std::string_view name, std::string_view help);

  Rules rules_;
};

}  // namespace planeflow::engine
