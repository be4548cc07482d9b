// planeflow with one more node, which uses the map library. It includes every installed header, or one that does.
#include <algorithm>

#include "engine/bytes.hpp"
#include "engine/command_line.hpp"
#include "engine/json.hpp"
#include "nodes/geometry/map/planar_map.hpp"
#include "nodes/ops/standard.hpp"

using namespace planeflow;

namespace {

engine::ValuePtr smallest_face(engine::Context& node) {
  geometry::PlanarMap map(node.number("tolerance"));
  map.insert(nodes::get_curves(node));
  const std::vector<geometry::PlanarMap::Face> faces = map.faces();
  if (faces.empty()) node.fail("in", "these curves enclose nothing");
  const auto smaller = [](const auto& a, const auto& b) { return a.area < b.area; };
  return nodes::curves_value({std::min_element(faces.begin(), faces.end(), smaller)->outline});
}

}  // namespace

int main(int argc, char** argv) {
  engine::Registry registry;
  nodes::add_standard_nodes(registry);
  registry.add({.op = "smallest_face",
                .help = "The outline of the smallest face that some curves enclose.",
                .result = &nodes::curves_type(),
                .keys = {engine::Key::input("in", "The curves.", {&nodes::curves_type()}),
                         engine::Key::number("tolerance", "Curves this near touch.").above(0).by_default(0.01)},
                .run = smallest_face});
  return engine::run_command_line(registry, argc, argv);
}
