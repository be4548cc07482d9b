#include "nodes/ops/output/page.hpp"

#include <fmt/core.h>

#include "nodes/import/gradient.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Box;
using geometry::Point;
using render::Size;
using render::Unit;

/// Of the longer side of the layers' bounds.
constexpr double default_margin = 0.05;

/// A level or upright line has bounds of no area. With no margin it still gets a view this thick, by its length.
constexpr double least_aspect = 0.01;

struct Paper {
  std::string_view name;
  double width, height;
  Unit unit;
};

constexpr auto papers = std::to_array<Paper>({{"A0", 841, 1189, Unit::mm},
                                              {"A1", 594, 841, Unit::mm},
                                              {"A2", 420, 594, Unit::mm},
                                              {"A3", 297, 420, Unit::mm},
                                              {"A4", 210, 297, Unit::mm},
                                              {"A5", 148, 210, Unit::mm},
                                              {"A6", 105, 148, Unit::mm},
                                              {"letter", 8.5, 11, Unit::in},
                                              {"legal", 8.5, 14, Unit::in},
                                              {"tabloid", 11, 17, Unit::in}});

Size size_in(Unit unit, Point extent) { return {{extent.x, unit}, {extent.y, unit}}; }

Point millimetres(const Size& size) { return {size.width.in(Unit::mm), size.height.in(Unit::mm)}; }

Size get_paper(const Arguments& node) {
  const std::string_view word = node.word("paper");
  if (word.empty()) return size_in(drawing_unit(node), get_point(node, "paper"));
  const Paper& paper = *std::ranges::find(papers, word.substr(0, word.find(' ')), &Paper::name);
  const bool lies = word.ends_with("landscape");
  return size_in(paper.unit, lies ? Point{paper.height, paper.width} : Point{paper.width, paper.height});
}

std::optional<render::Length> get_length(const Arguments& node, std::string_view key) {
  if (!node.has(key)) return std::nullopt;
  return render::Length{node.number(key), render::unit_named(node.unit(key)).value_or(Unit::px)};
}

Box view_around(const Arguments& node, Box box) {
  if (box.empty()) box = {{0, 0}, {1, 1}};
  if (box.size() == 0) box = box.grown(std::max(0.5, 1e-9 * norm(box.min)));
  box = box.grown(node.optional_number("margin").value_or(node.has("paper") ? 0 : default_margin * box.size()));
  const double thickness = least_aspect * box.size();
  const Point extra{box.width() > 0 ? 0 : thickness / 2, box.height() > 0 ? 0 : thickness / 2};
  return {box.min - extra, box.max + extra};
}

/// What is to be shown, and its true size if anything says that.
SourcePage get_view(const Context& node, const Box& drawn) {
  SourcePage shown;
  if (node.has("page")) {
    const auto& page = node.input<CurvesValue>("page").page();
    if (!page) node.fail("page", "these curves have no page; name an `svg` node whose file has one, or give a `view`");
    shown = *page;
  } else {
    shown.view = node.has("view") ? get_box(node, "view") : view_around(node, drawn);
  }
  if (!shown.size && (!node.units().empty() || node.has("paper")))
    shown.size = size_in(drawing_unit(node), shown.view.max - shown.view.min);
  return shown;
}

SourcePage centred_on_paper(Context& node, const SourcePage& shown) {
  constexpr double rounding = 1e-9;
  const Size paper = get_paper(node);
  const Point sheet = millimetres(paper), needed = millimetres(*shown.size);
  const auto fits = [&](Point room) { return std::max(needed.x / room.x, needed.y / room.y) <= 1 + rounding; };
  if (!fits(sheet)) {
    const std::string_view name = node.word("paper");
    node.warn("paper",
              fmt::format("the drawing{} is {:.5g} by {:.5g} mm, and does not fit on {} of {:.5g} by {:.5g} mm; {}",
                          node.has("margin") ? " with its margin" : "", needed.x, needed.y,
                          name.empty() ? "paper" : fmt::format("the {} sheet", name), sheet.x, sheet.y,
                          fits({sheet.y, sheet.x}) ? "turned the other way, it would" : "make it smaller with `fit`"));
  }
  const Point half{shown.view.width() * sheet.x / needed.x / 2, shown.view.height() * sheet.y / needed.y / 2};
  return {{shown.view.center() - half, shown.view.center() + half}, paper};
}

}  // namespace

Key paper_key() {
  Key::Words words;
  for (const char* turn : {"", " landscape", " portrait"}) {
    for (const Paper& paper : papers) words.push_back(std::string(paper.name) + turn);
  }
  return Key::point("paper", "A sheet on which the drawing is centred at its true size.")
      .above(0)
      .or_words(std::move(words))
      .optional();
}

void check_page_keys(const Arguments& node) {
  if (node.has("view")) get_box(node, "view");
  if (node.has("view") && node.has("page")) node.fail("page", "'page' sets the view; give it or 'view', not both");
  for (const std::string_view key : {"width", "height"}) {
    if (node.has("paper") && node.has(key))
      node.fail(key, "'paper' sets the size; scale the drawing with the op 'fit', or a PNG with 'dpi'");
  }
}

render::Page lay_out_page(Context& node, const Box& drawn) {
  SourcePage shown = get_view(node, drawn);
  if (node.has("paper")) shown = centred_on_paper(node, shown);
  if (node.has("margin") && (node.has("view") || node.has("page")))
    node.warn("margin", "'margin' has no effect beside 'view' or 'page'");
  return render::Page::lay_out(
      {.view = to_rect(shown.view),
       .size = shown.size,
       .width = get_length(node, "width"),
       .height = get_length(node, "height"),
       .dpi = node.number("dpi"),
       .background = io::is_gradient(node.text("background")) ? render::Color{} : to_color(node.text("background")),
       .y_up = node.y_up() || node.flag("y_up")});
}

std::string_view size_key(const Arguments& node) {
  constexpr double most_usual_dpi = 1200;
  if (node.number("dpi") > most_usual_dpi) return "dpi";
  for (const std::string_view key : {"width", "height", "paper", "view", "margin", "page", "layers"}) {
    if (node.has(key)) return key;
  }
  return "in";
}

void warn_of_unstated_size(Context& node, const render::Page& page) {
  if (!node.units().empty()) {
    for (const std::string_view key : {"width", "height"}) {
      if (!node.has(key) || !node.unit(key).empty()) continue;
      return node.warn(key,
                       fmt::format("'{}' in pixels scales the DXF too, so that one drawing unit came to {:.4g} mm; "
                                   "for a larger PNG, give a `dpi`",
                                   key, page.to_page(Unit::mm).stretch()));
    }
    return;
  }
  if (node.has("view") || node.has("page")) return;
  node.warn("file", fmt::format("in the DXF, one drawing unit came to {:.4g} mm; to say what it is, put `units: mm` or "
                                "another unit at the top of the graph",
                                page.to_page(Unit::mm).stretch()));
}

}  // namespace planeflow::nodes
