// The commands that read a graph.
#include "engine/commands/session.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/commands/report.hpp"
#include "engine/run/scheduler.hpp"

namespace planeflow::engine {
namespace {

/// Looking at the files this often costs next to nothing, and works whatever editor or file system changes them.
constexpr std::chrono::milliseconds watch_interval(25);

/// A field a line, and a line for each item of a list of lists or objects.
std::string for_reading(const Json& description) {
  const auto& fields = std::get<Json::Object>(description.content());
  std::size_t width = 0;
  for (const auto& [name, value] : fields) width = std::max(width, name.size());
  std::string text;
  for (const auto& [name, value] : fields) {
    const auto* word = std::get_if<std::string>(&value.content());
    const auto* list = std::get_if<Json::Array>(&value.content());
    const bool is_table = list && !list->empty() &&
                          (std::holds_alternative<Json::Array>(list->front().content()) ||
                           std::holds_alternative<Json::Object>(list->front().content()));
    if (!is_table) {
      text += fmt::format("{:<{}}  {}\n", name, width, word ? printable(*word) : value.dump());
      continue;
    }
    text += name + "\n";
    for (std::size_t i = 0; i < list->size(); ++i) text += fmt::format("{:>5}  {}\n", i, (*list)[i].dump());
  }
  return text;
}

/// The values of a `repeat` that went on as a list, as one.
ValuePtr join_list(const std::vector<ValuePtr>& values, Place place) {
  if (values.size() == 1 || values.empty() || !values[0]) return values.empty() ? nullptr : values[0];
  std::vector<const ValueType*> given, candidates{&values[0]->type()};
  given.reserve(values.size());
  for (const ValuePtr& value : values) given.push_back(value ? &value->type() : nullptr);
  for (const ValueType::Conversion& conversion : values[0]->type().conversions) candidates.push_back(conversion.to);
  const ValueType* type = common_type(given, candidates);
  if (!type) throw Mistake(place, "this node's values cannot be joined into one; they can only be layers");
  return convert_and_join(values, *type);
}

std::string escape_for_dot(std::string_view name) {
  std::string text;
  for (const char c : printable(name)) {
    if (c == '"' || c == '\\') text += '\\';
    text += c;
    if (c == '&') text += "amp;";
  }
  return text;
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

bool Session::prepare() {
  stopwatch_ = {};
  run_.reset();
  job_.reset();
  return job_.emplace(registry_, options_, files_.emplace(), cache_ ? &*cache_ : nullptr).prepare(console_);
}

int Session::evaluate(bool load_targets) {
  Evaluator& run = run_.emplace(job_->plan(), job_->targets(), graph_cache_ ? &*graph_cache_ : nullptr, *files_,
                                Evaluator::Options{options_.threads, options_.dry_run, load_targets});
  {
    std::optional<ProgressLine> progress;
    if (!options_.quiet) {
      progress.emplace(console_, [&] {
        const Task* task = run.busy_with();
        return fmt::format("[{}/{}] {:.1f} s  {}", run.finished(), run.needed().size(), stopwatch_.seconds(),
                           task ? task->label : "");
      });
    }
    run.run();
  }
  std::vector<Diagnostic> messages;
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
  if (job_->targets().empty() && !job_->passes().empty() && options_.nodes.empty()) {
    console_.warning(
        fmt::format("no node of {} writes a file; add a 'render' node, or name the nodes to evaluate", options_.graph));
  }
  const int status = evaluate(false);
  if (!options_.quiet) console_.message(summary(*job_, *run_, stopwatch_.seconds(), watching));
  return status;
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
  if (!prepare()) return exit_mistake;
  if (const int status = evaluate(true); status != exit_done || options_.dry_run) return status;
  std::vector<ValuePtr> values;
  for (const TaskId id : job_->targets()) values.push_back(run_->value(id));
  const Place place = job_->graph().nodes()[job_->passes()[0].targets[0]].value.place();
  with_threads(options_.threads, [&] { use(join_list(values, place)); });
  return exit_done;
}

int Session::inspect() {
  return with_value([&](const ValuePtr& value) {
    Json json = Json::object().set("type", value ? value->type().name : "files");
    if (value) {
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
    update_files({{path, registry_.preview()(value, path)}});
    if (!options_.quiet) console_.message(fmt::format("wrote {}\n", printable(path)));
  });
}

int Session::check() {
  if (!prepare()) return exit_mistake;
  // A missing file is no fault of the graph: a step before this one may make it.
  std::vector<Diagnostic> warnings;
  for (TaskId id = 0; id < job_->plan().size(); ++id) {
    const Task& task = job_->plan()[id];
    for (const Argument& argument : task.arguments) {
      if (argument.key->kind != Key::Kind::file) continue;
      if (const OpenFile file(argument.paths[0]); !file.is_open()) {
        warnings.push_back(task.diagnose(
            Diagnostic::Severity::warning, argument.key->name,
            fmt::format("cannot read {}: {}; this node will fail", quote_path(argument.paths[0]), file.problem())));
      }
    }
  }
  console_.report(warnings);
  if (!options_.quiet) {
    console_.message(fmt::format("{}: {}, no mistakes\n", printable(options_.graph),
                                 count_of(job_->graph().nodes().size(), "node")));
  }
  return exit_done;
}

int Session::dot() {
  if (!prepare()) return exit_mistake;
  const GraphFile& graph = job_->graph();
  std::string text =
      "digraph planeflow {\n  rankdir=LR;\n  node [shape=box, style=rounded, fontname=\"sans-serif\"];\n";
  for (const NodeIndex index : graph.order()) {
    const GraphFile::Node& node = graph.nodes()[index];
    const TaskIds& tasks = job_->passes()[0].nodes[index].result;
    const ValueType* type = tasks.empty() ? nullptr : job_->plan()[tasks[0]].result;
    text += fmt::format("  n{} [label=\"{}\\n{}{}\"];\n", index, escape_for_dot(node.name.text()),
                        escape_for_dot(node.value.find("op")->text()), type ? ": " + escape_for_dot(type->name) : "");
    std::vector<NodeIndex> uses = node.uses;
    std::sort(uses.begin(), uses.end());
    uses.erase(std::unique(uses.begin(), uses.end()), uses.end());
    for (const NodeIndex used : uses) text += fmt::format("  n{} -> n{};\n", used, index);
  }
  console_.result(text + "}\n");
  return exit_done;
}

}  // namespace planeflow::engine
