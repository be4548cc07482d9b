#include "nodes/import/svg/selection.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "nodes/import/scanner.hpp"
#include "nodes/import/svg/labels.hpp"
#include "nodes/import/svg/selector.hpp"

namespace planeflow::io::svg {
namespace {

bool is_layer(const Document& document, const Element& element) {
  return element.tag == Tag::g &&
         (element.parent() == &document.root() || document.attribute(element, Name::inkscape_groupmode) == "layer");
}

bool matches(const Document& document, const Element& element, std::string_view query) {
  const std::string_view id = document.attribute(element, Name::id).value_or("");
  if (query.starts_with('#') && !id.empty() && id == query.substr(1)) return true;
  if (query.starts_with('.') && has_word(document.attribute(element, Name::class_).value_or(""), query.substr(1)))
    return true;
  return is_called(document, element, query);
}

/// The first few of the ids, classes or layers, according to the kind of query.
std::string choices(const Document& document, std::string_view query) {
  constexpr std::size_t most = 12;
  const std::string_view sign = query.starts_with('#') || query.starts_with('.') ? query.substr(0, 1) : "";
  std::vector<std::string> names;
  for (const Element& element : document.elements()) {
    const std::string layer = is_layer(document, element) ? label(document, element) : "";
    std::vector<std::string_view> own{layer};
    if (sign == "#") own = {document.attribute(element, Name::id).value_or("")};
    if (sign == ".") own = split(document.attribute(element, Name::class_).value_or(""), " ");
    for (const std::string_view name : own) {
      if (!name.empty() && names.size() <= most && std::count(names.begin(), names.end(), name) == 0)
        names.emplace_back(name);
    }
  }
  const std::string_view kind = sign == "#" ? "ids" : sign == "." ? "classes" : "layers";
  if (names.empty()) return fmt::format("it has no {}; select takes \"#id\", .class or a layer's name", kind);
  std::string list = fmt::format("its {} are", kind);
  for (std::size_t i = 0; i < names.size(); ++i) {
    list += i == most ? ", ..." : fmt::format("{} '{}{}'", i == 0 ? "" : ",", sign, excerpt(names[i]));
  }
  return list;
}

bool speaks_english(std::string_view languages) {
  const auto tags = split(languages, ",");
  return std::any_of(tags.begin(), tags.end(),
                     [](std::string_view tag) { return equal_ignoring_case(tag.substr(0, tag.find('-')), "en"); });
}

}  // namespace

Selection::Selection(const Document& document, const TextFile& file, std::string_view query)
    : document_(document), by_class_(query.starts_with('.')) {
  if (query.empty()) return;
  marks_.resize(document.elements().size());
  for (const Element& element : document.elements()) {
    if (!matches(document, element, query)) continue;
    marks_[document.index(element)] = Mark::picked;
    for (const Element* outer = element.parent(); outer != nullptr && mark(*outer) == Mark::none;
         outer = outer->parent()) {
      marks_[document.index(*outer)] = outer->tag == Tag::text ? Mark::picked : Mark::ancestor;  // text is set whole
    }
  }
  if (mark(document.root()) == Mark::none)
    file.fail(fmt::format("nothing matches '{}'; {}", excerpt(query), choices(document, query)));
}

bool Selection::picks(const Element& element, bool copy) const {
  return marks_.empty() || (mark(element) == Mark::picked && (by_class_ || !copy));
}

bool Selection::leads_on(const Element& element, bool copy) const {
  if (by_class_) return !is_shape(element.tag) && element.tag != Tag::text;
  return !copy && mark(element) == Mark::ancestor;
}

bool meets_conditions(const Document& document, const Element& element) {
  const auto holds = [&](const Attribute& attribute) {
    const std::string_view value = document.text(attribute.value);
    switch (attribute.name) {
      case Name::system_language:
        return speaks_english(value);
      case Name::required_extensions:
        return false;
      // Editors put flowed text and HTML under these features, and plain text after them.
      case Name::required_features:
        return value.find("Extensibility") == value.npos && value.find("1.2") == value.npos;
      default:
        return true;
    }
  };
  const auto attributes = document.attributes(element);
  return std::all_of(attributes.begin(), attributes.end(), holds);
}

}  // namespace planeflow::io::svg
