planeflow_library(render)
target_link_libraries(planeflow_render PRIVATE PkgConfig::planeflow_cairo ZLIB::ZLIB TBB::tbb fmt::fmt)
