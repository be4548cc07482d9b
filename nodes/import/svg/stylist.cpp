#include "nodes/import/svg/stylist.hpp"

#include <fmt/core.h>

#include "nodes/import/scanner.hpp"

namespace planeflow::io::svg {
namespace {

/// Variables may refer to each other in a circle, or double at each step. Real values are far below both bounds.
constexpr int max_substitutions = 32;
constexpr std::size_t max_substituted_size = 1000;

void declare_variables(std::span<const Declaration> declarations, Properties& properties) {
  Variables variables;
  for (const Declaration& declaration : declarations) {
    if (declaration.name == Name::unknown) variables.values[declaration.custom_name] = declaration.value;
  }
  if (variables.values.empty()) return;
  variables.outer = properties.variables;
  properties.variables = std::make_shared<const Variables>(std::move(variables));
}

std::optional<std::string_view> look_up(const Variables* variables, std::string_view name) {
  for (; variables != nullptr; variables = variables->outer.get()) {
    if (const auto found = variables->values.find(name); found != variables->values.end()) return found->second;
  }
  return std::nullopt;
}

/// Where the bracket that is open at `from` closes; the end of the text if it does not.
std::size_t closing_bracket(std::string_view text, std::size_t from) {
  for (int depth = 1; from < text.size(); ++from) {
    depth += text[from] == '(' ? 1 : text[from] == ')' ? -1 : 0;
    if (depth == 0) break;
  }
  return from;
}

/// An em is that of the element that says it, not of those that inherit the length.
void resolve_ems(Properties& p, bool own_dashes) {
  const auto resolve = [&](Length& length) {
    if (length.unit == Length::Unit::em) length = {length.value * p.text.size};
  };
  for (Length* length :
       {&p.stroke_width, &p.dash_offset, &p.baseline_shift, &p.text.letter_spacing, &p.text.word_spacing}) {
    resolve(*length);
  }
  if (!own_dashes || !p.dashes) return;
  std::vector<Length> dashes = *p.dashes;
  std::for_each(dashes.begin(), dashes.end(), resolve);
  p.dashes = std::make_shared<const std::vector<Length>>(std::move(dashes));
}

}  // namespace

Properties Stylist::compute(const Element& element, std::span<const Declaration> declarations,
                            const Properties& parent) {
  Properties properties{static_cast<const InheritedProperties&>(parent)};
  for (const Name name : {Name::marker_start, Name::marker_mid, Name::marker_end, Name::writing_mode,
                          Name::font_variant, Name::text_transform}) {
    inherit_property(name, parent, properties);
  }
  declare_variables(declarations, properties);

  // The strongest declaration that makes sense settles a property.
  std::bitset<static_cast<std::size_t>(Name::count)> settled;
  for (std::size_t i = declarations.size(); i-- > 0;) {
    const Name name = declarations[i].name;
    auto is_settled = settled[static_cast<std::size_t>(name)];
    if (name == Name::unknown || is_settled) continue;
    const std::string_view value = substitute_variables(declarations[i].value, properties.variables.get());
    if (value.empty()) continue;
    is_settled = true;
    if (equal_ignoring_case(value, "inherit")) {
      inherit_property(name, parent, properties);
    } else if (value != "unset" &&
               !set_property(name, value == "initial" ? initial_value(name) : value, parent, properties)) {
      warn_malformed(element, name, value);
      is_settled = false;
    }
  }
  resolve_ems(properties, properties.dashes != parent.dashes);
  return properties;
}

const Properties& Stylist::in_place(const Element& element) {
  if (const auto known = in_place_.find(&element); known != in_place_.end()) return known->second;
  static const Properties outside;
  const Properties& parent = element.parent() == nullptr ? outside : in_place(*element.parent());
  return in_place_[&element] = compute(element, declarations(element), parent);
}

std::string_view Stylist::substitute_variables(std::string_view value, const Variables* variables) {
  constexpr std::string_view opening = "var(";
  if (value.find(opening) == std::string_view::npos) return value;
  std::string text(value);
  for (int round = 0; round < max_substitutions && text.size() <= max_substituted_size; ++round) {
    const std::size_t begin = text.find(opening);
    if (begin == std::string::npos) return trimmed(*substituted_.insert(text).first);
    const std::size_t inside = begin + opening.size(), end = closing_bracket(text, inside);
    Scanner arguments(trimmed(std::string_view(text).substr(inside, end - inside)));
    const auto found = look_up(variables, arguments.identifier());
    arguments.skip_space();
    if (!found && !arguments.accept(',')) break;
    text.replace(begin, end + 1 - begin, std::string(found.value_or(arguments.rest())));
  }
  return value;
}

std::optional<double> Stylist::length(const Element& element, Name name, const Measures& measures, Axis axis) {
  const auto value = document_.attribute(element, name);
  if (!value) return std::nullopt;
  if (const auto length = parse_length(*value)) return length->resolved(measures, axis);
  if (trimmed(*value) != "auto") warn_malformed(element, name, *value);
  return std::nullopt;
}

void Stylist::warn_malformed(const Element& element, Name name, std::string_view value) {
  file_.warn(element.offset, spelling(name),
             fmt::format("'{}' is not understood as a value of {}, and is ignored", excerpt(value), spelling(name)));
}

}  // namespace planeflow::io::svg
