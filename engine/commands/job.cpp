// A call's graph, read, expanded and checked.
#include "engine/commands/job.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include <fmt/core.h>

#include "engine/commands/sweep.hpp"
#include "engine/support/files.hpp"

namespace planeflow::engine {

bool Job::prepare(const Console& console) {
  std::vector<Diagnostic> mistakes;
  try {
    mistakes = expand();
  } catch (const Mistake& mistake) {
    mistakes = {mistake.diagnostic};
  }
  console.report(loader_.warnings());
  console.report(mistakes);
  return mistakes.empty();
}

// Every shard expands the whole sweep, so that each notices a file that two of them would write.
std::vector<Diagnostic> Job::expand() {
  const std::vector<Variant> variants = variants_of(options_, loader_);
  graph_ = &loader_.load(options_.graph);
  Planner planner(loader_, plan_, options_.out.empty() ? std::nullopt : std::optional(options_.out));
  TaskIds all_targets;
  for (const Variant& variant : variants) {
    Pass pass{planner.expand(*graph_, variant.settings, variant.label), {}};
    if (!planner.mistakes().empty()) return planner.mistakes();
    pass.targets = choose_targets(pass.nodes);
    for (const NodeIndex index : pass.targets) {
      const TaskIds& tasks = pass.nodes[index].result;
      all_targets.insert(all_targets.end(), tasks.begin(), tasks.end());
      if (variant.in_shard) targets_.insert(targets_.end(), tasks.begin(), tasks.end());
    }
    if (variant.in_shard) passes_.push_back(std::move(pass));
  }
  check_outputs(plan_.needed_by(all_targets));
  return {};
}

std::vector<NodeIndex> Job::choose_targets(const std::vector<Expansion>& nodes) const {
  std::vector<NodeIndex> targets;
  for (const std::string& name : options_.nodes) {
    const std::optional<NodeIndex> index = graph_->find(name);
    if (!index) {
      throw Mistake(fmt::format("{} has no node {}{}", graph_->path(), quote(name),
                                suggest(name, graph_->node_names(), "nodes")));
    }
    targets.push_back(*index);
  }
  for (NodeIndex index = 0; options_.nodes.empty() && index < nodes.size(); ++index) {
    const TaskIds& tasks = nodes[index].result;
    if (std::any_of(tasks.begin(), tasks.end(), [&](TaskId id) { return plan_[id].outputs(); }))
      targets.push_back(index);
  }
  return targets;
}

void Job::check_outputs(const TaskIds& tasks) const {
  std::unordered_set<std::string> spellings, read;
  const auto reads = [&](const std::string& path) {
    if (spellings.insert(path).second) read.insert(real_path(path));
  };
  for (const std::string& path : files_.paths()) reads(path);
  for (const TaskId id : tasks) {
    for (const Argument& argument : plan_[id].arguments) {
      if (argument.key->kind == Key::Kind::file) reads(argument.paths[0]);
    }
  }
  std::unordered_map<std::string, TaskId> writers;
  for (const TaskId id : tasks) {
    const Argument* outputs = plan_[id].outputs();
    if (!outputs) continue;
    for (const std::string& path : outputs->paths) {
      const std::string real = real_path(path);
      const auto [first, is_new] = writers.try_emplace(real, id);
      if (read.contains(real)) {
        throw Mistake(outputs->place, fmt::format("this would overwrite {}, which the graph reads; choose another name",
                                                  quote_path(path)));
      }
      if (is_new) continue;
      const bool same_line = first->second != id && plan_[first->second].place.offset == plan_[id].place.offset;
      throw Mistake(
          outputs->place,
          fmt::format("{} would be written twice, by {} and by {}; {}", quote_path(path), plan_[first->second].label,
                      plan_[id].label,
                      same_line ? "put the value that changes into the name, as in \"out-${i}.png\"" : "rename one"));
    }
  }
}

}  // namespace planeflow::engine
