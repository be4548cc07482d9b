// The node that sets text.
#include <fmt/core.h>

#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/import/text/block.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"
#include "nodes/ops/sources/fonts.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Affine;
using geometry::Path;

/// As a part of a line's width.
const Choices<double> anchors{{"start", 0}, {"middle", 0.5}, {"end", 1}};
const Choices<io::BlockBaseline> baselines{{"alphabetic", io::BlockBaseline::alphabetic},
                                           {"middle", io::BlockBaseline::middle},
                                           {"top", io::BlockBaseline::top},
                                           {"bottom", io::BlockBaseline::bottom}};

void check_font_name(std::string_view name) {
  if (name.ends_with(".ttf") || name.ends_with(".otf") || name.ends_with(".ttc")) {
    throw std::runtime_error("'font' is the name of an installed font; give a file as 'font_file'");
  }
}

void check_text(const Arguments& node) {
  if (!node.has("at") && !node.has("along"))
    node.fail({}, "say where the text goes: give it `at`, a point, or `along`, a curve");
  if (node.flag("flip") && !node.has("along")) node.fail("flip", "`flip` turns text on a curve; give `along` too");
}

Path get_track(Context& node) {
  std::vector<const Path*> paths;
  for (const geometry::Shape& shape : get_curves(node, "along")) {
    for (const Path& path : shape.paths) {
      if (is_unbounded(path)) node.fail("along", "a line or a ray has no length to set text along; use a `segment`");
      if (bounds(path).size() > 0) paths.push_back(&path);
    }
  }
  if (paths.empty()) node.fail("along", "these curves have no length to set text along");
  if (paths.size() > 1) {
    node.warn("along", fmt::format("the text follows the first of {} subpaths; choose one with `split` and `select`",
                                   paths.size()));
  }
  return node.flag("flip") ? reversed(*paths.front()) : *paths.front();
}

StylePtr stroked_ink(double size) {
  return std::make_shared<const Style>(Style{.stroke = {.paint = render::black,
                                                        .width = io::StrokeFont::stroke_width * size,
                                                        .cap = render::Cap::round,
                                                        .join = render::Join::round},
                                             .has_width = true});
}

/// Outlines go on turning positively, like every region's.
void turn_over(io::SetText& text, const Affine& matrix) {
  for (std::size_t i = 0; i < text.glyphs.size(); ++i) {
    for (Path& path : text.glyphs[i].paths) path = transformed(text.is_strokes[i] ? path : reversed(path), matrix);
  }
}

ValuePtr run_text(Context& node) {
  io::Typesetter typesetter(font_listener(node));
  io::TextBlock block{.size = node.number("size"),
                      .anchor = anchors.get(node, "anchor"),
                      .baseline = baselines.get(node, "baseline"),
                      .line_height = node.number("line_height"),
                      .letter_spacing = node.number("letter_spacing"),
                      .font = io::Font::named(node.text("font"))};
  if (node.has("font_file")) {
    typesetter.use(io::Face::from_bytes(node.file("font_file").bytes, node.file("font_file").name));
  } else {
    typesetter.use_strokes_for(block.font);
  }
  // Text is set with y down.
  const Affine upright = Affine::scaling(1, node.y_up() ? -1 : 1);
  if (node.has("at")) block.at = upright(get_point(node, "at"));
  std::optional<Path> track;
  if (node.has("along")) block.along = &track.emplace(transformed(get_track(node), upright));

  io::SetText text = io::set_text(node.text("text"), block, typesetter);
  if (node.y_up()) turn_over(text, upright);
  for (const std::string& warning : typesetter.take_warnings()) node.warn("font", warning);
  // A little of a letter's side may stand out unseen.
  if (text.overrun > block.size / 100) {
    node.warn("along", fmt::format("the text is {:.3g} too long for its place on the curve, and runs {}", text.overrun,
                                   track && track->closed ? "over itself" : "straight on beyond it"));
  }
  const StylePtr filled = filled_style(render::black), stroked = stroked_ink(block.size);
  for (std::size_t i = 0; i < text.glyphs.size(); ++i) text.glyphs[i].style = text.is_strokes[i] ? stroked : filled;
  check_extent(node, bounds(text.glyphs));
  return make_curves(std::move(text.glyphs));
}

}  // namespace

void add_text_node(Registry& registry) {
  registry.add(
      {.op = "text",
       .family = family::sources,
       .help = "Text, a shape for each glyph: outlines filled black, or strokes in a Hershey font. Give `at`, `along` "
               "or both.",
       .result = &CurvesValue::kind,
       .keys = {Key::text("text", "One line or several."),
                Key::point("at", "The anchor. With `along`, the nearest point of the curve is.").optional(),
                Key::number("size", "The em.").above(0),
                Key::text("font", "An installed font, such as `DejaVu Serif Bold`; several with commas. " +
                                      io::stroke_font_names("`") + " are single strokes, for pens.")
                    .by_default("sans-serif")
                    .check(check_font_name),
                Key::file("font_file",
                          "A TrueType or OpenType file. With it, `font` only supplies the characters that it lacks.")
                    .optional(),
                anchors
                    .key("anchor",
                         "Which part of each line is at the anchor: its left end, middle or right end. Without `at`, "
                         "the anchor is the same part of the curve.")
                    .by_default("start"),
                baselines
                    .key("baseline",
                         "Which height is at the anchor: what the first line stands on, the middle of the capitals of "
                         "all lines, or the font's top or bottom.")
                    .by_default("alphabetic"),
                Key::number("line_height", "From baseline to baseline, in ems.").by_default(1.2),
                Key::number("letter_spacing", "More room between letters, in ems.").by_default(0),
                curves_key("along", "A curve for the text to stand on. It reads in the curve's direction.").optional(),
                Key::flag("flip", "Reads against the curve's direction, and so stands on its other side.")},
       .check = check_text,
       .locate = locate_font,
       .run = run_text});
}

}  // namespace planeflow::nodes
