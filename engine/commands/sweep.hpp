// --set, --sweep and --shard: the sets of param values that a call asks for.
#pragma once

#include <string>
#include <vector>

#include "engine/commands/options.hpp"
#include "engine/graph/planner.hpp"

namespace planeflow::engine {

struct Variant {
  std::vector<Setting> settings;
  std::string label;  ///< "r=10, n=3"; empty without a sweep
  bool in_shard = true;
};

/// Every combination, the last sweep changing fastest; just one without a sweep. Throws Mistake.
std::vector<Variant> variants_of(const Options& options, Loader& loader);

}  // namespace planeflow::engine
