// Params and the names of loops.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/language/term.hpp"

namespace planeflow::engine {

/// A param, a loop's name, or an item of a list. One that has a term is worked out when first asked for, and is then
/// remembered: as an expression where a number or a point is wanted, and as a text where that is.
class Binding : public std::enable_shared_from_this<Binding> {
 public:
  Binding(std::string_view name, Term term, std::optional<std::size_t> index = {})
      : name_(name), term_(term), index_(index) {}
  /// Safe for many threads. The object must be no binding.
  explicit Binding(Object object, std::optional<std::size_t> index = {}) : index_(index), value_{std::move(object)} {}

  const std::optional<Term>& term() const { return term_; }
  /// Its position in its list or its loop.
  std::optional<std::size_t> index() const { return index_; }

  // None of these gives a binding.

  /// As an expression.
  const Object& value() const;
  /// A text if it is quoted or is no expression; else its value.
  const Object& meaning() const;
  /// What `$name` stands for: a Text or an Unknown.
  Object text() const;
  bool may_be_text() const;
  /// Its value, if that is a finite number and was written without a unit.
  std::optional<double> plain_number() const;

 private:
  friend class Scope;

  struct Memo {
    std::optional<Object> object;
    /// An Unknown holds for one attempt only, and a guess only while guessing.
    std::optional<std::pair<std::uint64_t, bool>> attempt;
  };

  template <class Work>
  const Object& remembered(Memo& memo, Work work) const;
  /// Null if it is no expression.
  const Object* try_value() const;
  Object work_out_text() const;

  std::string_view name_;
  std::optional<Term> term_;
  std::optional<std::size_t> index_;
  mutable Memo value_, meaning_, text_;
};

/// The names in force at one point of a graph: a file's params, or one more name within another scope.
class Scope {
 public:
  /// Without a host there are no nodes and no functions.
  explicit Scope(Host* host = nullptr) : host_(host) {}
  Scope(std::shared_ptr<const Scope> outer, std::string_view name, BindingPtr binding)
      : host_(outer->host_), outer_(std::move(outer)), name_(name), binding_(std::move(binding)) {}
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;
  ~Scope();

  Host* host() const { return host_; }

  /// Replaces any earlier param of this name.
  void bind(std::string_view name, Term term) { params_[name] = std::make_shared<const Binding>(name, term); }
  /// Null if the name is unknown.
  BindingPtr find(std::string_view name) const;
  Words names() const;

 private:
  friend class Binding;

  Host* host_;
  std::shared_ptr<const Scope> outer_;
  std::string_view name_;
  BindingPtr binding_;
  std::unordered_map<std::string_view, BindingPtr> params_;
  /// Those of its terms that came to a list by an expression. The list may hold them in turn, as in `a: [a, 1]`, so
  /// they must forget it when the scope ends.
  mutable std::vector<std::weak_ptr<const Binding>> borrowers_;
};

}  // namespace planeflow::engine
