// Sets text in glyphs, choosing the fonts.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "nodes/import/text/face.hpp"
#include "nodes/import/text/font.hpp"

namespace planeflow::io {

/// Told each query that is put to find_font(), since the result depends on the answer. May be empty.
using FontListener = std::function<void(const std::string& query)>;

/// Characters in one drawing. Each makes some twenty pieces, so more would pass the limit on those.
inline constexpr std::size_t max_characters = 1'000'000;

class Typesetter {
 public:
  explicit Typesetter(FontListener listener = {}) : listener_(std::move(listener)) {}

  /// Has this face stand for every font; installed fonts still supply the characters that it lacks.
  void use(Face face) { own_face_ = std::move(face); }

  /// One line, from left to right. The glyphs last as long as the typesetter. Throws a geometry::Error if no font is
  /// installed.
  std::vector<Glyph> shape(std::u32string_view text, const Font& font, bool right_to_left, bool ligatures = true);
  FontMetrics metrics(const Font& font) { return main_face(font).metrics(); }

  /// About missing fonts and characters, since the last call.
  std::vector<std::string> take_warnings() { return std::exchange(warnings_, {}); }

 private:
  Face& main_face(const Font& font);
  Face& face_with(char32_t character, const Font& font, Face& main);
  Face& load(const std::string& query, const Font* warn_for);
  void warn_of_blanks(std::u32string_view text, std::span<const Glyph> glyphs);

  FontListener listener_;
  std::optional<Face> own_face_;
  std::map<std::pair<std::string, int>, Face> faces_;  // by file and index
  std::map<std::string, Face*> answers_;               // by query
  std::vector<std::string> warnings_;
  bool lacks_characters_ = false, has_blanks_ = false;
};

struct TextBlock {
  geometry::Point at;        ///< On the first baseline.
  double size = 1;           ///< The em.
  double anchor = 0;         ///< The share of each line's width that lies left of `at`.
  double line_height = 1.2;  ///< In ems.
  Font font;
};

/// UTF-8 text of any number of lines, as an unstyled shape for each glyph.
geometry::Curves set_text(std::string_view text, const TextBlock& block, Typesetter& typesetter);

}  // namespace planeflow::io
