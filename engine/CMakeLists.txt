find_package(CLI11 REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

planeflow_library(engine)
target_include_directories(planeflow_engine SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_compile_definitions(planeflow_engine PRIVATE PLANEFLOW_VERSION="${PROJECT_VERSION}")
target_link_libraries(planeflow_engine PRIVATE TBB::tbb fmt::fmt $<BUILD_INTERFACE:CLI11::CLI11>
                      $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)
