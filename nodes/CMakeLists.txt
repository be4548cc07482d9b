find_package(nlohmann_json REQUIRED)

add_subdirectory(geometry)

planeflow_library(nodes FOLDERS import values ops)
target_link_libraries(planeflow_nodes
  PUBLIC planeflow::engine planeflow::render planeflow::geometry
  PRIVATE PkgConfig::planeflow_importers fmt::fmt $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

add_executable(planeflow main.cpp)
target_link_libraries(planeflow PRIVATE planeflow::nodes)
set_target_properties(planeflow PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
planeflow_load_on_demand(planeflow cairo pixman-1 harfbuzz fribidi freetype fontconfig deflate cpp-httplib)
