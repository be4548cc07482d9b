#include "nodes/import/svg.hpp"

#include "nodes/import/scanner.hpp"
#include "nodes/import/svg/walker.hpp"

namespace planeflow::io {
namespace {

using geometry::Box;
using geometry::Point;
using namespace svg;

/// What percentages are of in a file that says no size, as in browsers.
constexpr Point default_viewport{300, 150};

double pixels(const render::Length& length) { return length.in(render::Unit::px); }

bool has_area(const Box& box) { return box.width() > 0 && box.height() > 0 && is_finite(box.max - box.min); }

/// What the root's attributes say about the page.
class RootFrame {
 public:
  explicit RootFrame(Stylist& stylist) : width_(side(stylist, Name::width)), height_(side(stylist, Name::height)) {
    const Document& document = stylist.document();
    ratio_ = AspectRatio::parse(document.attribute(document.root(), Name::preserve_aspect_ratio).value_or(""));
    const auto text = document.attribute(document.root(), Name::view_box);
    if (!text) return;
    const auto view = parse_view_box(*text);
    if (!view || !has_area(*view)) {
      stylist.warn_malformed(document.root(), Name::view_box, *text);
      return;
    }
    view_ = view;
    if (width_ && !height_) height_ = {width_->value * view->height() / view->width(), width_->unit};
    if (height_ && !width_) width_ = {height_->value * view->width() / view->height(), height_->unit};
  }

  Point viewport() const { return view_ ? view_->max - view_->min : size_or(default_viewport); }

  /// The size of the page's pixel in user units.
  double pixel() const { return 1 / to_pixels().stretch(); }

  std::optional<nodes::SourcePage> page(const geometry::Curves& curves) const {
    if (!width_ || !height_) {
      Box view = view_ ? *view_ : bounds(curves);
      if (width_) view = {{0, view.min.y}, {pixels(*width_), view.max.y}};
      if (height_) view = {{view.min.x, 0}, {view.max.x, pixels(*height_)}};
      return has_area(view) ? std::optional(nodes::SourcePage{view}) : std::nullopt;
    }
    const geometry::Affine from_pixels = to_pixels().inverse();
    Box view{from_pixels({0, 0}), from_pixels(size_or({}))};
    // Keep the file's own numbers where the page has the shape of the view box, but for rounding.
    constexpr double rounding = 1e-12;
    if (view_ && distance(view.min, view_->min) + distance(view.max, view_->max) <= rounding * view_->size())
      view = *view_;
    return has_area(view) ? std::optional(nodes::SourcePage{view, render::Size{*width_, *height_}}) : std::nullopt;
  }

 private:
  /// In the file's own unit. A percentage is of a window, so it says nothing here.
  static std::optional<render::Length> side(Stylist& stylist, Name name) {
    const Element& root = stylist.document().root();
    const auto in_pixels = stylist.length(root, name, {{0, 0}, stylist.in_place(root).text.size}, Axis::x);
    if (!(in_pixels > 0.0) || !std::isfinite(*in_pixels)) return std::nullopt;
    Scanner scanner(trimmed(*stylist.document().attribute(root, name)));
    const double number = *scanner.number();
    const auto unit = render::unit_named(to_lower(scanner.rest()));
    return unit ? render::Length{number, *unit} : render::Length{*in_pixels};
  }

  Point size_or(Point usual) const {
    return {width_ ? pixels(*width_) : usual.x, height_ ? pixels(*height_) : usual.y};
  }

  geometry::Affine to_pixels() const {
    return view_ && width_ ? ratio_.map(*view_, {{0, 0}, size_or({})}) : geometry::Affine{};
  }

  std::optional<render::Length> width_, height_;
  std::optional<Box> view_;
  AspectRatio ratio_;
};

void warn_of_animation(const Document& document, TextFile& file) {
  for (const Element& element : document.elements()) {
    const Tag tag = element.tag;
    if (tag == Tag::animate || tag == Tag::animate_motion || tag == Tag::animate_transform || tag == Tag::set) {
      file.warn(element.offset, "an animation is skipped");
    }
    if (tag == Tag::script) file.warn(element.offset, "a script is skipped");
  }
}

/// By its comment or its namespaces; its shorter export has neither, but a `data-name` on the root.
bool is_from_illustrator(const Document& document, std::string_view text) {
  const std::string_view head = text.substr(0, text.find('>', document.root().offset));
  const auto has = [&](std::string_view words) { return head.find(words) != std::string_view::npos; };
  return has("Illustrator") || has("data-name=");
}

}  // namespace

SvgDrawing read_svg(std::string_view bytes, const SvgOptions& options) {
  TextFile file(bytes, options.name);
  const Document document(file);
  Budget budget(document, file);
  const Selection selection(document, file, options.select);
  Stylist stylist(document, file);
  Typesetter typesetter(options.on_font);
  const RootFrame frame(stylist);

  SvgDrawing drawing;
  Walker walker(stylist, budget, selection, typesetter, frame.pixel());
  drawing.curves = walker.draw_document(frame.viewport());
  drawing.names = names_of(document, walker.origins());
  drawing.page = frame.page(drawing.curves);
  drawing.is_from_illustrator = is_from_illustrator(document, file.text());
  warn_of_animation(document, file);
  if (drawing.curves.empty() && !options.select.empty()) {
    file.warn(document.root().offset, "what is selected has no shapes that are drawn");
  }
  drawing.warnings = file.warnings();
  return drawing;
}

}  // namespace planeflow::io
