// The node `render`: draws its layers, and writes them to files. Also the command `preview`.
#include <map>

#include <fmt/core.h>

#include "nodes/import/gradient.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/output/page.hpp"
#include "nodes/values/drawing.hpp"
#include "nodes/values/picture.hpp"
#include "nodes/values/preview.hpp"
#include "render/blank.hpp"
#include "render/output.hpp"
#include "render/plain_curves.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Box;
using render::Format;

using Layers = std::vector<engine::NamedLayer>;

const Choices<std::optional<render::PlainCurves>> curve_kinds{
    {"exact", std::nullopt}, {"arcs", render::PlainCurves::arcs}, {"lines", render::PlainCurves::lines}};

std::string_view layers_key(const Arguments& node) { return node.has("layers") ? "layers" : "in"; }

Layers get_layers(const Context& node) {
  if (node.has("layers")) return node.named_layers("layers");
  Layers layers;
  for (const ValuePtr& value : node.layers("in")) layers.push_back({std::to_string(layers.size() + 1), {&value, 1}});
  return layers;
}

Box bounds_of(const Layers& layers) {
  Box box;
  for (const engine::NamedLayer& layer : layers) {
    for (const ValuePtr& value : layer.values) box.add(as_drawable(*value).bounds());
  }
  return box;
}

render::Page lay_out(Context& node) {
  return lay_out_page(node, node.has("view") || node.has("page") ? Box{} : bounds_of(get_layers(node)));
}

render::Scene draw(const Layers& layers, const Canvas& canvas) {
  render::Scene scene;
  for (const engine::NamedLayer& layer : layers) {
    for (const ValuePtr& value : layer.values) scene.layers.push_back(as_drawable(*value).draw(canvas));
    if (layer.values.empty()) scene.layers.emplace_back();
    scene.names.resize(scene.layers.size(), layer.name);
  }
  return scene;
}

/// What a format needs of its scene. Files that need the same share one.
struct Needs {
  bool outlines_only;
  std::optional<render::PlainCurves> curves;

  friend auto operator<=>(const Needs&, const Needs&) = default;
};

Needs needs_of(const Arguments& node, Format format) {
  const bool is_for_machines = format == Format::dxf || format == Format::svg;
  return {format == Format::dxf, is_for_machines ? curve_kinds.get(node, "curves") : std::nullopt};
}

render::Scene draw_for(Context& node, const Layers& layers, const render::Page& page, const Needs& needs) {
  Canvas canvas{to_box(page.view), page.pixel(), needs.outlines_only};
  if (!needs.curves) return draw(layers, canvas);
  constexpr double cubics_share = 1.0 / 8;  // of the tolerance, for the formulas that become cubics first
  const double tolerance = get_tolerance(node, bounds_of(layers));
  canvas.max_error = cubics_share * tolerance;
  render::Scene scene = draw(layers, canvas);
  // On a page that stretches the view, no arc stays circular.
  const bool keeps_circles = page.to_page(render::Unit::mm).keeps_circles();
  try {
    keep_to(keeps_circles ? *needs.curves : render::PlainCurves::lines, (1 - cubics_share) * tolerance, scene);
  } catch (const render::Error& error) {
    node.fail("tolerance", error.what());
  }
  return scene;
}

/// A page's own background is flat, so a gradient is drawn under the layers. Empty for a colour.
render::Items gradient_ground(const Arguments& node, const render::Page& page) {
  const Box view = to_box(page.view);
  render::Figure ground{.fill = to_paint(node.text("background"), [&] { return view; }, page.y_up)};
  if (!ground.fill.gradient) return {};
  append_path(ground.path, geometry::rectangle(view.grown(page.pixel())), {view});
  return {std::move(ground)};
}

void lay_under(render::Scene& scene, const render::Items& ground) {
  if (ground.empty()) return;
  render::Items& bottom = scene.layers.empty() ? scene.layers.emplace_back() : scene.layers.front();
  bottom.insert(bottom.begin(), ground.begin(), ground.end());
}

bool has_raster(const render::Scene& scene) {
  bool found = false;
  for (const render::Items& layer : scene.layers) {
    for_each_leaf(layer, [&](const render::Item& item) { found |= std::holds_alternative<render::Raster>(item); });
  }
  return found;
}

void warn_of_empty_layers(Context& node, const Layers& layers) {
  for (const engine::NamedLayer& layer : layers) {
    const auto is_empty = [](const ValuePtr& value) {
      const auto* curves = dynamic_cast<const CurvesValue*>(value.get());
      return curves != nullptr && curves->curves().empty();
    };
    if (!layer.values.empty() && std::ranges::all_of(layer.values, is_empty))
      node.warn("layers", fmt::format("the layer '{}' is empty", layer.name));
  }
}

void warn_if_blank(Context& node, const render::Scene& scene, const render::Rect& view, render::Color background) {
  const std::string_view in = layers_key(node);
  const render::Blank blank = why_blank(scene, view, background);
  if (blank == render::Blank::no) {
    if (node.has("layers")) warn_of_empty_layers(node, get_layers(node));
    return;
  }
  if (blank == render::Blank::as_background) {
    return node.warn(in, "the page is blank: all that is drawn has the colour of the `background`");
  }
  const Box box = bounds_of(get_layers(node));
  const char* key = node.has("view") ? "view" : "page";
  const bool is_beside = !box.empty() && (blank == render::Blank::out_of_view || !view.meets(to_rect(box)));
  if (is_beside && node.has(key)) {
    node.warn(key, fmt::format("the page is blank: nothing that is drawn lies in the `{}`; the layers' bounds are "
                               "[{:.6g}, {:.6g}, {:.6g}, {:.6g}]",
                               key, box.min.x, box.min.y, box.max.x, box.max.y));
  } else if (is_beside && node.has("paper")) {
    node.warn("paper", "the page is blank: all that is drawn lies off the sheet");
  } else if (box.empty()) {
    node.warn(in, fmt::format("the page is blank: the layers in `{}` are empty", in));
  } else {
    node.warn(in, fmt::format("the page is blank: nothing in `{}` has a visible stroke or fill", in));
  }
}

void check_render(const Arguments& node) {
  node.require_one_of({"in", "layers"});
  check_page_keys(node);
}

ValuePtr run_render(Context& node) {
  const Layers layers = get_layers(node);
  const render::Page page = lay_out(node);
  const auto files = node.texts("file");
  try {
    for (const std::string& file : files) check_size(page, render::format_of(file));
  } catch (const render::Error& error) {
    node.fail(size_key(node), error.what());
  }
  if (node.has("tolerance") && !curve_kinds.get(node, "curves"))
    node.warn("tolerance", "'tolerance' has no effect without 'curves: arcs' or 'curves: lines'");

  std::map<Needs, render::Scene> scenes;
  for (std::size_t i = 0; i < files.size(); ++i) {
    const Format format = render::format_of(files[i]);
    const Needs needs = needs_of(node, format);
    const auto [entry, is_new] = scenes.try_emplace(needs);
    render::Scene& scene = entry->second;
    if (is_new) scene = draw_for(node, layers, page, needs);
    if (is_new && format == Format::dxf) {
      if (has_raster(scene)) node.warn("file", "DXF holds only outlines, so fields are left out");
      warn_of_unstated_size(node, page);
    }
    if (i == 0) warn_if_blank(node, scene, page.view, needs.outlines_only ? render::Color{} : page.background);
    if (is_new && !needs.outlines_only) lay_under(scene, gradient_ground(node, page));
    node.output(i, encode(scene, page, format));
  }
  return nullptr;
}

}  // namespace

void add_render_node(Registry& registry) {
  const Key::Words units{"px", "pt", "pc", "mm", "cm", "in"};
  registry.add(
      {.op = "render",
       .family = family::output,
       .help =
           "Draws values into files. With neither `view` nor `page` it shows all that is drawn; with neither "
           "`width` nor `height`, that has its true size by the graph's `units`. Without those, a unit is 1/96 inch "
           "and a PNG is at least 800 pixels along its longer side.",
       .keys =
           {Key::layers("in", "The layers, bottom first: values of any type.").optional(),
            Key::named_layers("layers", "In place of `in`: layers whose names go into SVG and DXF.").optional(),
            Key::outputs("file", "One name or a list, ending in .png, .pdf, .svg or .dxf.").check(render::format_of),
            box_key("view", "The part of the plane to show: `[x0, y0, x1, y1]`.").optional(),
            curves_key("page", "An `svg` node, whose viewport and size on paper to take.").optional(),
            Key::number("margin", "Around the layers' bounds, in drawing units; 5% by default.").at_least(0).optional(),
            Key::number("width", "Pixels, or a length such as `210mm`.").above(0).units(units).optional(),
            Key::number("height", "Likewise. One alone keeps the aspect; both centre the view.")
                .above(0)
                .units(units)
                .optional(),
            paper_key(), Key::number("dpi", "Turns lengths into a PNG's pixels.").above(0).by_default(96),
            paint_key("background", "A colour or a gradient; `none` is transparent.").by_default("white"),
            Key::flag("y_up",
                      "Mirrors the page, text too, so that y points up. The graph's own `y_up` keeps text upright."),
            curve_kinds
                .key("curves",
                     "With `arcs` (and segments) or `lines`, SVG and DXF hold only those, and in DXF each subpath is "
                     "one entity.")
                .by_default("exact"),
            tolerance_key("How far those may be from the true curves.")},
       .check = check_render,
       .run = run_render,
       .also_known_as = {"output", "export", "save", "write", "draw", "png", "pdf"},
       .picture = [](Context& node) {
         const render::Page page = lay_out(node);
         return picture_of_page(node.layers(layers_key(node)), page, gradient_ground(node, page));
       }});

  registry.set_painter(picture_of_values);
  registry.set_previewer([](const ValuePtr& value, const engine::PreviewRequest& request) {
    const Format format = render::format_of(request.file);
    std::vector<const Drawable*> layers;
    layers.reserve(request.beneath.size() + 1);
    for (const ValuePtr& layer : request.beneath) layers.push_back(&as_drawable(*layer));
    layers.push_back(&as_drawable(*value));
    std::optional<Box> view;
    if (const auto& corners = request.view) view = Box{{(*corners)[0], (*corners)[1]}, {(*corners)[2], (*corners)[3]}};
    const auto [scene, page] = preview(layers, view, request.y_up);
    return encode(scene, page, format);
  });
}

}  // namespace planeflow::nodes
