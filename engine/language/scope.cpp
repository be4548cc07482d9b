#include "engine/language/scope.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "engine/language/host.hpp"
#include "engine/support/limits.hpp"

namespace planeflow::engine {
namespace {

/// Marks a param as being worked out, to catch those that use themselves. One that comes back by way of a node is in
/// another attempt by then, and is left to the check of the nodes, which can name them all.
class Visit {
 public:
  Visit(const void* memo, std::uint64_t attempt, std::string_view name, Place place) {
    const auto again =
        std::ranges::find_if(open_, [&](const Entry& e) { return e.memo == memo && e.attempt == attempt; });
    if (again != open_.end()) {
      Words cycle;
      for (auto each = again; each != open_.end(); ++each) {
        if (!each->name.empty()) cycle.emplace_back(each->name);
      }
      cycle.emplace_back(cycle.empty() ? name : cycle.front());
      throw Mistake(place,
                    fmt::format("these params form a cycle: {}; give one a value of its own", join(cycle, " -> ")));
    }
    if (open_.size() >= limits::nesting) throw Mistake(place, Nesting::refusal("params"));
    open_.push_back({memo, attempt, name});
  }
  Visit(const Visit&) = delete;
  Visit& operator=(const Visit&) = delete;
  ~Visit() { open_.pop_back(); }

 private:
  struct Entry {
    const void* memo;
    std::uint64_t attempt;
    std::string_view name;
  };
  static inline thread_local std::vector<Entry> open_;
};

/// Whether `$name` should try to compute a param. A quoted one, a single word and a date such as 2024-01-05 are texts.
bool may_be_computed(const Term& term) {
  const std::string_view text = term.yaml.text();
  const bool has_quotes = text.find_first_of("'\"") != text.npos && text.find('(') != text.npos;
  if (term.yaml.is_quoted() || is_identifier(text) || (text.find('$') != text.npos && !has_quotes)) return false;
  return parse_number(text) || std::ranges::any_of(text, [](char c) { return c == ' ' || c == '*' || c >= 'A'; });
}

/// A text keeps its `210mm`.
bool ends_with_unit(const Term& term) {
  const std::string_view text = term.resolved().yaml.text();
  if (text.size() < 3 || !is_length_unit(text.substr(text.size() - 2))) return false;
  const std::string_view amount = trim(text.substr(0, text.size() - 2));
  const std::size_t before_digits = amount.find_last_not_of("0123456789.");
  if (before_digits == amount.npos || parse_number(amount)) return true;
  return before_digits + 1 < amount.size() && !is_identifier(amount.substr(before_digits, 1));
}

bool is_datum(const Object& object) {
  return std::holds_alternative<double>(object) || std::holds_alternative<Pair>(object) ||
         std::holds_alternative<Text>(object);
}

}  // namespace

template <class Work>
const Object& Binding::remembered(Memo& memo, Work work) const {
  if (!term_) return *value_.object;
  static const Object guess = Unknown{};
  const Reading& reading = term_->scope->host()->reading();
  const std::pair now(reading.attempt, reading.guessing);
  if (!memo.object || memo.attempt.value_or(now) != now) {
    Object object = work();
    memo.attempt = std::holds_alternative<Unknown>(object) || reading.guessing ? std::optional(now) : std::nullopt;
    const bool had_list = memo.object && std::holds_alternative<ListPtr>(*memo.object);
    if (std::holds_alternative<ListPtr>(object) && term_->yaml.is_scalar() && !had_list)
      term_->scope->borrowers_.push_back(weak_from_this());
    memo.object = std::move(object);
  }
  return reading.guessing && is_datum(*memo.object) ? guess : *memo.object;
}

const Object& Binding::value() const {
  return remembered(value_, [&] {
    const Visit visit(&value_, term_->scope->host()->reading().attempt, name_, term_->yaml.place());
    Object object = term_->object();
    const auto* other = std::get_if<BindingPtr>(&object);
    if (!other) return object;
    // What `item` or `if` hands on may be a text; what a bare name does is asked only as an expression.
    return term_->names_param() ? (*other)->value() : (*other)->meaning();
  });
}

const Object* Binding::try_value() const {
  try {
    return &value();
  } catch (const Mistake& mistake) {
    if (mistake.certain) throw;
    return nullptr;
  }
}

const Object& Binding::meaning() const {
  return remembered(meaning_, [&]() -> Object {
    const Term source = term_->yaml.is_quoted() ? *term_ : term_->resolved();
    const std::string_view word = source.yaml.text();
    // Most words are just words, and need no mistake thrown to find that out.
    const bool is_word =
        is_identifier(word) && !source.names_param() && !find_constant(word) && !source.scope->host()->find_node(word);
    const Object* computed = is_word ? nullptr : try_value();
    if (computed && !source.yaml.is_quoted()) return *computed;
    Object as_written = text();
    if (auto* words = std::get_if<Text>(&as_written); words && computed && std::holds_alternative<double>(*computed)) {
      words->number = std::get<double>(*computed);
    }
    return as_written;
  });
}

Object Binding::text() const {
  if (!term_) return as_text(*value_.object);
  return remembered(text_, [&]() -> Object {
    const Visit visit(&text_, term_->scope->host()->reading().attempt, name_, term_->yaml.place());
    try {
      return work_out_text();
    } catch (const Undecided&) {
      return Unknown{};
    }
  });
}

Object Binding::work_out_text() const {
  const Term& term = *term_;
  if (term.yaml.is_list() && term.yaml.size() == 2) return as_text(value());
  if (!term.yaml.is_quoted() && term.names_param()) {
    const BindingPtr other = term.scope->find(term.yaml.text());
    if (other.get() != this && other->may_be_text()) return other->text();
  }
  const Object* computed =
      term.yaml.is_scalar() && may_be_computed(term) && !ends_with_unit(term) ? try_value() : nullptr;
  if (!computed) return Text{term.text()};
  if (std::holds_alternative<Text>(*computed) || std::holds_alternative<Unknown>(*computed)) return as_text(*computed);
  const auto* number = std::get_if<double>(computed);
  return number && std::isfinite(*number) ? as_text(*number) : Text{term.text()};
}

bool Binding::may_be_text() const {
  if (term_) return term_->resolved().yaml.is_scalar();
  return std::holds_alternative<double>(*value_.object) || std::holds_alternative<Text>(*value_.object) ||
         std::holds_alternative<Unknown>(*value_.object);
}

std::optional<double> Binding::plain_number() const {
  const Object* computed = term_ && ends_with_unit(*term_) ? nullptr : try_value();
  const auto* number = computed ? std::get_if<double>(computed) : nullptr;
  return number && std::isfinite(*number) ? std::optional(*number) : std::nullopt;
}

Scope::~Scope() {
  for (const auto& borrower : borrowers_) {
    if (const BindingPtr binding = borrower.lock()) binding->value_ = binding->meaning_ = {};
  }
}

BindingPtr Scope::find(std::string_view name) const {
  const Scope* scope = this;
  for (; scope->outer_; scope = scope->outer_.get()) {
    if (scope->name_ == name) return scope->binding_;
  }
  const auto found = scope->params_.find(name);
  return found == scope->params_.end() ? nullptr : found->second;
}

Words Scope::names() const {
  Words names = outer_ ? outer_->names() : Words();
  if (outer_) names.emplace_back(name_);
  for (const auto& [name, binding] : params_) names.emplace_back(name);
  std::ranges::sort(names);
  return names;
}

}  // namespace planeflow::engine
