// Nodes that choose faces of a map: fill and faces.
#include <bit>

#include <fmt/core.h>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/map/read/coloring.hpp"
#include "nodes/geometry/map/read/inside.hpp"
#include "nodes/geometry/map/read/outlines.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/maps/keys.hpp"
#include "render/oklab.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Curves;
using geometry::map::FaceId;
using geometry::map::Label;
using geometry::map::Subdivision;

/// Faces under no filled shape stay as they are.
void paint_from_sources(const Subdivision& map, std::span<const FaceId> faces, FacePaints& paints) {
  Curves shapes;
  for (const auto& batch : paints.underlay) shapes.insert(shapes.end(), batch->begin(), batch->end());
  const std::vector<geometry::Cover> covers = covers_of(map, faces, shapes, map.working_tolerance(bounds(shapes)));
  std::unordered_map<const Style*, Label> labels;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    if (!covers[i]) continue;
    const StylePtr& style = shapes[covers[i].top].style;
    const auto [entry, is_new] = labels.try_emplace(style.get());
    if (is_new) entry->second = paints.label_for(visible_fill(style));
    paints.labels.set(faces[i], entry->second);
  }
}

/// Null if `by` is absent or a word.
const engine::ElementExpression* get_by(const Arguments& node) {
  return node.has("by") && node.word("by").empty() ? &node.element_expression("by") : nullptr;
}

std::vector<double> evaluate_by(const Context& node, const Selection& selection) {
  std::vector<double> numbers = selection.evaluate(*get_by(node));
  if (!std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); })) {
    node.fail("by", "this is not a finite number for some faces; look for a division by zero");
  }
  return numbers;
}

/// The colour a share of the way along a ramp.
render::Color color_on(std::span<const render::Color> ramp, double share) {
  const double place = std::clamp(share, 0.0, 1.0) * static_cast<double>(ramp.size() - 1);
  const std::size_t before = std::min(static_cast<std::size_t>(place), ramp.size() - 2);
  return mix_in_oklab(ramp[before], ramp[before + 1], place - static_cast<double>(before));
}

void paint_by_ramp(const Context& node, const Selection& selection, FacePaints& paints) {
  const std::vector<double> numbers = evaluate_by(node, selection);
  if (numbers.empty()) return;
  std::vector<render::Color> ramp, colors(numbers.size());
  for (const std::string& color : node.texts("ramp")) ramp.push_back(to_color(color));
  const auto range = node.numbers("range");
  const double from = range.empty() ? std::ranges::min(numbers) : range[0];
  const double to = range.empty() ? std::ranges::max(numbers) : range[1];
  geometry::parallel_for(numbers.size(), 1024, [&](std::size_t i) {
    // Halved, so that the differences cannot overflow.
    colors[i] = color_on(ramp, from / 2 == to / 2 ? 0.5 : (numbers[i] / 2 - from / 2) / (to / 2 - from / 2));
  });
  std::unordered_map<std::uint32_t, Label> labels;
  for (std::size_t i = 0; i < colors.size(); ++i) {
    const auto [entry, is_new] = labels.try_emplace(std::bit_cast<std::uint32_t>(colors[i]));
    if (is_new) entry->second = paints.label_for(colors[i]);
    paints.labels.set(selection.faces()[i], entry->second);
  }
}

/// For each chosen face, a position in a palette of `count` colours.
std::vector<std::uint32_t> choose_colors(Context& node, const Selection& selection, std::uint32_t count) {
  std::vector<std::uint32_t> colors;
  if (!node.has("by") || node.word("by") == "neighbors") {
    geometry::map::Coloring coloring = color_apart(node.input<MapValue>().map(), selection.faces(), count);
    if (coloring.clashes > 0 && count > 1) {
      node.warn("palette",
                fmt::format("{} pairs of neighbours share a colour; five colours are always enough", coloring.clashes));
    }
    colors = std::move(coloring.colors);
  } else if (node.word("by") == "random") {
    for (const FaceId face : selection.faces())
      colors.push_back(geometry::map::scattered(selection.index(face), count));
  } else {
    for (const double number : evaluate_by(node, selection)) {
      const double rest = std::fmod(std::floor(number), count);
      colors.push_back(static_cast<std::uint32_t>(rest < 0 ? rest + count : rest));
    }
  }
  return colors;
}

ValuePtr run_fill(Context& node) {
  const auto& value = node.input<MapValue>();
  const Selection selection(node, !node.has("color"), get_by(node));
  FacePaints paints = value.paints();
  if (node.has("palette")) {
    std::vector<Label> palette;
    for (const std::string& color : node.texts("palette"))
      palette.push_back(paints.label_for(selection.paint(node, color)));
    const auto colors = choose_colors(node, selection, static_cast<std::uint32_t>(palette.size()));
    for (std::size_t i = 0; i < colors.size(); ++i) paints.labels.set(selection.faces()[i], palette[colors[i]]);
  } else if (node.has("ramp")) {
    paint_by_ramp(node, selection, paints);
  } else if (node.text("color") == "source") {
    if (paints.underlay.empty() && !selection.faces().empty()) {
      node.warn("color", "none of the map's curves has a fill, so nothing is painted; give them one with `style`");
    }
    paint_from_sources(value.map(), selection.faces(), paints);
  } else {
    const Label label = paints.label_for(selection.paint(node, node.text("color")));
    for (const FaceId face : selection.faces()) paints.labels.set(face, label);
  }
  return value.repainted(std::move(paints));
}

ValuePtr run_faces(Context& node) {
  const auto& value = node.input<MapValue>();
  const Subdivision& map = value.map();
  const FacePaints& paints = value.paints();
  const Selection selection(node, !node.flag("union") || !paints.attributes.empty());
  const std::span<const FaceId> faces = selection.faces();
  Curves shapes;
  if (node.flag("components")) {
    for (auto& outline : trace_components(map, faces)) shapes.push_back({std::move(outline)});
  } else if (node.flag("union") && !faces.empty()) {
    const auto is_alike = [&](FaceId face) { return paints.labels[face] == paints.labels[faces.front()]; };
    const Label label = std::all_of(faces.begin(), faces.end(), is_alike) ? paints.labels[faces.front()] : Label::none;
    shapes.push_back({trace_union(map, faces), geometry::FillRule::nonzero, paints.style(label)});
    if (!paints.attributes.empty())
      shapes.front().style = with_attributes(shapes.front().style, paints.attributes.of(map, faces.first(1)).front());
  } else {
    shapes = face_shapes(value, faces, paints.attributes.of(map, faces));
  }
  return make_curves(std::move(shapes));
}

void check_fill(const Arguments& node) {
  node.require_one_of({"color", "palette", "ramp"});
  if (node.has("by") && node.has("color")) {
    node.fail("by", "`by` chooses from a `palette` or a `ramp`; give one instead of `color`");
  }
  if (node.has("ramp") && !get_by(node)) node.fail("ramp", "a ramp needs a number for each face, as in `by: it.area`");
  if (!node.has("range")) return;
  if (!node.has("ramp")) node.fail("range", "`range` is the span of a `ramp`; give one, or remove this");
  if (node.numbers("range")[0] == node.numbers("range")[1]) node.fail("range", "the two ends of a range must differ");
}

void check_color_or_source(std::string_view text) {
  if (text != "source") check_paint(text);
}

}  // namespace

void add_face_nodes(Registry& registry) {
  registry.add(
      {.op = "fill",
       .family = family::maps,
       .help = "A map with some faces coloured: those that every selector given chooses, or all the bounded ones. Give "
               "`color`, `palette` or `ramp`.",
       .result = &MapValue::kind,
       .keys = with_selectors(
           {Key::text("color",
                      "A colour; a gradient across the chosen faces; `none` to take it away; or `source` for the paint "
                      "of the topmost filled shape over each face.")
                .check(check_color_or_source)
                .optional(),
            Key::texts("palette", "Colours to choose from.").check(check_paint).count_at_least(1).optional(),
            Key::texts("ramp", "Colours to blend between, evenly spaced, in Oklab.")
                .check(to_color)
                .count_at_least(2)
                .optional(),
            face_expression_key(
                "by",
                "How to choose. `neighbors`, the default, makes adjacent faces differ, which five colours "
                "always can. An expression gives the position in the palette, which wraps around, or on the ramp.")
                .or_words({"neighbors", "random"})
                .optional(),
            Key::numbers("range",
                         "`[from, to]`: the values of `by` at the ramp's ends; else the least and the greatest. Those "
                         "beyond get the ends' colours.")
                .count(2)
                .optional()}),
       .check = check_fill,
       .run = run_fill});
  registry.add(
      {.op = "faces",
       .family = family::maps,
       .help = "The outlines of a map's faces, a shape for each, in its colour. They are pieces of the curves that "
               "were drawn.",
       .result = &CurvesValue::kind,
       .keys = with_selectors(
           {Key::flag("union", "One shape instead: the outline of them all."),
            Key::flag("components",
                      "Instead, the outer outline of each connected group of edges that has any of the faces.")}),
       .check =
           [](const Arguments& node) {
             if (node.flag("union") && node.flag("components"))
               node.fail("components", "give `union` or `components`, not both");
           },
       .run = run_faces});
}

}  // namespace planeflow::nodes
