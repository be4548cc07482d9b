# What the libraries link to. Both the build and the installed package read this file.
find_package(TBB REQUIRED)
find_package(fmt REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(planeflow_cairo REQUIRED IMPORTED_TARGET cairo cairo-pdf)
pkg_check_modules(planeflow_importers REQUIRED IMPORTED_TARGET expat libdeflate harfbuzz fribidi freetype2 fontconfig)
pkg_check_modules(planeflow_http REQUIRED IMPORTED_TARGET cpp-httplib)
