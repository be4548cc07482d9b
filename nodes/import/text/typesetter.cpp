#include "nodes/import/text/typesetter.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io {

using geometry::Affine;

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

geometry::Curves set_text(std::string_view text, const TextBlock& block, Typesetter& typesetter) {
  std::u32string characters = decode_utf8(text);
  if (characters.size() > max_characters) {
    throw geometry::Error(fmt::format("the text is longer than the limit of {} characters", max_characters));
  }
  std::erase(characters, U'\r');
  std::replace(characters.begin(), characters.end(), U'\t', U' ');

  const Affine from_ems = Affine::translation(block.at) * Affine::scaling(block.size, block.size);
  geometry::Curves curves;
  for (std::size_t begin = 0, row = 0; begin < characters.size(); ++row) {
    const auto line = std::u32string_view(characters).substr(begin, characters.find(U'\n', begin) - begin);
    begin += line.size() + 1;
    const std::vector<Glyph> glyphs = typesetter.shape(line, block.font, starts_right_to_left(line));
    geometry::Point pen{0, static_cast<double>(row) * block.line_height};
    for (const Glyph& glyph : glyphs) pen.x -= block.anchor * glyph.advance;
    for (const Glyph& glyph : glyphs) {
      if (!glyph.outline->empty()) glyph.draw(from_ems * Affine::translation(pen), curves.emplace_back().paths);
      pen.x += glyph.advance;
    }
  }
  return curves;
}

}  // namespace planeflow::io
