// Sets a <text> element in outlines.
#pragma once

#include <vector>

#include "nodes/import/svg/budget.hpp"
#include "nodes/import/svg/stylist.hpp"
#include "nodes/import/text/typesetter.hpp"

namespace planeflow::io::svg {

/// The glyphs of the <text> itself, or of one element inside it.
struct TextSpan {
  const Element* element = nullptr;
  Properties properties;
  std::vector<geometry::Path> outlines;  ///< In the text's user space.
};

std::vector<TextSpan> lay_out_text(const Element& text, const Properties& properties, geometry::Point viewport,
                                   Stylist& stylist, Budget& budget, Typesetter& typesetter);

}  // namespace planeflow::io::svg
