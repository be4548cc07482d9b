// The program: the engine's command line over the standard nodes.
#include "engine/command_line.hpp"
#include "engine/support/heap.hpp"
#include "nodes/ops/standard.hpp"

int main(int argc, char** argv) {
  planeflow::engine::tune_heap();
  planeflow::engine::Registry registry;
  planeflow::nodes::add_standard_nodes(registry);
  return planeflow::engine::run_command_line(registry, argc, argv);
}
