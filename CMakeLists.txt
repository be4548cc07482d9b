cmake_minimum_required(VERSION 3.25)
project(planeflow VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Illustrations from a graph of exact geometry nodes")

option(PLANEFLOW_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(PLANEFLOW_FUZZ "Link the fuzz targets to libFuzzer; needs Clang" OFF)
option(PLANEFLOW_BENCH "Build the benchmark; needs CGAL, GEOS, Clipper and lib2geom" OFF)
option(PLANEFLOW_ON_DEMAND "Let the program load Cairo and other large libraries when it first calls them" ON)
option(PLANEFLOW_UNITY "Compile each folder as one unit: a whole build takes a third of the time, an edit longer" ON)
option(PLANEFLOW_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Fused multiply-adds would make the output's bytes depend on the processor.
add_compile_options(-ffp-contract=off -fno-math-errno)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/on_demand.cmake)
find_package(Boost 1.74 REQUIRED)

# A static library of every source under the current folder, or under the FOLDERS named.
function(planeflow_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" FOLDERS)
  if(NOT arg_FOLDERS)
    set(arg_FOLDERS .)
  endif()
  list(TRANSFORM arg_FOLDERS APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${arg_FOLDERS})
  add_library(planeflow_${name} STATIC ${sources})
  set_target_properties(planeflow_${name} PROPERTIES UNITY_BUILD ${PLANEFLOW_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS sources)
    cmake_path(RELATIVE_PATH source OUTPUT_VARIABLE folder)
    cmake_path(GET folder PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER "${name}/${folder}" group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  add_library(planeflow::${name} ALIAS planeflow_${name})
  target_include_directories(planeflow_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  set_target_properties(planeflow_${name} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(planeflow_${name} PUBLIC cxx_std_20)
  target_compile_options(planeflow_${name} INTERFACE $<INSTALL_INTERFACE:-ffp-contract=off>)
  target_compile_options(planeflow_${name} PRIVATE
    -Wall -Wextra -Wpedantic -Wconversion -Wno-sign-conversion -Wold-style-cast -Wnon-virtual-dtor
    -Wno-missing-field-initializers $<$<BOOL:${PLANEFLOW_WERROR}>:-Werror>)
  # In one unit, each file would seem to be a header, and to shadow its neighbours' names.
  target_compile_options(planeflow_${name} PRIVATE
    $<IF:$<BOOL:${PLANEFLOW_UNITY}>,$<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>,-Wshadow>)
endfunction()

add_subdirectory(render)
add_subdirectory(engine)
add_subdirectory(nodes)
include(cmake/install.cmake)

if(PLANEFLOW_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
