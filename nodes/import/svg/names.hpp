// The elements, attributes and properties of SVG that the reader knows.
#pragma once

#include <cstdint>
#include <string_view>

namespace planeflow::io::svg {

// clang-format off
enum class Tag : std::uint8_t {
  unknown,     ///< Or of another namespace.
  characters,  ///< No element, but a stretch of the text inside one.
  a, animate, animate_motion, animate_transform, circle, clip_path, defs, ellipse, flow_root, foreign_object, g, image,
  line, linear_gradient, marker, mask, path, pattern, polygon, polyline, radial_gradient, rect, script, set, stop,
  style, svg, switch_, symbol, text, text_path, tref, tspan, use,
};

enum class Name : std::uint8_t {
  unknown,
  // Attributes.
  class_, clip_path_units, cx, cy, d, data_name, dx, dy, fr, fx, fy, gradient_transform, gradient_units, height, href,
  id, inkscape_groupmode, inkscape_label, media, offset, path_length, points, preserve_aspect_ratio, r,
  required_extensions, required_features, rotate, rx, ry, serif_id, spread_method, start_offset, style,
  system_language, text_length, type, view_box, width, x, x1, x2, y, y1, y2,
  // Properties that are inherited.
  clip_rule, color, direction, dominant_baseline, fill, fill_opacity, fill_rule, font_family, font_size, font_stretch,
  font_style, font_variant, font_weight, letter_spacing, marker_end, marker_mid, marker_start, paint_order, stroke,
  stroke_dasharray, stroke_dashoffset, stroke_linecap, stroke_linejoin, stroke_miterlimit, stroke_opacity, stroke_width,
  text_anchor, text_transform, visibility, white_space, word_spacing, writing_mode,
  // Properties that are not.
  alignment_baseline, baseline_shift, clip_path, display, filter, mask, mix_blend_mode, opacity, overflow, stop_color,
  stop_opacity, text_decoration, transform, transform_box, transform_origin, vector_effect,
  count
};
// clang-format on

/// Whether CSS can set it, too.
constexpr bool is_property(Name name) { return name >= Name::clip_rule; }

constexpr bool is_shape(Tag tag) {
  return tag == Tag::path || tag == Tag::rect || tag == Tag::circle || tag == Tag::ellipse || tag == Tag::line ||
         tag == Tag::polyline || tag == Tag::polygon;
}

Tag find_tag(std::string_view spelling);
Name find_name(std::string_view spelling);
std::string_view spelling(Name name);
/// What CSS's `initial` stands for.
std::string_view initial_value(Name property);

}  // namespace planeflow::io::svg
