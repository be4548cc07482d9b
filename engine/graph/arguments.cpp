// Reading the keys of a node that are not inputs, by their declarations.
#include "engine/graph/arguments.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/core.h>

#include "engine/language/host.hpp"
#include "engine/language/per_element.hpp"

namespace planeflow::engine {
namespace {

using Kind = Key::Kind;

std::string_view find_word(const Words& words, std::string_view text) {
  const auto found = std::find(words.begin(), words.end(), text);
  return found == words.end() ? std::string_view() : *found;
}

/// A colour or a choice that is not valid as written is read as an expression. Nothing if it does not look like one.
std::optional<std::string> computed_text(const Term& term) {
  if (term.names_param())
    return term.placing([&] { return known<Text>(term.scope->find(term.yaml.text())->text()).text; });
  const std::string_view text = term.yaml.text(), first = text.substr(0, identifier_length(text));
  const std::string_view rest = trim(text.substr(first.size()));
  const Host& host = *term.scope->host();
  const bool is_call = rest.starts_with('(') && (first.empty() || find_builtin(first) || host.functions().find(first));
  const bool is_member = rest.starts_with('.') && (term.scope->find(first) || host.find_node(first));
  if (!is_call && !is_member) return {};
  return term.placing([&] { return known<Text>(as_text(term.object())).text; });
}

/// Which of the key's words the term stands for; empty if none. A variable or param of the same name wins.
std::string_view read_word(const Key::Rules& key, const Term& term) {
  if (key.words.empty() || !find_word(key.variables, term.yaml.text()).empty()) return {};
  const Term resolved = term.resolved();
  return resolved.names_param() ? std::string_view() : find_word(key.words, resolved.yaml.text());
}

double in_range(const Key::Rules& key, double number, Place place) {
  if (number < key.low || number > key.high || (key.low_excluded && number == key.low)) {
    throw Mistake(place,
                  fmt::format("'{}' must be {}, but is {}", key.name, describe_range(key), format_number(number)));
  }
  return number;
}

/// `210mm`, `2 * w mm` or `${w}mm`: the amount before one of the key's units, if the text ends in one.
std::optional<double> amount_before(const std::string& unit, const Term& term) {
  const std::string_view text = term.yaml.text();
  if (!text.ends_with(unit) || text.size() == unit.size()) return {};
  const std::string_view amount = text.substr(0, text.size() - unit.size());
  // In `margin` or `r2in` the letters belong to a name.
  const std::size_t digits = amount.find_last_not_of("0123456789");
  if (digits != amount.npos && is_identifier(amount.substr(digits, 1)) && !parse_number(amount)) return {};
  const Program program = parse_expression({term.yaml, 0, amount.size()});
  if (has_length(program, *term.scope)) return {};  // `w + 5mm` is a sum of lengths
  return term.placing([&] { return finite(known<double>(as_number(evaluate(program, *term.scope)))); });
}

/// False if the number has no unit.
bool read_with_unit(const Key::Rules& key, const Term& term, Argument& argument) {
  const Term resolved = term.resolved();
  const auto take = [&](double amount, std::string_view unit) {
    argument.numbers = {in_range(key, amount, term.yaml.place())};
    argument.unit = unit;
    return true;
  };
  for (const std::string& unit : key.units) {
    if (const auto amount = amount_before(unit, resolved)) return take(*amount, unit);
  }
  const std::string_view text = resolved.yaml.text();
  const std::size_t digits = text.find_first_not_of("0123456789. ");
  if (digits > 0 && digits != text.npos && is_identifier(text.substr(digits)) && !parse_number(text)) {
    throw Mistake(resolved.yaml.place(digits), fmt::format("unknown unit {}; the units are {}",
                                                           quote(text.substr(digits)), list_of(key.units, "and")));
  }
  const std::string_view mm = find_word(key.units, "mm");
  if (mm.empty() || !resolved.yaml.is_scalar() || !has_length(parse_expression({resolved.yaml}), *resolved.scope))
    return false;
  return take(converted(term.number(), term.scope->host()->unit(), mm), mm);
}

bool read_flag(const Key::Rules& key, const Term& term) {
  static const Words yes{"true", "True", "TRUE", "yes", "on"}, no{"false", "False", "FALSE", "no", "off"};
  const Term resolved = term.resolved();
  const std::string_view text = resolved.yaml.text();
  if (!resolved.names_param()) {
    if (!find_word(yes, text).empty()) return true;
    if (!find_word(no, text).empty()) return false;
    if (is_identifier(text) || !resolved.yaml.is_scalar()) {
      throw Mistake(term.yaml.place(),
                    fmt::format("'{}' is true, false or a condition, not {}", key.name, resolved.yaml.describe()));
    }
  }
  return term.number() != 0;
}

std::string read_choice(const Key::Rules& key, const Term& term) {
  if (!find_word(key.words, term.yaml.text()).empty() && !term.names_param()) return std::string(term.yaml.text());
  const std::optional<std::string> computed = computed_text(term);
  std::string text = computed ? *computed : term.text();
  if (!find_word(key.words, text).empty()) return text;
  if (!find_word(key.words, term.yaml.text()).empty()) return std::string(term.yaml.text());
  throw Mistake(term.yaml.place(),
                fmt::format("'{}' cannot be {}{}", key.name, quote(text), suggest(text, key.words, "choices")));
}

/// What the key's own check says of a text; nothing if it passes.
std::optional<Mistake> objection(const Key::Rules& key, const std::string& text, const Term& term) {
  try {
    if (key.check) key.check(text);
    return {};
  } catch (const TextError& error) {
    const bool verbatim = term.yaml.text().starts_with(std::string_view(text).substr(0, error.offset));
    return Mistake(verbatim ? term.yaml.place(error.offset) : term.yaml.place(), error.what());
  } catch (const std::exception& error) {
    return Mistake(term.yaml.place(), error.what());
  }
}

std::string read_text(const Key::Rules& key, const Term& term) {
  std::string text = term.text();
  std::optional<Mistake> mistake = objection(key, text, term);
  // `color: ink` can only mean `$ink`. But in `file: logo.pgn`, logo is no node.
  if (const auto computed =
          mistake && (term.names_param() || key.kind != Kind::outputs) ? computed_text(term) : std::nullopt) {
    text = *computed;
    mistake = objection(key, text, term);
  }
  if (mistake) throw Mistake(*mistake);
  if (text.empty() && (key.kind == Kind::file || key.kind == Kind::outputs)) {
    throw Mistake(term.yaml.place(), "a file's name may not be empty");
  }
  return text;
}

/// Calls `read` on each item of a list, or on the term itself if it is no list. All are read, even if one must wait.
template <class Read>
void read_items(const Term& term, Read read) {
  const Term list = term.resolved();
  if (!list.yaml.is_list()) return read(term);
  bool is_decided = true;
  for (std::size_t i = 0; i < list.yaml.size(); ++i) {
    try {
      read(list.item(i));
    } catch (const Undecided&) {
      is_decided = false;
    }
  }
  if (!is_decided) throw Undecided();
}

/// A point counts as its two numbers, and a list as its items.
void add_numbers(const Key::Rules& key, const Object& object, Place place, std::vector<double>& numbers) {
  const auto* binding = std::get_if<BindingPtr>(&object);
  const Object value = binding ? (*binding)->value() : object;
  if (const auto* list = std::get_if<ListPtr>(&value); list && !(*list)->is_record()) {
    for (const BindingPtr& item : (*list)->items)
      numbers.push_back(in_range(key, finite(known<double>(as_number(item))), place));
    return;
  }
  const Object quantity = as_quantity(value);
  if (const auto* point = std::get_if<Pair>(&quantity)) {
    for (const double number : *point) numbers.push_back(in_range(key, finite(number), place));
  } else {
    numbers.push_back(in_range(key, finite(known<double>(quantity)), place));
  }
}

/// A list that an expression hands on, such as a record's, stands for its items.
Term list_behind(const Term& term) {
  const std::string_view text = term.yaml.text();
  const std::string_view first = text.substr(0, identifier_length(text)), rest = text.substr(first.size());
  if (!(rest.starts_with('.') && term.scope->find(first)) &&
      !(rest.starts_with('(') && (first == "item" || first == "if")))
    return term;
  try {
    const Object object = term.object();
    const auto* binding = std::get_if<BindingPtr>(&object);
    return binding && (*binding)->term() && (*binding)->term()->resolved().yaml.is_list() ? *(*binding)->term() : term;
  } catch (const Mistake&) {
    return term;  // reading it will say what is wrong, if anything
  }
}

void read_value(const Key::Rules& key, const Term& term, Argument& argument) {
  const auto add_number = [&](const Term& t) { argument.numbers.push_back(in_range(key, t.number(), t.yaml.place())); };
  const auto add_text = [&](const Term& t) { argument.texts.push_back(read_text(key, t)); };
  switch (key.kind) {
    case Kind::number:
      if (key.units.empty() || !read_with_unit(key, term, argument)) add_number(term);
      break;
    case Kind::integer:
      argument.numbers = {in_range(key, term.integer(), term.yaml.place())};
      break;
    case Kind::flag:
      argument.numbers = {read_flag(key, term) ? 1.0 : 0.0};
      break;
    case Kind::choice:
      argument.texts = {read_choice(key, term)};
      argument.word = find_word(key.words, argument.texts[0]);
      break;
    case Kind::point:
      for (const double number : term.point()) argument.numbers.push_back(in_range(key, number, term.yaml.place()));
      break;
    case Kind::numbers:
      read_items(term, [&](const Term& item) {
        if (!item.yaml.is_scalar()) return add_number(item);
        item.placing([&] { add_numbers(key, item.object(), item.yaml.place(), argument.numbers); });
      });
      check_count(key, argument.numbers.size(), "number", term.yaml.place());
      break;
    case Kind::text:
    case Kind::file:
      add_text(term);
      break;
    case Kind::texts:
    case Kind::outputs:
      read_items(key.kind == Kind::texts && key.check ? list_behind(term) : term, add_text);
      check_count(key, argument.texts.size(), "value", term.yaml.place());
      break;
    case Kind::expression:
      if (const Variables open{.names = key.variables, .point = key.point_variable}; key.gives_point) {
        argument.expressions = term.point_expression(open);
      } else {
        argument.expressions = {term.expression(open)};
      }
      break;
    case Kind::input:
    case Kind::layers:
    case Kind::named_layers:
    case Kind::per_element:
    case Kind::named_per_element:
      break;
  }
}

/// One of the key's words, or else what `read` makes of the term.
template <class Read>
Argument word_or(const Key::Rules& key, const Term& term, Read read) {
  Argument argument{.key = &key, .place = term.yaml.place()};
  if (key.kind != Kind::choice) argument.word = read_word(key, term);
  if (!argument.word.empty()) return argument;
  try {
    read(argument);
  } catch (Mistake& mistake) {
    if (key.kind != Kind::choice && !key.words.empty() && is_identifier(term.yaml.text()) && !term.names_param()) {
      mistake.diagnostic.remark.text = fmt::format("'{}' cannot be {}{}", key.name, term.yaml.describe(),
                                                   suggest(term.yaml.text(), key.words, "words that it takes"));
      if (key.kind == Kind::per_element)
        mistake.diagnostic.remark.text += fmt::format("; an attribute is read as `it.{}`", term.yaml.text());
    }
    throw;
  }
  return argument;
}

}  // namespace

Argument read_argument(const Key::Rules& key, const Term& term) {
  return word_or(key, term, [&](Argument& argument) { read_value(key, term, argument); });
}

Argument read_per_element(const Key::Rules& key, const Term& term, const Unknown& element) {
  return word_or(key, term, [&](Argument& argument) {
    if (key.kind == Kind::per_element) {
      return argument.element_expressions.push_back(compile_per_element(term, key.variables, element, false));
    }
    if (!term.yaml.is_mapping()) {
      throw Mistake(term.yaml.place(),
                    fmt::format("'{}' takes {{name: expression, ...}}, not {}", key.name, term.yaml.describe()));
    }
    for (std::size_t i = 0; i < term.yaml.size(); ++i) {
      argument.texts.emplace_back(term.yaml.key(i).text());
      argument.element_expressions.push_back(compile_per_element({term.yaml.value(i), term.scope}, {}, element, true));
    }
  });
}

std::optional<Argument> default_argument(const Key::Rules& key, Place node) {
  if (!key.default_number && !key.default_text) return {};
  Argument argument{.key = &key, .place = node};
  if (key.default_text) argument.word = find_word(key.words, *key.default_text);
  if (!argument.word.empty() && key.kind != Kind::choice) return argument;
  if (key.kind == Kind::expression) {
    argument.expressions.push_back(
        Expression::parse(key.default_text ? *key.default_text : format_number(*key.default_number), key.variables));
  } else if (key.default_text) {
    argument.texts = {*key.default_text};
  } else {
    argument.numbers.assign(key.kind == Kind::point ? 2 : 1, *key.default_number);
  }
  return argument;
}

void check_count(const Key::Rules& key, std::size_t count, std::string_view noun, Place place) {
  if (count < key.min_count || count > key.max_count) {
    throw Mistake(place, fmt::format("'{}' takes {}, not {}", key.name, describe_count(key, noun), count));
  }
}

std::string describe_range(const Key::Rules& key) {
  Words bounds;
  if (std::isfinite(key.low)) bounds.push_back((key.low_excluded ? "above " : "at least ") + format_number(key.low));
  if (std::isfinite(key.high)) bounds.push_back("at most " + format_number(key.high));
  return list_of(bounds, "and");
}

std::string describe_count(const Key::Rules& key, std::string_view noun) {
  if (key.min_count == key.max_count) return count_of(key.min_count, noun);
  if (key.max_count < std::numeric_limits<std::size_t>::max()) {
    return fmt::format("{} {} {}", key.min_count, key.min_count + 1 == key.max_count ? "or" : "to",
                       count_of(key.max_count, noun));
  }
  return key.min_count > 0 ? "at least " + count_of(key.min_count, noun) : "";
}

}  // namespace planeflow::engine
