// What a run did, for people and for programs.
#include "engine/commands/report.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

namespace planeflow::engine {
namespace {

constexpr std::array statuses{Status::computed, Status::cached, Status::stale, Status::failed, Status::skipped};

TaskIds visible(const Evaluator& run, TaskIds tasks) {
  std::erase_if(tasks,
                [&](TaskId id) { return run.outcome(id).status == Status::unneeded || !run.outcome(id).is_shown; });
  return tasks;
}

/// The targets, and the nodes that they have asked for.
std::vector<NodeIndex> nodes_needed(const GraphFile& graph, const Job::Pass& pass) {
  std::vector<bool> is_needed(graph.nodes().size());
  std::vector<NodeIndex> needed;
  const auto add = [&](NodeIndex index) {
    if (!is_needed[index]) needed.push_back(index);
    is_needed[index] = true;
  };
  std::ranges::for_each(pass.targets, add);
  // NOLINTNEXTLINE(modernize-loop-convert): it grows meanwhile
  for (std::size_t done = 0; done < needed.size(); ++done) {
    const NodeIndex index = needed[done];
    std::ranges::for_each(graph.nodes()[index].sure_uses, add);
    std::ranges::for_each(linked_from(index, pass.main->links()), add);
  }
  return needed;
}

std::size_t count(const Evaluator& run, const TaskIds& tasks, Status status) {
  return std::count_if(tasks.begin(), tasks.end(), [&](TaskId id) { return run.outcome(id).status == status; });
}

/// A named node stands for its `results`, which are many in a sweep, and for the `inner` tasks that it added to the
/// plan.
Json node_report(const Evaluator& run, std::string_view op, const TaskIds& results, TaskIds inner) {
  Outcome worst{.status = Status::cached, .reason = "nothing changed"};
  const auto consider = [&](TaskId id) {
    const Outcome& outcome = run.outcome(id);
    if (outcome.status > worst.status || (outcome.status == worst.status && !outcome.written.empty())) worst = outcome;
  };
  for (const TaskId id : results) consider(id);
  inner.insert(inner.end(), results.begin(), results.end());
  std::sort(inner.begin(), inner.end());
  inner.erase(std::unique(inner.begin(), inner.end()), inner.end());
  inner = visible(run, std::move(inner));
  double seconds = 0;
  for (const TaskId id : inner) {
    seconds += run.outcome(id).seconds;
    if (run.outcome(id).status == Status::failed) consider(id);  // a node fails with those written inside it
  }

  Json json = Json::object().set("op", op).set("status", name_of(worst.status));
  json.set("seconds", std::round(seconds * 1e6) / 1e6).set("reason", worst.reason);
  if (inner.size() > 1) {
    Json counts = Json::object();
    for (const Status status : statuses) {
      if (const std::size_t n = count(run, inner, status)) counts.set(name_of(status), n);
    }
    json.set("expanded", std::move(counts));
  }
  return json;
}

/// " (map 0.120 s, page 0.031 s and 4 more)"
std::string slowest(const Job& job, const Evaluator& run, TaskIds tasks) {
  constexpr std::size_t most_named = 6;
  std::erase_if(tasks, [&](TaskId id) { return run.outcome(id).status != Status::computed; });
  std::sort(tasks.begin(), tasks.end(),
            [&](TaskId a, TaskId b) { return run.outcome(a).seconds > run.outcome(b).seconds; });
  Words names;
  for (std::size_t i = 0; i < std::min(tasks.size(), most_named); ++i) {
    names.push_back(fmt::format("{} {:.3f} s", printable(job.plan()[tasks[i]].label), run.outcome(tasks[i]).seconds));
  }
  if (tasks.size() > most_named) names.push_back(fmt::format("{} more", tasks.size() - most_named));
  return " (" + list_of(names, "and") + ")";
}

std::string escape_for_make(const std::string& path, bool is_target) {
  if (path.find_first_of("\n\r\t;") != path.npos || path.ends_with('\\')) {
    throw std::runtime_error(fmt::format("Make has no way to write the name {}; rename the file", quote_path(path)));
  }
  std::string text;
  std::size_t backslashes = 0;
  for (const char c : path) {
    if (std::string_view(" #:*?[").find(c) != std::string_view::npos || c == (is_target ? '%' : '|'))
      text.append(backslashes + 1, '\\');
    if (c == '$') text += '$';
    // A rule with an '=' in it would be an assignment. Make has no escape for that, but expands functions later.
    text += c == '=' ? "$(strip =)" : std::string(1, c);
    backslashes = c == '\\' ? backslashes + 1 : 0;
  }
  return text;
}

}  // namespace

std::vector<std::string> output_files(const Job& job, const Evaluator& run) {
  std::vector<std::string> files;
  for (const TaskId id : run.needed()) {
    const Argument* outputs = job.plan()[id].outputs();
    if (outputs && run.outcome(id).status <= Status::stale)
      files.insert(files.end(), outputs->paths.begin(), outputs->paths.end());
  }
  // The order in which pending tasks are planned depends on the threads.
  if (std::ranges::any_of(run.needed(), [&](TaskId id) { return job.plan()[id].resume != nullptr; }))
    std::ranges::sort(files);
  return files;
}

std::vector<Json> node_reports(const Job& job, const Evaluator& run) {
  struct Tasks {
    TaskIds results, inner;
  };
  const GraphFile& graph = job.graph();
  std::vector<Tasks> tasks(graph.nodes().size());
  for (const Job::Pass& pass : job.passes()) {
    for (const NodeIndex index : nodes_needed(graph, pass)) {
      const TaskIds* own = pass.main->expanded(index);
      for (const TaskId id : own ? run.settled(*own) : TaskIds()) {
        if (run.outcome(id).status != Status::unneeded) tasks[index].results.push_back(id);
      }
    }
  }
  for (const TaskId id : run.needed()) {
    if (const NodeIndex owner = job.plan()[id].owner; owner != Task::no_owner) tasks[owner].inner.push_back(id);
  }
  std::vector<Json> reports(tasks.size());
  for (NodeIndex index = 0; index < tasks.size(); ++index) {
    if (tasks[index].results.empty()) continue;
    reports[index] =
        node_report(run, graph.nodes()[index].value.find("op")->text(), tasks[index].results, tasks[index].inner);
  }
  return reports;
}

Json json_report(const Job& job, const Evaluator& run) {
  std::vector<Json> reports = node_reports(job, run);
  Json nodes = Json::object(), files = Json::array();
  for (const NodeIndex index : job.graph().order()) {
    if (std::holds_alternative<Json::Object>(reports[index].content()))
      nodes.set(job.graph().nodes()[index].name.text(), std::move(reports[index]));
  }
  for (const std::string& file : output_files(job, run)) files.push(file);
  return Json::object().set("nodes", std::move(nodes)).set("files", std::move(files));
}

std::string explanation(const Job& job, const Evaluator& run) {
  std::string text;
  for (const TaskId id : visible(run, run.needed())) {
    const Outcome& outcome = run.outcome(id);
    if (outcome.status == Status::cached && outcome.written.empty()) continue;
    const bool ran = outcome.status == Status::computed || outcome.status == Status::failed;
    text += fmt::format(
        "{:<8} {} ({}){}: {}\n", outcome.status == Status::cached ? "restored" : name_of(outcome.status),
        printable(job.plan()[id].label), job.plan()[id].op(), ran ? fmt::format(" in {:.3f} s", outcome.seconds) : "",
        outcome.reason.empty() ? "it could not start" : printable(outcome.reason));
  }
  return text;
}

std::string summary(const Job& job, const Evaluator& run, double seconds, bool name_tasks) {
  const TaskIds tasks = visible(run, run.needed());
  std::string text;
  for (const TaskId id : tasks) {
    for (const std::string& file : run.outcome(id).written) text += fmt::format("wrote {}\n", printable(file));
  }
  Words counts;
  for (const Status status : statuses) {
    const std::size_t n = count(run, tasks, status);
    if (n == 0) continue;
    counts.push_back(fmt::format("{} {}{}", n, name_of(status),
                                 name_tasks && status == Status::computed ? slowest(job, run, tasks) : ""));
  }
  return text + fmt::format("{}: {} in {:.3f} s\n", printable(job.graph().path()),
                            counts.empty() ? "nothing to do" : join(counts, ", "), seconds);
}

std::string depfile(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs) {
  if (outputs.empty()) return "";
  Words targets;
  for (const std::string& output : outputs) targets.push_back(escape_for_make(output, true));
  std::string text = join(targets, " ") + ":";
  for (const std::string& input : inputs) text += " \\\n  " + escape_for_make(input, false);
  text += "\n";
  // Empty rules, so that Make goes on when one of these files is deleted.
  for (const std::string& input : inputs) text += escape_for_make(input, true) + ":\n";
  return text;
}

}  // namespace planeflow::engine
