// Describing a font, and finding it among those installed.
#pragma once

#include <string>
#include <vector>

namespace planeflow::io {

/// As CSS describes one.
struct Font {
  std::vector<std::string> families;  ///< The most wanted first.
  int weight = 400;
  int stretch = 100;  ///< In percent.
  bool italic = false;

  /// From a name such as "Inter Semi Bold Italic" or "Inter:style=Bold", or a list of them with commas. Both the whole
  /// name and the name without its words of style are tried as families.
  static Font named(std::string_view name);

  /// Takes in a word such as "bold", "italic" or "semi-condensed"; or several run together; false if it is none.
  bool apply_style(std::string_view word);

  /// In Fontconfig's syntax. With a `character`, only a font that has it will do.
  std::string query(char32_t character = 0) const;
};

struct FontMatch {
  std::string file;  ///< Empty if no font with outlines is installed.
  int index = 0;     ///< Of the face in the file; the upper half counts the instances of a variable font.
  std::string family;
  bool substitute = false;      ///< It is none of the families asked for, and none of those was generic.
  bool lacks_outlines = false;  ///< It stands in for a font that is installed, but cannot be drawn.
};

/// The first call starts Fontconfig, which takes some milliseconds. Safe on any thread.
FontMatch find_font(const std::string& query);

}  // namespace planeflow::io
