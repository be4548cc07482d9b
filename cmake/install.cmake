# Installation and Debian packages: `planeflow` has the program, `planeflow-dev` the libraries.
include(CMakePackageConfigHelpers)

install(TARGETS planeflow EXPORT planeflow RUNTIME COMPONENT program)
install(CODE "execute_process(COMMAND \"$<TARGET_FILE:planeflow>\" schema
                              OUTPUT_FILE \"${PROJECT_BINARY_DIR}/planeflow.schema.json\" COMMAND_ERROR_IS_FATAL ANY)"
        COMPONENT program)
install(FILES ${PROJECT_BINARY_DIR}/planeflow.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/planeflow COMPONENT program)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright COMPONENT program)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT program OPTIONAL)
install(DIRECTORY docs graphs DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT program OPTIONAL)

# Each of these is a promise to later releases. They include no others, and nothing but the standard library.
set(public_headers
  engine/bytes.hpp engine/command_line.hpp engine/element_expression.hpp engine/expression.hpp engine/json.hpp
  engine/key.hpp engine/node.hpp engine/value.hpp
  nodes/geometry/core/point.hpp nodes/geometry/curve/arc.hpp nodes/geometry/curve/bezier.hpp
  nodes/geometry/curve/curves.hpp nodes/geometry/curve/formula_piece.hpp nodes/geometry/curve/line.hpp
  nodes/geometry/curve/piece.hpp nodes/geometry/map/planar_map.hpp
  nodes/ops/standard.hpp nodes/values/curve_codec.hpp nodes/values/drawable.hpp nodes/values/style.hpp
  render/paint.hpp render/path.hpp render/plane.hpp render/scene.hpp)
foreach(header IN LISTS public_headers)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/planeflow/${folder} COMPONENT dev)
endforeach()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/planeflow)
install(TARGETS planeflow_engine planeflow_geometry planeflow_nodes planeflow_render EXPORT planeflow
        ARCHIVE COMPONENT dev INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/planeflow)
install(EXPORT planeflow NAMESPACE planeflow:: FILE planeflow-targets.cmake DESTINATION ${package_folder} COMPONENT dev)
write_basic_package_version_file(planeflow-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/planeflow-config.cmake cmake/dependencies.cmake ${PROJECT_BINARY_DIR}/planeflow-config-version.cmake
        DESTINATION ${package_folder} COMPONENT dev)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "planeflow" CACHE STRING "The Maintainer field of the Debian packages")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME planeflow)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_DEPENDS hershey-fonts-data)
get_property(on_demand_files GLOBAL PROPERTY planeflow_on_demand_files)
if(on_demand_files) # dpkg-shlibdeps cannot see these
  execute_process(COMMAND dpkg-query --search ${on_demand_files} OUTPUT_VARIABLE owners ERROR_QUIET)
  string(REGEX REPLACE "([^:\n]+):[^\n]*\n" ", \\1" owners "${owners}")
  string(APPEND CPACK_DEBIAN_PROGRAM_PACKAGE_DEPENDS "${owners}")
endif()
set(CPACK_DEBIAN_PROGRAM_PACKAGE_RECOMMENDS fonts-dejavu-core)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "Reads a YAML graph and writes PNG, PDF, SVG and DXF.")
set(CPACK_DEBIAN_DEV_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEV_PACKAGE_DEPENDS "planeflow (= ${PROJECT_VERSION}), pkg-config, libtbb-dev, libfmt-dev, \
libyaml-cpp-dev, zlib1g-dev, libcairo2-dev, libexpat1-dev, libdeflate-dev, libharfbuzz-dev, libfribidi-dev, libfreetype-dev, \
libfontconfig-dev, libcpp-httplib-dev")
set(CPACK_DEBIAN_DEV_DESCRIPTION "Headers, static libraries and the CMake package.")
include(CPack)
