// Mosaics in formats that can only paint one fill over another.
#pragma once

#include "render/page.hpp"
#include "render/scene.hpp"

namespace planeflow::render {

/// Plain figures that look like the mosaic, and show no seams in a viewer that smooths the edge of each fill alone.
/// Tiles of one paint become one path. Where different paints meet, a narrow stroke lies hidden beneath them.
Items without_seams(const Mosaic& mosaic, const Page& page);

/// The tiles' outlines, with each shared border once; a figure for each tile that has some left.
std::vector<Figure> borders_once(const Mosaic& mosaic, const Page& page);

}  // namespace planeflow::render
