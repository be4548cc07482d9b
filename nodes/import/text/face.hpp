// One face of a font file: its glyphs, and how they are put together.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "nodes/geometry/curve/curves.hpp"
#include "nodes/import/text/runs.hpp"

struct hb_blob_t;
struct hb_font_t;

namespace planeflow::io {

/// All in ems, with y down.
struct Glyph {
  const std::vector<geometry::Path>* outline = nullptr;  ///< Lasts as long as its Face.
  std::size_t cluster = 0;                               ///< The first of the characters that it stands for.
  geometry::Point offset;                                ///< From the pen.
  double advance = 0;
  bool is_strokes = false;  ///< The "outline" is the way of a pen.

  /// Appends the outline, taken by `matrix` from the pen's frame.
  void draw(const geometry::Affine& matrix, std::vector<geometry::Path>& out) const;
};

/// In ems, all positive.
struct FontMetrics {
  double ascent = 0, descent = 0, x_height = 0, cap_height = 0;
};

class Face {
 public:
  /// Both throw a geometry::Error unless it is a TrueType, OpenType or WOFF font with outlines. `bytes` must outlive
  /// the face.
  static Face from_file(const std::string& file, int index);
  static Face from_bytes(std::string_view bytes, const std::string& name);

  bool has(char32_t character) const;
  FontMetrics metrics() const;
  /// Appends the glyphs of one run of the text, from left to right.
  void shape(std::u32string_view text, const TextRun& run, bool ligatures, std::vector<Glyph>& out);

 private:
  /// Takes over the blob.
  Face(hb_blob_t* blob, int index, const std::string& name);
  const std::vector<geometry::Path>& outline(unsigned glyph);

  std::unique_ptr<hb_font_t, void (*)(hb_font_t*)> font_;
  double em_ = 1;  // in the font's units
  std::unordered_map<unsigned, std::vector<geometry::Path>> outlines_;
};

}  // namespace planeflow::io
