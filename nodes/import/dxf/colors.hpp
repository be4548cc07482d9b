// The colours of entities and layers.
#pragma once

#include "nodes/import/dxf/document.hpp"
#include "render/paint.hpp"

namespace planeflow::io::dxf {

/// A record's true colour, else that of its colour index, which may defer to its layer or to its block. Index 7 is
/// white on a screen and black on paper, and so black here.
render::Color color_of(const Record& record, render::Color by_layer, render::Color by_block);

}  // namespace planeflow::io::dxf
