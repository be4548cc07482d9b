pkg_check_modules(cairo REQUIRED IMPORTED_TARGET cairo cairo-pdf)
pkg_check_modules(deflate REQUIRED IMPORTED_TARGET libdeflate)

planeflow_library(render)
target_link_libraries(planeflow_render PRIVATE PkgConfig::cairo PkgConfig::deflate TBB::tbb fmt::fmt)
