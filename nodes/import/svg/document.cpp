#include "nodes/import/svg/document.hpp"

#include <algorithm>
#include <charconv>

#include "nodes/import/scanner.hpp"
#include "nodes/import/svg/document_builder.hpp"
#include "nodes/import/svg/limits.hpp"

namespace planeflow::io::svg {
namespace {

std::string percent_decoded(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char byte = 0;
    const char* const digits = text.data() + i + 1;
    const bool escape =
        text[i] == '%' && i + 2 < text.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    result += escape ? static_cast<char>(byte) : text[i];
    if (escape) i += 2;
  }
  return result;
}

}  // namespace

Document::Document(TextFile& file) { DocumentBuilder(*this, file).build(); }

std::optional<std::string_view> Document::attribute(const Element& element, Name name) const {
  for (const Attribute& attribute : attributes(element)) {
    if (attribute.name == name) return text(attribute.value);
  }
  return std::nullopt;
}

std::optional<std::string_view> Document::attribute(const Element& element, std::string_view spelling) const {
  if (const Name name = find_name(spelling); name != Name::unknown) return attribute(element, name);
  for (const Attribute& attribute : attributes(element)) {
    if (text(attribute.spelling) == spelling) return text(attribute.value);
  }
  return std::nullopt;
}

std::string Document::characters(const Element& element) const {
  std::string all;
  for (const Element& inner : std::span(&element, element.subtree)) {
    if (inner.tag == Tag::characters) all += text(attributes(inner).front().value);
  }
  return all;
}

const Element* Document::find(std::string_view reference) const {
  reference = trimmed(reference);
  if (!reference.starts_with('#')) return nullptr;
  if (!ids_) {
    ids_.emplace();
    for (const Element& element : elements_) {
      if (const auto id = attribute(element, Name::id)) ids_->emplace(*id, &element);
    }
  }
  auto found = ids_->find(reference.substr(1));
  if (found == ids_->end()) found = ids_->find(percent_decoded(reference.substr(1)));
  return found == ids_->end() ? nullptr : found->second;
}

const Element* Document::target(const Element& element) const {
  return find(attribute(element, Name::href).value_or(""));
}

std::size_t Document::weight(const Element& element) const {
  if (element.tag == Tag::characters && element.parent()->tag != Tag::style) {
    const std::string_view letters = text(attributes(element).front().value);
    return letters.size() +
           bytes_per_letter * (letters.size() - std::count_if(letters.begin(), letters.end(), is_space));
  }
  std::size_t bytes = bytes_per_element;
  for (const Attribute& attribute : attributes(element)) bytes += 1 + attribute.value.size;
  return bytes;
}

}  // namespace planeflow::io::svg
