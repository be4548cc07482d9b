#include "engine/language/term.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <unordered_set>

#include <fmt/core.h>

#include "engine/language/host.hpp"
#include "engine/language/lowering.hpp"
#include "engine/support/limits.hpp"

namespace planeflow::engine {
namespace {

/// The name in `name`, `$name` or `${name}`; else empty.
std::string_view sole_name(std::string_view text) {
  if (text.starts_with("${") && text.ends_with('}')) {
    text = trim(text.substr(2, text.size() - 3));
  } else if (text.starts_with('$')) {
    text.remove_prefix(1);
  }
  return is_identifier(text) ? text : std::string_view();
}

Object list_of_items(const Term& term) {
  List list;
  list.items.reserve(term.yaml.size());
  for (std::size_t i = 0; i < term.yaml.size(); ++i) {
    if (term.yaml.is_list()) {
      list.items.push_back(std::make_shared<const Binding>("", term.item(i), i));
    } else {
      list.names.push_back(term.yaml.key(i).text());
      list.items.push_back(std::make_shared<const Binding>(list.names.back(), Term{term.yaml.value(i), term.scope}));
    }
  }
  return std::make_shared<const List>(std::move(list));
}

/// Where the expression that starts at `at` ends: at a ':' or a '}' that is in no quoted text.
std::size_t end_of_expression(std::string_view text, std::size_t at) {
  while ((at = text.find_first_of(":}'\"", at)) != text.npos && (text[at] == '\'' || text[at] == '"')) {
    const std::size_t closing = text.find(text[at], at + 1);
    at = (closing == text.npos ? at : closing) + 1;
  }
  return at;
}

/// What stands for a `${...}` without a format. A param that can be computed is, even if `$name` would keep its digits.
Object plainly(Object object) {
  if (const auto* binding = std::get_if<BindingPtr>(&object)) {
    if (const auto number = (*binding)->plain_number()) return as_text(*number);
  }
  return as_text(std::move(object));
}

/// What stands for the `${` at `at`. Moves `at` past its end.
Object fill_in_braces(const Term& term, std::size_t& at) {
  const std::string_view text = term.yaml.text();
  const std::size_t start = at + 2, middle = end_of_expression(text, start), end = text.find('}', middle);
  if (end == text.npos) throw Mistake(term.yaml.place(at), "this '${' has no '}'; for a dollar sign write '$$'");
  at = end + 1;
  try {
    Object object = term.object(start, middle - start);
    if (middle < end) return as_text(std::move(object), text.substr(middle + 1, end - middle - 1));
    return sole_name(text.substr(start - 2, at - start + 2)).empty() ? as_text(std::move(object))
                                                                     : plainly(std::move(object));
  } catch (const Misuse& misuse) {
    throw misuse.at(term.yaml.place(start));
  }
}

/// What stands for the `$` at `at`. Moves `at` to where the text goes on.
Object fill_in(const Term& term, std::size_t& at) {
  const std::string_view rest = term.yaml.text().substr(at + 1), name = rest.substr(0, identifier_length(rest));
  if (rest.starts_with('{')) return fill_in_braces(term, at);
  const Place place = term.yaml.place(at);
  at += 1 + std::max<std::size_t>(name.size(), 1);
  if (rest.starts_with('$')) return Text{"$"};
  if (name.empty()) throw Mistake(place, "a param's name must follow '$'; for a dollar sign write '$$'");
  const BindingPtr binding = term.scope->find(name);
  if (!binding) {
    const bool is_node = term.scope->host() && term.scope->host()->find_node(name);
    std::string advice =
        is_node ? fmt::format("; write a node's field as ${{{}.width}}", name) : suggest(name, term.scope->names(), "");
    if (advice.empty())
      advice =
          "; write '${name}' if letters follow the name, or '$$' for a dollar sign. A loop's name reaches only the "
          "nodes written inside it";
    throw Mistake(place, fmt::format("unknown param {}{}", quote(name), advice));
  }
  try {
    return binding->text();
  } catch (const Misuse& misuse) {
    const bool has_member = rest.substr(name.size()).starts_with('.');
    throw Mistake(place, misuse.what() + std::string(has_member ? ", and put it all in ${...}" : ""));
  }
}

}  // namespace

Term Term::resolved() const {
  Term term = *this;
  for (int steps = 0; steps <= limits::expansion_depth; ++steps) {
    const std::string_view name = sole_name(term.yaml.text());
    const BindingPtr next = name.empty() ? nullptr : term.scope->find(name);
    if (!next || !next->term()) return term;
    term = *next->term();
  }
  return *this;  // a cycle, which reading it will report
}

bool Term::names_param() const { return is_identifier(yaml.text()) && scope->find(yaml.text()); }

Object Term::object(Variables variables) const {
  if (!yaml.is_scalar()) return list_of_items(*this);
  if (const auto literal = parse_number(yaml.text())) return *literal;
  if (!scope->host()) return evaluate(parse_expression({yaml}), *scope, variables);
  return evaluate(scope->host()->reading().program({yaml}), *scope, variables);
}

Object Term::object(std::size_t start, std::size_t length) const {
  return evaluate(scope->host()->reading().program({yaml, start, length}), *scope);
}

Expression Term::expression(Variables variables) const {
  if (!yaml.is_scalar()) throw Mistake(yaml.place(), fmt::format("expected a number, not {}", yaml.describe()));
  return placing([&] { return lower(program_of(as_number(object(variables)), yaml)); });
}

std::vector<Expression> Term::point_expression(Variables variables) const {
  if (yaml.is_list() && yaml.size() == 2) return {item(0).expression(variables), item(1).expression(variables)};
  return placing([&] { return lower_point(program_of(as_point(object(variables)), yaml)); });
}

double Term::number() const {
  if (!yaml.is_scalar()) throw Mistake(yaml.place(), fmt::format("expected a number, not {}", yaml.describe()));
  return placing([&] { return finite(known<double>(as_number(object()))); });
}

int Term::integer() const {
  const double value = number();
  return placing([&] { return to_integer(value); });
}

Pair Term::point() const {
  const Term list = resolved();
  if (list.yaml.is_list() && list.yaml.size() == 2) {
    const double x = [&] {
      try {
        return list.item(0).number();
      } catch (const Undecided&) {
        list.item(1).number();  // to check it, and to wait for both at once
        throw;
      }
    }();
    return {x, list.item(1).number()};
  }
  if (!list.yaml.is_scalar()) {
    throw Mistake(
        yaml.place(),
        list.yaml.is_list()
            ? fmt::format("expected a point, [x, y], not a list of {}; check its commas and brackets", list.yaml.size())
            : "expected a point, [x, y], not a mapping; to use a node here, give it a name");
  }
  return placing([&] {
    const auto [x, y] = known<Pair>(as_point(object()));
    return Pair{finite(x), finite(y)};
  });
}

std::string Term::text() const {
  if (!yaml.is_scalar()) {
    throw Mistake(yaml.place(), fmt::format("expected a text, not {}; quote a text that has brackets or ': ' in it",
                                            yaml.describe()));
  }
  const std::string_view source = yaml.text();
  std::string result;
  bool is_known = true;
  for (std::size_t at = 0; at < source.size();) {
    const std::size_t dollar = std::min(source.find('$', at), source.size());
    result += source.substr(at, dollar - at);
    at = dollar;
    if (at == source.size()) break;
    const Object part = fill_in(*this, at);
    const auto* filled = std::get_if<Text>(&part);
    is_known = is_known && filled;
    if (filled) result += filled->text;
    if (result.size() > limits::text_bytes) {
      throw Mistake(yaml.place(), fmt::format("this text grows past the limit of {} MB", limits::text_bytes >> 20));
    }
  }
  if (!is_known) throw Undecided();
  return result;
}

bool has_length(const Program& program, const Scope& scope) {
  std::vector<std::pair<const Program*, const Scope*>> left{{&program, &scope}};
  std::unordered_set<const Binding*> seen;
  while (!left.empty()) {
    const auto [code, names] = left.back();
    left.pop_back();
    for (const Instruction& instruction : *code) {
      if (instruction.code == Instruction::Code::length) return true;
      const BindingPtr used = instruction.code == Instruction::Code::name ? names->find(instruction.name) : nullptr;
      if (!used || !used->term() || !used->term()->yaml.is_scalar() || !seen.insert(used.get()).second) continue;
      try {
        left.emplace_back(&names->host()->reading().program({used->term()->yaml}), used->term()->scope);
      } catch (const Mistake&) {
        continue;  // it is a text
      }
    }
  }
  return false;
}

int to_integer(double number) {
  constexpr double slack = 1e-9;  // less than anything that someone would write
  const double whole = std::round(number);
  if (std::abs(number - whole) > slack) {
    throw Misuse(fmt::format("expected a whole number, not {}; use round() or floor()", format_number(number)));
  }
  if (std::abs(whole) > std::numeric_limits<int>::max()) {
    throw Misuse(fmt::format("{} is past the limit for a whole number, {}", format_number(number),
                             std::numeric_limits<int>::max()));
  }
  return static_cast<int>(whole);
}

}  // namespace planeflow::engine
