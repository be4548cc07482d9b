// What editors call layers and objects, and the names that go along with each shape.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "nodes/import/record.hpp"
#include "nodes/import/svg/document.hpp"

namespace planeflow::io::svg {

/// What the editor's panel of layers calls it; empty if it has no name.
std::string label(const Document& document, const Element& element);
/// Also by the spellings of its id that `label` does not choose.
bool is_called(const Document& document, const Element& element, std::string_view name);

/// The elements on the way to a shape that give it its names. Any may be null.
struct Origin {
  const Element* layer = nullptr;  ///< The innermost Inkscape layer, or else the outermost group with a name.
  const Element* use = nullptr;    ///< The outermost.
  const Element* drawn = nullptr;  ///< The shape, or the whole text.

  /// The origin of what is inside `element`, or is that.
  Origin within(const Document& document, const Element& element) const;
};

/// The columns `id`, `class` and `layer`, less those that would be all null. A copy has the id of its `use`, if that
/// has one.
Table names_of(const Document& document, const std::vector<Origin>& shapes);

}  // namespace planeflow::io::svg
