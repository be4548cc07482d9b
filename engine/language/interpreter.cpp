#include "engine/language/interpreter.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/language/calls.hpp"
#include "engine/language/folds.hpp"
#include "engine/language/host.hpp"
#include "engine/language/members.hpp"
#include "engine/support/limits.hpp"
#include "engine/support/scoped_value.hpp"

namespace planeflow::engine {
namespace {

using Code = Instruction::Code;
using Instructions = std::span<const Instruction>;

/// Shared by the params and functions that use each other, since they share the stack.
thread_local int depth = -1;

bool is_open(const Object& object) { return std::holds_alternative<Open>(object); }
bool is_unknown(const Object& object) { return std::holds_alternative<Unknown>(object); }

Open opened(const Instruction& instruction) { return {std::make_shared<Program>(1, instruction)}; }

Open opened_point(const Instruction& variable, std::uint32_t first) {
  Program program(3, variable);
  program[0].count = first;
  program[1].count = first + 1;
  program[2].code = Code::call;
  program[2].count = 2;
  program[2].builtin = find_builtin("(x, y)");
  return {std::make_shared<Program>(std::move(program))};
}

/// Appends the instructions that give an object. False if that is unknown.
bool append(Object object, const Instruction& user, Program& out) {
  if (const auto* open = std::get_if<Open>(&object)) {
    if (out.empty() && open->program.use_count() == 1) {
      out = std::move(*open->program);  // so that a long sum is not copied at every term
    } else {
      out.insert(out.end(), open->program->begin(), open->program->end());
    }
    if (out.size() <= limits::expression_steps) return true;
    throw Misuse(fmt::format("written out, this passes the limit of {} steps", limits::expression_steps));
  }
  out.push_back({.constant = frozen(std::move(object)), .scalar = user.scalar, .offset = user.offset});
  return !is_unknown(out.back().constant);
}

/// Leaves an instruction for later, with its operands.
Object put_off(const Instruction& instruction, std::span<Object> operands) {
  Program program;
  bool is_known = true;
  for (Object& operand : operands) is_known = append(std::move(operand), instruction, program) && is_known;
  program.push_back(instruction);
  return is_known ? Object(Open{std::make_shared<Program>(std::move(program))}) : Unknown{};
}

class Interpreter {
 public:
  Interpreter(const Scope& scope, Variables variables) : scope_(&scope), host_(scope.host()), variables_(variables) {}
  Interpreter(const Object& it, std::span<const double> values) : it_(&it), values_(values) {}

  Object run(Instructions code) {
    const Nesting nesting(depth);
    if (nesting.too_deep()) throw Mistake(code.back().place(), Nesting::refusal("choices, params and functions"));
    std::vector<Object> stack;
    stack.reserve(std::min<std::size_t>(code.size(), 8));
    for (std::size_t at = 0; at < code.size(); ++at) {
      const Instruction& instruction = code[at];
      try {
        execute(code.subspan(at), stack);
      } catch (const Misuse& misuse) {
        throw misuse.at(instruction.place());
      } catch (Mistake& mistake) {
        note_use(mistake, instruction);
        throw;
      }
      if (instruction.code == Code::branch) at += instruction.count + instruction.else_count;
    }
    return std::move(stack.back());
  }

 private:
  /// A mistake in a param or a function gets a note of where that is used.
  static void note_use(Mistake& mistake, const Instruction& instruction) {
    const Place here = instruction.scalar.place(), there = mistake.diagnostic.remark.place;
    const bool is_here = there.source == here.source && there.offset >= here.offset &&
                         there.offset <= here.offset + instruction.scalar.text().size() + 1;
    if (!is_here && !mistake.has_trail && instruction.code != Code::branch) {
      mistake.diagnostic.notes.push_back({instruction.place(), "that is used here"});
    }
  }

  /// Runs the first instruction of `code`.
  void execute(Instructions code, std::vector<Object>& stack) {
    const Instruction& instruction = code.front();
    switch (instruction.code) {
      case Code::constant:
        return stack.push_back(instruction.constant);
      case Code::length:
        return stack.push_back(
            converted(std::get<double>(instruction.constant), instruction.name, host_ ? host_->unit() : usual_unit));
      case Code::variable:
        return stack.push_back(values_[instruction.count]);
      case Code::element:
        return stack.push_back(*it_);
      case Code::name:
        return stack.push_back(look_up(instruction));
      case Code::member:
        stack.back() =
            is_open(stack.back()) ? put_off(instruction, {&stack.back(), 1}) : member(stack.back(), instruction);
        return;
      case Code::branch:
        stack.back() = choose(std::move(stack.back()), code);
        return;
      case Code::call:
        break;
    }
    Object result = call(instruction, std::span(stack).last(instruction.count));
    stack.resize(stack.size() - instruction.count);
    stack.push_back(std::move(result));
  }

  bool is_guessing() const { return host_ && host_->reading().guessing; }

  /// A guess may well be guarded by a test of what the list holds.
  bool is_guess_at_list(const Object& object) const {
    const auto* binding = std::get_if<BindingPtr>(&object);
    return is_guessing() && binding && std::holds_alternative<ListPtr>((*binding)->meaning());
  }

  Object member(const Object& object, const Instruction& instruction) const {
    return is_guess_at_list(object) ? Unknown{} : member_of(object, instruction.name);
  }

  Object look_up(const Instruction& instruction) const {
    const std::string_view name = instruction.name;
    if (function_) {
      const auto found = std::ranges::find(function_->arguments, name);
      if (found != function_->arguments.end()) return arguments_[found - function_->arguments.begin()];
    }
    Instruction open{.code = Code::variable, .scalar = instruction.scalar, .offset = instruction.offset};
    if (const auto found = std::ranges::find(variables_.names, name); found != variables_.names.end()) {
      open.count = static_cast<std::uint32_t>(found - variables_.names.begin());
      return opened(open);
    }
    if (name == variables_.point) return opened_point(open, static_cast<std::uint32_t>(variables_.names.size()));
    if (BindingPtr binding = scope_->find(name)) return binding;
    open.code = Code::element;
    const std::uint32_t folds = instruction.count & ~(host_ ? host_->functions().hidden_folds() : 0);
    if ((variables_.has_element || folds != 0) && name == "it") return opened(open);
    if (const auto constant = find_constant(name)) return *constant;
    if (const auto node = host_ ? host_->find_node(name) : std::nullopt) return NodeName{host_, name, node, {}};
    if (name == "it" && instruction.count != 0) {
      throw Misuse("this calls the graph's own function, which has no 'it'; rename that to use the built-in one", true);
    }
    throw unknown_name(name);
  }

  Misuse unknown_name(std::string_view name) const {
    if (find_builtin(name) || user_function(name))
      return Misuse(fmt::format("'{0}' is a function; write {0}(...)", name));
    if (name == "it")
      return Misuse("'it' is the element only in 'where', 'by', 'sort' and 'set', and in sum(rows, it.x) and its kin");
    Words known(variables_.names.begin(), variables_.names.end());
    if (function_) known.insert(known.end(), function_->arguments.begin(), function_->arguments.end());
    for (std::string& param : scope_->names()) known.push_back(std::move(param));
    known.insert(known.end(), {"pi", "tau"});
    std::string advice = suggest(name, known, variables_.names.empty() ? "" : "names here");
    if (advice.empty() && host_ && !host_->reading().has_many_mistakes) advice = suggest(name, host_->node_names(), "");
    for (const std::string& node : host_ && !host_->reading().has_many_mistakes ? host_->node_names() : Words()) {
      if (node.starts_with(name) && !is_identifier(node) && identifier_length(node) == name.size()) {
        advice = fmt::format("; to read the node {} in an expression, give it a name of letters, digits and '_'",
                             quote(node));
      }
    }
    if (!variables_.point.empty() && (name == "x" || name == "y"))
      advice = fmt::format("; write {}.{}", variables_.point, name);
    if (advice.empty() && variables_.has_element)
      advice = fmt::format("; write it.{0} for the element's, or '{0}' for a text", name);
    if (advice.empty())
      advice =
          "; give it a value under 'params', or put a text in quotation marks. A loop's name reaches only the nodes "
          "written inside it";
    return Misuse(fmt::format("unknown name {}{}", quote(name), advice));
  }

  const Function* user_function(std::string_view name) const {
    return host_ && is_identifier(name) ? host_->functions().find(name) : nullptr;
  }

  /// The user's function, or null for the built-in one.
  const Function* check_call(const Instruction& instruction) const {
    const Function* function = user_function(instruction.name);
    if (function) {
      const auto count = static_cast<std::uint32_t>(function->arguments.size());
      Builtin{.name = instruction.name, .least = count, .most = count}.check_count(instruction.count);
    } else if (instruction.builtin) {
      instruction.builtin->check_count(instruction.count);
    } else {
      Words known = host_ ? host_->functions().names() : Words();
      for (std::string& name : builtin_function_names()) known.push_back(std::move(name));
      throw Misuse(fmt::format("unknown function {}{}", quote(instruction.name), suggest(instruction.name, known, "")));
    }
    return function;
  }

  Object call(const Instruction& instruction, std::span<Object> arguments) const {
    if (const Function* function = check_call(instruction)) {
      Interpreter inner(host_->params(), {});
      inner.function_ = function;
      inner.arguments_ = arguments;
      return inner.run(function->body);
    }
    const Builtin& builtin = *instruction.builtin;
    if (builtin.folds() && (builtin.operation != Operation::count || arguments.size() > 1)) {
      return is_guess_at_list(arguments[0]) ? Unknown{Unknown::Kind::number}
                                            : fold(builtin, arguments, instruction.scalar);
    }
    if (std::ranges::any_of(arguments, is_open)) {
      prepare_operands(builtin, arguments);
      return put_off(instruction, arguments);
    }
    if (builtin.operation == Operation::item && is_guess_at_list(arguments[0])) return Unknown{};
    return call_builtin(builtin, arguments);
  }

  Object choose(Object condition, Instructions code) {
    const Instruction& head = code.front();
    const Instructions if_true = code.subspan(1, head.count), if_false = code.subspan(1 + head.count, head.else_count);
    condition = as_number(std::move(condition));
    if (const auto* truth = std::get_if<double>(&condition)) {
      pass_over(*truth != 0 ? if_false : if_true);
      return run(*truth != 0 ? if_true : if_false);
    }
    if (is_unknown(condition)) {
      pass_over(if_true);
      pass_over(if_false);
      return Unknown{};
    }
    Program program;
    append(std::move(condition), head, program);
    const std::size_t at = program.size();
    program.push_back(head);
    bool is_known = append(run(if_true), head, program);
    program[at].count = static_cast<std::uint32_t>(program.size() - at - 1);
    is_known = append(run(if_false), head, program) && is_known;
    program[at].else_count = static_cast<std::uint32_t>(program.size() - at - 1 - program[at].count);
    return is_known ? Object(Open{std::make_shared<Program>(std::move(program))}) : Unknown{};
  }

  /// A branch that is not taken must still have the right names in it.
  void pass_over(Instructions code) {
    if (!scope_) return;
    if (host_ && host_->reading().rehearsing) {
      const ScopedValue guessing(host_->reading().guessing, true);
      settled(run(code));
      return;
    }
    for (const Instruction& instruction : code) {
      try {
        if (instruction.code == Code::call) check_call(instruction);
        if (instruction.code == Code::name) look_up(instruction);
        if (instruction.code == Code::member && host_) host_->reading().incomplete = true;
      } catch (const Misuse& misuse) {
        throw misuse.at(instruction.place());
      }
    }
  }

  const Scope* scope_ = nullptr;
  Host* host_ = nullptr;
  Variables variables_;
  const Function* function_ = nullptr;
  std::span<const Object> arguments_;

  const Object* it_ = nullptr;
  std::span<const double> values_;
};

}  // namespace

Object evaluate(const Program& program, const Scope& scope, Variables variables) {
  return Interpreter(scope, variables).run(program);
}

Object evaluate(const Program& open, const Object& it, std::span<const double> variables) {
  return Interpreter(it, variables).run(open);
}

Program program_of(Object object, Yaml scalar) {
  Program program;
  if (!append(std::move(object), {.scalar = scalar}, program)) throw Undecided();
  return program;
}

const Program& Reading::program(const Excerpt& excerpt) {
  const char* start = excerpt.text().data();
  if (excerpt.text().empty()) parse_expression(excerpt);  // throws; it may start where the next text does
  if (const auto found = programs_.find(start); found != programs_.end()) return found->second;
  return programs_.emplace(start, parse_expression(excerpt)).first->second;
}

}  // namespace planeflow::engine
