// The commands that read a graph.
#include "engine/commands/session.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "engine/commands/dot.hpp"
#include "engine/commands/inspection.hpp"
#include "engine/commands/report.hpp"
#include "engine/run/threads.hpp"
#include "engine/viewer/live_graph.hpp"
#include "engine/viewer/server.hpp"

namespace planeflow::engine {
namespace {

std::array<double, 4> parse_view(std::string text) {
  std::erase_if(text, [](char c) { return c == '[' || c == ']' || c == ' '; });
  std::array<double, 4> view{};
  std::size_t count = 0;
  for (std::size_t at = 0, end = 0; end != text.size(); at = end + 1, ++count) {
    end = std::min(text.find(',', at), text.size());
    if (count < view.size()) view[count] = parse_number(text.substr(at, end - at)).value_or(std::nan(""));
  }
  if (count != view.size() || !(view[0] < view[2] && view[1] < view[3])) {
    throw Mistake(fmt::format("--view takes X0,Y0,X1,Y1, with X0 < X1 and Y0 < Y1, not {}", quote(text)));
  }
  return view;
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

bool Session::prepare(Job::Subject subject) {
  if (!runner_) runner_.emplace(registry_, options_, console_, Runner::Use::once);
  console_.report(runner_->prepare(subject));
  return runner_->is_prepared();
}

int Session::evaluate(bool load_targets, bool write_files) {
  const std::vector<Diagnostic> messages =
      runner_->evaluate({options_.threads, options_.dry_run, load_targets, write_files});
  if (runner_->is_cancelled()) return exit_failed;
  if (options_.explain || (options_.dry_run && !options_.quiet)) console_.message(explanation(job(), run()));
  console_.report(messages);
  if (!options_.report.empty()) update_files({{options_.report, json_report(job(), run()).dump(2) + "\n"}});
  if (!options_.depfile.empty() && !options_.dry_run && !has_error(messages)) {
    update_files({{options_.depfile, depfile(output_files(job(), run()), runner_->files().paths())}});
  }
  return has_error(messages) ? exit_failed : exit_done;
}

int Session::render() { return render_once(false); }

int Session::render_once(bool watching) {
  if (!prepare()) return exit_mistake;
  warn_if_nothing_is_written();
  const int status = evaluate(false);
  if (!options_.quiet && !runner_->is_cancelled())
    console_.message(summary(job(), run(), runner_->seconds(), watching));
  return status;
}

void Session::warn_if_nothing_is_written() {
  if (job().passes().empty()) return;
  const Job::Pass& pass = job().passes()[0];
  if (pass.targets.empty()) {
    console_.warning(
        fmt::format("no node of {} writes a file; add a 'render' node, or name the nodes to evaluate", options_.graph));
  }
  // With a report, the call is for what that says.
  if (!options_.report.empty() || options_.explain || options_.dry_run) return;
  for (const NodeIndex index : pass.targets) {
    if (job().writes_files(pass, index) || !job().sample_of(pass, index)) continue;
    const std::string_view name = job().graph().nodes()[index].name.text();
    console_.warning(fmt::format("{} writes no file; to see it, use `planeflow preview`, or give it to a 'render' node",
                                 quote(name)));
  }
}

void Session::require_graph() const {
  if (const OpenFile graph(options_.graph); !graph.is_open()) {
    throw Mistake(fmt::format("cannot read {}: {}", quote_path(options_.graph), graph.problem()));
  }
}

int Session::watch(const std::function<bool()>& go_on) {
  runner_.emplace(registry_, options_, console_, Runner::Use::watching);
  require_graph();
  for (bool first = true;; first = false) {
    runner_->go_on();
    try {
      render_once(true);
    } catch (const std::runtime_error& error) {
      console_.error(error.what());
    }
    if (first && !options_.quiet) console_.message("watching for changes; Ctrl-C stops\n");
    while (!runner_->is_cancelled() && !runner_->files().any_changed()) {
      if (!go_on()) return exit_done;
      std::this_thread::sleep_for(watch_interval);
    }
    runner_->await_quiet();
  }
}

int Session::serve(const std::function<bool()>& go_on) {
  require_graph();
  LiveGraph graph(registry_, options_, console_);
  const Server server(graph, options_.port, options_.threads);
  console_.result(fmt::format("http://127.0.0.1:{}/\n", server.port()));
  if (!options_.quiet) console_.message("open this in a browser; Ctrl-C stops\n");
  graph.keep_up(go_on);
  return exit_done;
}

int Session::with_values(bool write_files, const std::function<void(std::vector<ValuePtr>)>& use) {
  if (!prepare(Job::Subject::node_or_expression)) return exit_mistake;
  if (const int status = evaluate(true, write_files); status != exit_done || options_.dry_run) return status;
  with_threads(options_.threads, [&] { use(run().shown_values(run().settled(job().targets()))); });
  return exit_done;
}

ValuePtr Session::joined(const std::vector<ValuePtr>& values) {
  if (ValuePtr one = as_one(values, registry_); one || values.empty()) return one;
  const Place place = job().question() ? Place() : job().graph().nodes()[job().passes()[0].targets[0]].value.place();
  throw Mistake(place, "this node's values cannot be joined into one; they can only be layers");
}

const Object* Session::answer() {
  return job().question() && *job().question()->answer ? &**job().question()->answer : nullptr;
}

bool Session::names_a_writer() {
  return std::ranges::any_of(run().settled(job().targets()),
                             [&](TaskId id) { return job().plan()[id].result == nullptr; });
}

int Session::inspect() {
  return with_values(true, [&](const std::vector<ValuePtr>& values) {
    const ValuePtr value = answer() || names_a_writer() ? nullptr : joined(values);
    Json json = Json::object().set("type", value ? value->type().name : "files");
    if (answer()) {
      json = description_of(*answer());
    } else if (value) {
      value->describe(json, options_.full);
    } else {
      Json files = Json::array();
      for (const std::string& file : output_files(job(), run())) files.push(file);
      json.set("files", std::move(files));
    }
    console_.result(options_.json ? json.dump() + "\n" : for_reading(json));
  });
}

int Session::preview() {
  if (!registry_.previewer()) throw Mistake("this program has no way to draw a preview");
  PreviewRequest request{options_.picture};
  if (!options_.view.empty()) request.view = parse_view(options_.view);
  if (request.file.empty()) {
    request.file = options_.nodes[0] + ".preview.png";
    std::ranges::replace(request.file, '/', '_');
  }
  request.file = path_in(options_.out, request.file);
  return with_values(false, [&](std::vector<ValuePtr> values) {
    const std::string name = quote(options_.nodes[0]);
    if (answer()) throw Mistake(fmt::format("{} is {}, which `planeflow inspect` shows", name, describe(*answer())));
    if (!names_a_writer()) values = {joined(values)};
    if (values.empty() || !values.back()) throw Mistake(fmt::format("{} has no value to draw", name));
    for (const std::string& input : runner_->files().paths()) {
      if (real_path(input) == real_path(request.file)) {
        throw Mistake(fmt::format("this would overwrite {}, which the graph reads; choose another name",
                                  quote_path(request.file)));
      }
    }
    request.y_up = job().passes()[0].main->settings().y_up;
    request.beneath.assign(values.begin(), values.end() - 1);
    update_files({{request.file, registry_.previewer()(values.back(), request)}});
    if (!options_.quiet) console_.message(fmt::format("wrote {}\n", printable(request.file)));
  });
}

int Session::check() {
  if (!prepare()) return exit_mistake;
  std::vector<Diagnostic> warnings;
  warn_of_missing_files(job().plan(), warnings);
  warn_of_missing_files(job().rehearsed_plan(), warnings);
  console_.report(warnings);
  if (!options_.quiet) {
    console_.message(fmt::format("{}: {}, no mistakes\n", printable(options_.graph),
                                 count_of(job().graph().nodes().size(), "node")));
  }
  return exit_done;
}

int Session::dot() {
  if (!prepare()) return exit_mistake;
  console_.result(dot_text(job()));
  return exit_done;
}

}  // namespace planeflow::engine
