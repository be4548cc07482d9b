// What the layers of a scene are called in a file.
#pragma once

#include <string>
#include <vector>

#include "render/scene.hpp"

namespace planeflow::render {

/// As the text of an XML attribute.
std::string svg_layer_name(const Scene& scene, std::size_t layer);

/// One for each layer of the file. What AutoCAD forbids in a name becomes `_`. Names that it could not tell apart then
/// get a number.
std::vector<std::string> dxf_layer_names(const Scene& scene);

}  // namespace planeflow::render
