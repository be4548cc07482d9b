# A project of someone else's, which knows planeflow only as an installed package.
cmake_minimum_required(VERSION 3.25)
project(outside LANGUAGES CXX)

find_package(planeflow 0.1 REQUIRED)

add_executable(outside outside.cpp)
target_link_libraries(outside PRIVATE planeflow::nodes)
