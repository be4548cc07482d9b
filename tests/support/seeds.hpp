// How many seeds a property test tries.
#pragma once

#include <cstdlib>
#include <string>

namespace planeflow::test {

/// `usual`, unless the environment asks for a longer search, as with PLANEFLOW_SEEDS=5000.
inline int seeds(int usual) {
  const char* wanted = std::getenv("PLANEFLOW_SEEDS");
  return wanted != nullptr ? std::stoi(wanted) : usual;
}

}  // namespace planeflow::test
