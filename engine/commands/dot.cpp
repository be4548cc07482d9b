#include "engine/commands/dot.hpp"

#include <fmt/core.h>

namespace planeflow::engine {
namespace {

std::string escaped(std::string_view name) {
  std::string text;
  for (const char c : printable(name)) {
    if (c == '"' || c == '\\') text += '\\';
    text += c;
    if (c == '&') text += "amp;";
  }
  return text;
}

}  // namespace

std::string dot_text(const Job& job) {
  const GraphFile& graph = job.graph();
  const Job::Pass& pass = job.passes()[0];
  const auto name_of = [&](NodeIndex index) { return escaped(graph.nodes()[index].name.text()); };
  std::string text =
      "digraph planeflow {\n  rankdir=LR;\n  node [shape=box, style=rounded, fontname=\"sans-serif\"];\n";
  for (const NodeIndex index : graph.order()) {
    const GraphFile::Node& node = graph.nodes()[index];
    const Task* task = job.sample_of(pass, index);
    text += fmt::format("  n{} [label=\"{}\\n{}{}\"];\n", index, name_of(index), escaped(node.value.find("op")->text()),
                        task && task->result ? ": " + escaped(task->result->name) : "");
    for (const auto& [used, is_input] : job.arrows_to(pass, index)) {
      const std::string style =
          is_input ? "" : fmt::format(" [style=dashed, tooltip=\"{} reads {}\"]", name_of(index), name_of(used));
      text += fmt::format("  n{} -> n{}{};\n", used, index, style);
    }
  }
  return text + "}\n";
}

}  // namespace planeflow::engine
