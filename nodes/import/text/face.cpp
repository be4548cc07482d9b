#include "nodes/import/text/face.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>
#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_TRUETYPE_TABLES_H
#include <hb-ot.h>
#include <hb.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/curve/measure.hpp"

namespace planeflow::io {
namespace {

using geometry::Bezier;
using geometry::Path;
using geometry::Point;

/// Collects the contours that HarfBuzz draws.
struct Pen {
  double em = 1;
  std::vector<Path> paths;
  Path contour;

  static Pen& from(void* data) { return *static_cast<Pen*>(data); }

  /// From where the pen is, with these further control points.
  void add(const hb_draw_state_t* state, std::initializer_list<Point> rest) {
    std::vector<Point> points{{state->current_x, state->current_y}};
    points.insert(points.end(), rest);
    if (std::all_of(points.begin(), points.end(), [&](Point p) { return p == points.front(); })) return;
    for (Point& p : points) p = {p.x / em, (0 - p.y) / em};
    contour.pieces.emplace_back(Bezier(points));
  }

  void close() {
    contour.close();
    if (!contour.pieces.empty()) paths.push_back(std::move(contour));
    contour = {};
  }
};

hb_draw_funcs_t* make_pen_functions() {
  using State = hb_draw_state_t;
  const auto line = [](hb_draw_funcs_t*, void* pen, State* state, float x, float y, void*) {
    Pen::from(pen).add(state, {{x, y}});
  };
  const auto quadratic = [](hb_draw_funcs_t*, void* pen, State* state, float x1, float y1, float x, float y, void*) {
    Pen::from(pen).add(state, {{x1, y1}, {x, y}});
  };
  const auto cubic = [](hb_draw_funcs_t*, void* pen, State* state, float x1, float y1, float x2, float y2, float x,
                        float y, void*) { Pen::from(pen).add(state, {{x1, y1}, {x2, y2}, {x, y}}); };
  const auto close = [](hb_draw_funcs_t*, void* pen, State*, void*) { Pen::from(pen).close(); };
  hb_draw_funcs_t* functions = hb_draw_funcs_create();
  hb_draw_funcs_set_line_to_func(functions, line, nullptr, nullptr);
  hb_draw_funcs_set_quadratic_to_func(functions, quadratic, nullptr, nullptr);
  hb_draw_funcs_set_cubic_to_func(functions, cubic, nullptr, nullptr);
  hb_draw_funcs_set_close_path_func(functions, close, nullptr, nullptr);
  hb_draw_funcs_make_immutable(functions);
  return functions;
}

using Blob = std::unique_ptr<hb_blob_t, void (*)(hb_blob_t*)>;

/// In a face's index; the bits above choose an instance of a variable font.
constexpr int place_in_file = 0xffff;

bool is_woff(hb_blob_t* blob) {
  unsigned size = 0;
  const char* data = hb_blob_get_data(blob, &size);
  const std::string_view bytes(data, size);
  return bytes.starts_with("wOFF") || bytes.starts_with("wOF2");
}

/// HarfBuzz reads no web fonts, but FreeType unpacks them. Empty if it cannot.
Blob unpack_woff(hb_blob_t* packed, int place) {
  Blob unpacked(hb_blob_get_empty(), hb_blob_destroy);
  FT_Library library = nullptr;
  if (FT_Init_FreeType(&library) != 0) return unpacked;
  const std::unique_ptr<FT_LibraryRec_, FT_Error (*)(FT_Library)> with_its_faces(library, FT_Done_FreeType);
  unsigned size = 0;
  const auto* bytes = reinterpret_cast<const FT_Byte*>(hb_blob_get_data(packed, &size));
  constexpr FT_ULong whole_font = 0;
  FT_Face face = nullptr;
  FT_ULong length = 0;
  if (FT_New_Memory_Face(library, bytes, size, place, &face) != 0 ||
      FT_Load_Sfnt_Table(face, whole_font, 0, nullptr, &length) != 0) {
    return unpacked;
  }
  std::string font(length, '\0');
  if (FT_Load_Sfnt_Table(face, whole_font, 0, reinterpret_cast<FT_Byte*>(font.data()), &length) == 0) {
    unpacked.reset(
        hb_blob_create(font.data(), static_cast<unsigned>(length), HB_MEMORY_MODE_DUPLICATE, nullptr, nullptr));
  }
  return unpacked;
}

bool has_outlines(hb_face_t* face) {
  constexpr std::array tables{HB_TAG('g', 'l', 'y', 'f'), HB_TAG('C', 'F', 'F', ' '), HB_TAG('C', 'F', 'F', '2')};
  return std::ranges::any_of(tables, [&](hb_tag_t tag) {
    return hb_blob_get_length(Blob(hb_face_reference_table(face, tag), hb_blob_destroy).get()) > 0;
  });
}

}  // namespace

void Glyph::draw(const geometry::Affine& matrix, std::vector<Path>& out) const {
  const geometry::Affine placed = matrix * geometry::Affine::translation(offset);
  for (const Path& contour : *outline) out.push_back(transformed(contour, placed));
}

Face Face::from_file(const std::string& file, int index) {
  return {hb_blob_create_from_file(file.c_str()), index, file};
}

Face Face::from_bytes(std::string_view bytes, const std::string& name) {
  return {hb_blob_create(bytes.data(), static_cast<unsigned>(bytes.size()), HB_MEMORY_MODE_READONLY, nullptr, nullptr),
          0, name};
}

Face::Face(hb_blob_t* blob, int index, const std::string& name) : font_(nullptr, hb_font_destroy) {
  Blob bytes(blob, hb_blob_destroy);
  if (is_woff(blob)) {
    bytes = unpack_woff(blob, index & place_in_file);
    index &= ~place_in_file;
  }
  const std::unique_ptr<hb_face_t, void (*)(hb_face_t*)> face(hb_face_create(bytes.get(), index), hb_face_destroy);
  if (hb_face_get_glyph_count(face.get()) == 0) {
    throw geometry::Error(fmt::format("{} cannot be read as a TrueType, OpenType or WOFF font", name));
  }
  if (!has_outlines(face.get())) {
    throw geometry::Error(fmt::format("{} is a bitmap font, which has no outlines to draw; choose another", name));
  }
  font_.reset(hb_font_create(face.get()));
  em_ = hb_face_get_upem(face.get());
}

bool Face::has(char32_t character) const {
  hb_codepoint_t glyph = 0;
  return hb_font_get_nominal_glyph(font_.get(), character, &glyph) != 0;
}

FontMetrics Face::metrics() const {
  const auto metric = [&](hb_ot_metrics_tag_t tag) {
    hb_position_t position = 0;
    hb_ot_metrics_get_position_with_fallback(font_.get(), tag, &position);
    return std::abs(position / em_);
  };
  // Many fonts do not state the height of their capitals.
  hb_codepoint_t glyph = 0;
  hb_glyph_extents_t capital{};
  const bool has_capital = hb_font_get_nominal_glyph(font_.get(), 'H', &glyph) != 0 &&
                           hb_font_get_glyph_extents(font_.get(), glyph, &capital) != 0;
  return {metric(HB_OT_METRICS_TAG_HORIZONTAL_ASCENDER), metric(HB_OT_METRICS_TAG_HORIZONTAL_DESCENDER),
          metric(HB_OT_METRICS_TAG_X_HEIGHT),
          has_capital ? capital.y_bearing / em_ : metric(HB_OT_METRICS_TAG_CAP_HEIGHT)};
}

void Face::shape(std::u32string_view text, const TextRun& run, bool ligatures, std::vector<Glyph>& out) {
  const std::unique_ptr<hb_buffer_t, void (*)(hb_buffer_t*)> buffer(hb_buffer_create(), hb_buffer_destroy);
  hb_buffer_add_utf32(buffer.get(), reinterpret_cast<const std::uint32_t*>(text.data()), static_cast<int>(text.size()),
                      static_cast<unsigned>(run.begin), static_cast<int>(run.end - run.begin));
  hb_buffer_set_direction(buffer.get(), run.right_to_left ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
  hb_buffer_set_script(buffer.get(), static_cast<hb_script_t>(run.script));
  constexpr std::array<hb_feature_t, 2> no_ligatures{{{HB_TAG('l', 'i', 'g', 'a'), 0, 0, HB_FEATURE_GLOBAL_END},
                                                      {HB_TAG('c', 'l', 'i', 'g'), 0, 0, HB_FEATURE_GLOBAL_END}}};
  hb_shape(font_.get(), buffer.get(), no_ligatures.data(), ligatures ? 0 : static_cast<unsigned>(no_ligatures.size()));

  unsigned count = 0;
  const hb_glyph_info_t* glyphs = hb_buffer_get_glyph_infos(buffer.get(), &count);
  const hb_glyph_position_t* positions = hb_buffer_get_glyph_positions(buffer.get(), &count);
  for (unsigned i = 0; i < count; ++i) {
    const hb_glyph_position_t& at = positions[i];
    out.push_back({&outline(glyphs[i].codepoint),
                   glyphs[i].cluster,
                   {at.x_offset / em_, -at.y_offset / em_},
                   at.x_advance / em_});
  }
}

const std::vector<Path>& Face::outline(unsigned glyph) {
  const auto [known, fresh] = outlines_.try_emplace(glyph);
  if (!fresh) return known->second;
  static hb_draw_funcs_t* const functions = make_pen_functions();
  Pen pen{em_};
#if HB_VERSION_ATLEAST(7, 0, 0)
  hb_font_draw_glyph(font_.get(), glyph, functions, &pen);
#else
  hb_font_get_glyph_shape(font_.get(), glyph, functions, &pen);
#endif
  // TrueType and CFF wind their contours in opposite ways; outlines are to turn positively, like every region's.
  double area = 0;
  for (const Path& contour : pen.paths) area += signed_area(contour);
  if (area < 0) {
    for (Path& contour : pen.paths) contour = reversed(contour);
  }
  return known->second = std::move(pen.paths);
}

}  // namespace planeflow::io
