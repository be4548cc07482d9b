#include "nodes/values/numerals.hpp"

#include <map>

#include "nodes/import/path_data.hpp"
#include "nodes/values/drawing.hpp"

namespace planeflow::nodes {
namespace {

// The glyphs' own units.
constexpr double glyph_height = 10;
constexpr double gap = 2.5;

double glyph_width(char c) { return c == '.' ? 1 : 6; }

const std::vector<geometry::Path>& glyph(char c) {
  static const auto glyphs = [] {
    std::map<char, std::vector<geometry::Path>> all;
    for (const auto& [name, data] : {
             std::pair{'0', "M3 0C7 0 7 10 3 10S-1 0 3 0"},
             {'1', "M1 2L3.5 0V10"},
             {'2', "M.2 2C1-1 6-.6 5.8 2.8C5.7 5 2 7.5 0 10H6"},
             {'3', "M.3 1.2C3-2 9 2.5 2.6 4.7C9 5 5.5 13 0 8.8"},
             {'4', "M4.5 10V0L0 7H6.2"},
             {'5', "M5.5 0H1L.5 4.5C8 1 8 13.5 0 9"},
             {'6', "M5 .3C1-1 0 3 0 6.5C0 11 6 11.3 6 6.8C6 3 1 3 0 6.5"},
             {'7', "M0 0H6L2 10"},
             {'8', "M3 4.6C-.5 4-.5 0 3 0S6.5 4 3 4.6C-1 5-1 10 3 10S7 5 3 4.6"},
             {'9', "M1 9.7C5 11 6 7 6 3.5C6-1 0-1.3 0 3.2C0 7 5 7 6 3.5"},
             {'-', "M1 5.5H5.5"},
             {'+', "M.5 5.5H5.5M3 3V8"},
             {'.', "M.5 9.6V10"},
             {'e', "M.3 6.5H5.7C5.7 2 .3 2 .3 6.5C.3 10 3.5 10.6 5.4 9.3"},
         }) {
      all[name] = io::parse_path_data(data).paths;
    }
    return all;
  }();
  return glyphs.at(c);
}

}  // namespace

double numeral_width(std::string_view text) {
  double width = -gap;
  for (const char c : text) width += glyph_width(c) + gap;
  return width / glyph_height;
}

void append_numeral(render::Path& out, std::string_view text, render::Vec centre, double height, bool y_up) {
  const double scale = height / glyph_height, down = y_up ? -1 : 1;
  geometry::Affine place{
      scale, 0, 0, down * scale, centre.x - numeral_width(text) * height / 2, centre.y - down * height / 2};
  for (const char c : text) {
    for (const geometry::Path& path : glyph(c)) append_path(out, transformed(path, place), {});
    place.e += (glyph_width(c) + gap) * scale;
  }
}

}  // namespace planeflow::nodes
