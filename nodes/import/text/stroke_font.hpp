// The Hershey fonts, whose letters are single strokes. They were created by A. V. Hershey at the U.S. National Bureau
// of Standards; the format of their files is James Hurt's.
#pragma once

#include <optional>

#include "nodes/import/text/face.hpp"
#include "nodes/import/text/font.hpp"

namespace planeflow::io {

/// As "A, B and C", with `quote` on both sides of each.
std::string stroke_font_names(std::string_view quote = {});

/// The query for find_stroke_font(), if this family is one of Hershey's.
std::optional<std::string> stroke_font_query(std::string_view family, const Font& style);
bool is_stroke_font_query(std::string_view query);

/// The path of the file, in `hershey-fonts` under one of the XDG data folders. Empty if there is none.
std::string find_stroke_font(const std::string& query);

class StrokeFont {
 public:
  /// In ems: the stroke with which the doubled stems of the serif letters just run together.
  static constexpr double stroke_width = 1.0 / 24;

  /// Throws a geometry::Error unless the file has the printable characters of ASCII.
  explicit StrokeFont(const std::string& file);

  /// Also makes Latin letters with accents and some signs out of what the file has. Empty for other characters. The
  /// strokes last as long as the font.
  std::optional<Glyph> glyph(char32_t character);
  FontMetrics metrics() const;

 private:
  struct Letter {
    std::vector<geometry::Path> strokes;
    double advance = 0;
  };

  const Letter* find(char32_t character);
  std::optional<Letter> compose(char32_t character);

  std::unordered_map<char32_t, Letter> letters_;
};

}  // namespace planeflow::io
