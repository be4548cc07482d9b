planeflow_library(geometry)
target_link_libraries(planeflow_geometry PRIVATE TBB::tbb fmt::fmt $<BUILD_INTERFACE:Boost::headers>)
