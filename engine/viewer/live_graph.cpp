#include "engine/viewer/live_graph.hpp"

#include <algorithm>

#include "engine/commands/inspection.hpp"
#include "engine/run/threads.hpp"
#include "engine/viewer/state.hpp"

namespace planeflow::engine {
namespace {

Words settings_of(const Wish& wish) {
  Words settings;
  settings.reserve(wish.overrides.size());
  for (const Override& each : wish.overrides) settings.push_back(each.setting);
  return settings;
}

std::optional<Pair> sole_point(const ValuePtr& value) {
  const ValueType& type = value->type();
  const Field *x = find_field(type, "x"), *y = find_field(type, "y");
  if (!x || !y || !type.elements || type.elements(value)->size() != 1) return {};
  return Pair{std::get<double>(read_field(*value, *x)), std::get<double>(read_field(*value, *y))};
}

}  // namespace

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
    Wish wish = wish_;
    is_wish_new_ = false;
    runner_.go_on();
    lock.unlock();
    run(std::move(wish), files_changed);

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

std::vector<Diagnostic> LiveGraph::prepare(Wish& wish, bool files_changed) {
  const auto is_overtaken = [&](const Override& each) {
    const GraphFile::Entry* param = runner_.job().graph().find_param(each.setting.substr(0, each.setting.find('=')));
    return !param || (!each.stamp.empty() && each.stamp != stamp_of(*param));
  };
  options_.nodes = {wish.node};
  if (files_changed && !wish.overrides.empty()) {
    options_.settings = own_settings_;
    runner_.prepare(Job::Subject::node_to_view);
    note_readable();
  }
  std::vector<Diagnostic> messages;
  do {
    options_.settings = own_settings_;
    for (const Override& each : wish.overrides) options_.settings.push_back(each.setting);
    messages = runner_.prepare(Job::Subject::node_to_view, wish.overrides.empty() ? nullptr : &readable_);
  } while (runner_.job().has_graph() && std::erase_if(wish.overrides, is_overtaken) > 0);
  if (wish.overrides.empty()) note_readable();

  const std::lock_guard lock(mutex_);
  if (!is_wish_new_) wish_.overrides = wish.overrides;
  return messages;
}

void LiveGraph::run(Wish wish, bool files_changed) {
  const Words settings_before = options_.settings;
  std::vector<Diagnostic> messages = prepare(wish, files_changed);
  if (files_changed || options_.settings != settings_before) {
    ++revision_;
    backdrop_.reset();
  }

  Showing next = *showing();
  ++next.version;
  if (runner_.is_prepared()) {
    Json params = params_json(runner_.job());
    const std::vector<Diagnostic> more =
        runner_.evaluate({.threads = options_.threads, .load_targets = true, .write_files = false});
    if (wish.overrides.empty()) note_readable();
    if (runner_.is_cancelled()) return;
    messages.insert(messages.end(), more.begin(), more.end());
    if (!has_error(messages)) {
      Showing fresh;
      fresh.version = fresh.picture_version = next.version;
      try {
        with_threads(options_.threads, [&] { draw(fresh, messages); });
      } catch (const std::exception& error) {
        const bool is_table = fresh.value && fresh.value->type().elements;  // whose rows are shown instead
        if (!is_table) {
          messages.push_back(
              {Diagnostic::Severity::warning, {{}, std::string("there is no picture: ") + error.what()}, {}});
        }
      }
      set_in_context(fresh);
      if (!has_error(messages)) next = std::move(fresh);
    }
    outline_ = outline_json(runner_.job(), runner_.run()).set("params", std::move(params));
  }
  if (files_changed) console_.report(messages);

  Json state = Json::object().set("file", options_.graph).set("id", hash_of(real_path(options_.graph)).hex());
  state.set("revision", revision_).set("ticket", wish.ticket).set("seconds", runner_.seconds());
  state.set("own", texts_json(own_settings_)).set("settings", texts_json(settings_of(wish)));
  state.set("planned", runner_.is_prepared())
      .set("graph", outline_)
      .set("messages", messages_json(messages, runner_.job()));
  state.set("node", next.node).set("point", next.point ? Json::array({(*next.point)[0], (*next.point)[1]}) : Json());
  state.set("picture", picture_json(next.picture.get()))
      .set("pictured", next.pictured)
      .set("version", next.picture_version);
  next.json = state.dump();
  const std::lock_guard lock(mutex_);
  showing_ = std::make_shared<const Showing>(std::move(next));
  changed_.notify_all();
}

void LiveGraph::draw(Showing& next, std::vector<Diagnostic>& messages) {
  Job& job = runner_.job();
  const Job::Pass& pass = job.passes()[0];
  if (!pass.targets.empty()) next.pictured = next.node = job.graph().nodes()[pass.targets[0]].name.text();
  const TaskIds targets = runner_.run().settled(job.targets());
  for (const TaskId id : targets) {
    if (job.plan()[id].type->picture) {  // of a loop of pages, the first
      next.picture = runner_.run().picture_of(id, messages);
      return;
    }
  }
  std::vector<ValuePtr> layers = runner_.run().shown_values(targets);
  if (std::ranges::all_of(targets, [&](TaskId id) { return job.plan()[id].result != nullptr; }))
    next.value = as_one(layers, registry_);
  if (next.value) {
    next.point = sole_point(next.value);
    // Joined, the elements have the indices that expressions see. But a map that is converted loses its fills.
    if (std::ranges::all_of(layers, [&](const ValuePtr& layer) { return &layer->type() == &next.value->type(); }))
      layers = {next.value};
  }
  if (registry_.painter()) next.picture = registry_.painter()(layers, pass.main->settings().y_up);
}

// A lone dot says nothing, so it is shown over the picture before it, while that is still true.
void LiveGraph::set_in_context(Showing& next) {
  if (next.point && backdrop_) {
    next.picture = backdrop_;
    next.pictured = backdrop_node_;
  } else if (!next.point && next.picture) {
    backdrop_ = next.picture;
    backdrop_node_ = next.node;
  }
}

}  // namespace planeflow::engine
