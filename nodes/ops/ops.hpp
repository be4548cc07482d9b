// The nodes that planeflow comes with.
#pragma once

#include "nodes/ops/standard.hpp"

namespace planeflow::nodes {

// One for each file of this folder.
void add_shape_nodes(engine::Registry& registry);
void add_source_nodes(engine::Registry& registry);
void add_distance_nodes(engine::Registry& registry);
void add_edit_nodes(engine::Registry& registry);
void add_region_nodes(engine::Registry& registry);
void add_map_nodes(engine::Registry& registry);
void add_face_nodes(engine::Registry& registry);
void add_crossing_nodes(engine::Registry& registry);
void add_render_node(engine::Registry& registry);

}  // namespace planeflow::nodes
