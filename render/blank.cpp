#include "render/blank.hpp"

#include "render/steps.hpp"
#include "render/window.hpp"

namespace planeflow::render {
namespace {

/// Of the view: what comes this near to it may count as in it.
constexpr double accuracy = 1e-6;

/// The winding number in a view that the path stays out of, so that what is left of it runs along the view's sides.
long winding_in(const Rect& view, const Path& path, double margin) {
  double twice_area = 0;
  cropped(path, view, margin).for_each([&](const Step& step) {
    if (step.verb != Verb::move) twice_area += cross(step.from - view.min, step.to - view.min);
  });
  return std::lround(twice_area / 2 / view.size().x / view.size().y);
}

class Search {
 public:
  Search(const Rect& view, Color background)
      : view_(view), margin_(accuracy * std::min(view.size().x, view.size().y)), background_(background) {}

  Blank verdict() const { return verdict_; }

  void look_at(const Items& items, bool clipped_away) {
    for (auto item = items.begin(); item != items.end() && verdict_ != Blank::no; ++item) {
      if (const auto* figure = std::get_if<Figure>(&*item)) {
        look_at(*figure, clipped_away);
      } else if (const auto* mosaic = std::get_if<Mosaic>(&*item)) {
        for (const Figure& tile : mosaic->tiles) look_at(tile, clipped_away);
      } else if (const auto* raster = std::get_if<Raster>(&*item)) {
        note(false, [&] { return !clipped_away && raster->box.meets(view_); });
      } else if (const auto& group = std::get<Group>(*item); group.opacity > 0) {
        look_at(group.items, clipped_away || (group.clip && !lets_through(*group.clip, hull(group.items))));
      }
    }
  }

 private:
  void look_at(const Figure& figure, bool clipped_away) {
    if (figure.stroke && figure.stroke->visible() && (figure.stroke->cap != Cap::butt || has_extent(figure.path))) {
      const Rect reached = view_.grown(figure.stroke->reach());
      note(is_background(figure.stroke->paint), [&] { return !clipped_away && enters(figure.path, reached, margin_); });
    }
    if (figure.fill.visible() && has_extent(figure.path)) {
      note(is_background(figure.fill), [&] { return !clipped_away && covers_some(figure.path, figure.rule); });
    }
  }

  void note(bool as_background, const auto& is_in_view) {
    if (verdict_ == Blank::no) return;
    if (is_in_view()) verdict_ = as_background ? Blank::as_background : Blank::no;
    if (verdict_ == Blank::empty) verdict_ = Blank::out_of_view;
  }

  static bool has_extent(const Path& path) {
    bool found = false;
    for_each_subpath(path, [&](std::span<const Step> subpath) { found = found || hull(subpath).longer_side() > 0; });
    return found;
  }

  bool is_background(const Paint& paint) const {
    const Color c = paint.color;
    return !paint.gradient && Color{c.red, c.green, c.blue, 255} == background_;
  }

  bool covers_some(const Path& path, FillRule rule) const {
    if (!path.hull().meets(view_)) return false;
    if (enters(all_closed(path), view_, margin_)) return true;
    const long winding = winding_in(view_, path, margin_);
    return (rule == FillRule::evenodd ? winding % 2 : winding) != 0;
  }

  bool lets_through(const Clip& clip, const Rect& content) const {
    return std::ranges::any_of(clip.parts, [&](const Clip::Part& part) {
      return part.path.hull().meets(content) && covers_some(part.path, part.rule);
    });
  }

  Rect view_;
  double margin_;
  Color background_;
  Blank verdict_ = Blank::empty;
};

}  // namespace

Blank why_blank(const Scene& scene, const Rect& view, Color background) {
  Search search(view, background);
  for (const Items& layer : scene.layers) search.look_at(layer, false);
  return search.verdict();
}

}  // namespace planeflow::render
