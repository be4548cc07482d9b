// The gallery of version 0.1.0, frozen: stored graphs must keep opening, and keep giving what they gave.
#include <algorithm>
#include <cmath>
#include <filesystem>

#include <yaml-cpp/yaml.h>

#include "tests/support/catch.hpp"
#include "tests/support/project.hpp"

namespace planeflow::test {
namespace {

/// A better algorithm may move a curve by its tolerance, by default 1e-5 of the drawing. Thin shapes and long outlines
/// magnify that in an area or a length. Counts get no slack.
constexpr double relative_slack = 1e-4;

void check_measure(const std::string& name, const YAML::Node& got, const YAML::Node& wanted) {
  CAPTURE(name);
  REQUIRE(got.IsDefined());
  if (name == "bounds") {
    const auto box = wanted.as<std::vector<double>>();
    const double size = std::max(box[2] - box[0], box[3] - box[1]);
    for (std::size_t i = 0; i < box.size(); ++i) CHECK_THAT(got[i].as<double>(), near(box[i], relative_slack * size));
  } else if (name == "length" || name == "area" || name == "min" || name == "max") {
    const auto number = wanted.as<double>();
    CHECK_THAT(got.as<double>(), near(number, relative_slack * std::max(1.0, std::abs(number))));
  } else {
    CHECK(got.Scalar() == wanted.Scalar());
  }
}

TEST_CASE("the released gallery gives its measures") {
  static const YAML::Node measures = YAML::LoadFile(source_path("tests/released/measures.yaml"));
  for (const auto& entry : std::filesystem::directory_iterator(source_path("tests/released/graphs"))) {
    if (entry.path().extension() != ".yaml") continue;
    const std::string name = entry.path().stem();
    DYNAMIC_SECTION(name) {
      const Project project;
      const std::string cache = project.path("cache");
      const Outcome rendered =
          project.run({"render", entry.path(), "-q", "--cache", cache, "--out", project.path("out")});
      CHECK(rendered.err.empty());
      REQUIRE(rendered.status == 0);
      for (const auto& file : measures[name]["files"]) CHECK_FALSE(project.read("out/" + file.Scalar()).empty());
      for (const auto& node : measures[name]["nodes"]) {
        INFO("node " << node.first.Scalar());
        const YAML::Node got =
            YAML::Load(project.run({"inspect", entry.path(), node.first.Scalar(), "--json", "--cache", cache}).out);
        for (const auto& measure : node.second) {
          check_measure(measure.first.Scalar(), got[measure.first.Scalar()], measure.second);
        }
      }
    }
  }
}

}  // namespace
}  // namespace planeflow::test
