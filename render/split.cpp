#include "render/split.hpp"

#include <utility>

#include "render/steps.hpp"
#include "render/window.hpp"

namespace planeflow::render {
namespace {

/// Of the view: how far beyond its tile a region may reach. SVG's coordinates are no finer.
constexpr double cut_accuracy = 1e-7;
/// A cut that leaves more steps than this, for each one before it, runs through a tangle.
constexpr double most_growth = 1.5;
/// In pixels: tiles that overlap by this show no seam, also in a viewer that shrinks the page a few times.
constexpr double tile_overlap = 4;

std::array<Rect, 2> halves(const Rect& tile) {
  const auto axis = tile.size().x > tile.size().y ? &Vec::x : &Vec::y;
  std::array both{tile, tile};
  both[0].max.*axis = both[1].min.*axis = (tile.min.*axis + tile.max.*axis) / 2;
  return both;
}

struct Tiler {
  std::size_t most_steps;
  double overlap, accuracy;
  std::vector<Path> regions;

  void add(Path path, const Rect& tile) {
    const std::size_t steps = count_steps(path);
    if (steps == 0) return;
    if (steps > most_steps && tile.longer_side() > accuracy) {
      const std::array tiles = halves(tile);
      std::array parts{cropped(path, tiles[0].grown(overlap / 2), accuracy),
                       cropped(path, tiles[1].grown(overlap / 2), accuracy)};
      if (static_cast<double>(count_steps(parts[0]) + count_steps(parts[1])) <=
          most_growth * static_cast<double>(steps)) {
        path = {};
        for (const std::size_t i : {0, 1}) add(std::move(parts[i]), tiles[i]);
        return;
      }
    }
    regions.push_back(std::move(path));
  }
};

/// Whole subpaths are kept together. One that is too long alone gets figures of its own.
std::vector<Figure> split_stroke(const Path& path, const Stroke& stroke, std::size_t most_steps) {
  std::vector<Figure> figures;
  std::size_t room = 0;
  const auto begin_figure = [&](double travelled) {
    auto shifted = std::make_shared<Stroke>(stroke);
    if (travelled > 0) shifted->dash_offset = std::fmod(stroke.dash_offset + travelled, stroke.dash_period());
    figures.push_back({.stroke = std::move(shifted)});
  };
  for_each_subpath(path, [&](std::span<const Step> subpath) {
    if (subpath.size() <= most_steps) {
      if (subpath.size() > room) {
        begin_figure(0);
        room = most_steps;
      }
      room -= subpath.size();
      return copy_steps(subpath, figures.back().path);
    }
    double travelled = 0;
    for (std::size_t i = 1; i < subpath.size(); ++i) {
      if ((i - 1) % most_steps == 0) {
        begin_figure(travelled);
        figures.back().path.move_to(subpath[i].from);
      }
      figures.back().path.append(subpath[i]);
      if (stroke.dash_period() > 0) travelled += length(subpath[i], stroke.pen.inverse());
    }
    room = 0;
  });
  return figures;
}

/// Makes a flat paint opaque, and returns the group that fades it again: its parts may then overlap.
Group group_for(Paint& paint) {
  if (paint.gradient) return {};
  return {.opacity = std::exchange(paint.color.alpha, std::uint8_t{255}) / 255.0};
}

}  // namespace

std::size_t count_steps(const Path& path) {
  std::size_t count = 0;
  path.for_each([&](const Step& /*step*/) { ++count; });
  return count;
}

std::vector<Path> split_region(const Path& path, std::size_t most_steps, const Rect& view, double overlap) {
  Tiler tiler{most_steps, overlap, cut_accuracy * view.longer_side()};
  tiler.add(path, view);
  return std::move(tiler.regions);
}

std::vector<Group> split_figure(const Figure& figure, std::size_t most_steps, const Rect& view, double pixel) {
  std::vector<Group> groups;
  if (Paint fill = figure.fill; fill.visible()) {
    Group group = group_for(fill);
    for (Path& region : split_region(figure.path, most_steps, view, fill.opaque() ? tile_overlap * pixel : 0)) {
      group.items.emplace_back(Figure{std::move(region), fill, figure.rule, nullptr});
    }
    groups.push_back(std::move(group));
  }
  if (figure.stroke && figure.stroke->visible()) {
    Stroke stroke = *figure.stroke;
    Group group = group_for(stroke.paint);
    for (Figure& stretch : split_stroke(figure.path, stroke, most_steps)) group.items.emplace_back(std::move(stretch));
    groups.push_back(std::move(group));
  }
  return groups;
}

}  // namespace planeflow::render
