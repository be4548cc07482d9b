#include "engine/language/folds.hpp"

#include <algorithm>
#include <limits>

#include <fmt/core.h>

#include "engine/language/members.hpp"
#include "engine/language/per_element.hpp"
#include "engine/language/result.hpp"
#include "engine/support/buffers.hpp"

namespace planeflow::engine {
namespace {

/// Throws Undecided if an item of a list is unknown.
double fold_over(const Builtin& builtin, const Object& all, const Program& each) {
  const double count = std::get<double>(count_of(all));
  if (count == 0 && builtin.operation > Operation::sum) {
    throw Misuse(fmt::format("{} is empty, so it has no {}", describe(all), builtin.name), true);
  }
  double sum = 0, least = std::numeric_limits<double>::infinity(), greatest = -least;
  for (std::size_t i = 0; static_cast<double>(i) < count; ++i) {
    const double value = finite(known<double>(as_number(evaluate(each, item_of(all, static_cast<double>(i)), {}))));
    sum += builtin.operation != Operation::count ? value : value != 0 ? 1 : 0;
    least = std::min(least, value);
    greatest = std::max(greatest, value);
  }
  if (builtin.operation == Operation::least) return least;
  if (builtin.operation == Operation::greatest) return greatest;
  return builtin.operation == Operation::mean ? sum / count : sum;
}

}  // namespace

Object fold(const Builtin& builtin, std::span<Object> arguments, Yaml scalar) {
  using Code = Instruction::Code;
  const auto varies = [&] {
    return Misuse(fmt::format("'{}' is worked out once, so it cannot depend on a variable or on the `it` around it",
                              builtin.name),
                  true);
  };
  if (std::holds_alternative<Open>(arguments[0])) throw varies();
  const Object all = collection(arguments[0]);
  try {
    const Program each = arguments.size() > 1 ? program_of(std::move(arguments[1]), scalar)
                                              : Program{{.code = Code::element, .scalar = scalar}};
    if (std::ranges::count(each, Code::variable, &Instruction::code) > 0) throw varies();
    if (std::holds_alternative<Unknown>(all)) throw Undecided();
    const auto* result = std::get_if<ResultPtr>(&all);
    if (!result) return fold_over(builtin, all, each);
    StringWriter question;
    TaskIds tasks;
    question.put(builtin.operation);
    write_program(each, question, tasks);
    question.array(tasks);
    return (*result)->summary(hash_of(question.view()), [&] { return fold_over(builtin, all, each); });
  } catch (const Undecided&) {
    return Unknown{Unknown::Kind::number};
  }
}

}  // namespace planeflow::engine
