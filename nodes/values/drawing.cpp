#include "nodes/values/drawing.hpp"

#include <unordered_map>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/values/arrows.hpp"
#include "nodes/values/pen.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Box;

constexpr std::size_t shapes_per_task = 1024;

void append_bezier(render::Path& out, const geometry::Bezier& curve) {
  const auto p = curve.points();
  if (curve.degree() == 1) {
    out.line_to(to_vec(p[1]));
  } else if (curve.degree() == 2) {
    out.cubic_to(to_vec((p[0] + 2 * p[1]) / 3), to_vec((p[2] + 2 * p[1]) / 3), to_vec(p[2]));
  } else {
    out.cubic_to(to_vec(p[1]), to_vec(p[2]), to_vec(p[3]));
  }
}

void append_piece(render::Path& out, const geometry::Piece& piece, const Canvas& canvas) {
  if (const auto* curve = std::get_if<geometry::Bezier>(&piece); curve && curve->degree() <= 3) {
    append_bezier(out, *curve);
  } else if (const auto* arc = std::get_if<geometry::Arc>(&piece)) {
    out.arc_to({to_vec(arc->center), to_vec(arc->u), to_vec(arc->v), arc->angle, arc->sweep}, to_vec(arc->to));
  } else {
    for (const geometry::Bezier& cubic : to_cubics(piece, canvas.tolerance())) append_bezier(out, cubic);
  }
}

void append_line(render::Path& out, const geometry::Line& line, const Canvas& canvas) {
  // A stroke's cap must not show on the page; a cutter, though, should stop at its edge.
  const double overshoot = canvas.outlines_only ? 0 : canvas.view.size() / 10;
  if (const auto range = line.range_in(canvas.view.grown(overshoot))) {
    out.move_to(to_vec(line.at(range->first)));
    out.line_to(to_vec(line.at(range->second)));
  }
}

render::Path path_of(const geometry::Shape& shape, const Canvas& canvas) {
  std::size_t steps = 0;
  for (const geometry::Path& path : shape.paths) steps += path.pieces.size() + 1;
  render::Path out;
  out.reserve(steps);
  for (const geometry::Path& path : shape.paths) append_path(out, path, canvas);
  return out;
}

render::FillRule rule_of(const geometry::Shape& shape) {
  return shape.rule == geometry::FillRule::evenodd ? render::FillRule::evenodd : render::FillRule::nonzero;
}

/// Outermost first.
std::vector<const StyleGroup*> groups_around(const Style& style) {
  std::vector<const StyleGroup*> groups;
  for (const StyleGroup* group = style.group.get(); group; group = group->parent.get()) groups.push_back(group);
  std::reverse(groups.begin(), groups.end());
  return groups;
}

render::Clip clip_of(const geometry::Curves& region, const Canvas& canvas) {
  render::Clip clip;
  for (const geometry::Shape& shape : region) {
    render::Clip::Part part{path_of(shape, canvas), rule_of(shape), {}};
    for (const StyleGroup* group : groups_around(style_or_default(shape.style))) {
      if (group->clip) part.clips.push_back(clip_of(*group->clip, canvas));
    }
    clip.parts.push_back(std::move(part));
  }
  return clip;
}

/// Turns a flat list of shapes, each of which knows its groups, into a tree of items.
class ItemBuilder {
 public:
  ItemBuilder(const Canvas& canvas, std::size_t shapes) : canvas_(canvas), open_(1) { open_[0].items.reserve(shapes); }

  void add(const Style& style, render::Path path, render::FillRule rule) {
    if (style.group.get() != open_.back().group) enter(groups_around(style));
    Level& level = open_.back();
    const bool tile = level.group && level.group->mosaic;
    const bool filled = style.fill.visible();
    std::shared_ptr<const render::Stroke> stroke = shared_stroke(style);
    if (filled && stroke && !tile && (style.opacity < 1 || style.stroke_first)) {
      render::Group both{.opacity = style.opacity};
      both.items.emplace_back(render::Figure{path, style.fill, rule, nullptr});
      both.items.emplace_back(render::Figure{std::move(path), {}, rule, std::move(stroke)});
      if (style.stroke_first) std::swap(both.items[0], both.items[1]);
      level.items.emplace_back(std::move(both));
      return;
    }
    if (stroke && style.opacity < 1) {
      render::Stroke faded = *stroke;
      faded.paint = faded.paint.faded(style.opacity);
      stroke = std::make_shared<const render::Stroke>(std::move(faded));
    }
    render::Figure figure{std::move(path), style.fill.faded(style.opacity), rule, std::move(stroke)};
    if (tile && filled) {
      if (figure.stroke) level.items.emplace_back(render::Figure{figure.path, {}, rule, std::move(figure.stroke)});
      level.mosaic.tiles.push_back(std::move(figure));
    } else if (filled || figure.stroke) {
      level.items.emplace_back(std::move(figure));
    }
  }

  render::Items finish() && {
    enter({});
    return std::move(open_[0].items);
  }

 private:
  struct Level {
    const StyleGroup* group = nullptr;
    render::Mosaic mosaic;
    render::Items items;
  };

  std::shared_ptr<const render::Stroke> shared_stroke(const Style& style) {
    const auto [entry, is_new] = strokes_.try_emplace(&style);
    if (is_new) entry->second = stroke_of(style, canvas_);
    return entry->second;
  }

  void enter(const std::vector<const StyleGroup*>& groups) {
    std::size_t kept = 0;
    while (kept < groups.size() && kept + 1 < open_.size() && open_[kept + 1].group == groups[kept]) ++kept;
    while (open_.size() > kept + 1) leave();
    for (std::size_t i = kept; i < groups.size(); ++i) open_.push_back({.group = groups[i]});
  }

  void leave() {
    Level level = std::move(open_.back());
    open_.pop_back();
    if (!level.mosaic.tiles.empty()) level.items.emplace(level.items.begin(), std::move(level.mosaic));
    render::Group group{.items = std::move(level.items), .opacity = level.group->opacity};
    if (level.group->clip) {
      std::shared_ptr<const render::Clip>& clip = clips_[level.group];
      if (!clip) clip = std::make_shared<const render::Clip>(clip_of(*level.group->clip, canvas_));
      group.clip = clip;
    }
    open_.back().items.emplace_back(std::move(group));
  }

  const Canvas& canvas_;
  std::vector<Level> open_;  // the first stands for no group
  std::unordered_map<const Style*, std::shared_ptr<const render::Stroke>> strokes_;
  std::unordered_map<const StyleGroup*, std::shared_ptr<const render::Clip>> clips_;
};

render::Items items_of(const geometry::Curves& curves, const Canvas& canvas) {
  std::vector<render::Path> paths(curves.size());
  geometry::parallel_for(curves.size(), shapes_per_task, [&](std::size_t i) { paths[i] = path_of(curves[i], canvas); });
  ItemBuilder builder(canvas, curves.size());
  for (std::size_t i = 0; i < curves.size(); ++i) {
    if (!paths[i].empty()) builder.add(style_or_default(curves[i].style), std::move(paths[i]), rule_of(curves[i]));
  }
  return std::move(builder).finish();
}

Box overlap(const Box& a, const Box& b) {
  if (!a.meets(b)) return {};
  return {{std::max(a.min.x, b.min.x), std::max(a.min.y, b.min.y)},
          {std::min(a.max.x, b.max.x), std::min(a.max.y, b.max.y)}};
}

}  // namespace

void append_path(render::Path& out, const geometry::Path& path, const Canvas& canvas) {
  bool begun = false;
  for (const geometry::Piece& piece : path.pieces) {
    if (const auto* line = std::get_if<geometry::Line>(&piece)) {
      append_line(out, *line, canvas);
      begun = false;
      continue;
    }
    if (!begun) out.move_to(to_vec(start(piece)));
    begun = true;
    const bool closing_segment = path.closed && &piece == &path.pieces.back() && is_segment(piece);
    if (!closing_segment) append_piece(out, piece, canvas);
  }
  if (path.closed && begun) out.close();
}

std::shared_ptr<const render::Stroke> stroke_of(const Style& style, const Canvas& canvas) {
  render::Stroke stroke = style.stroke;
  if (!style.has_width) stroke.width = canvas.default_stroke_width();
  return stroke.visible() ? std::make_shared<const render::Stroke>(std::move(stroke)) : nullptr;
}

render::Items draw_curves(const geometry::Curves& curves, const Canvas& canvas) {
  const double width = canvas.default_stroke_width();
  if (canvas.outlines_only) return items_of(pen_lines(curves, geometry::infinity, width), canvas);
  return std::ranges::any_of(curves, has_arrows) ? items_of(with_arrows_drawn(curves, width), canvas)
                                                 : items_of(curves, canvas);
}

Box visible_bounds(const geometry::Curves& curves) {
  std::unordered_map<const StyleGroup*, Box> clip_bounds;
  Box all;
  for (const geometry::Shape& shape : curves) {
    Box box = geometry::bounds(shape);
    if (has_arrows(shape) && shape.style->has_width)
      box.add(geometry::bounds(geometry::Shape{arrows_of(shape, 0).heads}));
    for (const StyleGroup* group : groups_around(style_or_default(shape.style))) {
      if (!group->clip) continue;
      const auto [entry, is_new] = clip_bounds.try_emplace(group);
      if (is_new) entry->second = visible_bounds(*group->clip);
      box = overlap(box, entry->second);
    }
    all.add(box);
  }
  return all;
}

}  // namespace planeflow::nodes
