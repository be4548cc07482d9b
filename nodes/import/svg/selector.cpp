#include "nodes/import/svg/selector.hpp"

#include <algorithm>
#include <cmath>

#include "nodes/import/scanner.hpp"
#include "nodes/import/svg/limits.hpp"
#include "nodes/import/svg/values.hpp"

namespace planeflow::io::svg {
namespace {

using Kind = SelectorTest::Kind;

std::optional<SelectorTest> parse_attribute_test(std::string_view text) {
  Scanner scanner(trimmed(text));
  SelectorTest test{.kind = Kind::attribute, .attribute = std::string(scanner.identifier())};
  scanner.skip_space();
  if (test.attribute.empty()) return std::nullopt;
  if (scanner.done()) return test;
  test.comparison = scanner.peek();
  if (std::string_view("~|^$*").find(test.comparison) != std::string_view::npos) scanner.accept(test.comparison);
  if (!scanner.accept('=')) return std::nullopt;
  test.value = unquoted(scanner.rest());
  return test;
}

/// "an+b", "odd" or "even".
std::optional<SelectorTest> parse_nth_child(std::string text) {
  std::erase_if(text, is_space);
  if (text == "odd") text = "2n+1";
  if (text == "even") text = "2n";
  const std::size_t n = text.find('n');
  std::string step = n == std::string::npos ? "0" : text.substr(0, n);
  if (step.empty() || !is_digit(step.back())) step += '1';
  const std::string first = n == std::string::npos ? text : text.substr(n + 1);
  const auto a = parse_number(step), b = first.empty() ? 0.0 : parse_number(first);
  constexpr double largest = 1e9;  // fits an int
  if (!a || !b || std::abs(*a) > largest || std::abs(*b) > largest) return std::nullopt;
  return SelectorTest{.kind = Kind::nth_child, .step = static_cast<int>(*a), .first = static_cast<int>(*b)};
}

std::optional<SelectorTest> parse_pseudo_class(Scanner& scanner) {
  const std::string name = to_lower(scanner.identifier());
  if (name == "root") return SelectorTest{.kind = Kind::root};
  if (name == "first-child") return parse_nth_child("1");
  if (name == "last-child") return SelectorTest{.kind = Kind::last_child};
  if (has_word("hover active focus focus-within focus-visible visited target", name)) return SelectorTest{};
  if (name != "nth-child" || !scanner.accept('(')) return std::nullopt;
  return parse_nth_child(to_lower(scanner.until(')').value_or("?")));
}

std::optional<SelectorTest> parse_plain_test(Scanner& scanner) {
  if (scanner.accept(':')) return parse_pseudo_class(scanner);
  if (scanner.accept('[')) return parse_attribute_test(scanner.until(']').value_or(""));
  const bool id = scanner.accept('#'), class_name = !id && scanner.accept('.');
  const std::string name(scanner.identifier());
  if (name.empty()) return std::nullopt;
  if (id) return SelectorTest{.kind = Kind::attribute, .attribute = "id", .value = name, .comparison = '='};
  if (class_name) return SelectorTest{.kind = Kind::attribute, .attribute = "class", .value = name, .comparison = '~'};
  return SelectorTest{.kind = Kind::tag, .tag = find_tag(name)};
}

std::optional<SelectorTest> parse_test(Scanner& scanner) {
  if (!scanner.rest().starts_with(":not(")) return parse_plain_test(scanner);
  scanner.until('(');
  scanner.skip_space();
  auto test = parse_plain_test(scanner);
  scanner.skip_space();
  if (!test || !scanner.accept(')')) return std::nullopt;
  test->negated = true;
  return test;
}

bool compare(std::string_view found, char comparison, std::string_view wanted) {
  switch (comparison) {
    case '=':
      return found == wanted;
    case '~':
      return has_word(found, wanted);
    case '|':
      return found.starts_with(wanted) && (found.size() == wanted.size() || found[wanted.size()] == '-');
    case '^':
      return found.starts_with(wanted);
    case '$':
      return found.ends_with(wanted);
    case '*':
      return found.find(wanted) != std::string_view::npos;
    default:
      return true;
  }
}

bool is_last_child(const Element& element) {
  const Element* next = element.next();
  return next == nullptr || (next->tag == Tag::characters && next->next() == nullptr);
}

bool passes(const SelectorTest& test, const Document& document, const Element& element, std::size_t& steps) {
  ++steps;
  switch (test.kind) {
    case Kind::tag:
      return test.tag != Tag::unknown && element.tag == test.tag;
    case Kind::root:
      return element.parent() == nullptr;
    case Kind::last_child:
      return is_last_child(element);
    case Kind::never:
      return false;
    case Kind::nth_child: {
      const std::int64_t past = std::int64_t{element.position} - test.first;
      return test.step == 0 ? past == 0 : past % test.step == 0 && past / test.step >= 0;
    }
    case Kind::attribute: {
      const auto value = document.attribute(element, test.attribute);
      steps += element.attribute_count + value.value_or("").size() / 8;
      return value && compare(*value, test.comparison, test.value);
    }
  }
  return false;
}

}  // namespace

bool has_word(std::string_view list, std::string_view word) {
  for (std::size_t begin = 0, end = 0; begin < list.size(); begin = end + 1) {
    for (end = begin; end < list.size() && !is_space(list[end]);) ++end;
    if (end > begin && list.substr(begin, end - begin) == word) return true;
  }
  return false;
}

std::optional<Selector> Selector::parse(std::string_view text) {
  constexpr std::string_view combinators = ">+~";
  const auto at_combinator = [&](const Scanner& s) { return combinators.find(s.peek()) != std::string_view::npos; };
  Selector selector;
  Scanner scanner(trimmed(text));
  for (char combinator = 0; selector.compounds_.size() < max_nesting;) {
    Compound& compound = selector.compounds_.emplace_back(Compound{combinator});
    const bool universal = scanner.accept('*');
    while (!scanner.done() && !is_space(scanner.peek()) && !at_combinator(scanner)) {
      const bool id = scanner.peek() == '#' || scanner.rest().starts_with(":not(#");
      const auto test = parse_test(scanner);
      if (!test) return std::nullopt;
      ++selector.specificity_[id ? 0 : test->kind == Kind::tag ? 2 : 1];
      compound.tests.push_back(*test);
    }
    if (!universal && compound.tests.empty()) return std::nullopt;
    if (scanner.done()) return selector;
    scanner.skip_space();
    combinator = at_combinator(scanner) ? scanner.peek() : ' ';
    scanner.accept(combinator);
    scanner.skip_space();
  }
  return std::nullopt;
}

bool Selector::matches(const Document& document, const Element& element, std::size_t& steps) const {
  return match(compounds_.size() - 1, document, element, steps) == Match::yes;
}

Selector::Match Selector::match(std::size_t compound, const Document& document, const Element& element,
                                std::size_t& steps) const {
  if (++steps > max_selector_steps) return Match::nowhere;
  const auto& [combinator, tests] = compounds_[compound];
  for (const SelectorTest& test : tests) {
    if (passes(test, document, element, steps) == test.negated) return Match::not_here;
  }
  if (compound == 0) return Match::yes;

  const bool sideways = combinator == '+' || combinator == '~';
  for (const Element* other = &element; (other = sideways ? other->previous() : other->parent()) != nullptr;) {
    const Match result = match(compound - 1, document, *other, steps);
    if (result == Match::yes || result == Match::nowhere || combinator == '+') return result;
    if (combinator == '>' || (sideways && result == Match::not_among_siblings)) return Match::not_among_siblings;
  }
  return sideways ? Match::not_among_siblings : Match::nowhere;
}

}  // namespace planeflow::io::svg
