// The pixels that the node `render` draws.
#pragma once

#include "tests/support/catch.hpp"
#include "tests/support/image.hpp"
#include "tests/support/project.hpp"

namespace planeflow::test {

inline Image picture(const Project& project, const std::string& keys) {
  const Outcome outcome = project.render("nodes:\n  page: {op: render, file: a.png, " + keys + "}\n");
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  return Image(project.read("a.png"));
}

inline Image picture(const std::string& keys) { return picture(Project(), keys); }

}  // namespace planeflow::test
