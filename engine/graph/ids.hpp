// How tasks and named nodes are referred to.
#pragma once

#include <cstdint>
#include <vector>

namespace planeflow::engine {

/// An index into a plan's tasks. A task's inputs have smaller ones.
using TaskId = std::uint32_t;
using TaskIds = std::vector<TaskId>;

/// An index into GraphFile::nodes.
using NodeIndex = std::uint32_t;

}  // namespace planeflow::engine
