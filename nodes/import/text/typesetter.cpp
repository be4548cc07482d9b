#include "nodes/import/text/typesetter.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io {

std::string font_file(const std::string& query) {
  return is_stroke_font_query(query) ? find_stroke_font(query) : find_font(query).file;
}

void Typesetter::use_strokes_for(const Font& font) {
  for (auto family = font.families.begin(); family != font.families.end(); ++family) {
    const std::optional<std::string> query = stroke_font_query(*family, font);
    if (!query) continue;
    // An installed font wins if it comes earlier in the list, or has this very name.
    Font outlines = font;
    outlines.families.assign(font.families.begin(), family + 1);
    if (listener_) listener_(outlines.query());
    if (const FontMatch match = find_font(outlines.query()); !match.file.empty() && !match.substitute) return;
    if (listener_) listener_(*query);
    if (const std::string file = find_stroke_font(*query); !file.empty()) {
      strokes_.emplace(file);
      return;
    }
    if (family + 1 != font.families.end()) continue;
    throw geometry::Error(fmt::format(
        "the font '{}' is not installed: install hershey-fonts-data, or put {} in ~/.local/share/hershey-fonts",
        *family, *query));
  }
}

Face& Typesetter::load(const std::string& query, const Font* warn_for) {
  if (const auto known = answers_.find(query); known != answers_.end()) return *known->second;
  if (listener_) listener_(query);
  const FontMatch match = find_font(query);
  if (match.file.empty()) throw geometry::Error("text needs a font, but none is installed; try fonts-dejavu-core");
  if (warn_for != nullptr && match.substitute) {
    warnings_.push_back(fmt::format("the font '{}' {}; {} stands in for it", excerpt(warn_for->families.front()),
                                    match.lacks_outlines
                                        ? "has no TrueType or OpenType outlines, being a bitmap or Type 1 font"
                                        : "is not installed",
                                    match.family));
    if (warn_for->families.front().starts_with("Hershey"))
      warnings_.back() += "; the single-stroke fonts are " + stroke_font_names();
  }
  const std::pair key(match.file, match.index);
  if (!faces_.contains(key)) faces_.emplace(key, Face::from_file(match.file, match.index));
  return *(answers_[query] = &faces_.at(key));
}

Face& Typesetter::main_face(const Font& font) { return own_face_ ? *own_face_ : load(font.query(), &font); }

Face& Typesetter::face_with(char32_t character, const Font& font, Face& main) {
  if (main.has(character)) return main;
  if (Face& other = load(font.query(character), nullptr); other.has(character)) return other;
  if (!std::exchange(lacks_characters_, true)) {
    warnings_.push_back(
        fmt::format("no installed font has an outline for U+{:04X}; a box stands in for such characters",
                    static_cast<unsigned>(character)));
  }
  return main;
}

std::vector<Glyph> Typesetter::shape(std::u32string_view text, const Font& font, bool right_to_left, bool ligatures) {
  return strokes_ ? shape_strokes(text) : shape_outlines(text, font, right_to_left, ligatures);
}

std::vector<Glyph> Typesetter::shape_strokes(std::u32string_view text) {
  std::vector<Glyph> glyphs;
  std::size_t lacking = 0;  // where the characters that have no strokes begin
  const auto add_outlines = [&](std::size_t end) {
    if (lacking == end) return;
    for (Glyph glyph : shape_outlines(text.substr(lacking, end - lacking), Font::named("sans-serif"), false, true)) {
      glyph.cluster += lacking;
      glyphs.push_back(glyph);
      if (glyph.outline->empty() || std::exchange(lacks_strokes_, true)) continue;
      warnings_.push_back(fmt::format("the font has no strokes for U+{:04X}; such characters are outlines from another",
                                      static_cast<unsigned>(text[glyph.cluster])));
    }
  };
  for (std::size_t i = 0, end = 0; i < text.size(); i = end) {
    char32_t letter = text[i];
    for (end = i + 1; end < text.size() && composed(letter, text[end]) != 0; ++end)
      letter = composed(letter, text[end]);
    std::optional<Glyph> glyph = strokes_->glyph(letter);
    if (!glyph) continue;
    add_outlines(i);
    lacking = end;
    glyph->cluster = i;
    glyphs.push_back(*glyph);
  }
  add_outlines(text.size());
  return glyphs;
}

std::vector<Glyph> Typesetter::shape_outlines(std::u32string_view text, const Font& font, bool right_to_left,
                                              bool ligatures) {
  Face& main = main_face(font);
  std::vector<Glyph> glyphs;
  for (const TextRun& run : split_into_runs(text, right_to_left)) {
    std::vector<std::pair<Face*, TextRun>> parts;
    for (std::size_t i = run.begin; i < run.end; ++i) {
      const bool attached = i > run.begin && is_mark_or_format(text[i]);
      Face* face = attached ? parts.back().first : &face_with(text[i], font, main);
      if (parts.empty() || parts.back().first != face) parts.push_back({face, {i, i, run.script, run.right_to_left}});
      ++parts.back().second.end;
    }
    if (run.right_to_left) std::reverse(parts.begin(), parts.end());
    for (const auto& [face, part] : parts) face->shape(text, part, ligatures, glyphs);
  }
  warn_of_blanks(text, glyphs);
  return glyphs;
}

// A font of pictures, as for emoji, may have a table of outlines that are all empty.
void Typesetter::warn_of_blanks(std::u32string_view text, std::span<const Glyph> glyphs) {
  std::vector<bool> inked(text.size());
  for (const Glyph& glyph : glyphs) inked[glyph.cluster] = inked[glyph.cluster] || !glyph.outline->empty();
  for (const Glyph& glyph : glyphs) {
    if (inked[glyph.cluster] || !is_graphic(text[glyph.cluster]) || std::exchange(has_blanks_, true)) continue;
    warnings_.push_back(
        fmt::format("the font has no outline for U+{:04X}, perhaps only a picture; such characters are left blank",
                    static_cast<unsigned>(text[glyph.cluster])));
  }
}

}  // namespace planeflow::io
