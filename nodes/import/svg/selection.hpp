// Which elements are drawn: those that the user selects, and whose conditions hold.
#pragma once

#include <string_view>
#include <vector>

#include "nodes/import/svg/document.hpp"

namespace planeflow::io::svg {

class Selection {
 public:
  /// `query` is "#id", ".class" or a layer's name; empty for everything. Throws a geometry::Error, saying what there is
  /// to choose from, if it matches nothing.
  Selection(const Document& document, const TextFile& file, std::string_view query);

  /// With all that is inside it. `copy` says that it is reached through a `use`.
  bool picks(const Element& element, bool copy) const;
  /// Whether something inside it may be picked.
  bool leads_on(const Element& element, bool copy) const;
  /// What is asked for by name is shown, though it or a layer around it be hidden.
  bool reveals(const Element& element) const { return !by_class_ && mark(element) != Mark::none; }

 private:
  enum class Mark : std::uint8_t { none, ancestor, picked };

  Mark mark(const Element& element) const { return marks_.empty() ? Mark::none : marks_[document_.index(element)]; }

  const Document& document_;
  bool by_class_ = false;
  std::vector<Mark> marks_;  // empty if everything is picked
};

/// Whether its systemLanguage, requiredExtensions and requiredFeatures let it be drawn. The language is English on
/// every machine.
bool meets_conditions(const Document& document, const Element& element);

}  // namespace planeflow::io::svg
