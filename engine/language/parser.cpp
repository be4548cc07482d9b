// From the text of an expression to its program, by precedence climbing.
#include "engine/language/parser.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include <fmt/core.h>

#include "engine/support/invisible.hpp"
#include "engine/support/scoped_value.hpp"

namespace planeflow::engine {
namespace {

using Code = Instruction::Code;

/// From the loosest to the tightest.
enum Precedence { disjunction, conjunction, negation, comparison, sum, product, sign, exponent };

struct Operator {
  std::string_view spelling;
  Precedence precedence;
};

// A spelling comes before those that it starts with.
// clang-format off
constexpr auto operators = std::to_array<Operator>({
    {"or", disjunction}, {"and", conjunction},
    {"<=", comparison}, {">=", comparison}, {"==", comparison}, {"!=", comparison}, {"<", comparison}, {">", comparison},
    {"+", sum}, {"-", sum}, {"*", product}, {"/", product}, {"%", product}, {"^", exponent}});
// clang-format on

class Parser {
 public:
  explicit Parser(const Excerpt& excerpt)
      : scalar_(excerpt.scalar),
        text_(scalar_.text().substr(0, excerpt.start + excerpt.text().size())),
        at_(excerpt.start) {}

  Program whole_expression() && {
    expression(disjunction);
    if (!rest().empty()) unexpected();
    return std::move(program_);
  }

  Program whole_text() && {
    text_until(0, at_);
    return std::move(program_);
  }

 private:
  [[noreturn]] void fail(const std::string& message, std::size_t at) const {
    throw Mistake(scalar_.place(at), message);
  }

  /// The unread text, from its next token on.
  std::string_view rest() {
    at_ = std::min(text_.find_first_not_of(" \t\n", at_), text_.size());
    return text_.substr(at_);
  }

  std::size_t next_token() { return text_.size() - rest().size(); }

  bool accept(std::string_view token) {
    const std::string_view next = rest();
    if (!next.starts_with(token) || identifier_length(next) > token.size()) return false;
    at_ += token.size();
    return true;
  }

  void close(std::string_view bracket) {
    if (accept(bracket)) return;
    if (rest().empty()) fail(fmt::format("a '{}' is missing here", bracket), at_);
    unexpected();
  }

  void expression(Precedence loosest) {
    const Nesting nesting(depth_);
    if (nesting.too_deep()) fail(Nesting::refusal("parentheses"), at_);
    operand();
    for (bool compared = false;;) {
      const std::size_t start = next_token();
      if (rest().starts_with("**")) fail("a power is written with '^'", start);
      const auto found = std::ranges::find_if(
          operators, [&](const Operator& o) { return o.precedence >= loosest && accept(o.spelling); });
      if (found == operators.end()) return;
      if (compared && found->precedence == comparison) fail("comparisons do not chain; write 'a < b and b < c'", start);
      compared = found->precedence == comparison;
      const auto tighter = found->precedence == exponent ? exponent : static_cast<Precedence>(found->precedence + 1);
      if (found->precedence <= conjunction) {
        short_circuit(found->spelling, tighter, start);
      } else {
        expression(tighter);
        emit_call(found->spelling, 2, start);
      }
    }
  }

  /// `a and b` is `if(a, b != 0, 0)`, and `a or b` is `if(a, 1, b != 0)`.
  void short_circuit(std::string_view word, Precedence precedence, std::size_t start) {
    const auto right_side = [&] {
      expression(precedence);
      for (int i = 0; i < 2; ++i) emit_call("not", 1, start);
    };
    const auto decided = [&] { emit(Code::constant, start).constant = word == "or" ? 1.0 : 0.0; };
    word == "or" ? branches(start, decided, right_side) : branches(start, right_side, decided);
  }

  void branches(std::size_t start, const auto& if_true, const auto& if_false) {
    const std::size_t head = program_.size();
    emit(Code::branch, start).builtin = find_builtin("if");
    if_true();
    const std::size_t middle = program_.size();
    if_false();
    program_[head].count = static_cast<std::uint32_t>(middle - head - 1);
    program_[head].else_count = static_cast<std::uint32_t>(program_.size() - middle);
  }

  void operand() {
    const std::size_t start = next_token();
    if (accept("-")) {
      expression(sign);
      return emit_call("a sign", 1, start);
    }
    if (accept("+")) return expression(sign);
    if (accept("not")) {
      expression(negation);
      return emit_call("not", 1, start);
    }
    if (accept("(")) {
      parenthesis_or_point(start);
    } else if (accept("${")) {
      expression(disjunction);
      close("}");
    } else if (accept("'") || accept("\"")) {
      text_until(text_[start], start);
    } else if (accept("$") || identifier_length(rest()) > 0) {
      name();
    } else {
      return number();
    }
    members();
  }

  void parenthesis_or_point(std::size_t start) {
    expression(disjunction);
    if (accept(",")) {
      expression(disjunction);
      if (rest().starts_with(',')) fail("a point has two coordinates, (x, y)", at_);
      emit_call("(x, y)", 2, start);
    }
    close(")");
  }

  void members() {
    while (at_ < text_.size()) {
      const std::size_t start = at_ + 1;
      const std::string_view word = text_.substr(start, identifier_length(text_.substr(start)));
      if (text_[at_] == '[') fail("an element is written item(X, k), not X[k]", at_);
      if (text_[at_] != '.') return;
      const std::size_t end = start + word.size();
      if (end < text_.size() &&
          (static_cast<unsigned char>(text_[end]) >= 0x80 || (word.empty() && is_digit(text_[end])))) {
        fail("a name after '.' has only a to z, digits and '_', and no digit first; for any other write get(e, 'name')",
             end);
      }
      if (word.empty()) return;
      emit(Code::member, start).name = word;
      at_ = start + word.size();
    }
  }

  void number() {
    const std::size_t start = next_token();
    const std::string_view next = rest();
    if (next.empty()) fail("the expression ends where a number should follow", at_);
    double value = 0;
    const auto [end, error] = std::from_chars(next.data(), next.data() + next.size(), value);
    if (error == std::errc::result_out_of_range) fail("this number is too large or too small to hold", at_);
    refuse_foreign_character();
    if (next[0] == '[') fail("in an expression, a point is written (x, y), and a list belongs under 'params'", at_);
    if (error != std::errc()) {
      const bool yaml_special = next[0] == '.' && identifier_length(next.substr(1)) == 3;  // .nan and .inf
      fail(fmt::format("expected a {}number, not {}", yaml_special ? "finite " : "", quote(next, 20)), at_);
    }
    at_ += end - next.data();
    const std::string_view unit = rest().substr(0, identifier_length(rest()));
    const bool is_length = is_length_unit(unit);
    if (is_length) at_ += unit.size();
    Instruction& instruction = emit(is_length ? Code::length : Code::constant, start);
    instruction.constant = value;
    if (is_length) instruction.name = unit;
  }

  std::string_view identifier() {
    const std::string_view word = rest().substr(0, identifier_length(rest()));
    if (word.empty()) fail("expected a name after '$'", at_);
    at_ += word.size();
    return word;
  }

  void name() {
    const std::size_t start = next_token();
    const std::string_view word = identifier();
    const std::size_t end = at_;
    if (accept("(")) return word == "if" ? choice(start) : call(word, start);
    at_ = end;
    emit(Code::name, start).name = word;
    program_.back().count = folds_;
  }

  void choice(std::size_t start) {
    const auto argument = [&](bool is_last) {
      expression(disjunction);
      if (rest().starts_with(is_last ? ',' : ')')) fail("'if' takes 3 arguments: if(condition, a, b)", start);
      close(is_last ? ")" : ",");
    };
    argument(false);
    branches(start, [&] { argument(false); }, [&] { argument(true); });
  }

  void call(std::string_view word, std::size_t start) {
    std::uint32_t count = 0;
    if (!accept(")")) {
      const Builtin* builtin = find_builtin(word);
      do {
        const ScopedValue folding(folds_, count > 0 && builtin ? folds_ | builtin->fold_bit() : folds_);
        expression(disjunction);
        ++count;
      } while (accept(","));
      close(")");
    }
    emit_call(word, count, start);
  }

  /// Up to the closing quotation mark, or to the end if that is 0.
  void text_until(char mark, std::size_t start) {
    std::string literal;
    std::uint32_t parts = 0;
    for (; at_ < text_.size() && text_[at_] != mark;) {
      const std::string_view next = text_.substr(at_);
      if (next.starts_with("${") || (next[0] == '$' && identifier_length(next.substr(1)) > 0)) {
        emit(Code::constant, start).constant = Text{std::exchange(literal, {})};
        filled_in();
        parts += 2;
      } else {
        literal += next[0];
        at_ += next.starts_with("$$") ? 2 : 1;
      }
    }
    if (mark != 0 && at_++ == text_.size()) fail("this text has no closing quotation mark", start);
    emit(Code::constant, start).constant = Text{std::move(literal)};
    if (parts > 0) emit_call("''", parts + 1, start);
  }

  /// `$name`, `${expression}` or `${expression:format}`.
  void filled_in() {
    const std::size_t start = at_++;
    std::string_view format;
    if (accept("{")) {
      expression(disjunction);
      if (accept(":")) format = text_.substr(at_, text_.find('}', at_) - at_);
      at_ += format.size();
      close("}");
    } else {
      const std::string_view word = identifier();
      emit(Code::name, start).name = word;
    }
    emit(Code::constant, start).constant = Text{std::string(format)};
    emit_call("${}", 2, start);
  }

  void refuse_foreign_character() {
    if (static_cast<unsigned char>(rest()[0]) < 0x80) return;
    if (const auto found = find_invisible(rest()); found && found->offset == 0) fail(found->advice, at_);
    fail("this character is not ASCII; if it looks like a sign or a quotation mark, type it again", at_);
  }

  [[noreturn]] void unexpected() {
    refuse_foreign_character();
    const std::string_view next = rest();
    std::string_view advice;
    if (next[0] == ',') advice = "; decimals take a point, and a list takes [brackets]";
    if (next[0] == '=') advice = "; compare with '=='";
    if (next[0] == '&' || next[0] == '|') advice = "; write 'and' or 'or'";
    if (next[0] == '(' || is_digit(next[0])) advice = "; an operator is missing before it";
    if (identifier_length(next) > 0) advice = "; a product needs its '*', and the units are mm, cm, in, pt and px";
    fail(fmt::format("unexpected {}{}", quote(next, 20), advice), at_);
  }

  Instruction& emit(Code code, std::size_t offset) {
    return program_.emplace_back(Instruction{.code = code, .scalar = scalar_, .offset = offset});
  }

  void emit_call(std::string_view name, std::uint32_t arguments, std::size_t offset) {
    Instruction& call = emit(Code::call, offset);
    call.name = name;
    call.builtin = find_builtin(name);
    call.count = arguments;
  }

  Yaml scalar_;
  std::string_view text_;
  std::size_t at_;
  int depth_ = -1;
  std::uint32_t folds_ = 0;
  Program program_;
};

}  // namespace

Program parse_expression(const Excerpt& excerpt) { return Parser(excerpt).whole_expression(); }

Program parse_text(const Excerpt& excerpt) { return Parser(excerpt).whole_text(); }

}  // namespace planeflow::engine
