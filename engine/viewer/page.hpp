// The files of the page, which are built into the program.
#pragma once

#include <span>
#include <string_view>

namespace planeflow::engine {

struct PageFile {
  std::string_view name, contents;
};

std::span<const PageFile> page_files();

}  // namespace planeflow::engine
