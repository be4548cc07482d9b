// Params and loop names, and reading a value of the graph as a number or a text with them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "engine/graph/expression_parser.hpp"
#include "engine/graph/yaml.hpp"

namespace planeflow::engine {

class Scope;

/// A value of the graph and the names it may use. It has no type until a key reads it. Every reading throws Mistake.
struct Term {
  Yaml yaml;
  const Scope* scope = nullptr;

  Term item(std::size_t i) const { return {yaml.item(i), scope}; }

  /// If this is just `name`, `$name` or `${name}` of a param: that param's term, followed in turn. Else itself.
  Term resolved() const;
  /// Whether it is the bare name of a param.
  bool names_param() const;

  /// Finite.
  double number() const;
  /// A whole number that fits an int.
  int integer() const;
  Expression expression(std::span<const std::string> variables) const;
  /// With `$name` and `${expression}` filled in.
  std::string text() const;
};

/// The names in force at one point of a graph. Values are worked out when first asked for, and then remembered.
class Scope final : public Params {
 public:
  explicit Scope(const Scope* outer = nullptr) : outer_(outer) {}
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;

  /// Replaces any earlier binding in this scope.
  void bind(std::string_view name, Term term) { bindings_.insert_or_assign(name, Binding{.term = term}); }
  void bind(std::string_view name, double number) { bindings_.insert_or_assign(name, Binding{.number = number}); }

  bool has(std::string_view name) const { return find(name) != nullptr; }
  /// Nothing if the name is unknown or is bound to a computed number.
  std::optional<Term> term_of(std::string_view name) const;
  std::optional<double> number_of(std::string_view name) const override;
  /// What `$name` stands for. The name must be known.
  const std::string& text_of(std::string_view name) const;
  Words names() const override;

 private:
  struct Binding {
    std::optional<Term> term;
    mutable std::optional<double> number;
    mutable std::optional<std::string> text;
  };

  const Binding* find(std::string_view name) const;

  const Scope* outer_;
  std::unordered_map<std::string_view, Binding> bindings_;
};

}  // namespace planeflow::engine
