// The commands that read a graph.
#include "engine/commands/session.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/commands/dot.hpp"
#include "engine/commands/inspection.hpp"
#include "engine/commands/report.hpp"
#include "engine/run/threads.hpp"

namespace planeflow::engine {
namespace {

/// Looking at the files this often costs next to nothing, and works whatever editor or file system changes them.
constexpr std::chrono::milliseconds watch_interval(25);

/// The values of a node that went on as a list, as one. Null if it only writes files.
ValuePtr join_list(const std::vector<ValuePtr>& values, Place place, const Registry& registry) {
  if (values.size() == 1 || (!values.empty() && !values[0])) return values[0];
  std::vector<const ValueType*> given;
  given.reserve(values.size());
  for (const ValuePtr& value : values) given.push_back(value ? &value->type() : nullptr);
  const ValueType* type = joined_type(given, registry);
  if (!type && values.empty()) return nullptr;
  if (!type) throw Mistake(place, "this node's values cannot be joined into one; they can only be layers");
  return convert_and_join(values, *type);
}

/// A missing file is no fault of the graph: a step before this one may make it.
void warn_of_missing_files(const Plan& plan, std::vector<Diagnostic>& warnings) {
  for (TaskId id = 0; id < plan.size(); ++id) {
    for (const Argument& argument : plan[id].arguments) {
      if (argument.key->kind != Key::Kind::file || argument.undecided) continue;
      if (const OpenFile file(argument.paths[0]); !file.is_open()) {
        warnings.push_back(plan[id].diagnose(
            Diagnostic::Severity::warning, argument.key->name,
            fmt::format("cannot read {}: {}; this node will fail", quote_path(argument.paths[0]), file.problem())));
      }
    }
  }
}

}  // namespace

void Session::open_cache(bool keep_values) {
  if (!options_.no_cache) {
    cache_limit_ = cache_limit();
    if (const auto folder = cache_folder(options_)) {
      cache_.emplace(*folder, options_.dry_run);
    } else {
      console_.warning("running without a cache, since $HOME is not set; give --cache DIR or --no-cache");
    }
  }
  if (cache_ || keep_values) graph_cache_.emplace(cache_ ? &*cache_ : nullptr, options_.graph, keep_values);
}

bool Session::prepare(Job::Subject subject) {
  stopwatch_ = {};
  run_.reset();
  job_.reset();
  return job_.emplace(registry_, options_, files_.emplace(), cache_ ? &*cache_ : nullptr).prepare(console_, subject);
}

int Session::evaluate(bool load_targets) {
  Evaluator& run = run_.emplace(job_->plan(), graph_cache_ ? &*graph_cache_ : nullptr, *files_, job_->claims(),
                                Evaluator::Options{options_.threads, options_.dry_run, load_targets});
  {
    std::optional<ProgressLine> progress;
    if (!options_.quiet) {
      progress.emplace(console_, [&] {
        const Task* task = run.busy_with();
        return fmt::format("[{}/{}] {:.1f} s  {}", run.finished(), run.known(), stopwatch_.seconds(),
                           task ? task->label : "");
      });
    }
    run.run(job_->targets());
  }
  std::vector<Diagnostic> messages = job_->take_warnings();
  bool failed = false;
  for (const TaskId id : run.needed()) {
    const Outcome& outcome = run.outcome(id);
    messages.insert(messages.end(), outcome.messages.begin(), outcome.messages.end());
    failed = failed || outcome.status == Status::failed;
  }
  if (options_.explain || (options_.dry_run && !options_.quiet)) console_.message(explanation(*job_, run));
  console_.report(messages);
  if (const auto problem = cache_ ? cache_->finish(cache_limit_) : std::nullopt) {
    console_.warning(fmt::format("results are not being cached: {}; give another --cache, or --no-cache", *problem));
  }
  if (!options_.report.empty()) update_files({{options_.report, json_report(*job_, run).dump(2) + "\n"}});
  if (!options_.depfile.empty() && !options_.dry_run && !failed) {
    update_files({{options_.depfile, depfile(output_files(*job_, run), files_->paths())}});
  }
  return failed ? exit_failed : exit_done;
}

int Session::render() {
  open_cache(false);
  return render_once(false);
}

int Session::render_once(bool watching) {
  if (!prepare()) return exit_mistake;
  warn_if_nothing_is_written();
  const int status = evaluate(false);
  if (!options_.quiet) console_.message(summary(*job_, *run_, stopwatch_.seconds(), watching));
  return status;
}

void Session::warn_if_nothing_is_written() const {
  if (job_->passes().empty()) return;
  const Job::Pass& pass = job_->passes()[0];
  if (pass.targets.empty()) {
    console_.warning(
        fmt::format("no node of {} writes a file; add a 'render' node, or name the nodes to evaluate", options_.graph));
  }
  // With a report, the call is for what that says.
  if (!options_.report.empty() || options_.explain || options_.dry_run) return;
  for (const NodeIndex index : pass.targets) {
    if (job_->writes_files(pass, index) || !job_->sample_of(pass, index)) continue;
    const std::string_view name = job_->graph().nodes()[index].name.text();
    console_.warning(fmt::format("{} writes no file; to see it, use `planeflow preview`, or give it to a 'render' node",
                                 quote(name)));
  }
}

int Session::watch(const std::function<bool()>& go_on) {
  open_cache(true);
  if (const OpenFile graph(options_.graph); !graph.is_open()) {
    throw Mistake(fmt::format("cannot read {}: {}", quote_path(options_.graph), graph.problem()));
  }
  for (bool first = true;; first = false) {
    try {
      render_once(true);
    } catch (const std::runtime_error& error) {
      console_.error(error.what());
    }
    if (first && !options_.quiet) console_.message("watching for changes; Ctrl-C stops\n");
    while (!files_->any_changed()) {
      if (!go_on()) return exit_done;
      std::this_thread::sleep_for(watch_interval);
    }
    // Editors save in several steps: wait until the files hold still.
    do {
      files_->refresh();
      std::this_thread::sleep_for(watch_interval);
    } while (files_->any_changed());
  }
}

int Session::with_value(const std::function<void(const ValuePtr&)>& use) {
  open_cache(false);
  if (!prepare(Job::Subject::node_or_expression)) return exit_mistake;
  if (const int status = evaluate(true); status != exit_done || options_.dry_run) return status;
  std::vector<ValuePtr> values;
  for (const TaskId id : run_->settled(job_->targets())) values.push_back(run_->value(id));
  const Place place = job_->question() ? Place() : job_->graph().nodes()[job_->passes()[0].targets[0]].value.place();
  with_threads(options_.threads, [&] { use(answer() ? nullptr : join_list(values, place, registry_)); });
  return exit_done;
}

const Object* Session::answer() const {
  return job_->question() && *job_->question()->answer ? &**job_->question()->answer : nullptr;
}

int Session::inspect() {
  return with_value([&](const ValuePtr& value) {
    Json json = Json::object().set("type", value ? value->type().name : "files");
    if (answer()) {
      json = description_of(*answer());
    } else if (value) {
      value->describe(json, options_.full);
    } else {
      Json files = Json::array();
      for (const std::string& file : output_files(*job_, *run_)) files.push(file);
      json.set("files", std::move(files));
    }
    console_.result(options_.json ? json.dump() + "\n" : for_reading(json));
  });
}

int Session::preview() {
  if (!registry_.preview()) throw Mistake("this program has no way to draw a preview");
  return with_value([&](const ValuePtr& value) {
    if (answer())
      throw Mistake(
          fmt::format("{} is {}, which `planeflow inspect` shows", quote(options_.nodes[0]), describe(*answer())));
    if (!value)
      throw Mistake(fmt::format("{} has no value to draw; preview a node that it takes in", quote(options_.nodes[0])));
    std::string path = options_.picture;
    if (path.empty()) {
      path = options_.nodes[0] + ".preview.png";
      std::replace(path.begin(), path.end(), '/', '_');
    }
    path = path_in(options_.out, path);
    for (const std::string& input : files_->paths()) {
      if (real_path(input) == real_path(path)) {
        throw Mistake(
            fmt::format("this would overwrite {}, which the graph reads; choose another name", quote_path(path)));
      }
    }
    const bool y_up = job_->passes()[0].main->settings().y_up;
    update_files({{path, registry_.previewer()(value, {path, y_up})}});
    if (!options_.quiet) console_.message(fmt::format("wrote {}\n", printable(path)));
  });
}

int Session::check() {
  if (!prepare()) return exit_mistake;
  std::vector<Diagnostic> warnings;
  warn_of_missing_files(job_->plan(), warnings);
  warn_of_missing_files(job_->rehearsed_plan(), warnings);
  console_.report(warnings);
  if (!options_.quiet) {
    console_.message(fmt::format("{}: {}, no mistakes\n", printable(options_.graph),
                                 count_of(job_->graph().nodes().size(), "node")));
  }
  return exit_done;
}

int Session::dot() {
  if (!prepare()) return exit_mistake;
  console_.result(dot_text(*job_));
  return exit_done;
}

}  // namespace planeflow::engine
