// Turning the clips of styles into geometry.
#include "nodes/values/clipping.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/regions/boolean.hpp"

namespace planeflow::nodes {
namespace {

using geometry::Box;
using geometry::Curves;
using geometry::Shape;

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

  /// A shape that is cut comes out as its fill and its stroke apart, as the cut itself is not stroked.
  void append_cut(const Shape& shape, Curves& out) const {
    const auto known = styles_.find(shape.style.get());
    if (known == styles_.end()) return out.push_back(shape);
    const Box box = bounds(shape);
    const std::vector<const Group*> clips = cutting_clips(shape, box);
    if (clips.empty()) return out.push_back({shape.paths, shape.rule, known->second.whole});
    const bool is_filled = shape.style->fill.visible();
    const auto append = [&](const Curves& parts, const StylePtr& style) {
      for (const Shape& part : parts) out.push_back({part.paths, part.rule, style});
    };
    if (is_filled) append(region_within(shape, box, clips), known->second.fill);
    if (is_filled && !shape.style->stroke.paint.visible()) return;
    Curves lines{shape};
    for (const Group* clip : clips)
      lines = geometry::regions::clip_outlines(lines, clip->region, default_tolerance(box));
    append(lines, known->second.stroke);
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

  /// Returns the group without its clips.
  std::shared_ptr<const StyleGroup> learn(const std::shared_ptr<const StyleGroup>& group) {
    if (!group) return nullptr;
    if (const auto known = groups_.find(group.get()); known != groups_.end()) return known->second.unclipped;
    Group learnt{
        std::make_shared<const StyleGroup>(StyleGroup{learn(group->parent), group->opacity, {}, group->mosaic})};
    for (std::size_t i = 0; group->clip && i < group->clip->size(); ++i) {
      const Shape& part = (*group->clip)[i];
      if (part.style) learn(part.style->group);
      const Box box = bounds(part);
      for (Shape& cut : region_within(part, box, cutting_clips(part, box))) learnt.region.push_back(std::move(cut));
    }
    learnt.box = bounds(learnt.region);
    learnt.is_rectangle = fills_box(learnt.region, learnt.box);
    return (groups_[group.get()] = std::move(learnt)).unclipped;
  }

  std::vector<const Group*> cutting_clips(const Shape& shape, const Box& box) const {
    std::vector<const Group*> clips;
    for (const StyleGroup* group = shape.style ? shape.style->group.get() : nullptr; group != nullptr;
         group = group->parent.get()) {
      const Group& known = groups_.at(group);
      if (group->clip && !(known.is_rectangle && known.box.contains(box))) clips.push_back(&known);
    }
    return clips;
  }

  static Curves region_within(const Shape& shape, const Box& box, std::span<const Group* const> clips) {
    Curves region{shape};
    for (const Group* clip : clips) {
      if (!box.meets(clip->box)) return {};
      region = geometry::regions::combine(region, clip->region, geometry::regions::BooleanMode::both,
                                          default_tolerance(box));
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
