// One path as several shorter ones that paint the same, for readers that limit the length of a path.
#pragma once

#include "render/scene.hpp"

namespace planeflow::render {

/// Regions that together fill the same part of `view`, each a tile of it, overlapping by `overlap`. They have about
/// `most_steps` at most, unless so many steps cross every cut that cutting does not help.
std::vector<Path> split_region(const Path& path, std::size_t most_steps, const Rect& view, double overlap);

/// Groups of figures: the fill in tiles, then the stroke in stretches, with each dash in its place. Where a subpath is
/// cut, it has two caps for a join.
std::vector<Group> split_figure(const Figure& figure, std::size_t most_steps, const Rect& view, double pixel);

std::size_t count_steps(const Path& path);

}  // namespace planeflow::render
