// The nodes that planeflow comes with.
#include "nodes/ops/ops.hpp"

namespace planeflow::nodes {

void add_standard_nodes(engine::Registry& registry) {
  add_shape_nodes(registry);
  add_source_nodes(registry);

  add_edit_nodes(registry);
  add_region_nodes(registry);
  add_map_nodes(registry);
  add_face_nodes(registry);
  add_distance_nodes(registry);
  add_crossing_nodes(registry);

  add_render_node(registry);
}

}  // namespace planeflow::nodes
