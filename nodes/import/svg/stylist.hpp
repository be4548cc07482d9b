// Works out the properties of elements, and the lengths in their attributes.
#pragma once

#include <span>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "nodes/import/svg/cascade.hpp"
#include "nodes/import/svg/properties.hpp"

namespace planeflow::io::svg {

class Stylist {
 public:
  Stylist(const Document& document, TextFile& file) : document_(document), file_(file), cascade_(document, file) {}

  const Document& document() const { return document_; }
  void warn(const Element& element, std::string_view kind, std::string_view message) {
    file_.warn(element.offset, kind, message);
  }

  /// They last until the next call to the stylist.
  std::span<const Declaration> declarations(const Element& element) { return cascade_.declarations(element); }
  /// Under a parent that need not be its own, as with `use`.
  Properties compute(const Element& element, std::span<const Declaration> declarations, const Properties& parent);
  /// Where it stands in the document.
  const Properties& in_place(const Element& element);

  /// An attribute in user units. Nothing if it is absent or "auto", or, with a warning, malformed.
  std::optional<double> length(const Element& element, Name name, const Measures& measures, Axis axis);
  void warn_malformed(const Element& element, Name name, std::string_view value);

 private:
  std::string_view substitute_variables(std::string_view value, const Variables* variables);

  const Document& document_;
  TextFile& file_;
  Cascade cascade_;
  std::unordered_map<const Element*, Properties> in_place_;
  std::unordered_set<std::string> substituted_;
};

}  // namespace planeflow::io::svg
