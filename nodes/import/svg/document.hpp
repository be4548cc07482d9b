// The element tree of an SVG file, in flat arrays.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "nodes/import/svg/names.hpp"
#include "nodes/import/text_file.hpp"

namespace planeflow::io::svg {

/// A stretch of Document::strings_. Every size in a document is below max_bytes.
struct StringRange {
  std::uint32_t begin = 0, size = 0;
};

struct Attribute {
  Name name = Name::unknown;
  StringRange spelling;  ///< Only of an unknown name.
  StringRange value;
};

/// Elements lie in document order, so that relatives are found by distance.
struct Element {
  Tag tag = Tag::unknown;
  bool styled = false;            ///< It has a `style`, or a property among its attributes.
  std::uint32_t subtree = 1;      ///< Itself and its descendants.
  std::uint32_t to_parent = 0;    ///< 0 for the root.
  std::uint32_t to_previous = 0;  ///< To the sibling before it, not counting characters; 0 if there is none.
  std::uint32_t position = 1;     ///< Among its siblings, likewise.
  std::uint32_t offset = 0;       ///< In the file.
  std::uint32_t first_attribute = 0, attribute_count = 0;

  const Element* parent() const { return to_parent == 0 ? nullptr : this - to_parent; }
  const Element* previous() const { return to_previous == 0 ? nullptr : this - to_previous; }
  const Element* first_child() const { return subtree == 1 ? nullptr : this + 1; }
  const Element* next() const { return to_parent + subtree < (this - to_parent)->subtree ? this + subtree : nullptr; }
  /// Whether `other` is this element or lies inside it.
  bool holds(const Element& other) const { return this <= &other && &other < this + subtree; }
};

class Document {
 public:
  /// Throws a geometry::Error unless the source is well-formed XML whose root is <svg>. External entities are not read.
  explicit Document(TextFile& file);

  const Element& root() const { return elements_.front(); }
  std::span<const Element> elements() const { return elements_; }
  std::size_t index(const Element& element) const { return &element - elements_.data(); }

  std::span<const Attribute> attributes(const Element& element) const {
    return std::span(attributes_).subspan(element.first_attribute, element.attribute_count);
  }
  std::string_view text(StringRange range) const { return {strings_.data() + range.begin, range.size}; }
  std::optional<std::string_view> attribute(const Element& element, Name name) const;
  std::optional<std::string_view> attribute(const Element& element, std::string_view spelling) const;
  /// All the text in an element or a stretch of characters. It is kept only inside <text> and <style>.
  std::string characters(const Element& element) const;

  /// The element that "#id" names, if any.
  const Element* find(std::string_view reference) const;
  /// The element that its `href` names, if any.
  const Element* target(const Element& element) const;

  /// By the comment that Illustrator starts a file with.
  bool is_from_illustrator() const { return is_from_illustrator_; }

  /// The bytes that the element alone counts towards max_bytes.
  std::size_t weight(const Element& element) const;

 private:
  friend class DocumentBuilder;

  std::vector<Element> elements_;
  std::vector<Attribute> attributes_;
  std::string strings_;
  bool is_from_illustrator_ = false;
  /// Made when first needed: most files give every element an id and refer to none.
  mutable std::optional<std::unordered_map<std::string_view, const Element*>> ids_;
};

}  // namespace planeflow::io::svg
