#include "nodes/import/svg/properties.hpp"

#include "nodes/import/color.hpp"
#include "nodes/import/scanner.hpp"
#include "nodes/import/text/font.hpp"

namespace planeflow::io::svg {
namespace {

using geometry::FillRule;
using render::Cap;
using render::Join;

template <class T, class Value>
bool assign(T& property, const std::optional<Value>& value) {
  if (value) property = static_cast<T>(*value);
  return value.has_value();
}

/// Sets a property whose value is one of some words.
template <class T>
bool choose(T& property, std::string_view value,
            std::initializer_list<std::pair<std::string_view, std::type_identity_t<T>>> words) {
  for (const auto& [word, meaning] : words) {
    if (equal_ignoring_case(value, word)) return assign(property, std::optional(meaning));
  }
  return false;
}

bool is_none(std::string_view value) { return equal_ignoring_case(value, "none"); }

std::optional<double> number_within(std::string_view value, double low, double high) {
  const auto number = parse_number(value);
  return number && low <= *number && *number <= high ? number : std::nullopt;
}

std::optional<Length> size_length(std::string_view value) {
  const auto length = parse_length(value);
  return length && length->value >= 0 ? length : std::nullopt;
}

std::optional<PaintValue> parse_flat_paint(std::string_view value) {
  if (is_none(value)) return PaintValue{};
  // A colour for print may follow the one for screens.
  const auto color = parse_color(value.substr(0, std::min(value.find("icc-color"), value.find("device-cmyk"))));
  if (color) return PaintValue{*color};
  return parse_color(value, render::black) ? std::optional(PaintValue{.current = value}) : std::nullopt;
}

std::optional<PaintValue> parse_paint(std::string_view value, const Properties& parent) {
  const std::string_view word = value.substr(0, value.find(' '));
  if (word == "context-fill" || word == "context-stroke") {
    if (const auto* context = parent.context_element) return word == "context-fill" ? context->fill : context->stroke;
    // Firefox's icons name a colour to fall back on.
    return word == value ? PaintValue{} : parse_flat_paint(trimmed(value.substr(word.size())));
  }
  const auto url = parse_url(value);
  if (!url) return parse_flat_paint(value);
  auto paint = url->rest.empty() ? PaintValue{} : parse_flat_paint(url->rest);
  if (paint) paint->server = url->reference;
  return paint;
}

bool set_dashes(std::string_view value, Properties& properties) {
  auto lengths = is_none(value) ? std::vector<Length>() : parse_lengths(value);
  if (!lengths || std::any_of(lengths->begin(), lengths->end(), [](Length length) { return length.value < 0; }))
    return false;
  properties.dashes = lengths->empty() ? nullptr : std::make_shared<const std::vector<Length>>(std::move(*lengths));
  return true;
}

bool set_font_size(std::string_view value, double inherited, double& size) {
  if (const auto length = size_length(value)) {
    size = length->resolved({{inherited, inherited}, inherited}, Axis::x);
    return true;
  }
  constexpr double step = 1.2;
  return choose(size, value,
                {{"xx-small", 9},
                 {"x-small", 10},
                 {"small", 13},
                 {"medium", 16},
                 {"large", 18},
                 {"x-large", 24},
                 {"xx-large", 32},
                 {"larger", inherited * step},
                 {"smaller", inherited / step}});
}

bool set_font_weight(std::string_view value, int inherited, int& weight) {
  if (assign(weight, number_within(value, 1, 1000))) return true;
  const int bolder = inherited < 350 ? 400 : inherited < 550 ? 700 : 900;
  const int lighter = inherited < 550 ? 100 : inherited < 750 ? 400 : 700;
  return choose(weight, value, {{"normal", 400}, {"bold", 700}, {"bolder", bolder}, {"lighter", lighter}});
}

bool set_font_stretch(std::string_view value, int& stretch) {
  if (value.ends_with('%')) return assign(stretch, number_within(value.substr(0, value.size() - 1), 1, 1000));
  Font font;
  if (value != "normal" && !font.apply_style(value)) return false;
  stretch = font.stretch;
  return true;
}

bool set_text_property(Name name, std::string_view value, const TextProperties& parent, TextProperties& text) {
  switch (name) {
    case Name::font_family:
      text.families = value;
      return true;
    case Name::font_size:
      return set_font_size(value, parent.size, text.size);
    case Name::font_stretch:
      return set_font_stretch(value, text.stretch);
    case Name::font_style:
      return choose(text.italic, value, {{"normal", false}, {"italic", true}, {"oblique", true}});
    case Name::font_weight:
      return set_font_weight(value, parent.weight, text.weight);
    case Name::text_anchor:
      return choose(text.anchor, value, {{"start", 0}, {"middle", 0.5}, {"end", 1}});
    case Name::direction:
      return choose(text.right_to_left, value, {{"ltr", false}, {"rtl", true}});
    case Name::letter_spacing:
      return assign(text.letter_spacing, parse_length(value == "normal" ? "0" : value));
    case Name::word_spacing:
      return assign(text.word_spacing, parse_length(value == "normal" ? "0" : value));
    case Name::white_space:
      text.keeps_spaces = value == "pre" || value == "pre-wrap" || value == "break-spaces";
      return true;
    case Name::alignment_baseline:
      return value == "auto" || value == "baseline" || set_text_property(Name::dominant_baseline, value, parent, text);
    case Name::dominant_baseline:
      return choose(text.baseline, value,
                    {{"auto", Baseline::alphabetic},
                     {"alphabetic", Baseline::alphabetic},
                     {"middle", Baseline::middle},
                     {"central", Baseline::central},
                     {"mathematical", Baseline::central},
                     {"hanging", Baseline::hanging},
                     {"text-before-edge", Baseline::top},
                     {"text-top", Baseline::top},
                     {"text-after-edge", Baseline::bottom},
                     {"text-bottom", Baseline::bottom},
                     {"ideographic", Baseline::bottom}});
    default:
      return false;
  }
}

bool set_baseline_shift(std::string_view value, Length& shift) {
  using enum Length::Unit;
  if (choose(shift, value, {{"baseline", {}}, {"sub", {-0.2, em}}, {"super", {0.4, em}}})) return true;
  if (!assign(shift, parse_length(value))) return false;
  if (shift.unit == percent) shift = {shift.value / 100, em};
  return true;
}

std::optional<std::array<Length, 2>> parse_origin(std::string_view value) {
  auto words = split(value, " ");
  if (words.empty()) return std::nullopt;
  words.resize(2, "center");
  if (words[0] == "top" || words[0] == "bottom" || words[1] == "left" || words[1] == "right")
    std::swap(words[0], words[1]);
  std::array<Length, 2> origin{{{0, Length::Unit::percent}, {0, Length::Unit::percent}}};
  for (const std::size_t i : {0, 1}) {
    const bool named =
        choose(origin[i].value, words[i], {{"left", 0}, {"top", 0}, {"center", 50}, {"right", 100}, {"bottom", 100}});
    if (!named && !assign(origin[i], parse_length(words[i]))) return std::nullopt;
  }
  return origin;
}

bool note_unsupported(Name name, bool asked_for, Properties& properties) {
  properties.unsupported[static_cast<std::size_t>(name)] = asked_for;
  return true;
}

bool set_clip_path(std::string_view value, Properties& properties) {
  const auto url = parse_url(value);
  properties.clip_path = url ? url->reference : "";
  return note_unsupported(Name::clip_path, !url && !is_none(value), properties);
}

}  // namespace

bool set_property(Name name, std::string_view value, const Properties& parent, Properties& properties) {
  Properties& p = properties;
  const auto set_rule = [&](FillRule& rule) {
    return choose(rule, value, {{"nonzero", FillRule::nonzero}, {"evenodd", FillRule::evenodd}});
  };
  switch (name) {
    case Name::fill:
      return assign(p.fill, parse_paint(value, parent));
    case Name::stroke:
      return assign(p.stroke, parse_paint(value, parent));
    case Name::stop_color:
      return assign(p.stop_color, parse_flat_paint(value));
    case Name::color:
      return equal_ignoring_case(value, "currentColor") || assign(p.color, parse_color(value, parent.color));
    case Name::opacity:
      return assign(p.opacity, parse_fraction(value));
    case Name::fill_opacity:
      return assign(p.fill_opacity, parse_fraction(value));
    case Name::stroke_opacity:
      return assign(p.stroke_opacity, parse_fraction(value));
    case Name::stop_opacity:
      return assign(p.stop_opacity, parse_fraction(value));
    case Name::fill_rule:
      return set_rule(p.fill_rule);
    case Name::clip_rule:
      return set_rule(p.clip_rule);
    case Name::stroke_width:
      return assign(p.stroke_width, size_length(value));
    case Name::stroke_dasharray:
      return set_dashes(value, p);
    case Name::stroke_dashoffset:
      return assign(p.dash_offset, parse_length(value));
    case Name::stroke_miterlimit:
      return assign(p.miter_limit, number_within(value, 1, geometry::infinity));
    case Name::stroke_linecap:
      return choose(p.cap, value, {{"butt", Cap::butt}, {"round", Cap::round}, {"square", Cap::square}});
    case Name::stroke_linejoin:
      return choose(p.join, value, {{"miter", Join::miter}, {"round", Join::round}, {"bevel", Join::bevel}});
    case Name::paint_order:
      p.stroke_first = value.find("stroke") < value.find("fill");
      return true;
    case Name::visibility:
      return choose(p.visible, value, {{"visible", true}, {"hidden", false}, {"collapse", false}});
    case Name::display:
      p.displayed = !is_none(value);
      return true;
    case Name::overflow:
      p.clips_overflow = value != "visible" && value != "auto";
      return true;
    case Name::vector_effect:
      return choose(p.scales_stroke, value, {{"none", true}, {"non-scaling-stroke", false}});
    case Name::clip_path:
      return set_clip_path(value, p);
    case Name::transform:
      return assign(p.transform, parse_transform(value));
    case Name::transform_origin:
      p.transform_origin = parse_origin(value);
      return p.transform_origin.has_value();
    case Name::transform_box:
      p.transforms_about_shape = value != "view-box";
      return true;
    case Name::baseline_shift:
      return set_baseline_shift(value, p.baseline_shift);
    case Name::font_variant:
    case Name::mix_blend_mode:
      return note_unsupported(name, value != "normal", p);
    case Name::writing_mode:
      return note_unsupported(name, value.starts_with("tb") || value.starts_with("vertical"), p);
    case Name::text_decoration:
      return note_unsupported(name, !value.starts_with("none"), p);
    case Name::text_transform:
    case Name::filter:
    case Name::mask:
    case Name::marker_start:
    case Name::marker_mid:
    case Name::marker_end:
      return note_unsupported(name, !is_none(value), p);
    default:
      return set_text_property(name, value, parent.text, p.text);
  }
}

void inherit_property(Name name, const Properties& parent, Properties& properties) {
  switch (name) {
    case Name::opacity:
      properties.opacity = parent.opacity;
      break;
    case Name::clip_path:
      properties.clip_path = parent.clip_path;
      break;
    case Name::overflow:
      properties.clips_overflow = parent.clips_overflow;
      break;
    case Name::vector_effect:
      properties.scales_stroke = parent.scales_stroke;
      break;
    case Name::transform:
      properties.transform = parent.transform;
      break;
    case Name::stop_color:
      properties.stop_color = parent.stop_color;
      break;
    case Name::stop_opacity:
      properties.stop_opacity = parent.stop_opacity;
      break;
    case Name::baseline_shift:
      properties.baseline_shift = parent.baseline_shift;
      break;
    default:
      note_unsupported(name, parent.asks_for(name), properties);
  }
}

render::Color Properties::flat(const PaintValue& paint) const {
  return paint.current.empty() ? paint.color : parse_color(paint.current, color).value_or(color);
}

}  // namespace planeflow::io::svg
