# find_package(planeflow) gives the program as planeflow::planeflow, and these libraries:
#   planeflow::geometry   the planar map
#   planeflow::engine     graphs, the cache and the command line, for any nodes
#   planeflow::nodes      both of these, and the standard nodes
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/planeflow-targets.cmake)
