# The programs that bench.py runs. The peers are linked here and nowhere else.
add_executable(bench_map_edits EXCLUDE_FROM_ALL map_edits.cpp)
target_link_libraries(bench_map_edits PRIVATE planeflow::geometry)
add_executable(bench_compare_png EXCLUDE_FROM_ALL compare_png.cpp)
target_link_libraries(bench_compare_png PRIVATE PkgConfig::planeflow_cairo)
if(NOT PLANEFLOW_BENCH)
  return()
endif()

set(CGAL_DATA_DIR ${CMAKE_CURRENT_BINARY_DIR}) # unused, but CGAL warns without it
find_package(CGAL REQUIRED)
pkg_check_modules(geos REQUIRED IMPORTED_TARGET geos)
pkg_check_modules(lib2geom REQUIRED IMPORTED_TARGET 2geom)
pkg_check_modules(clipper REQUIRED IMPORTED_TARGET polyclipping)

add_custom_target(bench)
add_dependencies(bench planeflow bench_map_edits bench_compare_png)
function(planeflow_peer name library)
  add_executable(bench_${name} EXCLUDE_FROM_ALL peers/${name}.cpp)
  target_include_directories(bench_${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(bench_${name} PRIVATE ${library})
  add_dependencies(bench bench_${name})
endfunction()

planeflow_peer(cgal_segments CGAL::CGAL)
planeflow_peer(cgal_circles CGAL::CGAL)
planeflow_peer(clipper PkgConfig::clipper)
planeflow_peer(geos PkgConfig::geos)
planeflow_peer(lib2geom PkgConfig::lib2geom)
