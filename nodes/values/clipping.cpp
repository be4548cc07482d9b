// Turning the clips of styles into geometry.
#include "nodes/values/clipping.hpp"

#include <stdexcept>

namespace planeflow::nodes {

geometry::Curves cut_to_clips(const geometry::Curves& /*curves*/) {
  throw std::logic_error("outlines cannot be cut to their clips yet");
}

}  // namespace planeflow::nodes
