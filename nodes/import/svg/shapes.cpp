#include "nodes/import/svg/shapes.hpp"

#include <fmt/core.h>

#include "nodes/import/path_data.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io::svg {
namespace {

using geometry::Arc;
using geometry::Bezier;
using geometry::Box;
using geometry::Path;
using geometry::Point;

Point decimal_sum(Point a, Point b) { return {io::decimal_sum(a.x, b.x), io::decimal_sum(a.y, b.y)}; }

Path rounded_rectangle(const Box& box, Point radii) {
  // Where the radius is half a side, the two arcs share their centre.
  Box centers{decimal_sum(box.min, radii), decimal_sum(box.max, -radii)};
  centers.max = {std::max(centers.min.x, centers.max.x), std::max(centers.min.y, centers.max.y)};
  const auto [left, top] = centers.min;
  const auto [right, bottom] = centers.max;
  Path path;
  Point at{left, box.min.y};
  double angle = -geometry::pi / 2;
  const auto add_corner = [&](Point center, Point from, Point to) {
    if (at != from) path.pieces.emplace_back(Bezier{at, from});
    path.pieces.emplace_back(Arc{center, {radii.x, 0}, {0, radii.y}, angle, geometry::pi / 2, from, to});
    angle += geometry::pi / 2;
    at = to;
  };
  add_corner({right, top}, {right, box.min.y}, {box.max.x, top});
  add_corner({right, bottom}, {box.max.x, bottom}, {right, box.max.y});
  add_corner({left, bottom}, {left, box.max.y}, {box.min.x, bottom});
  add_corner({left, top}, {box.min.x, top}, {left, box.min.y});
  path.close();
  return path;
}

bool is_within_reach(const geometry::Piece& piece) {
  constexpr double reach = 1e70;  // a product of four coordinates is still finite
  const auto near = [](Point p) { return std::abs(p.x) < reach && std::abs(p.y) < reach; };
  if (const auto* arc = std::get_if<Arc>(&piece))
    return near(arc->center) && near(arc->u) && near(arc->v) && near(arc->from) && near(arc->to);
  const auto points = std::get<Bezier>(piece).points();
  return std::all_of(points.begin(), points.end(), near);
}

/// Reads the attributes of one shape.
struct ShapeReader {
  const Element& element;
  const Measures& measures;
  Stylist& stylist;

  Point point(Name x, Name y) const {
    return {stylist.length(element, x, measures, Axis::x).value_or(0),
            stylist.length(element, y, measures, Axis::y).value_or(0)};
  }

  std::optional<double> size(Name name, Axis axis) const {
    const auto length = stylist.length(element, name, measures, axis);
    if (!length || *length >= 0) return length;
    stylist.warn_malformed(element, name, *stylist.document().attribute(element, name));
    return std::nullopt;
  }

  /// One that is missing is as the other.
  Point radii() const {
    const auto x = size(Name::rx, Axis::x), y = size(Name::ry, Axis::y);
    return {x.value_or(y.value_or(0)), y.value_or(x.value_or(0))};
  }

  Path ellipse(Point radii) const {
    if (radii.x == 0 || radii.y == 0) return {};
    return {{Arc::elliptic(point(Name::cx, Name::cy), {radii.x, 0}, {0, radii.y}, 0, 2 * geometry::pi)}, true};
  }

  Path circle() const {
    const double radius = size(Name::r, Axis::diagonal).value_or(0);
    return ellipse({radius, radius});
  }

  Path rect() const {
    const Point corner = point(Name::x, Name::y), round = radii();
    const Point sides{size(Name::width, Axis::x).value_or(0), size(Name::height, Axis::y).value_or(0)};
    if (sides.x == 0 || sides.y == 0) return {};
    const Box box{corner, decimal_sum(corner, sides)};
    if (round.x == 0 || round.y == 0) return geometry::rectangle(box);
    return rounded_rectangle(box, {std::min(round.x, sides.x / 2), std::min(round.y, sides.y / 2)});
  }

  Path polyline() const {
    std::vector<Point> points;
    for (Scanner scanner(trimmed(stylist.document().attribute(element, Name::points).value_or(""))); !scanner.done();) {
      const std::string_view rest = scanner.rest();
      const auto x = scanner.number();
      scanner.skip_separator();
      const auto y = scanner.number();
      scanner.skip_separator();
      if (!x || !y) {
        stylist.warn(element, "points", fmt::format("a broken list of points is read up to '{}'", excerpt(rest)));
        break;
      }
      points.push_back({*x, *y});
    }
    return geometry::polyline(points, element.tag == Tag::polygon);
  }

  Path basic_shape() const {
    switch (element.tag) {
      case Tag::rect:
        return rect();
      case Tag::circle:
        return circle();
      case Tag::ellipse:
        return ellipse(radii());
      case Tag::line:
        return geometry::polyline(std::array{point(Name::x1, Name::y1), point(Name::x2, Name::y2)});
      default:
        return polyline();
    }
  }
};

}  // namespace

std::vector<Path> outline(const Element& shape, const Measures& measures, Stylist& stylist, PathReader* reader) {
  if (shape.tag == Tag::path) {
    const std::string_view text = stylist.document().attribute(shape, Name::d).value_or("");
    PathData data = reader != nullptr ? reader->read(shape) : parse_path_data(text);
    if (data.fault && text != "none")
      stylist.warn(shape, "path", "a broken path is read up to its fault: " + data.fault->message);
    return std::move(data.paths);
  }
  std::vector<Path> paths;
  if (Path path = ShapeReader{shape, measures, stylist}.basic_shape(); !path.pieces.empty())
    paths.push_back(std::move(path));
  return paths;
}

bool place(std::vector<Path>& paths, const geometry::Affine& matrix) {
  const bool moves = matrix != geometry::Affine{};
  for (Path& path : paths) {
    for (geometry::Piece& piece : path.pieces) {
      if (moves) piece = transformed(piece, matrix);
      if (!is_within_reach(piece)) return false;
    }
  }
  return true;
}

}  // namespace planeflow::io::svg
