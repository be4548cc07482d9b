#include "nodes/values/picture.hpp"

#include <deque>
#include <ranges>

#include "nodes/values/drawing.hpp"
#include "nodes/values/lazy.hpp"
#include "nodes/values/pointing.hpp"
#include "nodes/values/preview.hpp"
#include "render/output.hpp"

namespace planeflow::nodes {
namespace {

using engine::Pair;
using geometry::Box;

class LayerPicture final : public engine::Picture {
 public:
  LayerPicture(std::span<const engine::ValuePtr> layers, const render::Page& page, bool is_page,
               render::Items ground = {})
      : layers_(layers.begin(), layers.end()), page_(page) {
    for (const engine::ValuePtr& layer : layers_) pointers_.emplace_back(layer);
    if (is_page) scene_ = drawn({to_box(page.view), page.pixel()});
    if (scene_) scene_->layers.insert(scene_->layers.begin(), std::move(ground));
  }

  Sheet sheet() const override {
    return {{page_.view.min.x, page_.view.min.y}, {page_.view.max.x, page_.view.max.y}, page_.y_up};
  }

  std::string png(Pair min, Pair max, int width, int height) const override {
    const render::Page part = render::Page::lay_out({.view = {{min[0], min[1]}, {max[0], max[1]}},
                                                     .width = render::Length{static_cast<double>(width)},
                                                     .height = render::Length{static_cast<double>(height)},
                                                     .background = page_.background,
                                                     .y_up = page_.y_up});
    if (scene_) return to_png(*scene_, part);
    render::Scene scene = drawn({.view = to_box(part.view), .pixel = part.pixel(), .preview = true});
    scene.layers.push_back(rings_around(free_ends_in(to_box(part.view)), part.pixel()));
    return to_png(scene, part);
  }

  engine::Json element_at(Pair point, double reach) const override {
    const geometry::Point p{point[0], point[1]};
    for (const Pointer::Aim aim : {Pointer::Aim::paint, Pointer::Aim::inside}) {
      for (const Pointer& pointer : pointers_ | std::views::reverse) {
        if (const std::optional<std::size_t> index = pointer.find(p, reach, aim))
          return pointer.describe(*index, p, reach);
      }
    }
    return nullptr;
  }

 private:
  render::Scene drawn(const Canvas& canvas) const {
    render::Scene scene;
    for (const engine::ValuePtr& layer : layers_) scene.layers.push_back(as_drawable(*layer).draw(canvas));
    return scene;
  }

  /// None if they are so many that their rings would hide the drawing.
  std::vector<geometry::Point> free_ends_in(const Box& view) const {
    constexpr std::size_t most = 500;
    const std::vector<geometry::Point>& all = free_ends_.get([&] {
      std::vector<geometry::Point> ends;
      for (const engine::ValuePtr& layer : layers_)
        std::ranges::copy(as_drawable(*layer).free_ends(), std::back_inserter(ends));
      return ends;
    });
    std::vector<geometry::Point> seen;
    std::ranges::copy_if(all, std::back_inserter(seen), [&](geometry::Point end) { return view.contains(end); });
    return seen.size() <= most ? seen : std::vector<geometry::Point>();
  }

  std::vector<engine::ValuePtr> layers_;
  render::Page page_;
  std::optional<render::Scene> scene_;
  std::deque<Pointer> pointers_;
  Lazy<std::vector<geometry::Point>> free_ends_;
};

}  // namespace

std::shared_ptr<const engine::Picture> picture_of_page(std::span<const engine::ValuePtr> layers,
                                                       const render::Page& page, render::Items ground) {
  return std::make_shared<const LayerPicture>(layers, page, true, std::move(ground));
}

std::shared_ptr<const engine::Picture> picture_of_values(std::span<const engine::ValuePtr> layers, bool y_up) {
  constexpr double margin = 0.08;
  Box box;
  for (const engine::ValuePtr& layer : layers) box.add(as_drawable(*layer).bounds());
  if (box.empty()) box = {{0, 0}, {1, 1}};
  box = box.grown(box.size() > 0 ? margin * box.size() : std::max(1.0, 1e-9 * norm(box.min)));
  return std::make_shared<const LayerPicture>(layers, render::Page{.view = to_rect(box), .y_up = y_up}, false);
}

}  // namespace planeflow::nodes
