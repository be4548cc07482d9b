// The families of the node reference. Each is a folder here, and each file of it adds a few nodes.
#pragma once

#include "engine/node.hpp"

namespace planeflow::nodes {

/// The headings of the node reference.
namespace family {
inline constexpr const char* sources = "Curve sources";
inline constexpr const char* curves = "Curves";
inline constexpr const char* elements = "Elements";
inline constexpr const char* ornament = "Ornament";
inline constexpr const char* maps = "Planar maps";
inline constexpr const char* distance = "Distance";
inline constexpr const char* machines = "Plotters and cutters";
inline constexpr const char* output = "Structure and output";
}  // namespace family

void add_shape_nodes(engine::Registry& registry);
void add_import_nodes(engine::Registry& registry);
void add_drawing_nodes(engine::Registry& registry);
void add_text_node(engine::Registry& registry);
void add_formula_node(engine::Registry& registry);

void add_appearance_nodes(engine::Registry& registry, const std::vector<const engine::ValueType*>& own_types);
void add_subdivide_node(engine::Registry& registry);
void add_boolean_nodes(engine::Registry& registry);
void add_crossing_nodes(engine::Registry& registry);

void add_select_nodes(engine::Registry& registry);
void add_split_node(engine::Registry& registry);

void add_strewing_nodes(engine::Registry& registry);
void add_reshaping_nodes(engine::Registry& registry);
void add_band_nodes(engine::Registry& registry);
void add_contour_node(engine::Registry& registry);

void add_edge_nodes(engine::Registry& registry);
void add_reading_nodes(engine::Registry& registry);
void add_face_nodes(engine::Registry& registry);

void add_measuring_nodes(engine::Registry& registry);
void add_equidistance_nodes(engine::Registry& registry);

void add_toolpath_nodes(engine::Registry& registry);

void add_render_node(engine::Registry& registry);

}  // namespace planeflow::nodes
