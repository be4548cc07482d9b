// A call's graph, read, expanded and checked.
#include "engine/commands/job.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "engine/commands/sweep.hpp"
#include "engine/support/files.hpp"

namespace planeflow::engine {
namespace {

std::optional<std::string> out_folder(const Options& options) {
  return options.out.empty() ? std::nullopt : std::optional(options.out);
}

/// Its tasks that are not pending.
std::vector<const Task*> known_tasks(const Plan& plan, const Instance* main, NodeIndex node) {
  std::vector<const Task*> known;
  const TaskIds* tasks = main ? main->expanded(node) : nullptr;
  for (std::size_t i = 0; tasks && i < tasks->size(); ++i) {
    if (plan[(*tasks)[i]].result != &unknown_type()) known.push_back(&plan[(*tasks)[i]]);
  }
  return known;
}

}  // namespace

Job::Job(const Registry& registry, const Options& options, FileLog& files, Cache* cache)
    : options_(options),
      files_(files),
      loader_(registry, files, cache),
      planner_(loader_, plan_, out_folder(options)),
      rehearsal_(loader_, rehearsed_plan_, out_folder(options), Planner::Mode::rehearsal) {}

std::vector<Diagnostic> Job::prepare(Subject subject) {
  try {
    return expand(subject);
  } catch (const Mistake& mistake) {
    return {mistake.diagnostic};
  }
}

std::vector<Diagnostic> Job::take_warnings() {
  const std::vector<Diagnostic> all = loader_.warnings();
  return {all.begin() + static_cast<std::ptrdiff_t>(std::exchange(warnings_taken_, all.size())), all.end()};
}

// Every shard expands the whole sweep, so that each notices a file that two of them would write.
std::vector<Diagnostic> Job::expand(Subject subject) {
  const std::vector<Variant> variants = variants_of(options_, loader_);
  graph_ = &loader_.load(options_.graph);
  const bool has_expression = subject == Subject::node_or_expression && !graph_->find(options_.nodes.at(0));
  TaskIds all_targets;
  for (const Variant& variant : variants) {
    Pass pass{&planner_.expand(*graph_, variant.settings, variant.label), nullptr, {}};
    rehearse(pass, variant);
    if (std::vector<Diagnostic> found = mistakes(); !found.empty()) return found;
    const TaskIds tasks = has_expression ? ask(pass, variant) : choose_targets(pass, subject);
    all_targets.insert(all_targets.end(), tasks.begin(), tasks.end());
    if (!variant.in_shard) continue;
    targets_.insert(targets_.end(), tasks.begin(), tasks.end());
    passes_.push_back(std::move(pass));
  }
  claim_files(all_targets);
  return {};
}

void Job::rehearse(Pass& pass, const Variant& variant) {
  if (!pass.rehearsed && planner_.needs_rehearsal())
    pass.rehearsed = &rehearsal_.expand(*graph_, variant.settings, variant.label);
}

// Where both planners find fault with one place, the first knows more.
std::vector<Diagnostic> Job::mistakes() const {
  std::vector<Diagnostic> all = planner_.mistakes();
  std::set<std::pair<const SourceText*, std::size_t>> places;
  for (const Diagnostic& mistake : all) places.emplace(mistake.remark.place.source, mistake.remark.place.offset);
  for (const Diagnostic& mistake : rehearsal_.mistakes()) {
    if (!places.contains({mistake.remark.place.source, mistake.remark.place.offset})) all.push_back(mistake);
  }
  return all;
}

Mistake Job::no_such_node(const std::string& name) const {
  return Mistake(
      fmt::format("{} has no node {}{}", graph_->path(), quote(name), suggest(name, graph_->node_names(), "nodes")));
}

std::optional<NodeIndex> Job::node_to_view(const Pass& pass) const {
  if (const std::optional<NodeIndex> named = graph_->find(options_.nodes.at(0))) return named;
  std::optional<NodeIndex> last;
  for (auto index = static_cast<NodeIndex>(graph_->nodes().size()); index-- > 0;) {
    if (graph_->is_conditional(index)) continue;
    if (writes_files(pass, index)) return index;
    if (!last) last = index;
  }
  return last;
}

TaskIds Job::choose_targets(Pass& pass, Subject subject) {
  if (subject == Subject::node_to_view) {
    if (const std::optional<NodeIndex> index = node_to_view(pass)) pass.targets.push_back(*index);
  } else if (options_.nodes.empty()) {
    for (NodeIndex index = 0; index < graph_->nodes().size(); ++index) {
      if (!graph_->is_conditional(index) && writes_files(pass, index)) pass.targets.push_back(index);
    }
  } else {
    for (const std::string& name : options_.nodes) {
      const std::optional<NodeIndex> index = graph_->find(name);
      if (!index) throw no_such_node(name);
      pass.targets.push_back(*index);
    }
  }
  TaskIds all;
  Site site = pass.main->top();
  for (const NodeIndex index : pass.targets) {
    site.owner = index;
    const TaskIds tasks = pass.main->tasks_of(index, site);
    all.insert(all.end(), tasks.begin(), tasks.end());
  }
  return all;
}

TaskIds Job::ask(Pass& pass, const Variant& variant) {
  const std::string& text = options_.nodes[0];
  const Yaml expression = loader_.take_expression("the expression", text);
  try {
    question_ = planner_.ask(*pass.main, expression);
    rehearse(pass, variant);
    if (pass.rehearsed) rehearsal_.ask(*pass.rehearsed, expression);
  } catch (const Mistake& mistake) {
    const bool looks_like_a_name = text.find_first_of("(.+*/^<>=[ '\"") == std::string::npos;
    if (looks_like_a_name && mistake.diagnostic.remark.place.source == expression.place().source)
      throw no_such_node(text);
    throw;
  }
  pass.targets = linked_from(Task::no_owner, pass.main->links());
  return question_->tasks;
}

const Task* Job::sample_of(const Pass& pass, NodeIndex node) const {
  std::vector<const Task*> tasks = known_tasks(plan_, pass.main, node);
  if (tasks.empty()) tasks = known_tasks(rehearsed_plan_, pass.rehearsed, node);
  return tasks.empty() ? nullptr : tasks[0];
}

bool Job::writes_files(const Pass& pass, NodeIndex node) const {
  return std::ranges::any_of(known_tasks(plan_, pass.main, node), &Task::outputs) ||
         std::ranges::any_of(known_tasks(rehearsed_plan_, pass.rehearsed, node), &Task::outputs);
}

std::map<NodeIndex, bool> Job::arrows_to(const Pass& pass, NodeIndex node) const {
  std::map<NodeIndex, bool> arrows;
  for (const NodeIndex used : graph_->nodes()[node].sure_uses) arrows[used] = true;
  for (const NodeIndex used : graph_->nodes()[node].branch_uses) arrows[used] = true;
  const NodeLinks& links = (pass.rehearsed ? pass.rehearsed : pass.main)->links();
  for (const NodeIndex used : linked_from(node, links)) arrows.emplace(used, false);
  return arrows;
}

std::optional<Object> Job::value_of_param(Yaml name) {
  try {
    return *planner_.ask(*passes_[0].main, name).answer;
  } catch (const Mistake&) {
    return {};
  }
}

// A file that is read late in the run must not be written over early in it.
void Job::claim_files(const TaskIds& targets) {
  for (const std::string& path : files_.paths()) claims_.claim_to_read(path);
  for (TaskId id = 0; id < rehearsed_plan_.size(); ++id) claims_.claim_to_read(rehearsed_plan_[id]);
  claims_.claim(plan_.needed_by(targets));
}

}  // namespace planeflow::engine
