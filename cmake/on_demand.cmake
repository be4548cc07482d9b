# Makes a program load some shared libraries when it first calls them. nodes/on_demand.cpp says why and how.
# The global property planeflow_on_demand_files lists them, as the program no longer does, for packages to depend on.
function(planeflow_load_on_demand program)
  if(NOT (PLANEFLOW_ON_DEMAND AND CMAKE_SYSTEM_NAME STREQUAL Linux AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64
          AND CMAKE_SIZEOF_VOID_P EQUAL 8))
    return()
  endif()
  foreach(name IN LISTS ARGN)
    find_library(on_demand_${name} ${name} HINTS ${planeflow_cairo_LIBRARY_DIRS} ${planeflow_importers_LIBRARY_DIRS}
                 ${planeflow_http_LIBRARY_DIRS})
    set(link ${on_demand_${name}})
    if(NOT link MATCHES "\\.so$")
      continue()
    endif()
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${link})

    execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${link} OUTPUT_VARIABLE headers COMMAND_ERROR_IS_FATAL ANY)
    string(REGEX REPLACE ".* SONAME +([^\n]+).*" "\\1" soname "${headers}")
    cmake_path(REPLACE_FILENAME link ${soname} OUTPUT_VARIABLE file)
    list(APPEND files ${file})

    execute_process(COMMAND ${CMAKE_NM} -D --defined-only ${link} OUTPUT_VARIABLE symbols COMMAND_ERROR_IS_FATAL ANY)
    string(REGEX MATCHALL " T ([A-Za-z]|_Z)[A-Za-z0-9_]+" functions "${symbols}")
    list(REMOVE_DUPLICATES functions)
    list(TRANSFORM functions REPLACE " T (.+)" "stub ${soname}, \\1\n")
    string(APPEND stubs ${functions})
  endforeach()

  set(folder ${CMAKE_CURRENT_BINARY_DIR}/on_demand)
  list(JOIN files "\",\n\"" quoted_files)
  file(CONFIGURE OUTPUT ${folder}/files.inc CONTENT "\"${quoted_files}\"\n")
  file(CONFIGURE OUTPUT ${folder}/stubs.inc CONTENT "R\"(\n${stubs})\"\n")
  target_sources(${program} PRIVATE on_demand.cpp)
  target_include_directories(${program} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
  target_link_options(${program} PRIVATE LINKER:--as-needed)
  target_link_libraries(${program} PRIVATE ${CMAKE_DL_LIBS})
  set_property(GLOBAL PROPERTY planeflow_on_demand_files ${files})
endfunction()
