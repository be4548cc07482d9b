find_package(Catch2 REQUIRED)

add_library(test_main STATIC support/main.cpp)
target_include_directories(test_main PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_options(test_main PUBLIC -O1)
target_link_libraries(test_main PUBLIC TBB::tbb fmt::fmt Boost::headers)
if(TARGET Catch2::Catch2WithMain AND Catch2_VERSION VERSION_GREATER_EQUAL 3)
  target_link_libraries(test_main PUBLIC Catch2::Catch2WithMain)
else()
  target_link_libraries(test_main PUBLIC Catch2::Catch2)
endif()

add_library(test_invariants OBJECT support/invariants.cpp)

# One test program, <last part of folder>_tests, from the sources in a folder.
function(planeflow_tests folder)
  cmake_path(GET folder FILENAME name)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${name}_tests ${sources})
  target_link_libraries(${name}_tests PRIVATE test_main test_invariants ${ARGN})
  add_test(NAME ${name} COMMAND ${name}_tests)
endfunction()

file(GLOB areas CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} geometry/*)
foreach(area IN LISTS areas)
  planeflow_tests(${area} planeflow::geometry)
endforeach()

planeflow_tests(render planeflow::render PkgConfig::planeflow_cairo)

add_library(test_project STATIC support/project.cpp)
target_link_libraries(test_project PUBLIC planeflow::nodes fmt::fmt)
target_compile_definitions(test_project PRIVATE PLANEFLOW_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

planeflow_tests(import test_project)
planeflow_tests(nodes test_project PkgConfig::planeflow_cairo)
planeflow_tests(regressions test_project yaml-cpp)
planeflow_tests(released test_project yaml-cpp)

find_package(nlohmann_json REQUIRED)
add_library(test_toys STATIC engine/toys/nodes.cpp engine/toys/sandbox.cpp)
target_compile_options(test_toys PRIVATE -O1)
target_link_libraries(test_toys PUBLIC planeflow::engine fmt::fmt PRIVATE nlohmann_json::nlohmann_json)
planeflow_tests(engine test_toys)

add_test(NAME reference COMMAND sh -c [["$0" ops --markdown | diff -u docs/nodes.md - ||
                                        { echo "stale: run $0 ops --markdown > docs/nodes.md"; false; }]]
                                $<TARGET_FILE:planeflow> WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})

# Debian's modules are for its own Python, which need not be the first on the PATH.
find_program(SYSTEM_PYTHON python3 HINTS /usr/bin)
if(SYSTEM_PYTHON)
  add_test(NAME audit COMMAND ${SYSTEM_PYTHON} -B tests/audit/dxf.py $<TARGET_FILE:planeflow> tests/audit/everything.yaml
                              graphs/laser-gear.yaml graphs/finger-box.yaml WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(audit PROPERTIES SKIP_RETURN_CODE 77)
endif()

add_test(NAME install COMMAND ${CMAKE_COMMAND} -DBUILD=${PROJECT_BINARY_DIR} -DGENERATOR=${CMAKE_GENERATOR}
                              -DCOMPILER=${CMAKE_CXX_COMPILER} "-DFLAGS=${CMAKE_CXX_FLAGS}"
                              -P ${CMAKE_CURRENT_SOURCE_DIR}/install/run.cmake)

# Debian's own Python, which is the one that has its Selenium.
find_program(PLANEFLOW_PYTHON python3 HINTS /usr/bin)
add_test(NAME viewer COMMAND ${PLANEFLOW_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/viewer/viewer_test.py $<TARGET_FILE:planeflow>)

add_subdirectory(fuzz)
add_subdirectory(bench)
