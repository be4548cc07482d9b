// The data of <path> elements, parsed ahead of the walk and side by side: it is most of a large file.
#pragma once

#include <vector>

#include "nodes/import/path_data.hpp"
#include "nodes/import/svg/document.hpp"

namespace planeflow::io::svg {

class PathReader {
 public:
  explicit PathReader(const Document& document) : document_(document) {}

  /// Elements may be asked for in any order and again, but each once in the document's order is fastest.
  PathData read(const Element& path);

 private:
  std::string_view data_of(const Element& element) const;
  void read_ahead(std::size_t first);

  const Document& document_;
  std::size_t first_ = 0;  ///< the element that `ahead_` starts with
  std::vector<std::optional<PathData>> ahead_;
};

}  // namespace planeflow::io::svg
