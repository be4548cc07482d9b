// Each recipe of the manual runs without a message, and makes the picture that stands beside it.
#include <filesystem>
#include <fstream>

#include "tests/support/catch.hpp"
#include "tests/support/image.hpp"
#include "tests/support/project.hpp"

namespace planeflow::test {
namespace {

/// Takes what lies between two marks off the front of a text.
std::string take_between(std::string_view& text, std::string_view opening, std::string_view closing) {
  const std::size_t start = text.find(opening) + opening.size(), end = text.find(closing, start);
  REQUIRE(end != text.npos);
  return std::string(std::exchange(text, text.substr(end + closing.size())).substr(start, end - start));
}

TEST_CASE("the recipes make their pictures") {
  std::ifstream page(source_path("docs/recipes.md"));
  const std::string whole(std::istreambuf_iterator<char>(page), {});
  int count = 0;
  for (std::string_view rest = whole; rest.find("```yaml") != rest.npos; ++count) {
    const std::string picture = take_between(rest, "pictures/recipes/", "\""),
                      graph = take_between(rest, "```yaml\n", "```");
    CAPTURE(picture);
    const Project project;
    for (const std::string folder : {"art", "data"})
      std::filesystem::copy(source_path("graphs/" + folder), project.path(folder));
    const Outcome outcome = project.render(graph);
    REQUIRE_THAT(outcome.err, !mentions("warning") && !mentions("error"));
    std::ifstream file(source_path("docs/pictures/recipes/" + picture), std::ios::binary);
    const Image made(project.read(picture)), shown(std::string(std::istreambuf_iterator<char>(file), {}));
    CHECK_THAT(1.0 * made.width / made.height, near(1.0 * shown.width / shown.height, 0.02));
  }
  CHECK(count >= 10);
}

}  // namespace
}  // namespace planeflow::test
