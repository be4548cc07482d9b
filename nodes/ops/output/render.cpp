// The node `render`: lays out the page, and writes its layers to files. Also the command `preview`.
#include <fmt/core.h>

#include "nodes/import/gradient.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"
#include "nodes/values/drawing.hpp"
#include "nodes/values/picture.hpp"
#include "nodes/values/preview.hpp"
#include "render/blank.hpp"
#include "render/output.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Box;
using render::Format;

/// Of the longer side of the layers' bounds.
constexpr double default_margin = 0.05;

/// A level or upright line has bounds of no area. With no margin it still gets a view this thick, by its length.
constexpr double least_aspect = 0.01;

std::optional<render::Length> get_length(const Arguments& node, std::string_view key) {
  if (!node.has(key)) return std::nullopt;
  return render::Length{node.number(key), render::unit_named(node.unit(key)).value_or(render::Unit::px)};
}

Box bounds_of_layers(const Context& node) {
  Box box;
  for (const ValuePtr& layer : node.layers("in")) box.add(as_drawable(*layer).bounds());
  return box;
}

Box view_around_layers(const Context& node) {
  Box box = bounds_of_layers(node);
  if (box.empty()) box = {{0, 0}, {1, 1}};
  if (box.size() == 0) box = box.grown(std::max(0.5, 1e-9 * norm(box.min)));
  box = box.grown(node.optional_number("margin").value_or(default_margin * box.size()));
  const double thickness = least_aspect * box.size();
  const geometry::Point extra{box.width() > 0 ? 0 : thickness / 2, box.height() > 0 ? 0 : thickness / 2};
  return {box.min - extra, box.max + extra};
}

render::Page lay_out(const Context& node) {
  render::PageRequest request{
      .width = get_length(node, "width"),
      .height = get_length(node, "height"),
      .dpi = node.number("dpi"),
      .background = io::is_gradient(node.text("background")) ? render::Color{} : to_color(node.text("background")),
      .y_up = node.y_up() || node.flag("y_up")};
  if (node.has("view")) {
    request.view = to_rect(get_box(node, "view"));
  } else if (node.has("page")) {
    const auto& page = node.input<CurvesValue>("page").page();
    if (!page) node.fail("page", "these curves have no page; name an `svg` node whose file has one, or give a `view`");
    request.view = to_rect(page->view);
    request.size = page->size;
  } else {
    request.view = to_rect(view_around_layers(node));
  }
  return render::Page::lay_out(request);
}

render::Scene draw_layers(const Context& node, const render::Page& page, bool outlines_only) {
  const render::Rect& view = page.view;
  const Canvas canvas{{{view.min.x, view.min.y}, {view.max.x, view.max.y}}, page.pixel(), outlines_only};
  render::Scene scene;
  for (const ValuePtr& layer : node.layers("in")) scene.layers.push_back(as_drawable(*layer).draw(canvas));
  return scene;
}

/// A page's own background is flat, so a gradient is drawn under the layers. Empty for a colour.
render::Items gradient_ground(const Arguments& node, const render::Page& page) {
  const Box view{{page.view.min.x, page.view.min.y}, {page.view.max.x, page.view.max.y}};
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

void warn_if_blank(Context& node, const render::Scene& scene, const render::Rect& view, render::Color background) {
  const render::Blank blank = why_blank(scene, view, background);
  if (blank == render::Blank::no) return;
  if (blank == render::Blank::as_background) {
    return node.warn("in", "the page is blank: all that is drawn has the colour of the `background`");
  }
  const Box box = bounds_of_layers(node);
  const char* key = node.has("view") ? "view" : "page";
  const bool is_beside = !box.empty() && (blank == render::Blank::out_of_view || !view.meets(to_rect(box)));
  if (is_beside && node.has(key)) {
    node.warn(key, fmt::format("the page is blank: nothing that is drawn lies in the `{}`; the layers' bounds are "
                               "[{:.6g}, {:.6g}, {:.6g}, {:.6g}]",
                               key, box.min.x, box.min.y, box.max.x, box.max.y));
  } else if (box.empty()) {
    node.warn("in", "the page is blank: the layers in `in` are empty");
  } else {
    node.warn("in", "the page is blank: nothing in `in` has a visible stroke or fill");
  }
}

/// The key that is most likely at fault if the page is too large.
std::string_view size_key(const Arguments& node) {
  constexpr double most_usual_dpi = 1200;
  if (node.number("dpi") > most_usual_dpi) return "dpi";
  for (const std::string_view key : {"width", "height", "view", "margin", "page"}) {
    if (node.has(key)) return key;
  }
  return "in";
}

void check_render(const Arguments& node) {
  if (node.has("view")) get_box(node, "view");
  if (node.has("view") && node.has("page")) node.fail("page", "'page' sets the view; give it or 'view', not both");
}

ValuePtr run_render(Context& node) {
  const render::Page page = lay_out(node);
  const auto files = node.texts("file");
  try {
    for (const std::string& file : files) check_size(page, render::format_of(file));
  } catch (const render::Error& error) {
    node.fail(size_key(node), error.what());
  }
  if (node.has("margin") && (node.has("view") || node.has("page"))) {
    node.warn("margin", "'margin' has no effect beside 'view' or 'page'");
  }

  std::optional<render::Scene> painted, outlined;
  for (std::size_t i = 0; i < files.size(); ++i) {
    const Format format = render::format_of(files[i]);
    const bool outlines_only = format == Format::dxf;
    std::optional<render::Scene>& scene = outlines_only ? outlined : painted;
    const bool is_new = !scene;
    if (is_new) scene = draw_layers(node, page, outlines_only);
    if (outlines_only && has_raster(*scene)) node.warn("file", "DXF holds only outlines, so fields are left out");
    if (i == 0) warn_if_blank(node, *scene, page.view, outlines_only ? render::Color{} : page.background);
    if (is_new && !outlines_only) lay_under(*scene, gradient_ground(node, page));
    node.output(i, encode(*scene, page, format));
  }
  return nullptr;
}

}  // namespace

void add_render_node(Registry& registry) {
  const Key::Words units{"px", "pt", "pc", "mm", "cm", "in"};
  registry.add(
      {.op = "render",
       .family = family::output,
       .help = "Draws values into files. With neither `view` nor `page` it shows all that is drawn; with neither "
               "`width` nor `height`, a unit is 1/96 inch and a PNG is at least 800 pixels along its longer side.",
       .keys =
           {Key::layers("in", "The layers, bottom first: values of any type."),
            Key::outputs("file", "One name or a list, ending in .png, .pdf, .svg or .dxf.").check(render::format_of),
            box_key("view", "The part of the plane to show: `[x0, y0, x1, y1]`.").optional(),
            curves_key("page", "An `svg` node, whose viewport and size on paper to take.").optional(),
            Key::number("margin", "Around the layers' bounds, in drawing units; 5% by default.").at_least(0).optional(),
            Key::number("width", "Pixels, or a length such as `210mm`.").above(0).units(units).optional(),
            Key::number("height", "Likewise. One alone keeps the aspect; both centre the view.")
                .above(0)
                .units(units)
                .optional(),
            Key::number("dpi", "Turns lengths into a PNG's pixels.").above(0).by_default(96),
            paint_key("background", "A colour or a gradient; `none` is transparent.").by_default("white"),
            Key::flag("y_up",
                      "Mirrors the page, text too, so that y points up. The graph's own `y_up` keeps text upright.")},
       .check = check_render,
       .run = run_render,
       .also_known_as = {"output", "export", "save", "write", "draw", "png", "pdf"},
       .picture = [](Context& node) {
         const render::Page page = lay_out(node);
         return picture_of_page(node.layers("in"), page, gradient_ground(node, page));
       }});

  registry.set_painter(picture_of_values);
  registry.set_previewer([](const ValuePtr& value, const engine::PreviewRequest& request) {
    const Format format = render::format_of(request.file);
    std::vector<const Drawable*> layers;
    for (const ValuePtr& layer : request.beneath) layers.push_back(&as_drawable(*layer));
    layers.push_back(&as_drawable(*value));
    std::optional<Box> view;
    if (const auto& corners = request.view) view = Box{{(*corners)[0], (*corners)[1]}, {(*corners)[2], (*corners)[3]}};
    const auto [scene, page] = preview(layers, view, request.y_up);
    return encode(scene, page, format);
  });
}

}  // namespace planeflow::nodes
