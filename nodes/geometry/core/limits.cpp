#include "nodes/geometry/core/limits.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"

namespace planeflow::geometry {

void check_count(double count, std::string_view what, std::string_view advice) {
  if (count <= static_cast<double>(max_pieces)) return;
  throw Error(fmt::format("this would take more than the limit of {} {}; {}", max_pieces, what, advice));
}

}  // namespace planeflow::geometry
