find_package(CLI11 REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

planeflow_library(engine)
target_include_directories(planeflow_engine SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_compile_definitions(planeflow_engine PRIVATE PLANEFLOW_VERSION="${PROJECT_VERSION}")
target_link_libraries(planeflow_engine PRIVATE TBB::tbb fmt::fmt PkgConfig::planeflow_http $<BUILD_INTERFACE:CLI11::CLI11>
                      $<IF:$<TARGET_EXISTS:yaml-cpp::yaml-cpp>,yaml-cpp::yaml-cpp,yaml-cpp>)

# The viewer's page is built into the program.
file(GLOB page CONFIGURE_DEPENDS viewer/page/*.html viewer/page/*.css viewer/page/*.js viewer/page/*.svg)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
foreach(file IN LISTS page)
  cmake_path(GET file FILENAME name)
  file(READ ${file} contents)
  string(APPEND page_files "\n{\"${name}\", R\"page(${contents})page\"},")
endforeach()
configure_file(viewer/page.cpp.in page.cpp @ONLY)
target_sources(planeflow_engine PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/page.cpp)
