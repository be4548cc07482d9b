// Turning the clips of styles into geometry.
#include "nodes/values/clipping.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/regions/boolean.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Box;
using geometry::Curves;
using geometry::Shape;

/// The box that a clip is, if it is an upright rectangle, as every viewport's is.
std::optional<Box> as_rectangle(const Curves& clip) {
  if (clip.size() != 1 || clip[0].paths.size() != 1 || clip[0].paths[0].pieces.size() != 4) return std::nullopt;
  const Box box = bounds(clip);
  geometry::Point travelled;
  for (const geometry::Piece& piece : clip[0].paths[0].pieces) {
    const geometry::Point step = end(piece) - start(piece);
    if (!is_segment(piece) || (step.x != 0 && step.y != 0)) return std::nullopt;
    travelled += {step.x != 0 ? 1.0 : 0.0, step.y != 0 ? 1.0 : 0.0};
    if (std::abs(step.x + step.y) != (step.x != 0 ? box.width() : box.height())) return std::nullopt;
  }
  const auto& pieces = clip[0].paths[0].pieces;
  const bool goes_round = start(pieces[0]) != start(pieces[2]) && start(pieces[1]) != start(pieces[3]);
  return goes_round && travelled == geometry::Point{2, 2} ? std::optional(box) : std::nullopt;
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

  /// A shape that is cut comes out as its fill and its stroke apart, as the cut itself is not stroked.
  void append_cut(const Shape& shape, Curves& out) const {
    const auto known = styles_.find(shape.style.get());
    if (known == styles_.end()) return out.push_back(shape);
    const std::vector<const Curves*> clips = cutting_clips(shape);
    if (clips.empty()) return out.push_back({shape.paths, shape.rule, known->second.whole});
    const bool is_filled = shape.style->fill.visible();
    const auto append = [&](const Curves& parts, const StylePtr& style) {
      for (const Shape& part : parts) out.push_back({part.paths, part.rule, style});
    };
    if (is_filled) append(region_within(shape, clips), known->second.fill);
    if (is_filled && !shape.style->stroke.paint.visible()) return;
    Curves lines{shape};
    for (const Curves* clip : clips)
      lines = geometry::regions::clip_outlines(lines, *clip, default_tolerance(bounds(shape)));
    append(lines, known->second.stroke);
  }

 private:
  struct Unclipped {
    StylePtr whole, fill, stroke;
  };
  struct Group {
    std::shared_ptr<const StyleGroup> unclipped;
    Curves region;  // of its own clip, each part cut to the clips that it has in turn
    std::optional<Box> rectangle;
  };

  /// Returns the group without its clips.
  std::shared_ptr<const StyleGroup> learn(const std::shared_ptr<const StyleGroup>& group) {
    if (!group) return nullptr;
    if (const auto known = groups_.find(group.get()); known != groups_.end()) return known->second.unclipped;
    Group learnt{
        std::make_shared<const StyleGroup>(StyleGroup{learn(group->parent), group->opacity, {}, group->mosaic})};
    for (std::size_t i = 0; group->clip && i < group->clip->size(); ++i) {
      const Shape& part = (*group->clip)[i];
      if (part.style) learn(part.style->group);
      for (Shape& cut : region_within(part, cutting_clips(part))) learnt.region.push_back(std::move(cut));
    }
    learnt.rectangle = as_rectangle(learnt.region);
    return (groups_[group.get()] = std::move(learnt)).unclipped;
  }

  std::vector<const Curves*> cutting_clips(const Shape& shape) const {
    std::vector<const Curves*> clips;
    const Box box = bounds(shape);
    for (const StyleGroup* group = shape.style ? shape.style->group.get() : nullptr; group != nullptr;
         group = group->parent.get()) {
      const Group& known = groups_.at(group);
      if (group->clip && !(known.rectangle && known.rectangle->contains(box))) clips.push_back(&known.region);
    }
    return clips;
  }

  static Curves region_within(const Shape& shape, std::span<const Curves* const> clips) {
    Curves region{shape};
    for (const Curves* clip : clips) {
      if (!bounds(region).meets(bounds(*clip))) return {};
      region = geometry::regions::combine(region, *clip, geometry::regions::BooleanMode::both,
                                          default_tolerance(bounds(shape)));
    }
    return region;
  }

  std::unordered_map<const Style*, Unclipped> styles_;
  std::unordered_map<const StyleGroup*, Group> groups_;
};

}  // namespace

Curves cut_to_clips(const Curves& curves) {
  const Clipper clipper(curves);
  return geometry::parallel_collect<Shape>(curves.size(), 8,
                                           [&](std::size_t i, Curves& out) { clipper.append_cut(curves[i], out); });
}

}  // namespace planeflow::nodes
