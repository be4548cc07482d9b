planeflow_library(geometry)
target_link_libraries(planeflow_geometry PRIVATE TBB::tbb fmt::fmt $<BUILD_INTERFACE:Boost::headers>)
# Without this, GCC vectorises only loops of a known length.
target_compile_options(planeflow_geometry PRIVATE -ftree-vectorize)
