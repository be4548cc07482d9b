// Reading the keys of a node that are not inputs, by their declarations.
#include "engine/graph/arguments.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/core.h>

namespace planeflow::engine {
namespace {

using Kind = Key::Kind;

std::string_view find_word(const Words& words, std::string_view text) {
  const auto found = std::find(words.begin(), words.end(), text);
  return found == words.end() ? std::string_view() : *found;
}

/// The text of a value that is expected to be one of some words, so that a bare name can only mean a param.
std::string word_of(const Term& term) {
  return term.names_param() ? term.scope->text_of(term.yaml.text()) : term.text();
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

/// `210mm`, `2 * w mm` or `${w}mm`. False if no unit of the key ends the text.
bool read_with_unit(const Key::Rules& key, const Term& term, Argument& argument) {
  const Term resolved = term.resolved();
  const std::string_view text = resolved.yaml.text();
  for (const std::string& unit : key.units) {
    if (!text.ends_with(unit) || text.size() == unit.size()) continue;
    const std::string_view amount = text.substr(0, text.size() - unit.size());
    // In `margin` or `r2in` the letters belong to a name.
    const std::size_t digits = amount.find_last_not_of("0123456789");
    if (digits != amount.npos && is_identifier(amount.substr(digits, 1)) && !parse_number(amount)) continue;
    try {
      argument.numbers = {compile(amount, {}, *resolved.scope)()};
    } catch (const TextError& error) {
      throw Mistake(resolved.yaml.place(error.offset), error.what());
    }
    if (!std::isfinite(argument.numbers[0])) throw Mistake(resolved.yaml.place(), "this length must be finite");
    in_range(key, argument.numbers[0], term.yaml.place());
    argument.unit = unit;
    return true;
  }
  const std::size_t digits = text.find_first_not_of("0123456789. ");
  if (digits > 0 && digits != text.npos && is_identifier(text.substr(digits)) && !parse_number(text)) {
    throw Mistake(resolved.yaml.place(digits), fmt::format("unknown unit {}; the units are {}",
                                                           quote(text.substr(digits)), list_of(key.units, "and")));
  }
  return false;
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
  std::string text = word_of(term);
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
  if (mistake && term.names_param()) {  // `color: ink` can only mean `$ink`
    text = word_of(term);
    mistake = objection(key, text, term);
  }
  if (mistake) throw Mistake(*mistake);
  if (text.empty() && (key.kind == Kind::file || key.kind == Kind::outputs)) {
    throw Mistake(term.yaml.place(), "a file's name may not be empty");
  }
  return text;
}

/// Calls `read` on each item of a list, or on the term itself if it is no list.
template <class Read>
void read_items(const Key::Rules& key, const Term& term, std::string_view noun, Read read) {
  const Term list = term.resolved();
  check_count(key, list.yaml.is_list() ? list.yaml.size() : 1, noun, term.yaml.place());
  if (!list.yaml.is_list()) return read(term);
  for (std::size_t i = 0; i < list.yaml.size(); ++i) read(list.item(i));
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
      for (const double number : read_point(term)) argument.numbers.push_back(in_range(key, number, term.yaml.place()));
      break;
    case Kind::numbers:
      read_items(key, term, "number", add_number);
      break;
    case Kind::text:
    case Kind::file:
      add_text(term);
      break;
    case Kind::texts:
    case Kind::outputs:
      read_items(key, term, "value", add_text);
      break;
    case Kind::expression:
      argument.expression = std::make_shared<Expression>(term.expression(key.variables));
      break;
    case Kind::input:
    case Kind::layers:
    case Kind::per_element:
    case Kind::named_per_element:
      break;
  }
}

}  // namespace

Argument read_argument(const Key::Rules& key, const Term& term) {
  Argument argument{.key = &key, .place = term.yaml.place()};
  if (key.kind != Kind::choice) argument.word = read_word(key, term);
  if (!argument.word.empty()) return argument;
  try {
    read_value(key, term, argument);
  } catch (Mistake& mistake) {
    if (key.kind != Kind::choice && !key.words.empty() && is_identifier(term.yaml.text()) && !term.names_param()) {
      mistake.diagnostic.remark.text = fmt::format("'{}' cannot be {}{}", key.name, term.yaml.describe(),
                                                   suggest(term.yaml.text(), key.words, "words that it takes"));
    }
    throw;
  }
  return argument;
}

std::optional<Argument> default_argument(const Key::Rules& key, Place node) {
  if (!key.default_number && !key.default_text) return {};
  Argument argument{.key = &key, .place = node};
  if (key.default_text) argument.word = find_word(key.words, *key.default_text);
  if (!argument.word.empty() && key.kind != Kind::choice) return argument;
  if (key.kind == Kind::expression) {
    argument.expression = std::make_shared<Expression>(
        Expression::parse(key.default_text ? *key.default_text : format_number(*key.default_number), key.variables));
  } else if (key.default_text) {
    argument.texts = {*key.default_text};
  } else {
    argument.numbers.assign(key.kind == Kind::point ? 2 : 1, *key.default_number);
  }
  return argument;
}

Pair read_point(const Term& term) {
  const Term point = term.resolved();
  if (!point.yaml.is_list() || point.yaml.size() != 2) {
    const std::string found =
        point.yaml.is_list() ? "a list of " + std::to_string(point.yaml.size()) : point.yaml.describe();
    const bool unknown = is_identifier(term.yaml.text()) && !term.names_param();
    const char* commas = point.yaml.is_list() ? "; check its commas and brackets" : "";
    throw Mistake(term.yaml.place(),
                  fmt::format("expected a point, [x, y], not {}{}", found,
                              unknown ? suggest(term.yaml.text(), term.scope->names(), "params") : commas));
  }
  return {point.item(0).number(), point.item(1).number()};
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
