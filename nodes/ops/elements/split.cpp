// The node `split`.
#include <fmt/core.h>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/ruler.hpp"
#include "nodes/geometry/regions/boolean.hpp"
#include "nodes/ops/families.hpp"
#include "nodes/ops/keys.hpp"
#include "nodes/values/pen.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Curves;
using geometry::Path;
using geometry::Shape;

constexpr std::size_t max_dashes = 4'000'000;

/// A shape for each list of paths that `cut` makes of a shape, in its style.
Curves split_each(const Curves& curves, const auto& cut) {
  return geometry::parallel_collect<Shape>(curves.size(), 16, [&](std::size_t i, Curves& out) {
    cut(curves[i],
        [&](std::vector<Path> paths) { out.push_back({std::move(paths), curves[i].rule, curves[i].style}); });
  });
}

std::vector<Path> alone(Path path) {
  std::vector<Path> paths;
  paths.push_back(std::move(path));
  return paths;
}

Curves split_subpaths(Context& node) {
  return split_each(get_curves(node), [](const Shape& shape, const auto& add) {
    for (const Path& path : shape.paths) add(alone(path));
  });
}

Curves split_pieces(Context& node) {
  return split_each(as_strokes(get_curves(node)), [](const Shape& shape, const auto& add) {
    for (const Path& path : shape.paths) {
      for (const geometry::Piece& piece : path.pieces) add(alone({{piece}, path.closed && path.pieces.size() == 1}));
    }
  });
}

Curves split_parts(Context& node) {
  const Curves& region = get_region(node, "in");
  const std::optional<double> tolerance = node.graph_tolerance();
  Curves parts = split_each(region, [&](const Shape& shape, const auto& add) {
    const double own = geometry::regions::own_tolerance(bounds(shape));
    for (auto& part : geometry::regions::connected_parts(shape, tolerance.value_or(own))) add(std::move(part));
  });
  if (parts.empty() && !region.empty()) node.warn("by", "these curves enclose nothing, so they have no parts");
  return parts;
}

/// Null unless it is dashed.
const render::Stroke* dashed_stroke(const Shape& shape) {
  const render::Stroke& stroke = style_or_default(shape.style).stroke;
  return stroke.dash_period() > 0 && stroke.pen.determinant() != 0 ? &stroke : nullptr;
}

void check_dashes(Context& node, const Curves& curves) {
  double count = 0;
  bool any_dashed = false;
  for (const Shape& shape : curves) {
    const render::Stroke* stroke = dashed_stroke(shape);
    if (!stroke) continue;
    any_dashed = true;
    const std::size_t steps = stroke->dashes.size(), per_period = steps % 2 == 0 ? steps / 2 : steps;
    for (const Path& path : shape.paths) {
      if (is_unbounded(path)) node.fail("in", "a line or a ray has dashes without end; use a `segment`");
      count += length(transformed(path, pen_matrix(*stroke).inverse())) / stroke->dash_period() *
               static_cast<double>(per_period);
    }
  }
  if (!(count <= max_dashes)) {
    node.fail("by",
              fmt::format("this makes {:.3g} dashes, and the limit is {}; use a longer `dash`", count, max_dashes));
  }
  if (!any_dashed && !curves.empty())
    node.warn("by", "none of these curves is dashed; give them a `dash` with `style`");
}

Curves split_dashes(Context& node) {
  const Curves strokes = as_strokes(get_curves(node));
  check_dashes(node, strokes);
  Curves dashes = split_each(strokes, [](const Shape& shape, const auto& add) {
    const render::Stroke* stroke = dashed_stroke(shape);
    if (!stroke) return add(shape.paths);
    const geometry::Affine pen = pen_matrix(*stroke);
    for (const Path& path : shape.paths) {
      if (path.pieces.empty()) continue;
      for (const Path& dash : dashes_of(transformed(path, pen.inverse()), stroke->dashes, stroke->dash_offset)) {
        add(alone(transformed(dash, pen)));
      }
    }
  });
  return StyleChange{.dash = std::vector<double>()}.applied_to(std::move(dashes));
}

const Choices<Curves (*)(Context&)> ways{
    {"subpaths", split_subpaths}, {"pieces", split_pieces}, {"parts", split_parts}, {"dashes", split_dashes}};

}  // namespace

void add_split_node(Registry& registry) {
  registry.add(
      {.op = "split",
       .family = family::elements,
       .help = "A shape for each subpath, piece, part or dash, with the style and attributes of its shape. Pieces and "
               "dashes are strokes, with no fill.",
       .result = &CurvesValue::kind,
       .keys = {curves_key("in", "The curves."),
                ways.key("by",
                         "A piece is one segment, arc or Bézier. A part is one connected piece of a shape's region, "
                         "with its holes. Dashes are those of the shape's style.")},
       .run = [](Context& node) { return make_curves(ways.get(node, "by")(node)); }});
}

}  // namespace planeflow::nodes
