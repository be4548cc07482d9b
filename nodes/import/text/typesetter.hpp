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
#include "nodes/import/text/stroke_font.hpp"

namespace planeflow::io {

/// The file that answers a query for a font of either kind; empty if there is none.
std::string font_file(const std::string& query);

/// Told each query that is put, since the result depends on the answer. May be empty.
using FontListener = std::function<void(const std::string& query)>;

/// Characters in one drawing. Each makes some twenty pieces, so more would pass the limit on those.
inline constexpr std::size_t max_characters = 1'000'000;

class Typesetter {
 public:
  explicit Typesetter(FontListener listener = {}) : listener_(std::move(listener)) {}

  /// Has this face stand for every font; installed fonts still supply the characters that it lacks.
  void use(Face face) { own_face_ = std::move(face); }
  /// The same with single strokes, if the first family of this font that can be had is one of Hershey's. Throws a
  /// geometry::Error if it is the only one named, and is not installed.
  void use_strokes_for(const Font& font);

  /// One line, from left to right. The glyphs last as long as the typesetter. Throws a geometry::Error if no font is
  /// installed.
  std::vector<Glyph> shape(std::u32string_view text, const Font& font, bool right_to_left, bool ligatures = true);
  FontMetrics metrics(const Font& font) { return strokes_ ? strokes_->metrics() : main_face(font).metrics(); }

  /// About missing fonts and characters, since the last call.
  std::vector<std::string> take_warnings() { return std::exchange(warnings_, {}); }

 private:
  std::vector<Glyph> shape_outlines(std::u32string_view text, const Font& font, bool right_to_left, bool ligatures);
  std::vector<Glyph> shape_strokes(std::u32string_view text);
  Face& main_face(const Font& font);
  Face& face_with(char32_t character, const Font& font, Face& main);
  Face& load(const std::string& query, const Font* warn_for);
  void warn_of_blanks(std::u32string_view text, std::span<const Glyph> glyphs);

  FontListener listener_;
  std::optional<Face> own_face_;
  std::optional<StrokeFont> strokes_;
  std::map<std::pair<std::string, int>, Face> faces_;  // by file and index
  std::map<std::string, Face*> answers_;               // by query
  std::vector<std::string> warnings_;
  bool lacks_characters_ = false, lacks_strokes_ = false, has_blanks_ = false;
};

}  // namespace planeflow::io
