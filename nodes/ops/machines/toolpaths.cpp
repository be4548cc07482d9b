// Nodes that prepare lines for a cutter or a plotter: region and order.
#include <map>
#include <tuple>

#include <fmt/core.h>

#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/written.hpp"
#include "nodes/geometry/plot/order.hpp"
#include "nodes/geometry/plot/parts.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"
#include "nodes/values/attributes.hpp"
#include "nodes/values/pen.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Curves;
using geometry::Shape;

Curves get_pen_lines(Context& node, double tolerance) {
  const Curves& curves = node.input<CurvesValue>().curves();
  Curves lines = pen_lines(curves, tolerance);
  std::erase_if(lines, [](const Shape& shape) { return shape.paths.empty(); });
  for (const Shape& shape : lines) {
    if (std::ranges::any_of(shape.paths, geometry::is_unbounded))
      node.fail("in", "a line or a ray has no end for a pen to stop at; use a `polyline`");
  }
  if (lines.empty() && !curves.empty())
    node.warn("in", "no shape has a stroke or a fill that shows, so there are no lines; give them one with `style`");
  return lines;
}

void warn_of_loose_lines(Context& node, const geometry::plot::Parts& parts) {
  if (parts.loose.empty()) return;
  constexpr std::size_t most_listed = 3;
  std::string text = parts.loose.size() == 1
                         ? "a line closes nothing, and is left out:"
                         : fmt::format("{} lines close nothing, and are left out:", parts.loose.size());
  for (std::size_t i = 0; i < std::min(parts.loose.size(), most_listed); ++i) {
    const std::vector<geometry::Piece>& pieces = parts.loose[i].pieces;
    text +=
        fmt::format("{} from {} to {}", i > 0 ? "," : "", written(start(pieces.front())), written(end(pieces.back())));
  }
  if (parts.loose.size() > most_listed) text += " and more";
  if (const auto& gap = parts.narrowest_gap) {
    text += fmt::format("; the nearest free ends are {:.3g} apart, at {}, and a `gap` above that joins them",
                        distance(gap->first, gap->second), written(gap->first));
  }
  node.warn("in", std::move(text));
}

/// Between an outline and its near copy lies a thin part, and what was meant as the part is then its hole.
void warn_of_slivers(Context& node, const Curves& parts, double narrowest) {
  for (const Shape& part : parts) {
    double area = 0, perimeter = 0;
    for (const geometry::Path& path : part.paths) {
      area += signed_area(path);
      perimeter += length(path);
    }
    if (2 * area >= narrowest * perimeter) continue;
    return node.warn("in", fmt::format("the part at {} is only about {:.2g} wide; if its sides are one line that was "
                                       "drawn twice, give a `tolerance` above that",
                                       written(start(part.paths.front().pieces.front())), 2 * area / perimeter));
  }
}

ValuePtr run_region(Context& node) {
  constexpr double narrowest_share = 1e-4;  // of the drawing: no cutter makes a narrower part
  const geometry::Box box = node.input<CurvesValue>().bounds();
  const double tolerance = get_tolerance(node, box), gap = node.number("gap");
  geometry::plot::Parts parts = geometry::plot::parts_of(get_pen_lines(node, tolerance), gap, tolerance);
  warn_of_loose_lines(node, parts);
  warn_of_slivers(node, parts.shapes, std::max(gap, narrowest_share * box.size()));
  return make_curves(std::move(parts.shapes));
}

/// A pen is a colour. Lines are joined only if they also look the same and are on one layer.
std::vector<geometry::plot::Tool> tools_of(const Curves& lines) {
  using Look = std::tuple<std::string, double, std::vector<double>, engine::Datum>;
  std::map<std::string, std::uint32_t> pens;
  std::map<Look, std::uint32_t> looks;
  const auto number = [](auto& known, const auto& key) {
    return known.try_emplace(key, static_cast<std::uint32_t>(known.size())).first->second;
  };
  std::vector<geometry::plot::Tool> tools;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (i > 0 && lines[i].style == lines[i - 1].style) {
      tools.push_back(tools.back());
      continue;
    }
    const Style& style = style_or_default(lines[i].style);
    const std::string color = style.stroke.paint.color.hex();
    const Look look{color, style.has_width ? style.stroke.width : 0, style.stroke.dashes,
                    find_attribute(style.attributes, "layer").value_or(engine::Datum())};
    tools.push_back({number(pens, color), number(looks, look)});
  }
  return tools;
}

ValuePtr run_order(Context& node) {
  Curves lines = as_strokes(get_pen_lines(node, geometry::infinity));
  const std::vector<geometry::plot::Tool> tools = tools_of(lines);
  const geometry::plot::OrderOptions options{.join = node.optional_number("join"),
                                             .may_reverse = node.flag("reverse"),
                                             .inner_first = node.flag("inner_first")};
  return make_curves(geometry::plot::order(std::move(lines), tools, options), node.input<CurvesValue>().page());
}

}  // namespace

void add_toolpath_nodes(Registry& registry) {
  registry.add(
      {.op = "region",
       .family = family::machines,
       .help = "The parts that loose cut lines outline, a shape for each, with its holes. Ends are joined, doubles are "
               "dropped, and nested outlines are material and hole in turn. Lines that close nothing get a warning.",
       .result = &CurvesValue::kind,
       .keys = {curves_key("in", "The lines, in any order and direction."),
                Key::number("gap", "A free end is joined to what is this near.").at_least(0).by_default(0),
                tolerance_key("How near lines must come to count as one.")},
       .run = run_region});
  registry.add(
      {.op = "order",
       .family = family::machines,
       .help = "The same lines, for the least travel with the pen up. One colour comes after another, and loops are "
               "entered where it suits. Each subpath becomes a shape; the field `travel` has the sum of the steps.",
       .result = &CurvesValue::kind,
       .keys = {curves_key("in", "The shapes. One with only a fill gives its outline."),
                Key::number("join", "Ends that are this near are joined, if their lines look the same.")
                    .at_least(0)
                    .optional(),
                Key::flag("reverse", "Whether an open line may be drawn from its other end.", true),
                Key::flag("inner_first", "Nothing is cut before all that lies inside it. Ends that meet are joined.")},
       .run = run_order,
       .also_known_as = {"linesort", "linemerge", "reloop"}});
}

}  // namespace planeflow::nodes
