# Installs the build in BUILD, moves the result, and uses the program and the package from there.
set(work ${BUILD}/tests/installed)
file(REMOVE_RECURSE ${work})
file(MAKE_DIRECTORY ${work})

function(run)
  execute_process(COMMAND ${ARGN} WORKING_DIRECTORY ${work} OUTPUT_VARIABLE output ERROR_VARIABLE errors RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "${ARGN}: ${status}\n${output}${errors}")
  endif()
  set(output "${output}" PARENT_SCOPE)
endfunction()

function(expect_field json field low high)
  string(JSON value GET "${json}" ${field})
  if(NOT (value GREATER_EQUAL low AND value LESS_EQUAL high))
    message(FATAL_ERROR "${field} is not between ${low} and ${high} in ${json}")
  endif()
endfunction()

run(${CMAKE_COMMAND} --install ${BUILD} --prefix ${work}/first)
file(RENAME ${work}/first ${work}/prefix)

file(READ ${work}/prefix/share/planeflow/planeflow.schema.json schema)
expect_field("${schema}" "properties;planeflow;allOf;0;const" 1 1)

# The two squares overlap in a rectangle of 2 by 3.
set(squares "[{op: rect, at: [0, 0], size: [10, 10]}, {op: rect, at: [8, 7], size: [10, 10]}]")
file(WRITE ${work}/standard.yaml "nodes:\n  it: {op: insert, in: ${squares}}\n")
file(WRITE ${work}/outside.yaml "nodes:\n  it: {op: smallest_face, in: ${squares}}\n")

run(${work}/prefix/bin/planeflow inspect standard.yaml it --json --no-cache)
expect_field("${output}" faces 3 3)

# Drawing text needs the libraries that the program loads on demand.
file(WRITE ${work}/word.yaml "nodes:\n  it: {op: render, in: {op: text, text: Hi, at: [0, 0], size: 9}, file: [a.png, a.pdf]}\n")
run(${work}/prefix/bin/planeflow render word.yaml --no-cache)
file(READ ${work}/a.pdf mark LIMIT 4)
if(NOT mark MATCHES "^%PDF")
  message(FATAL_ERROR "a.pdf starts with '${mark}'")
endif()

run(${CMAKE_COMMAND} -S ${CMAKE_CURRENT_LIST_DIR} -B outside -G ${GENERATOR} -DCMAKE_PREFIX_PATH=${work}/prefix
    -DCMAKE_CXX_COMPILER=${COMPILER} "-DCMAKE_CXX_FLAGS=${FLAGS}")
run(${CMAKE_COMMAND} --build outside)
run(${work}/outside/outside inspect outside.yaml it --json --cache cache)
expect_field("${output}" area 5.9 6.1)

# A type of its own is styled, moved, measured and drawn. The second page draws it as it comes from the cache.
file(WRITE ${work}/beads.yaml [=[
nodes:
  plain: {op: beads, at: [[0, 0], [10, 0], [20, 0]], radius: 2}
  fancy: {op: transform, in: {op: style, in: plain, fill: "#123456"}, scale: 3}
  first: {op: render, in: fancy, file: first.svg}
  second: {op: render, in: fancy, file: second.svg}
]=])
run(${work}/outside/outside render beads.yaml first --cache cache)
run(${work}/outside/outside render beads.yaml second --cache cache --report report.json)
file(READ ${work}/report.json report)
string(JSON status GET "${report}" nodes fancy status)
file(READ ${work}/first.svg first)
file(READ ${work}/second.svg second)
if(NOT (status STREQUAL cached AND first MATCHES "#123456" AND first STREQUAL second))
  message(FATAL_ERROR "the beads were ${status}, and are drawn as\n${first}\nand then as\n${second}")
endif()
run(${work}/outside/outside inspect beads.yaml fancy.width --json --cache cache)
expect_field("${output}" value 71.99 72.01)

file(REMOVE_RECURSE ${work})
