// The nodes that read drawings which have a size: svg and dxf.
#include <fmt/core.h>

#include "nodes/import/dxf.hpp"
#include "nodes/import/svg.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/sources/files.hpp"
#include "nodes/ops/sources/fonts.hpp"
#include "nodes/values/pen.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Affine;
using geometry::Box;
using geometry::Point;
using render::Length;
using render::Unit;

const Choices<bool> keeps_unpainted{{"keep", true}, {"skip", false}};
const Choices<double> millimetres_in{{"mm", 1},     {"cm", 10},        {"m", 1000},      {"in", 25.4},
                                     {"ft", 304.8}, {"pt", 25.4 / 72}, {"px", 25.4 / 96}};

/// Lengths that differ by a smaller share do so by rounding.
constexpr double same_scale = 1e-9;

bool has_physical_size(const std::optional<SourcePage>& page) {
  return page && page->size && (page->size->width.unit != Unit::px || page->size->height.unit != Unit::px);
}

/// Drawing units in one of the file's user units, along x and y. Gives the page its true size.
Point size_svg(Context& node, io::SvgDrawing& drawing) {
  const bool is_physical = has_physical_size(drawing.page), has_units = !node.units().empty();
  if (is_physical && node.has("dpi")) node.warn("dpi", "'dpi' has no effect, as the file states its size");
  if (!is_physical && has_units && !node.has("dpi") && drawing.is_from_illustrator) {
    node.warn("file",
              "the file states no size, so it is read at 96 pixels to the inch; but Illustrator, which made "
              "it, counts 72: add `dpi: 72`");
  }
  const double pixel = is_physical ? 1 : 96 / node.optional_number("dpi").value_or(96);  // in CSS pixels
  render::Size* size = drawing.page && drawing.page->size ? &*drawing.page->size : nullptr;
  if (size) {
    size->width.value *= pixel;
    size->height.value *= pixel;
  }
  const Unit unit = drawing_unit(node);
  if (!has_units || !size) return Length{pixel}.in(unit)*Point{1, 1};
  const Point scale{size->width.in(unit) / drawing.page->view.width(),
                    size->height.in(unit) / drawing.page->view.height()};
  return std::abs(scale.x - scale.y) <= same_scale * scale.x ? Point{scale.x, scale.x} : scale;
}

bool is_unpainted(const geometry::Shape& shape) { return what_a_pen_draws(shape.style) == PenDraws::nothing; }

/// Icons often have one, to hold their size. It does not show, but every node that takes a region sees it.
void warn_of_unpainted_frame(Context& node, const geometry::Curves& curves) {
  if (std::ranges::none_of(curves, is_unpainted)) return;
  Box painted;
  for (const geometry::Shape& shape : curves) {
    if (!is_unpainted(shape)) painted.add(bounds(shape));
  }
  const auto surrounds = [&](const geometry::Shape& shape) {
    const bool is_faded_out = total_opacity(style_or_default(shape.style)) == 0;  // it has paint, and was hidden
    return is_unpainted(shape) && !is_faded_out && bounds(shape).contains(painted);
  };
  if (painted.empty() || std::ranges::none_of(curves, surrounds)) return;
  node.warn("file",
            "a shape with no paint surrounds the painted ones, and counts in areas, offsets and booleans; "
            "add `unpainted: skip` to leave it out, or `unpainted: keep`");
}

ValuePtr run_svg(Context& node) {
  const engine::InputFile& file = node.file("file");
  io::SvgDrawing drawing =
      io::read_svg(file.bytes, {file.name, node.has("select") ? node.text("select") : "", font_listener(node)});
  warn_all(node, "file", drawing.warnings);
  const Point scale = size_svg(node, drawing);
  if (const Affine matrix = Affine::scaling(scale.x, node.y_up() ? -scale.y : scale.y); matrix != Affine{}) {
    drawing.curves = StyleTransformer(matrix)(drawing.curves);
    if (drawing.page) drawing.page->view = Box::around(matrix(drawing.page->view.min), matrix(drawing.page->view.max));
    check_extent(node, bounds(drawing.curves));
  }
  set_attributes(drawing.curves, to_attributes(std::move(drawing.names)));
  if (!node.has("unpainted")) {
    warn_of_unpainted_frame(node, drawing.curves);
  } else if (!keeps_unpainted.get(node, "unpainted")) {
    std::erase_if(drawing.curves, is_unpainted);
  }
  return make_curves(std::move(drawing.curves), drawing.page);
}

/// Drawing units in one of the file's.
double size_dxf(Context& node, std::optional<double> stated) {
  const std::optional<double> given = millimetres_in.get_optional(node, "units");
  if (node.units().empty()) {
    if (given) node.warn("units", "this has no effect unless the graph has `units` at its top, to convert the file to");
    return 1;
  }
  if (stated && given && std::abs(*stated - *given) > same_scale * *given) {
    node.warn("units", fmt::format("this has no effect, as the file states that its unit is {:g} mm; if that is wrong, "
                                   "scale it by {:.9g} with `transform`",
                                   *stated, *given / *stated));
  }
  const double own = Length{1, drawing_unit(node)}.in(Unit::mm);
  return stated.value_or(given.value_or(own)) / own;
}

ValuePtr run_dxf(Context& node) {
  const engine::InputFile& file = node.file("file");
  io::DxfDrawing drawing = io::read_dxf(file.bytes, file.name);
  warn_all(node, "file", drawing.warnings);
  const double scale = size_dxf(node, drawing.millimetres);
  if (const Affine matrix = Affine::scaling(scale, node.y_up() ? scale : -scale); matrix != Affine{}) {
    drawing.curves = transformed(drawing.curves, matrix);
    check_extent(node, bounds(drawing.curves));
  }
  set_attributes(drawing.curves, to_attributes(std::move(drawing.layers)));
  return make_curves(std::move(drawing.curves));
}

}  // namespace

void add_drawing_nodes(Registry& registry) {
  registry.add(
      {.op = "svg",
       .family = family::sources,
       .help = "The shapes of an SVG file. With the graph's `units` they have their true size, and else the file's own "
               "user units. They keep their paints and clips, and are not cut to its page. Text becomes outlines, and "
               "what is skipped gets a warning. Each shape has the attributes `id`, `class` and `layer`, where the "
               "file has these.",
       .result = &CurvesValue::kind,
       .keys = {Key::file("file", "The file; it may be gzipped."),
                Key::text("select", "Only this part: `\"#id\"`, `.class` or a layer's name.").optional(),
                Key::number("dpi", "Pixels to the inch, in a file that states no physical size; 96 by default.")
                    .above(0)
                    .optional(),
                keeps_unpainted
                    .key("unpainted",
                         "What to do with shapes that have no stroke and no fill. By default they are "
                         "kept, with a warning if one surrounds the others.")
                    .optional()},
       .locate = locate_font,
       .run = run_svg,
       .adds_attributes = true});
  registry.add(
      {.op = "dxf",
       .family = family::sources,
       .help = "The model space of a DXF file: a shape for each entity, with its colour and the attribute `layer`. "
               "Blocks are expanded, and what is skipped gets a warning. With the graph's `units` it has its true "
               "size, and else the file's own numbers. Without the graph's `y_up`, y is negated.",
       .result = &CurvesValue::kind,
       .keys = {Key::file("file", "The file: text or binary, from R12 to 2018."),
                millimetres_in.key("units", "For a file that states none; by default the graph's.").optional()},
       .run = run_dxf,
       .adds_attributes = true});
}

}  // namespace planeflow::nodes
