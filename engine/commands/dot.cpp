#include "engine/commands/dot.hpp"

#include <algorithm>
#include <set>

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
  const NodeLinks& links = (pass.rehearsed ? pass.rehearsed : pass.main)->links();
  const auto name_of = [&](NodeIndex index) { return escaped(graph.nodes()[index].name.text()); };
  std::string text =
      "digraph planeflow {\n  rankdir=LR;\n  node [shape=box, style=rounded, fontname=\"sans-serif\"];\n";
  for (const NodeIndex index : graph.order()) {
    const GraphFile::Node& node = graph.nodes()[index];
    const Task* task = job.sample_of(pass, index);
    text += fmt::format("  n{} [label=\"{}\\n{}{}\"];\n", index, name_of(index), escaped(node.value.find("op")->text()),
                        task && task->result ? ": " + escaped(task->result->name) : "");
    std::set<NodeIndex> inputs(node.sure_uses.begin(), node.sure_uses.end());
    inputs.insert(node.branch_uses.begin(), node.branch_uses.end());
    for (const NodeIndex used : inputs) text += fmt::format("  n{} -> n{};\n", used, index);
    for (auto link = links.lower_bound({index, 0}); link != links.end() && link->first == index; ++link) {
      if (inputs.contains(link->second)) continue;
      text += fmt::format("  n{} -> n{} [style=dashed, tooltip=\"{} reads {}\"];\n", link->second, index,
                          name_of(index), name_of(link->second));
    }
  }
  return text + "}\n";
}

}  // namespace planeflow::engine
