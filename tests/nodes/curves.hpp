// The curves that a node gives.
#pragma once

#include "nodes/values/curves.hpp"
#include "tests/support/project.hpp"

namespace planeflow::test {

inline geometry::Curves curves_of(const std::string& node) { return evaluate<nodes::CurvesValue>(node)->curves(); }

}  // namespace planeflow::test
