// The exception by which geometry refuses an input.
#pragma once

#include <stdexcept>

namespace planeflow::geometry {

/// Its message is for the user: the cause, and what to do.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace planeflow::geometry
