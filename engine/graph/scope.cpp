// Params and loop names, and reading a value of the graph as a number or a text with them.
#include "engine/graph/scope.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/core.h>

#include "engine/key.hpp"
#include "engine/support/limits.hpp"

namespace planeflow::engine {
namespace {

/// Marks a param as being worked out, to catch those that use themselves.
class Visit {
 public:
  Visit(const void* binding, std::string_view name, Place place) {
    const auto again = std::find_if(open_.begin(), open_.end(), [&](const Open& o) { return o.binding == binding; });
    if (again != open_.end()) {
      std::string cycle;
      for (auto each = again; each != open_.end(); ++each) cycle.append(each->name).append(" -> ");
      throw Mistake(place, fmt::format("these params form a cycle: {}{}; give one a value of its own", cycle, name));
    }
    if (open_.size() >= limits::nesting) throw Mistake(place, Nesting::refusal("params"));
    open_.push_back({binding, name});
  }
  Visit(const Visit&) = delete;
  Visit& operator=(const Visit&) = delete;
  ~Visit() { open_.pop_back(); }

 private:
  struct Open {
    const void* binding;
    std::string_view name;
  };
  static inline thread_local std::vector<Open> open_;
};

/// The name in `name`, `$name` or `${name}`; else empty.
std::string_view sole_name(std::string_view text) {
  if (text.starts_with("${") && text.ends_with('}')) {
    text = trim(text.substr(2, text.size() - 3));
  } else if (text.starts_with('$')) {
    text.remove_prefix(1);
  }
  return is_identifier(text) ? text : std::string_view();
}

/// Compiles the part of a scalar that starts at `start`.
Expression compile_part(const Term& term, std::size_t start, std::size_t length,
                        std::span<const std::string> variables) {
  try {
    return compile(term.yaml.text().substr(start, length), variables, *term.scope);
  } catch (const TextError& error) {
    throw Mistake(term.yaml.place(start + error.offset), error.what());
  } catch (Mistake& in_param) {
    in_param.diagnostic.notes.push_back({term.yaml.place(start), "that param is read as a number here"});
    throw;
  }
}

double finite(double number, Place place) {
  if (std::isfinite(number)) return number;
  throw Mistake(
      place, fmt::format("this comes to {}, but must be finite; look for {}", std::isnan(number) ? "nan" : "infinity",
                         std::isnan(number) ? "0 / 0 or the root of a negative number" : "a division by zero"));
}

/// Whether `$name` should try to compute a param. A quoted one, a single word and a date such as 2024-01-05 are texts.
bool may_be_number(const Term& term) {
  const std::string_view text = term.yaml.text();
  if (term.yaml.is_quoted() || is_identifier(text) || text.find('$') != text.npos) return false;
  return parse_number(text) ||
         std::any_of(text.begin(), text.end(), [](char c) { return c == ' ' || c == '*' || c >= 'A'; });
}

/// What stands for the `${...}` whose inside is at `start`.
std::string fill_in_braces(const Term& term, std::size_t start, std::size_t length) {
  const std::string_view inside = trim(term.yaml.text().substr(start, length));
  try {
    return format_number(finite(compile_part(term, start, length, {})(), term.yaml.place(start)));
  } catch (const Mistake&) {
    if (!term.scope->has(inside)) throw;
    return term.scope->text_of(inside);
  }
}

/// Appends what the `$` at `at` stands for, and returns where the text goes on.
std::size_t fill_in(const Term& term, std::size_t at, std::string& result) {
  const std::string_view text = term.yaml.text(), rest = text.substr(at + 1);
  if (rest.starts_with('$')) {
    result += '$';
    return at + 2;
  }
  if (rest.starts_with('{')) {
    const std::size_t end = text.find('}', at);
    if (end == text.npos) throw Mistake(term.yaml.place(at), "this '${' has no '}'; for a dollar sign write '$$'");
    result += fill_in_braces(term, at + 2, end - at - 2);
    return end + 1;
  }
  const std::string_view name = rest.substr(0, identifier_length(rest));
  if (name.empty()) throw Mistake(term.yaml.place(at), "a param's name must follow '$'; for a dollar sign write '$$'");
  if (!term.scope->has(name)) {
    std::string advice = suggest(name, term.scope->names(), "");
    if (advice.empty()) advice = "; write '${name}' if letters follow the name, or '$$' for a dollar sign";
    throw Mistake(term.yaml.place(at), fmt::format("unknown param {}{}", quote(name), advice));
  }
  result += term.scope->text_of(name);
  return at + 1 + name.size();
}

}  // namespace

Term Term::resolved() const {
  Term term = *this;
  for (int steps = 0; steps <= limits::nesting; ++steps) {
    const std::string_view name = sole_name(term.yaml.text());
    const std::optional<Term> next = name.empty() ? std::nullopt : term.scope->term_of(name);
    if (!next) return term;
    term = *next;
  }
  return *this;  // a cycle, which reading it will report
}

bool Term::names_param() const { return is_identifier(yaml.text()) && scope->has(yaml.text()); }

Expression Term::expression(std::span<const std::string> variables) const {
  if (!yaml.is_scalar()) throw Mistake(yaml.place(), fmt::format("expected a number, not {}", yaml.describe()));
  return compile_part(*this, 0, yaml.text().size(), variables);
}

double Term::number() const {
  if (const auto literal = parse_number(yaml.text())) return *literal;
  return finite(expression({})(), yaml.place());
}

int Term::integer() const {
  // Forgives the rounding in 0.1 * 30, but nothing that someone would write.
  constexpr double slack = 1e-9;
  const double value = number(), whole = std::round(value);
  if (std::abs(value - whole) > slack) {
    throw Mistake(yaml.place(),
                  fmt::format("expected a whole number, not {}; use round() or floor()", format_number(value)));
  }
  if (std::abs(whole) > std::numeric_limits<int>::max()) {
    throw Mistake(yaml.place(), fmt::format("{} is past the limit for a whole number, {}", format_number(value),
                                            std::numeric_limits<int>::max()));
  }
  return static_cast<int>(whole);
}

std::string Term::text() const {
  if (!yaml.is_scalar()) {
    throw Mistake(yaml.place(), fmt::format("expected a text, not {}; quote a text that has brackets or ': ' in it",
                                            yaml.describe()));
  }
  const std::string_view source = yaml.text();
  std::string result;
  for (std::size_t at = 0; at < source.size();) {
    const std::size_t dollar = std::min(source.find('$', at), source.size());
    result += source.substr(at, dollar - at);
    at = dollar < source.size() ? fill_in(*this, dollar, result) : dollar;
    if (result.size() > limits::text_bytes) {
      throw Mistake(yaml.place(), fmt::format("this text grows past the limit of {} MB", limits::text_bytes >> 20));
    }
  }
  return result;
}

const Scope::Binding* Scope::find(std::string_view name) const {
  for (const Scope* scope = this; scope; scope = scope->outer_) {
    if (const auto found = scope->bindings_.find(name); found != scope->bindings_.end()) return &found->second;
  }
  return nullptr;
}

std::optional<Term> Scope::term_of(std::string_view name) const {
  const Binding* binding = find(name);
  return binding ? binding->term : std::nullopt;
}

std::optional<double> Scope::number_of(std::string_view name) const {
  const Binding* binding = find(name);
  if (!binding) return {};
  if (!binding->number) {
    const Visit visit(binding, name, binding->term->yaml.place());
    binding->number = binding->term->expression({})();
  }
  return binding->number;
}

const std::string& Scope::text_of(std::string_view name) const {
  const Binding& binding = *find(name);
  if (binding.text) return *binding.text;
  if (!binding.term) return binding.text.emplace(format_number(*binding.number));

  const Term& term = *binding.term;
  const Visit visit(&binding.text, name, term.yaml.place());
  if (!term.yaml.is_quoted() && term.names_param() && term.scope->find(term.yaml.text()) != &binding) {
    return binding.text.emplace(term.scope->text_of(term.yaml.text()));
  }
  try {
    return binding.text.emplace(may_be_number(term) ? format_number(term.number()) : term.text());
  } catch (const Mistake&) {
    if (!may_be_number(term)) throw;
    return binding.text.emplace(term.yaml.text());  // only looked like an expression
  }
}

Words Scope::names() const {
  Words names = outer_ ? outer_->names() : Words();
  for (const auto& [name, binding] : bindings_) names.emplace_back(name);
  std::sort(names.begin(), names.end());
  return names;
}

}  // namespace planeflow::engine
