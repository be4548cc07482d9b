#include "engine/language/per_element.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "engine/language/host.hpp"
#include "engine/language/members.hpp"
#include "engine/language/numeric.hpp"
#include "engine/language/result.hpp"

namespace planeflow::engine {
namespace {

using Code = Instruction::Code;

/// YAML has taken the quotation marks off `name: 'Ayr'` and `label: "${it.name} (${it.index})"`.
Object expression_or_text(const Term& term, Variables variables) {
  const std::string_view text = term.yaml.text();
  try {
    if (text.starts_with('0') && std::ranges::all_of(text, is_digit)) return Text{std::string(text)};
    return term.object(variables);
  } catch (const Mistake& mistake) {
    const bool looks_computed = text.find('$') == text.npos && text.find_first_of("(*+<>=") != text.npos;
    if (mistake.certain || looks_computed) throw;
    return evaluate(parse_text({term.yaml}), *term.scope, variables);
  }
}

/// `[x, y]` with `it` in it.
Object point_of(const Term& list, Variables variables) {
  Program program;
  for (const std::size_t i : {0, 1}) {
    const Program coordinate = program_of(as_number(list.item(i).object(variables)), list.yaml.item(i));
    program.insert(program.end(), coordinate.begin(), coordinate.end());
  }
  program.push_back({.code = Code::call, .count = 2, .builtin = find_builtin("(x, y)"), .scalar = list.yaml});
  return Open{std::make_shared<Program>(std::move(program))};
}

void check_members(const Program& program, const Unknown& element) {
  for (std::size_t i = 1; i < program.size(); ++i) {
    if (program[i - 1].code != Code::element || program[i].code != Code::member) continue;
    try {
      member_of(element, program[i].name);
    } catch (const Misuse& misuse) {
      throw misuse.at(program[i].place());
    }
  }
}

/// Runs the program for one element, and hands its result to `read`.
template <class Read>
auto run(const Program& program, const Element& it, std::span<const double> variables, Read read) {
  try {
    try {
      return read(evaluate(program, it, variables));
    } catch (const Misuse& misuse) {
      throw misuse.at(program.back().scalar.place());
    }
  } catch (Mistake& mistake) {
    std::string& text = mistake.diagnostic.remark.text;
    if (it.elements && !text.starts_with("element ")) text = fmt::format("for element {}: {}", it.index, text);
    throw;
  }
}

}  // namespace

ElementExpression compile_per_element(const Term& term, std::span<const std::string> variables, const Unknown& element,
                                      bool may_be_text) {
  const Variables open{variables, true};
  const bool is_point = term.yaml.is_list() && term.yaml.size() == 2;
  if (!term.yaml.is_scalar() && !is_point) {
    throw Mistake(term.yaml.place(), fmt::format("expected an expression, not {}", term.yaml.describe()));
  }
  Program program = term.placing([&] {
    return program_of(is_point                               ? point_of(term, open)
                      : may_be_text && term.yaml.is_quoted() ? expression_or_text(term, open)
                                                             : term.object(open),
                      term.yaml);
  });
  check_members(program, element);
  const bool numeric = is_numeric(program);
  return ElementExpression(
      std::make_shared<const ElementExpression::Body>(ElementExpression::Body{std::move(program), numeric}));
}

void write_object(const Object& object, Writer& out, TaskIds& tasks) {
  out.put(object.index());
  if (const auto* number = std::get_if<double>(&object)) out.put(*number);
  if (const auto* point = std::get_if<Pair>(&object)) out.put(*point);
  if (const auto* result = std::get_if<ResultPtr>(&object)) tasks.push_back((*result)->task());
  if (const auto* text = std::get_if<Text>(&object)) {
    out.text(text->text);
    out.text(text->number ? format_number(*text->number) : "");
  } else if (const auto* element = std::get_if<Element>(&object)) {
    out.put(element->index);
    tasks.push_back(element->of->task());
  } else if (const auto* list = std::get_if<ListPtr>(&object)) {
    out.count((*list)->names.size());
    for (const std::string_view name : (*list)->names) out.text(name);
    out.count((*list)->items.size());
    for (const BindingPtr& item : (*list)->items) write_object(item->value(), out, tasks);
  }
}

void write_expression(const ElementExpression& expression, Writer& out, TaskIds& tasks) {
  write_program(expression.body().program, out, tasks);
}

void write_program(const Program& program, Writer& out, TaskIds& tasks) {
  out.count(program.size());
  for (const Instruction& instruction : program) {
    out.put(instruction.code);
    out.put(instruction.count);
    out.put(instruction.else_count);
    out.text(instruction.name);
    write_object(instruction.constant, out, tasks);
  }
}

bool ElementExpression::uses_element() const {
  return std::ranges::count(body_->program, Code::element, &Instruction::code) > 0;
}

bool ElementExpression::uses(std::uint32_t variable) const {
  return std::ranges::any_of(body_->program, [&](const Instruction& instruction) {
    return instruction.code == Code::variable && instruction.count == variable;
  });
}

Datum ElementExpression::operator()(const Elements* elements, std::size_t index,
                                    std::span<const double> variables) const {
  const auto result =
      body_->is_numeric ? evaluate_numeric(body_->program, {elements, index, nullptr}, variables) : std::nullopt;
  if (result && std::isfinite(result->x + result->y.value_or(0))) {
    return result->y ? Datum(Pair{result->x, *result->y}) : Datum(result->x);
  }
  return run(body_->program, {elements, index, nullptr}, variables, [](Object object) -> Datum {
    object = settled(std::move(object));
    if (auto* text = std::get_if<Text>(&object)) return std::move(text->text);
    object = as_quantity(std::move(object));
    if (const auto* point = std::get_if<Pair>(&object)) return Pair{finite((*point)[0]), finite((*point)[1])};
    return finite(std::get<double>(object));
  });
}

double ElementExpression::number(const Elements* elements, std::size_t index, std::span<const double> variables) const {
  const auto result =
      body_->is_numeric ? evaluate_numeric(body_->program, {elements, index, nullptr}, variables) : std::nullopt;
  if (result && !result->y) return result->x;
  return run(body_->program, {elements, index, nullptr}, variables,
             [](Object object) { return std::get<double>(as_number(std::move(object))); });
}

}  // namespace planeflow::engine
