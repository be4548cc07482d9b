#include "nodes/geometry/ornament/warp.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/adjust.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/constructions.hpp"
#include "nodes/geometry/curve/written.hpp"
#include "nodes/geometry/formula/formula.hpp"

namespace planeflow::geometry::ornament {
namespace {

using formula::Operation;
using formula::Program;
using formula::ProgramBuilder;
using formula::Register;
using Coordinates = std::array<Register, 2>;

/// Of the tolerance: cubics in place of the image. The rest is for joining their ends, or for an arc in their place.
constexpr double cubics_share = 0.75;

/// Writes a piece as a function of its parameter.
class PieceWriter {
 public:
  explicit PieceWriter(ProgramBuilder& out) : out_(out) {}

  /// De Casteljau's scheme, which is exact at the ends.
  Coordinates operator()(const Bezier& curve) const {
    const Register t = out_.variable(), rest = out_.apply(Operation::subtract, out_.constant(1), t);
    const auto coordinate = [&](double Point::* axis) {
      std::vector<Register> level;
      for (const Point& p : curve.points()) level.push_back(out_.constant(p.*axis));
      for (; level.size() > 1; level.pop_back()) {
        for (std::size_t i = 0; i + 1 < level.size(); ++i) {
          if (level[i] != level[i + 1]) level[i] = plus(times(rest, level[i]), times(t, level[i + 1]));
        }
      }
      return level[0];
    };
    return {coordinate(&Point::x), coordinate(&Point::y)};
  }

  Coordinates operator()(const Arc& arc) const {
    const Register angle = stretched(arc.angle, arc.sweep);
    return moved({arc.u.x, arc.u.y, arc.v.x, arc.v.y, arc.center.x, arc.center.y},
                 {out_.apply(Operation::cos, angle), out_.apply(Operation::sin, angle)});
  }

  Coordinates operator()(const FormulaPiece& piece) const {
    const Program& program = formula::ProgramFormula::of(piece).program();
    return moved(piece.matrix, out_.call(program, stretched(piece.from, piece.to - piece.from), 0));
  }

  Coordinates operator()(const Line& line) const { return (*this)(Bezier{line.a, line.b}); }

 private:
  Register plus(Register a, Register b) const { return out_.apply(Operation::add, a, b); }
  Register times(Register a, Register b) const { return out_.apply(Operation::multiply, a, b); }
  Register stretched(double from, double by) const {
    return plus(out_.constant(from), times(out_.constant(by), out_.variable()));
  }

  Coordinates moved(const Affine& m, Coordinates p) const {
    const auto row = [&](double a, double b, double shift) {
      return plus(out_.constant(shift), plus(times(out_.constant(a), p[0]), times(out_.constant(b), p[1])));
    };
    return {row(m.a, m.c, m.e), row(m.b, m.d, m.f)};
  }

  ProgramBuilder& out_;
};

Shape image_of(const Piece& piece, const Program& map) {
  ProgramBuilder builder;
  const Coordinates source = std::visit(PieceWriter(builder), piece), image = builder.call(map, source[0], source[1]);
  try {
    return formula::formula_curve(builder.finish(image[0], image[1], map.chance), 0, 1);
  } catch (const Error&) {
    throw Error(
        fmt::format("this has a pole or no value, or is too intricate to draw, on the piece from {} to {}; "
                    "keep the curves clear of that place",
                    written(start(piece)), written(end(piece))));
  }
}

/// The circular arc through three points of a piece, if the cubics that stand for it keep to that.
std::optional<Arc> as_arc(const Piece& piece, std::span<const Bezier> cubics, double tolerance) {
  const Point a = start(piece), b = point_at(piece, 1.0 / 3), c = point_at(piece, 2.0 / 3);
  const Point center = circumcenter(a, b, c);
  const double radius = distance(a, center), rounding = 1e-9 * radius;
  if (!is_finite(center) || rounding > tolerance) return {};
  double sweep = 0;
  Point last = a - center;
  for (const Bezier& cubic : cubics) {
    for (const double t : {0.25, 0.5, 0.75, 1.0}) {
      const Point next = cubic.at(t) - center;
      const double step = turn_between(last, next);
      if (std::abs(norm(next) - radius) > (t == 1 ? rounding : tolerance) || step * cross(b - a, c - a) < 0) return {};
      sweep += step;
      last = next;
    }
  }
  if (std::abs(sweep) > 2 * pi + 1e-9 || std::abs(distance(point_at(piece, 0.1), center) - radius) > rounding)
    return {};
  Arc arc =
      Arc::circular(center, radius, std::atan2(a.y - center.y, a.x - center.x), std::clamp(sweep, -2 * pi, 2 * pi));
  arc.from = a;
  arc.to = end(piece);
  return arc;
}

/// Whether the cubics run along the segment between their ends, to rounding, and never back.
bool is_straight(std::span<const Bezier> cubics) {
  const Point a = cubics.front().start(), b = cubics.back().end();
  const double rounding = 1e-9 * distance(a, b);
  return std::ranges::all_of(cubics, [&](const Bezier& cubic) {
    return dot(cubic.end() - cubic.start(), b - a) >= 0 &&
           std::ranges::all_of(cubic.points(), [&](Point p) { return distance_to_segment(p, a, b) <= rounding; });
  });
}

Path fitted(const Path& image, double tolerance) {
  Path path;
  for (const Piece& piece : image.pieces) {
    const std::vector<Bezier> cubics = to_cubics(piece, cubics_share * tolerance);
    if (is_straight(cubics)) {
      path.pieces.emplace_back(Bezier{start(piece), end(piece)});
    } else if (const std::optional<Arc> arc = as_arc(piece, cubics, cubics_share * tolerance)) {
      path.pieces.emplace_back(*arc);
    } else {
      path.pieces.insert(path.pieces.end(), cubics.begin(), cubics.end());
    }
  }
  return path;
}

bool leads_to(const Path& a, const Path& b, double gap) {
  return distance(end(a.pieces.back()), start(b.pieces.front())) <= gap;
}

void append(Path& path, Path more) {
  move_end(path, start(more.pieces.front()));
  std::ranges::move(more.pieces, std::back_inserter(path.pieces));
}

void add_warped(const Path& path, const Program& map, double tolerance, std::vector<Path>& out) {
  std::vector<Path> parts = parallel_collect<Path>(path.pieces.size(), 4, [&](std::size_t i, std::vector<Path>& some) {
    for (const Path& image : image_of(path.pieces[i], map).paths) some.push_back(fitted(image, tolerance));
  });
  const double gap = (1 - cubics_share) * tolerance;
  const std::size_t first = out.size();
  for (Path& part : parts) {
    if (out.size() > first && leads_to(out.back(), part, gap)) {
      append(out.back(), std::move(part));
    } else {
      out.push_back(std::move(part));
    }
  }
  if (!path.closed || out.size() == first || !leads_to(out.back(), out[first], gap)) return;
  if (out.size() == first + 1) {
    move_end(out.back(), start(out.back().pieces.front()));
    out.back().closed = true;
  } else {
    append(out.back(), std::move(out[first]));
    out.erase(out.begin() + static_cast<std::ptrdiff_t>(first));
  }
}

}  // namespace

Point warped(Point p, const Program& map) {
  const Point image = map(p.x, p.y);
  if (!is_finite(image)) throw Error(fmt::format("this is not finite at {}", written(p)));
  return image;
}

Box rough_warped_bounds(const Curves& curves, const Program& map) {
  constexpr int samples = 7;
  Box box;
  for (const Path* path : bounded_paths(curves, "warp")) {
    for (const Piece& piece : path->pieces) {
      for (int i = 0; i <= samples; ++i) box.add(warped(point_at(piece, static_cast<double>(i) / samples), map));
    }
  }
  return box;
}

Curves warped(const Curves& curves, const Program& map, double tolerance) {
  bounded_paths(curves, "warp");
  Curves result(curves.size());
  parallel_for(curves.size(), 1, [&](std::size_t i) {
    result[i] = {{}, curves[i].rule, curves[i].style};
    for (const Path& path : curves[i].paths) add_warped(path, map, tolerance, result[i].paths);
  });
  return result;
}

}  // namespace planeflow::geometry::ornament
