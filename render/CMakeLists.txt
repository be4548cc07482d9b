pkg_check_modules(cairo REQUIRED IMPORTED_TARGET cairo cairo-pdf)
find_package(ZLIB REQUIRED)

planeflow_library(render)
target_link_libraries(planeflow_render PRIVATE PkgConfig::cairo ZLIB::ZLIB TBB::tbb fmt::fmt)
