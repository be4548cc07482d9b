// Lines of text, set at a point or along a curve.
#pragma once

#include "nodes/import/text/typesetter.hpp"

namespace planeflow::io {

/// The height in a block of text that lies at its anchor.
enum class BlockBaseline : std::uint8_t {
  alphabetic,  ///< What the first line stands on.
  middle,      ///< Halfway from the top of the first line's capitals to what the last line stands on.
  top,         ///< The font's ascent above the first line.
  bottom,      ///< Its descent below the last.
};

/// With y down.
struct TextBlock {
  /// The anchor. With `along`, its nearest point is, and without either the share `anchor` of the path's length.
  std::optional<geometry::Point> at;
  const geometry::Path* along = nullptr;  ///< Bounded, and of some length.
  double size = 1;                        ///< The em.
  double anchor = 0;                      ///< The share of each line's width that lies before the anchor.
  BlockBaseline baseline = BlockBaseline::alphabetic;
  double line_height = 1.2;   ///< In ems.
  double letter_spacing = 0;  ///< In ems.
  Font font;
};

struct SetText {
  geometry::Curves glyphs;       ///< An unstyled shape for each that leaves ink.
  std::vector<bool> is_strokes;  ///< For each of them: whether it is to be stroked, and not filled.
  /// The most by which a line is too long: it runs straight on beyond an open path, or over itself on a closed one.
  double overrun = 0;
};

/// Of UTF-8 text with any number of lines.
SetText set_text(std::string_view text, const TextBlock& block, Typesetter& typesetter);

}  // namespace planeflow::io
