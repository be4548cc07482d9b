// From the text of an expression to its program, by precedence climbing.
#include "engine/graph/expression_parser.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <numbers>

#include <fmt/core.h>

#include "engine/key.hpp"
#include "engine/support/diagnostic.hpp"

namespace planeflow::engine {
namespace {

using Op = Expression::Op;
using Step = Expression::Step;

/// From the loosest to the tightest.
enum Precedence { disjunction, conjunction, negation, comparison, sum, product, sign, exponent };

struct Operator {
  std::string_view spelling;
  Op op;
  Precedence precedence;
};

// A spelling comes before those that it starts with.
constexpr auto operators = std::to_array<Operator>({{"or", Op::logical_or, disjunction},
                                                    {"and", Op::logical_and, conjunction},
                                                    {"<=", Op::less_equal, comparison},
                                                    {">=", Op::greater_equal, comparison},
                                                    {"==", Op::equal, comparison},
                                                    {"!=", Op::not_equal, comparison},
                                                    {"<", Op::less, comparison},
                                                    {">", Op::greater, comparison},
                                                    {"+", Op::add, sum},
                                                    {"-", Op::subtract, sum},
                                                    {"*", Op::multiply, product},
                                                    {"/", Op::divide, product},
                                                    {"%", Op::modulo, product},
                                                    {"^", Op::power, exponent}});

struct Function {
  std::string_view name;
  Op op;
  int arguments;
  bool or_more = false;
};

constexpr auto functions = std::to_array<Function>({{"sin", Op::sin, 1},
                                                    {"cos", Op::cos, 1},
                                                    {"tan", Op::tan, 1},
                                                    {"asin", Op::asin, 1},
                                                    {"acos", Op::acos, 1},
                                                    {"atan", Op::atan, 1},
                                                    {"atan2", Op::atan2, 2},
                                                    {"sqrt", Op::sqrt, 1},
                                                    {"exp", Op::exp, 1},
                                                    {"log", Op::log, 1},
                                                    {"abs", Op::abs, 1},
                                                    {"floor", Op::floor, 1},
                                                    {"ceil", Op::ceil, 1},
                                                    {"round", Op::round, 1},
                                                    {"min", Op::min, 1, true},
                                                    {"max", Op::max, 1, true},
                                                    {"hypot", Op::hypot, 2, true},
                                                    {"if", Op::select, 3},
                                                    {"random", Op::random, 1, true},
                                                    {"noise", Op::noise, 1, true},
                                                    {"rad", Op::multiply, 1},
                                                    {"deg", Op::divide, 1}});

constexpr const char* not_ascii = "this character is not ASCII; if it looks like a sign or a space, type it again";

constexpr double degree = std::numbers::pi / 180;

constexpr auto constants = std::to_array<std::pair<std::string_view, double>>(
    {{"pi", std::numbers::pi}, {"tau", 2 * std::numbers::pi}, {"true", 1}, {"false", 0}});

const Function* find_function(std::string_view name) {
  const auto found =
      std::find_if(functions.begin(), functions.end(), [&](const Function& f) { return f.name == name; });
  return found == functions.end() ? nullptr : &*found;
}

/// Shared by the parsers of params that use each other, since they share the stack.
thread_local int depth = -1;

class Parser {
 public:
  Parser(std::string_view text, std::span<const std::string> variables, const Params& params)
      : text_(text), variables_(variables), params_(params) {}

  Expression parse() && {
    expression(disjunction);
    if (!rest().empty()) unexpected();
    return Expression(std::move(steps_));
  }

 private:
  /// The unread text, from its next token on.
  std::string_view rest() {
    at_ = std::min(text_.find_first_not_of(" \t\n", at_), text_.size());
    return text_.substr(at_);
  }

  bool accept(std::string_view token) {
    const std::string_view next = rest();
    if (!next.starts_with(token) || identifier_length(next) > token.size()) return false;
    at_ += token.size();
    return true;
  }

  void expression(Precedence loosest) {
    const Nesting nesting(depth);
    if (nesting.too_deep()) throw TextError(Nesting::refusal("parentheses and params"), at_);
    operand();
    for (bool compared = false;;) {
      const std::size_t start = text_.size() - rest().size();
      if (rest().starts_with("**")) throw TextError("a power is written with '^'", start);
      const auto found = std::find_if(operators.begin(), operators.end(),
                                      [&](const Operator& o) { return o.precedence >= loosest && accept(o.spelling); });
      if (found == operators.end()) return;
      if (compared && found->precedence == comparison) {
        throw TextError("comparisons do not chain; write 'a < b and b < c'", start);
      }
      compared = found->precedence == comparison;
      expression(found->precedence == exponent ? exponent : static_cast<Precedence>(found->precedence + 1));
      emit({found->op});
    }
  }

  void operand() {
    if (accept("-")) {
      expression(sign);
      emit({Op::negate});
    } else if (accept("+")) {
      expression(sign);
    } else if (accept("not")) {
      expression(negation);
      emit({Op::logical_not});
    } else if (accept("(")) {
      expression(disjunction);
      close(")");
    } else if (accept("${")) {
      expression(disjunction);
      close("}");
    } else if (accept("$") || identifier_length(rest()) > 0) {
      name();
    } else {
      number();
    }
  }

  void close(std::string_view bracket) {
    if (accept(bracket)) return;
    if (rest().empty()) throw TextError(fmt::format("a '{}' is missing here", bracket), at_);
    unexpected();
  }

  void number() {
    const std::string_view next = rest();
    if (next.empty()) throw TextError("the expression ends where a number should follow", at_);
    double value = 0;
    const auto [end, error] = std::from_chars(next.data(), next.data() + next.size(), value);
    if (error == std::errc::result_out_of_range) throw TextError("this number is too large or too small to hold", at_);
    if (static_cast<unsigned char>(next[0]) >= 0x80) throw TextError(not_ascii, at_);
    if (error != std::errc()) {
      const bool yaml_special = next[0] == '.' && identifier_length(next.substr(1)) == 3;  // .nan and .inf
      throw TextError(fmt::format("expected a {}number, not {}", yaml_special ? "finite " : "", quote(next, 20)), at_);
    }
    at_ += end - next.data();
    emit({.constant = value});
  }

  void name() {
    const std::string_view word = rest().substr(0, identifier_length(rest()));
    const std::size_t start = at_;
    if (word.empty()) throw TextError("expected a name after '$'", start);
    at_ += word.size();
    if (accept("(")) return call(word, start);
    if (const auto found = std::find(variables_.begin(), variables_.end(), word); found != variables_.end()) {
      return emit({Op::variable, static_cast<std::uint32_t>(found - variables_.begin())});
    }
    if (const auto value = params_.number_of(word)) return emit({.constant = *value});
    for (const auto& [spelling, value] : constants) {
      if (word == spelling) return emit({.constant = value});
    }
    unknown_name(word, start);
  }

  [[noreturn]] void unknown_name(std::string_view word, std::size_t start) const {
    if (find_function(word)) throw TextError(fmt::format("'{0}' is a function; write {0}(...)", word), start);
    Words known = params_.names();
    known.insert(known.begin(), variables_.begin(), variables_.end());
    known.insert(known.end(), {"pi", "tau"});
    std::string advice = suggest(word, known, variables_.empty() ? "" : "names here");
    if (advice.empty()) advice = "; give it a value under 'params'";
    throw TextError(fmt::format("unknown name {}{}", quote(word), advice), start);
  }

  void call(std::string_view word, std::size_t start) {
    const Function* function = find_function(word);
    if (!function) {
      Words known;
      for (const Function& f : functions) known.emplace_back(f.name);
      throw TextError(fmt::format("unknown function {}{}", quote(word), suggest(word, known, "")), start);
    }
    const bool pairwise = function->or_more && function->op < Op::random;
    int count = 0;
    if (!accept(")")) {
      do {
        expression(disjunction);
        if (++count > 1 && pairwise) emit({function->op});
      } while (accept(","));
      close(")");
    }
    if (count < function->arguments || (count > function->arguments && !function->or_more)) {
      throw TextError(fmt::format("'{}' takes {}{}, not {}", word, function->or_more ? "at least " : "",
                                  count_of(function->arguments, "argument"), count),
                      start);
    }
    if (word == "rad" || word == "deg") emit({.constant = degree});
    if (!pairwise) emit({function->op, function->op >= Op::random ? static_cast<std::uint32_t>(count) : 0});
  }

  [[noreturn]] void unexpected() {
    const std::string_view next = rest();
    if (static_cast<unsigned char>(next[0]) >= 0x80) throw TextError(not_ascii, at_);
    std::string_view advice;
    if (next[0] == ',') advice = "; decimals take a point, and a list takes [brackets]";
    if (next[0] == '=') advice = "; compare with '=='";
    if (next[0] == '&' || next[0] == '|') advice = "; write 'and' or 'or'";
    if (next[0] == '(' || is_digit(next[0])) advice = "; an operator is missing before it";
    if (identifier_length(next) > 0) advice = "; this number takes no unit, and a product needs its '*'";
    throw TextError(fmt::format("unexpected {}{}", quote(next, 20), advice), at_);
  }

  /// Appends a step, or its result if all its operands are constants.
  void emit(Step step) {
    const auto first = steps_.end() - step.operands();
    if (first != steps_.end() && std::all_of(first, steps_.end(), [](const Step& s) { return s.op == Op::constant; })) {
      operands_.clear();
      for (auto each = first; each != steps_.end(); ++each) operands_.push_back(each->constant);
      step = {.constant = step.apply(operands_.data())};
      steps_.erase(first, steps_.end());
    }
    steps_.push_back(step);
  }

  std::string_view text_;
  std::span<const std::string> variables_;
  const Params& params_;
  std::size_t at_ = 0;
  std::vector<Step> steps_;
  std::vector<double> operands_;
};

}  // namespace

Expression compile(std::string_view text, std::span<const std::string> variables, const Params& params) {
  return Parser(text, variables, params).parse();
}

}  // namespace planeflow::engine
