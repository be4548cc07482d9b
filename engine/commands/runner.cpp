#include "engine/commands/runner.hpp"

#include <thread>

#include <fmt/core.h>

#include "engine/support/ticker.hpp"

namespace planeflow::engine {

Runner::Runner(const Registry& registry, const Options& options, const Console& console, Use use)
    : registry_(registry), options_(options), console_(console), use_(use) {
  if (!options.no_cache) {
    cache_limit_ = cache_limit();
    if (const auto folder = cache_folder(options)) {
      cache_.emplace(*folder, options.dry_run || use == Use::viewing);
    } else {
      console.warning("running without a cache, since $HOME is not set; give --cache DIR or --no-cache");
    }
  }
  if (cache_ || use != Use::once) graph_cache_.emplace(cache_ ? &*cache_ : nullptr, options.graph, use != Use::once);
}

std::vector<Diagnostic> Runner::prepare(Job::Subject subject, const FileLog::Paths* readable) {
  stopwatch_ = {};
  run_.reset();
  job_.reset();
  is_prepared_ = false;
  Job& job = job_.emplace(registry_, options_, files_.emplace(readable), cache_ ? &*cache_ : nullptr);
  const std::vector<Diagnostic> mistakes = job.prepare(subject);
  std::vector<Diagnostic> messages = job.take_warnings();
  messages.insert(messages.end(), mistakes.begin(), mistakes.end());
  is_prepared_ = mistakes.empty();
  return messages;
}

std::vector<Diagnostic> Runner::evaluate(Evaluator::Options options) {
  Evaluator& run =
      run_.emplace(job_->plan(), graph_cache_ ? &*graph_cache_ : nullptr, *files_, job_->claims(), options);
  const auto set_running = [&](bool is_running) {
    const std::lock_guard lock(mutex_);
    is_running_ = is_running;
    if (is_cancelled_) run.cancel();
  };
  set_running(true);
  try {
    std::optional<ProgressLine> line;
    if (!options_.quiet) line.emplace(console_, [this] { return progress(); });
    std::optional<Ticker> watcher;
    if (use_ != Use::once) {
      watcher.emplace(watch_interval, [this] {
        if (files_->any_changed()) cancel();
      });
    }
    run.run(job_->targets());
  } catch (...) {
    set_running(false);
    throw;
  }
  set_running(false);

  std::vector<Diagnostic> messages = job_->take_warnings();
  for (const TaskId id : run.needed())
    messages.insert(messages.end(), run.outcome(id).messages.begin(), run.outcome(id).messages.end());
  if (const auto problem = cache_ ? cache_->finish(cache_limit_) : std::nullopt) {
    messages.push_back(
        {Diagnostic::Severity::warning,
         {{}, fmt::format("results are not being cached: {}; give another --cache, or --no-cache", *problem)},
         {}});
  }
  return messages;
}

void Runner::await_quiet() {
  do {
    files_->refresh();
    std::this_thread::sleep_for(watch_interval);
  } while (files_->any_changed());
}

void Runner::cancel() {
  const std::lock_guard lock(mutex_);
  is_cancelled_ = true;
  if (is_running_) run_->cancel();
}

void Runner::go_on() {
  const std::lock_guard lock(mutex_);
  is_cancelled_ = false;
}

bool Runner::is_cancelled() const {
  const std::lock_guard lock(mutex_);
  return is_cancelled_;
}

std::string Runner::progress() const {
  const std::lock_guard lock(mutex_);
  if (!is_running_) return "";
  const Task* task = run_->busy_with();
  return fmt::format("[{}/{}] {:.1f} s  {}", run_->finished(), run_->known(), seconds(), task ? task->label : "");
}

}  // namespace planeflow::engine
