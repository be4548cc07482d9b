// The values of an element's properties, once the cascade and inheritance have had their say.
#pragma once

#include <array>
#include <bitset>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "nodes/geometry/curve/curves.hpp"
#include "nodes/import/svg/names.hpp"
#include "nodes/import/svg/values.hpp"
#include "render/paint.hpp"

namespace planeflow::io::svg {

struct PaintValue {
  render::Color color;       ///< With a server, what stands in if that fails.
  std::string_view current;  ///< If not empty: the colour's text, which mentions the painted element's `color`.
  std::string_view server;   ///< Such as "#gradient".
};

enum class Baseline : std::uint8_t { alphabetic, middle, central, hanging, top, bottom };

struct TextProperties {
  std::string_view families = "sans-serif";
  double size = 16;
  int weight = 400;
  int stretch = 100;
  bool italic = false;
  bool right_to_left = false;
  bool keeps_spaces = false;
  Baseline baseline = Baseline::alphabetic;
  double anchor = 0;  ///< The share of the text that lies before its position.
  Length letter_spacing, word_spacing;
};

/// CSS's custom properties.
struct Variables {
  std::shared_ptr<const Variables> outer;
  std::unordered_map<std::string_view, std::string_view> values;
};

struct InheritedProperties {
  PaintValue fill{render::black}, stroke;
  render::Color color = render::black;
  double fill_opacity = 1, stroke_opacity = 1;
  geometry::FillRule fill_rule = geometry::FillRule::nonzero, clip_rule = geometry::FillRule::nonzero;
  Length stroke_width{1}, dash_offset;
  std::shared_ptr<const std::vector<Length>> dashes;  ///< Null if solid.
  render::Cap cap = render::Cap::butt;
  render::Join join = render::Join::miter;
  double miter_limit = 4;
  bool stroke_first = false;
  bool visible = true;
  TextProperties text;
  std::shared_ptr<const Variables> variables;
  /// Of the innermost `use`, while that is drawn: what `context-fill` and `context-stroke` refer to.
  const InheritedProperties* context_element = nullptr;
};

/// Lengths in ems are already in user units. The texts belong to the document and the Stylist.
struct Properties : InheritedProperties {
  bool displayed = true;
  bool clips_overflow = true;
  bool scales_stroke = true;
  double opacity = 1;
  std::string_view clip_path;
  geometry::Affine transform;
  std::optional<std::array<Length, 2>> transform_origin;
  bool transforms_about_shape = false;
  PaintValue stop_color{render::black};
  double stop_opacity = 1;
  Length baseline_shift;  ///< Upwards.

  /// Properties in force that the reader cannot honour, such as a filter.
  std::bitset<static_cast<std::size_t>(Name::count)> unsupported;

  render::Color flat(const PaintValue& paint) const;
  bool asks_for(Name property) const { return unsupported[static_cast<std::size_t>(property)]; }
};

/// Sets one property from the text of its value; false if that is malformed.
bool set_property(Name name, std::string_view value, const Properties& parent, Properties& properties);

/// Makes the property as it is in the parent.
void inherit_property(Name name, const Properties& parent, Properties& properties);

}  // namespace planeflow::io::svg
