#include "nodes/values/clipping.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/regions/boolean.hpp"
#include "nodes/geometry/regions/visible.hpp"
#include "nodes/values/pen.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Box;
using geometry::Curves;
using geometry::Shape;
using geometry::regions::BooleanMode;

/// What an operation has left of one shape, which is one shape or none.
Shape as_one(Curves rest, StylePtr style) {
  Shape shape = rest.empty() ? Shape{} : std::move(rest.front());
  shape.style = std::move(style);
  return shape;
}

/// Whether a clip with these bounds is an upright rectangle, as every viewport's is.
bool fills_box(const Curves& clip, const Box& box) {
  if (clip.size() != 1 || clip[0].paths.size() != 1 || clip[0].paths[0].pieces.size() != 4) return false;
  geometry::Point travelled;
  for (const geometry::Piece& piece : clip[0].paths[0].pieces) {
    const geometry::Point step = end(piece) - start(piece);
    if (!is_segment(piece) || (step.x != 0 && step.y != 0)) return false;
    travelled += {step.x != 0 ? 1.0 : 0.0, step.y != 0 ? 1.0 : 0.0};
    if (std::abs(step.x + step.y) != (step.x != 0 ? box.width() : box.height())) return false;
  }
  const auto& pieces = clip[0].paths[0].pieces;
  const bool goes_round = start(pieces[0]) != start(pieces[2]) && start(pieces[1]) != start(pieces[3]);
  return goes_round && travelled == geometry::Point{2, 2};
}

/// Cuts shapes to the clips around them. It knows each group's region, and each style without its clips.
class Clipper {
 public:
  explicit Clipper(const Curves& curves) {
    for (const Shape& shape : curves) {
      if (!is_clipped(shape.style) || styles_.contains(shape.style.get())) continue;
      Style whole = *shape.style;
      whole.group = learn(shape.style->group);
      Style fill = whole, stroke = whole;
      fill.stroke.paint = {};
      stroke.fill = {};
      styles_[shape.style.get()] = {std::make_shared<const Style>(whole), std::make_shared<const Style>(fill),
                                    std::make_shared<const Style>(stroke)};
    }
  }

  void append_cut(const Shape& shape, Reading reading, Curves& out) const {
    const auto known = styles_.find(shape.style.get());
    if (known == styles_.end()) return out.push_back(shape);
    const Unclipped& styles = known->second;
    const Cutting cutting = cutting_of(shape);
    if (cutting.clips.empty()) return out.push_back({shape.paths, shape.rule, styles.whole});
    if (reading == Reading::outlines) return append_apart(cutting, styles, out);
    const bool as_area = reading == Reading::region || what_a_pen_draws(shape.style) == PenDraws::outline;
    out.push_back(as_area ? cutting.area(styles.whole) : cutting.lines(styles.stroke));
  }

 private:
  struct Unclipped {
    StylePtr whole, fill, stroke;
  };
  struct Group {
    std::shared_ptr<const StyleGroup> unclipped;
    Curves region;  // of its own clip, each part cut to the clips that it has in turn
    Box box;        // of the region
    bool is_rectangle = false;
  };

  /// A shape, and the clips that may cut it.
  struct Cutting {
    const Shape& shape;
    Box box;
    std::vector<const Group*> clips;

    double tolerance() const { return geometry::regions::own_tolerance(box); }
    bool is_missed() const {
      return std::any_of(clips.begin(), clips.end(), [&](const Group* clip) { return !box.meets(clip->box); });
    }

    Shape area(StylePtr style) const {
      Curves rest = is_missed() ? Curves{} : Curves{shape};
      for (const Group* clip : clips) rest = combine(rest, clip->region, BooleanMode::both, tolerance());
      return as_one(std::move(rest), std::move(style));
    }

    Shape lines(StylePtr style) const {
      Curves rest = is_missed() ? Curves{} : Curves{shape};
      for (const Group* clip : clips) rest = geometry::regions::clip_outlines(rest, clip->region, tolerance());
      return as_one(std::move(rest), std::move(style));
    }

    bool spares_area() const {
      return std::all_of(clips.begin(), clips.end(), [&](const Group* clip) {
        return combine({shape}, clip->region, BooleanMode::first_only, tolerance()).empty();
      });
    }
  };

  /// The fill and the stroke apart, as the cut itself is not stroked; unless the clips turn out to cut nothing.
  static void append_apart(const Cutting& cutting, const Unclipped& styles, Curves& out) {
    const auto append = [&](Shape part) {
      if (!part.paths.empty()) out.push_back(std::move(part));
    };
    const Shape& shape = cutting.shape;
    if (!shape.style->fill.visible()) return append(cutting.lines(styles.stroke));
    if (!shape.style->stroke.paint.visible()) return append(cutting.area(styles.fill));
    Shape lines = cutting.lines(styles.stroke);
    const double lost = geometry::length(Curves{shape}) - geometry::length(Curves{lines});
    if (lost <= cutting.tolerance() && cutting.spares_area()) return append({shape.paths, shape.rule, styles.whole});
    append(cutting.area(styles.fill));
    append(std::move(lines));
  }

  /// Returns the group without its clips.
  std::shared_ptr<const StyleGroup> learn(const std::shared_ptr<const StyleGroup>& group) {
    if (!group) return nullptr;
    if (const auto known = groups_.find(group.get()); known != groups_.end()) return known->second.unclipped;
    Group learnt{
        std::make_shared<const StyleGroup>(StyleGroup{learn(group->parent), group->opacity, {}, group->mosaic})};
    for (std::size_t i = 0; group->clip && i < group->clip->size(); ++i) {
      const Shape& part = (*group->clip)[i];
      if (part.style) learn(part.style->group);
      if (Shape cut = cutting_of(part).area(nullptr); !cut.paths.empty()) learnt.region.push_back(std::move(cut));
    }
    learnt.box = bounds(learnt.region);
    learnt.is_rectangle = fills_box(learnt.region, learnt.box);
    return (groups_[group.get()] = std::move(learnt)).unclipped;
  }

  Cutting cutting_of(const Shape& shape) const {
    Cutting cutting{shape, bounds(shape), {}};
    for (const StyleGroup* group = style_or_default(shape.style).group.get(); group != nullptr;
         group = group->parent.get()) {
      const Group& known = groups_.at(group);
      if (group->clip && !(known.is_rectangle && known.box.contains(cutting.box))) cutting.clips.push_back(&known);
    }
    return cutting;
  }

  std::unordered_map<const Style*, Unclipped> styles_;
  std::unordered_map<const StyleGroup*, Group> groups_;
};

}  // namespace

Curves cut_to_clips(const Curves& curves, Reading reading) {
  const Clipper clipper(curves);
  return geometry::parallel_collect<Shape>(
      curves.size(), 8, [&](std::size_t i, Curves& out) { clipper.append_cut(curves[i], reading, out); });
}

}  // namespace planeflow::nodes
