#include "nodes/import/svg/names.hpp"

#include <algorithm>
#include <array>
#include <functional>

namespace planeflow::io::svg {
namespace {

struct NameEntry {
  std::string_view spelling;
  Name name;
  std::string_view initial;
};

// clang-format off
constexpr auto names = std::to_array<NameEntry>({
    {"alignment-baseline", Name::alignment_baseline, "baseline"}, {"baseline-shift", Name::baseline_shift, "baseline"},
    {"class", Name::class_}, {"clip-path", Name::clip_path, "none"}, {"clip-rule", Name::clip_rule, "nonzero"},
    {"clipPathUnits", Name::clip_path_units}, {"color", Name::color, "black"}, {"cx", Name::cx}, {"cy", Name::cy},
    {"d", Name::d}, {"data-name", Name::data_name}, {"direction", Name::direction, "ltr"},
    {"display", Name::display, "inline"}, {"dominant-baseline", Name::dominant_baseline, "auto"}, {"dx", Name::dx},
    {"dy", Name::dy}, {"fill", Name::fill, "black"}, {"fill-opacity", Name::fill_opacity, "1"},
    {"fill-rule", Name::fill_rule, "nonzero"}, {"filter", Name::filter, "none"},
    {"font-family", Name::font_family, "sans-serif"}, {"font-size", Name::font_size, "medium"},
    {"font-stretch", Name::font_stretch, "normal"}, {"font-style", Name::font_style, "normal"},
    {"font-variant", Name::font_variant, "normal"}, {"font-weight", Name::font_weight, "normal"}, {"fr", Name::fr},
    {"fx", Name::fx}, {"fy", Name::fy}, {"gradientTransform", Name::gradient_transform},
    {"gradientUnits", Name::gradient_units}, {"height", Name::height}, {"href", Name::href}, {"id", Name::id},
    {"inkscape:groupmode", Name::inkscape_groupmode}, {"inkscape:label", Name::inkscape_label},
    {"letter-spacing", Name::letter_spacing, "normal"}, {"marker-end", Name::marker_end, "none"},
    {"marker-mid", Name::marker_mid, "none"}, {"marker-start", Name::marker_start, "none"},
    {"mask", Name::mask, "none"}, {"media", Name::media}, {"mix-blend-mode", Name::mix_blend_mode, "normal"},
    {"offset", Name::offset}, {"opacity", Name::opacity, "1"}, {"overflow", Name::overflow, "visible"},
    {"paint-order", Name::paint_order, "normal"}, {"pathLength", Name::path_length}, {"points", Name::points},
    {"preserveAspectRatio", Name::preserve_aspect_ratio}, {"r", Name::r},
    {"requiredExtensions", Name::required_extensions}, {"requiredFeatures", Name::required_features},
    {"rotate", Name::rotate}, {"rx", Name::rx}, {"ry", Name::ry}, {"serif:id", Name::serif_id},
    {"spreadMethod", Name::spread_method},
    {"startOffset", Name::start_offset}, {"stop-color", Name::stop_color, "black"},
    {"stop-opacity", Name::stop_opacity, "1"}, {"stroke", Name::stroke, "none"},
    {"stroke-dasharray", Name::stroke_dasharray, "none"}, {"stroke-dashoffset", Name::stroke_dashoffset, "0"},
    {"stroke-linecap", Name::stroke_linecap, "butt"}, {"stroke-linejoin", Name::stroke_linejoin, "miter"},
    {"stroke-miterlimit", Name::stroke_miterlimit, "4"}, {"stroke-opacity", Name::stroke_opacity, "1"},
    {"stroke-width", Name::stroke_width, "1"}, {"style", Name::style}, {"systemLanguage", Name::system_language},
    {"text-anchor", Name::text_anchor, "start"}, {"text-decoration", Name::text_decoration, "none"},
    {"text-transform", Name::text_transform, "none"}, {"textLength", Name::text_length},
    {"transform", Name::transform, "none"}, {"transform-box", Name::transform_box, "view-box"},
    {"transform-origin", Name::transform_origin, "0 0"}, {"type", Name::type},
    {"vector-effect", Name::vector_effect, "none"}, {"viewBox", Name::view_box},
    {"visibility", Name::visibility, "visible"}, {"white-space", Name::white_space, "normal"}, {"width", Name::width},
    {"word-spacing", Name::word_spacing, "normal"}, {"writing-mode", Name::writing_mode, "horizontal-tb"},
    {"x", Name::x}, {"x1", Name::x1}, {"x2", Name::x2}, {"y", Name::y}, {"y1", Name::y1}, {"y2", Name::y2},
});
// clang-format on
static_assert(names.size() + 1 == static_cast<std::size_t>(Name::count));

const NameEntry& entry(Name name) {
  return *std::find_if(names.begin(), names.end(), [&](const NameEntry& entry) { return entry.name == name; });
}

struct TagEntry {
  std::string_view spelling;
  Tag tag;
};

// clang-format off
constexpr auto tags = std::to_array<TagEntry>({
    {"a", Tag::a}, {"animate", Tag::animate}, {"animateMotion", Tag::animate_motion},
    {"animateTransform", Tag::animate_transform}, {"circle", Tag::circle}, {"clipPath", Tag::clip_path},
    {"defs", Tag::defs}, {"ellipse", Tag::ellipse}, {"flowRoot", Tag::flow_root},
    {"foreignObject", Tag::foreign_object}, {"g", Tag::g}, {"image", Tag::image}, {"line", Tag::line},
    {"linearGradient", Tag::linear_gradient}, {"marker", Tag::marker}, {"mask", Tag::mask}, {"path", Tag::path},
    {"pattern", Tag::pattern}, {"polygon", Tag::polygon}, {"polyline", Tag::polyline},
    {"radialGradient", Tag::radial_gradient}, {"rect", Tag::rect}, {"script", Tag::script}, {"set", Tag::set},
    {"stop", Tag::stop}, {"style", Tag::style}, {"svg", Tag::svg}, {"switch", Tag::switch_}, {"symbol", Tag::symbol},
    {"text", Tag::text}, {"textPath", Tag::text_path}, {"tref", Tag::tref}, {"tspan", Tag::tspan}, {"use", Tag::use},
});
// clang-format on

/// The entry of a table with this spelling, or null. It is asked for every name in a file, so the hash is a short one.
template <const auto& table>
const auto* look_up(std::string_view spelling) {
  constexpr auto hash = [](std::string_view word) {
    return static_cast<std::uint8_t>(word.size() * 53 + word.front() * 7 + word.back() * 29);
  };
  static constexpr auto slots = [hash] {
    std::array<std::uint8_t, 256> positions{};  // from 1
    for (std::size_t k = 0; k < table.size(); ++k) {
      std::uint8_t slot = hash(table[k].spelling);
      while (positions[slot] != 0) ++slot;
      positions[slot] = static_cast<std::uint8_t>(k + 1);
    }
    return positions;
  }();
  std::uint8_t slot = spelling.empty() ? 0 : hash(spelling);
  while (slots[slot] != 0 && !std::ranges::equal(table[slots[slot] - 1].spelling, spelling, std::equal_to())) ++slot;
  return slots[slot] != 0 ? &table[slots[slot] - 1] : nullptr;
}

}  // namespace

Tag find_tag(std::string_view spelling) {
  const TagEntry* found = look_up<tags>(spelling);
  return found != nullptr ? found->tag : Tag::unknown;
}

Name find_name(std::string_view spelling) {
  const NameEntry* found = look_up<names>(spelling);
  return found != nullptr ? found->name : Name::unknown;
}

std::string_view spelling(Name name) { return entry(name).spelling; }

std::string_view initial_value(Name property) { return entry(property).initial; }

}  // namespace planeflow::io::svg
