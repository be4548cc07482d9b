// The declaration of one key of a node.
#include "engine/key.hpp"

namespace planeflow::engine {

Key::Key(Kind kind, std::string_view name, std::string_view help)
    : rules_{.kind = kind, .name = std::string(name), .help = std::string(help)} {}

Key Key::number(std::string_view name, std::string_view help) { return {Kind::number, name, help}; }
Key Key::integer(std::string_view name, std::string_view help) { return {Kind::integer, name, help}; }
Key Key::text(std::string_view name, std::string_view help) { return {Kind::text, name, help}; }
Key Key::point(std::string_view name, std::string_view help) { return {Kind::point, name, help}; }
Key Key::numbers(std::string_view name, std::string_view help) { return {Kind::numbers, name, help}; }
Key Key::texts(std::string_view name, std::string_view help) { return {Kind::texts, name, help}; }
Key Key::layers(std::string_view name, std::string_view help) { return {Kind::layers, name, help}; }
Key Key::named_layers(std::string_view name, std::string_view help) { return {Kind::named_layers, name, help}; }
Key Key::file(std::string_view name, std::string_view help) { return {Kind::file, name, help}; }

Key Key::outputs(std::string_view name, std::string_view help) {
  return Key(Kind::outputs, name, help).count_at_least(1);
}

Key Key::flag(std::string_view name, std::string_view help, bool usual) {
  return Key(Kind::flag, name, help).by_default(usual ? 1 : 0);
}

Key Key::choice(std::string_view name, std::string_view help, Words words) {
  return Key(Kind::choice, name, help).or_words(std::move(words));
}

Key Key::expression(std::string_view name, std::string_view help, Words variables) {
  Key key(Kind::expression, name, help);
  key.rules_.variables = std::move(variables);
  return key;
}

Key Key::per_element(std::string_view name, std::string_view help, Words variables) {
  Key key(Kind::per_element, name, help);
  key.rules_.variables = std::move(variables);
  return key;
}

Key Key::named_per_element(std::string_view name, std::string_view help) {
  return {Kind::named_per_element, name, help};
}

Key Key::input(std::string_view name, std::string_view help, std::vector<const ValueType*> types) {
  Key key(Kind::input, name, help);
  key.rules_.types = std::move(types);
  return key;
}

Key&& Key::optional() && {
  rules_.required = false;
  return std::move(*this);
}

Key&& Key::by_default(double number) && {
  rules_.default_number = number;
  return std::move(*this).optional();
}

Key&& Key::by_default(std::string_view text) && {
  rules_.default_text = text;
  return std::move(*this).optional();
}

Key&& Key::above(double low) && {
  rules_.low_excluded = true;
  return std::move(*this).at_least(low);
}

Key&& Key::at_least(double low) && {
  rules_.low = low;
  return std::move(*this);
}

Key&& Key::at_most(double high) && {
  rules_.high = high;
  return std::move(*this);
}

Key&& Key::count(std::size_t least, std::size_t most) && {
  rules_.min_count = least;
  rules_.max_count = most;
  return std::move(*this);
}

Key&& Key::count(std::size_t exactly) && { return std::move(*this).count(exactly, exactly); }
Key&& Key::count_at_least(std::size_t least) && { return std::move(*this).count(least, rules_.max_count); }

Key&& Key::of_point(std::string_view name) && {
  rules_.point_variable = name;
  return std::move(*this);
}

Key&& Key::giving_point() && {
  rules_.gives_point = true;
  return std::move(*this);
}

Key&& Key::or_words(Words words) && {
  rules_.words = std::move(words);
  return std::move(*this);
}

Key&& Key::units(Words units) && {
  rules_.units = std::move(units);
  return std::move(*this);
}

Key&& Key::check(std::function<void(std::string_view)> check) && {
  rules_.check = std::move(check);
  return std::move(*this);
}

}  // namespace planeflow::engine
