// Keeps coordinates near the page. A curve is halved until each part either lies inside the guard rectangle, and is
// kept, or misses the view, and gives way to a segment between its ends, clamped to the guard. Such a part and its
// segment lie beyond the same side of the view, so no winding number in the view changes.
#include "render/window.hpp"

#include "render/steps.hpp"

namespace planeflow::render {
namespace {

/// In pixels. Twice this, and the guard, fit Cairo's coordinates of 24 bits.
constexpr double max_reach = 2e6;

/// Each passage near the view takes a split for every bit of the curve's size. Only a curve whose rounding errors are
/// larger than the page would go on for ever.
constexpr int max_splits = 8192;

struct Part {
  Cubic curve;
  bool straight = false;
  bool kept = false;

  void append_to(Path& path) const { straight ? path.line_to(curve[3]) : path.cubic_to(curve[1], curve[2], curve[3]); }
};

struct Cutter {
  Rect seen, guard;
  double tolerance;

  /// In order along the step.
  std::vector<Part> cut(const Step& step) const {
    const bool straight = step.verb == Verb::line || step.verb == Verb::close;
    std::vector<Cubic> waiting;
    if (step.verb == Verb::arc) {
      waiting = step.arc().to_cubics(step.from, step.to, tolerance);
      std::reverse(waiting.begin(), waiting.end());
    } else {
      waiting.push_back(straight ? Cubic{step.from, step.from, step.to, step.to} : step.cubic());
    }
    std::vector<Part> parts;
    for (int splits = 0; !waiting.empty();) {
      const Cubic curve = waiting.back();
      waiting.pop_back();
      Rect hull;
      for (const Vec p : curve) hull.add(p);
      if (guard.contains(hull) || !seen.meets(hull) || ++splits > max_splits) {
        parts.push_back({curve, straight, guard.contains(hull)});
      } else {
        const auto [first, second] = halves(curve);
        waiting.insert(waiting.end(), {second, first});
      }
    }
    return parts;
  }

  Path confine(const Path& path) const {
    Path result;
    path.for_each([&](const Step& step) {
      if (step.verb == Verb::move) {
        result.move_to(guard.clamp(step.to));
      } else if (!guard.contains(step.hull())) {
        for (const Part& part : cut(step))
          part.kept ? part.append_to(result) : result.line_to(guard.clamp(part.curve[3]));
      } else if (step.verb != Verb::close) {
        result.append(step);
      }
      if (step.verb == Verb::close) result.close();
    });
    return result;
  }

  /// A figure for each stretch that is kept, with its dashes shifted by the length that comes before it.
  void confine_dashed(const Path& path, const Stroke& stroke, std::vector<Figure>& figures) const {
    const Matrix metric = stroke.pen.inverse();
    double travelled = 0;
    bool drawing = false;
    path.for_each([&](const Step& step) {
      if (step.verb == Verb::move) {
        travelled = 0;
        drawing = false;
        return;
      }
      for (const Part& part : cut(step)) {
        if (part.kept && !drawing) {
          auto shifted = std::make_shared<Stroke>(stroke);
          shifted->dash_offset = std::fmod(stroke.dash_offset + travelled, stroke.dash_period());
          figures.push_back({.stroke = std::move(shifted)});
          figures.back().path.move_to(part.curve[0]);
        }
        drawing = part.kept;
        if (drawing) part.append_to(figures.back().path);
        travelled += part.straight ? norm(metric(part.curve[3] - part.curve[0])) : length(part.curve, metric);
      }
    });
  }
};

/// Without the corners that lie on a level or upright line with both their neighbours, and without subpaths that are
/// such a line. It fills the same.
Path without_straight_runs(const Path& path) {
  const auto in_line = [](Vec a, Vec b, Vec c) { return (a.x == b.x && b.x == c.x) || (a.y == b.y && b.y == c.y); };
  Path result;
  for_each_subpath(path, [&](std::span<const Step> subpath) {
    if (const Vec size = hull(subpath).size(); size.x == 0 || size.y == 0) return;
    Vec last;
    for (std::size_t i = 0; i < subpath.size(); ++i) {
      const bool between_lines =
          subpath[i].verb == Verb::line && i + 1 < subpath.size() && subpath[i + 1].verb == Verb::line;
      if (between_lines && in_line(last, subpath[i].to, subpath[i + 1].to)) continue;
      copy_steps(subpath.subspan(i, 1), result);
      last = subpath[i].to;
    }
  });
  return result;
}

}  // namespace

Path all_closed(const Path& path) {
  Path result;
  bool open = false;
  path.for_each([&](const Step& step) {
    if (open && (step.verb == Verb::move || step.verb == Verb::close)) result.close();
    open = step.verb != Verb::close;
    if (open) result.append(step);
  });
  if (open) result.close();
  return result;
}

Path cropped(const Path& path, const Rect& rect, double margin) {
  return without_straight_runs(Cutter{rect, rect.grown(margin), margin}.confine(all_closed(path)));
}

bool enters(const Path& path, const Rect& rect, double margin) {
  const Cutter cutter{rect, rect.grown(margin), margin};
  bool found = false;
  path.for_each([&](const Step& step) {
    if (found || step.verb == Verb::move || !step.hull().meets(rect)) return;
    found = rect.contains({step.to, step.to}) || std::ranges::any_of(cutter.cut(step), &Part::kept);
  });
  return found;
}

Path Window::confined(const Path& path) const {
  return Cutter{view_.grown(2 * pixel_), guard(0), pixel_ / 64}.confine(all_closed(path));
}

Stroke Window::tamed(Stroke stroke) const {
  const double widest = max_reach * pixel_ / stroke.pen.stretch();
  stroke.width = std::min(stroke.width, widest);
  stroke.miter_limit = std::min(stroke.miter_limit, 2 * widest / stroke.width);
  return stroke;
}

std::vector<Figure> Window::confined(const Figure& figure) const {
  std::vector<Figure> figures;
  if (!figure.hull().meets(view_)) return figures;
  if (figure.fill.visible()) figures.push_back({confined(figure.path), figure.fill, figure.rule, nullptr});
  if (!figure.stroke) return figures;
  const Stroke stroke = tamed(*figure.stroke);
  const Cutter cutter{view_.grown(stroke.reach() + 2 * pixel_), guard(stroke.reach()), pixel_ / 64};
  if (stroke.dash_period() > 0) {
    cutter.confine_dashed(figure.path, stroke, figures);
  } else {
    figures.push_back({.path = cutter.confine(figure.path), .stroke = std::make_shared<const Stroke>(stroke)});
  }
  return figures;
}

}  // namespace planeflow::render
