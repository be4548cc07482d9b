// Reads an SVG file into styled curves.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "nodes/import/record.hpp"
#include "nodes/import/text/typesetter.hpp"
#include "nodes/values/curves.hpp"

namespace planeflow::io {

struct SvgOptions {
  std::string name;    ///< Of the file, for messages.
  std::string select;  ///< "#id", ".class" or a layer's name; empty for everything.
  FontListener on_font;
};

struct SvgDrawing {
  geometry::Curves curves;  ///< In the root's user units, and not cut to the page.
  /// A row for each shape, with the texts `id`, `class` and `layer`. A column that would be all null is left out.
  Table names;
  /// Where the file leaves its page open, that ends where the curves do. Nothing if that has no area.
  std::optional<nodes::SourcePage> page;
  bool is_from_illustrator = false;   ///< Whose pixel is 1/72 inch.
  std::vector<std::string> warnings;  ///< One for each kind of thing that was skipped or broken.
};

/// The bytes may be gzipped, and in any encoding. No other file is read, but for fonts. Throws a geometry::Error that
/// names the file, and the line if there is one.
SvgDrawing read_svg(std::string_view bytes, const SvgOptions& options);

}  // namespace planeflow::io
