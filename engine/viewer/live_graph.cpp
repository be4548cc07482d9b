#include "engine/viewer/live_graph.hpp"

#include "engine/run/threads.hpp"
#include "engine/viewer/state.hpp"

namespace planeflow::engine {

LiveGraph::LiveGraph(const Registry& registry, const Options& options, const Console& console)
    : registry_(registry),
      console_(console),
      options_(options),
      own_settings_(options.settings),
      runner_(registry, options_, console, Runner::Use::viewing) {
  if (!options.nodes.empty()) wish_.node = options.nodes[0];
}

void LiveGraph::keep_up(const std::function<bool()>& go_on) {
  for (bool files_changed = true;;) {
    std::unique_lock lock(mutex_);
    const Wish wish = wish_;
    is_wish_new_ = false;
    runner_.go_on();
    lock.unlock();
    run(wish, files_changed);

    lock.lock();
    while (!(files_changed = runner_.files().any_changed()) && !runner_.is_cancelled() &&
           !changed_.wait_for(lock, watch_interval, [&] { return is_wish_new_; })) {
      lock.unlock();
      if (!go_on()) return;
      lock.lock();
    }
    lock.unlock();
    if (files_changed) runner_.await_quiet();
  }
}

void LiveGraph::wish(Wish wish) {
  const std::lock_guard lock(mutex_);
  wish_ = std::move(wish);
  is_wish_new_ = true;
  runner_.cancel();
  changed_.notify_all();
}

std::shared_ptr<const Showing> LiveGraph::showing() const {
  const std::lock_guard lock(mutex_);
  return showing_;
}

std::shared_ptr<const Showing> LiveGraph::await_after(std::uint64_t version, std::chrono::milliseconds patience) const {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, patience, [&] { return showing_->version > version; });
  return showing_;
}

// The plans know the files of nodes that did not run, and of branches that were not taken.
void LiveGraph::note_readable() {
  for (const std::string& path : runner_.files().paths()) readable_.insert(path);
  for (const Plan* plan : {&runner_.job().plan(), &runner_.job().rehearsed_plan()}) {
    for (TaskId id = 0; id < plan->size(); ++id) {
      for (const Argument& argument : (*plan)[id].arguments) {
        if (argument.key->kind == Key::Kind::file) readable_.insert(argument.paths.begin(), argument.paths.end());
      }
    }
  }
}

void LiveGraph::run(const Wish& wish, bool files_changed) {
  options_.nodes = {wish.node};
  options_.settings = own_settings_;
  Words settings = wish.settings;
  if (files_changed && !settings.empty()) {
    runner_.prepare(Job::Subject::node_to_view);
    note_readable();
    // A param may have gone from the file.
    std::erase_if(settings, [&](const std::string& setting) {
      return runner_.is_prepared() && !runner_.job().graph().find_param(setting.substr(0, setting.find('=')));
    });
    const std::lock_guard lock(mutex_);
    if (!is_wish_new_) wish_.settings = settings;
  }
  options_.settings.insert(options_.settings.end(), settings.begin(), settings.end());
  std::vector<Diagnostic> messages =
      runner_.prepare(Job::Subject::node_to_view, settings.empty() ? nullptr : &readable_);
  if (settings.empty()) note_readable();

  Showing next = *showing();
  ++next.version;
  if (runner_.is_prepared()) {
    Json params = params_json(runner_.job());
    const std::vector<Diagnostic> more =
        runner_.evaluate({.threads = options_.threads, .load_targets = true, .write_files = false});
    if (settings.empty()) note_readable();
    if (runner_.is_cancelled()) return;
    messages.insert(messages.end(), more.begin(), more.end());
    if (!has_error(messages)) {
      Showing fresh{next.version, next.version, {}, {}, {}};
      try {
        with_threads(options_.threads, [&] { draw(fresh, messages); });
      } catch (const std::exception& error) {
        messages.push_back(
            {Diagnostic::Severity::warning, {{}, std::string("there is no picture: ") + error.what()}, {}});
      }
      if (!has_error(messages)) next = std::move(fresh);
    }
    outline_ = outline_json(runner_.job(), runner_.run()).set("params", std::move(params));
  }
  if (files_changed) console_.report(messages);

  Json state = Json::object().set("file", options_.graph).set("ticket", wish.ticket).set("seconds", runner_.seconds());
  state.set("own", texts_json(own_settings_)).set("settings", texts_json(settings)).set("graph", outline_);
  state.set("messages", messages_json(messages, runner_.job()))
      .set("picture", picture_json(next.picture.get()))
      .set("version", next.picture_version);
  next.json = state.dump();
  const std::lock_guard lock(mutex_);
  showing_ = std::make_shared<const Showing>(std::move(next));
  changed_.notify_all();
}

void LiveGraph::draw(Showing& next, std::vector<Diagnostic>& messages) {
  Job& job = runner_.job();
  const TaskIds targets = runner_.run().settled(job.targets());
  for (const TaskId id : targets) {
    if (job.plan()[id].type->picture) {  // of a loop of pages, the first
      next.picture = runner_.run().picture_of(id, messages);
      return;
    }
  }
  const std::vector<ValuePtr> values = runner_.run().shown_values(targets);
  if (values.size() == 1) next.value = values[0];
  if (registry_.painter()) next.picture = registry_.painter()(values, job.passes()[0].main->settings().y_up);
}

}  // namespace planeflow::engine
