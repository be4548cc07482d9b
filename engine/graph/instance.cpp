#include "engine/graph/instance.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/graph/arguments.hpp"
#include "engine/graph/planner.hpp"

namespace planeflow::engine {
namespace {

/// Inputs are expanded in order, but what expressions and branches ask for is found by recursion. A longer chain of
/// those is put off, so that it too may be as long as the file.
constexpr std::size_t longest_chain = 32;

}  // namespace

Site Site::within(std::string_view suffix) const {
  Site inner = *this;
  inner.label += suffix;
  return inner;
}

Site Site::with(std::string_view name, BindingPtr binding) const {
  Site inner = *this;
  inner.scope = std::make_shared<const Scope>(scope, name, std::move(binding));
  return inner;
}

Instance::Instance(Planner& planner, const GraphFile& file, Site user)
    : planner_(planner), file_(file), user_(std::move(user)), params_(std::make_shared<Scope>(this)) {
  if (!is_main()) settings_ = user_.instance->settings_;
  if (file.units() && settings_.units.empty()) settings_.units = file.units()->text();
  for (const GraphFile::Entry& param : file.params()) set_param(param.name.text(), {param.value, params_.get()});
}

Reading& Instance::reading() const { return planner_.reading(); }

Site Instance::top() {
  Site site = user_;
  site.instance = this;
  site.scope = params_;
  return site;
}

void Instance::replace_node(NodeIndex index, TaskIds tasks) {
  planner_.give_name(tasks);
  slots_[index].tasks = std::move(tasks);
}

void Instance::read_settings() {
  static const Key tolerance = Key::number("tolerance", "").at_least(0), y_up = Key::flag("y_up", "");
  if (file_.units() && file_.units()->text() != settings_.units) {
    throw Mistake(file_.units()->place(),
                  fmt::format("this part has 'units: {}', but the graph that uses it has 'units: {}'; take the key out "
                              "of the part, and write its lengths like 3{}",
                              file_.units()->text(), settings_.units, file_.units()->text()));
  }
  const auto read = [&](const Key& key, Yaml value) {
    return read_argument(key.rules(), {value, params_.get()}).numbers[0];
  };
  try {
    if (file_.tolerance()) settings_.tolerance = read(tolerance, *file_.tolerance());
    // Only the main graph's counts: it is what turns the page, and text is to stand upright there.
    if (file_.y_up() && is_main()) settings_.y_up = read(y_up, *file_.y_up()) != 0;
  } catch (const Undecided&) {
    if (!reading().rehearsing) throw;
  }
  has_settings_ = true;
}

const TaskIds* Instance::expanded(NodeIndex index) const {
  const auto slot = slots_.find(index);
  return slot != slots_.end() && slot->second.tasks ? &*slot->second.tasks : nullptr;
}

TaskIds Instance::tasks_of(NodeIndex index, const Site& asker) {
  if (!open_.empty()) {
    if (!std::ranges::binary_search(file_.nodes()[open_.back()].sure_uses, index)) links_.emplace(open_.back(), index);
  } else if (is_main() && asker.owner != index) {
    links_.emplace(asker.owner, index);
  }
  if (!slots_.contains(index) && open_.size() < longest_chain) {
    for (const NodeIndex next : file_.needed_first(index, [&](NodeIndex used) { return slots_.contains(used); })) {
      if (!slots_.contains(next)) expand(next, asker);
    }
  }
  const auto slot = slots_.find(index);
  if (slot != slots_.end() && slot->second.mistake) throw Mistake(*slot->second.mistake);
  return slot != slots_.end() && slot->second.tasks ? *slot->second.tasks : put_off(index);
}

Site Instance::site_of(NodeIndex index) {
  const std::string_view name = file_.nodes()[index].name.text();
  Site site = top();
  if (is_main()) site.owner = index;
  site.label = !is_main() ? fmt::format("{}/{}", user_.label, name) : std::string(name) + user_.label;
  return site;
}

void Instance::expand(NodeIndex index, const Site& asker) {
  Site site = site_of(index);
  site.depth = std::max(site.depth, asker.depth);
  site.branches = std::max(site.branches, asker.branches);
  site.guessing = site.guessing || (asker.guessing && (!is_main() || file_.is_conditional(index)));
  if (file_.is_conditional(index)) site.turns = 1;  // as in the branch that leads here
  Slot& slot = slots_[index];
  open_.push_back(index);
  try {
    planner_.give_name(slot.tasks.emplace(planner_.expand_node(file_.nodes()[index].value, site)));
  } catch (const Mistake& mistake) {
    slot.mistake = std::make_shared<const Mistake>(mistake);
  } catch (...) {
    slots_.erase(index);
    open_.pop_back();
    throw;
  }
  open_.pop_back();
}

// For a node at the end of a long chain; or for one that is being expanded, and then the rehearsal reports the cycle.
TaskIds Instance::put_off(NodeIndex index) {
  put_off_.push_back(index);
  return planner_.when_ready("node", file_.nodes()[index].value, site_of(index), [this, index](const Site& site) {
    return open_.empty() ? std::optional(tasks_of(index, site)) : std::nullopt;
  });
}

void Instance::finish() {
  Site site = top();
  site.guessing = true;
  // NOLINTNEXTLINE(modernize-loop-convert): it grows meanwhile
  for (std::size_t i = 0; i < put_off_.size(); ++i) tasks_of(put_off_[i], site);
  if (!links_.empty()) file_.check_for_cycles(links_);
}

Object Instance::read(const NodeName& node) {
  if (!has_settings_) throw Misuse("the settings at the top of a graph cannot use its nodes' results", true);
  return planner_.read(node);
}

}  // namespace planeflow::engine
