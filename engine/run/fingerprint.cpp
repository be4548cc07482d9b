// Everything that a task's result depends on.
#include "engine/run/fingerprint.hpp"

#include <algorithm>
#include <bit>

namespace planeflow::engine {
namespace {

/// Marks only explain, so a rare collision costs nothing but a vaguer reason.
constexpr std::size_t mark_size = 4;

}  // namespace

std::uint64_t label_of(const Task& task) {
  const std::string_view stem = std::string_view(task.label).substr(0, task.label.find_first_of("[./"));
  return hash_of(stem).low << 40 | hash_of(task.label).low >> 24;
}

Fingerprint::Fingerprint(const Task& task, std::span<const Hash> inputs, std::span<const InputFile> files)
    : task_(task) {
  const auto add = [&](const Item& item, const Hash& hash) {
    items_.push_back(item);
    hashes_.push_back(hash);
  };
  auto next_input = inputs.begin();
  items_.reserve(2 * task.arguments.size());
  hashes_.reserve(2 * task.arguments.size());
  for (std::size_t i = 0; i < task.arguments.size(); ++i) {
    const Argument& argument = task.arguments[i];
    add({&argument, Item::Kind::key}, argument.digest);
    if (argument.key->kind == Key::Kind::file) add({&argument, Item::Kind::file}, hash_of(files[i].bytes));
    for (const TaskId input : argument.inputs) add({&argument, Item::Kind::input, input}, *next_input++);
  }
  const Hash items = hash_of({reinterpret_cast<const char*>(hashes_.data()), hashes_.size() * sizeof(Hash)});
  key_ = combine(combine(program_identity(), task.recipe), items);
}

Hash Fingerprint::key(bool with_tolerance) const {
  return with_tolerance ? combine(key_, {std::bit_cast<std::uint64_t>(task_.settings.tolerance.value_or(-1)), 0})
                        : key_;
}

std::string Fingerprint::marks() const {
  std::string marks;
  for (const Hash& hash : hashes_) marks.append(reinterpret_cast<const char*>(&hash), mark_size);
  return marks;
}

std::string Fingerprint::difference(const Journal& journal, const Plan& plan) const {
  if (journal.from_other_program()) return "the program changed";
  const Journal::Entry* before = journal.find_label(label_of(task_));
  if (!before) return "no earlier result";
  const std::string now = marks();
  const std::string_view then = before->marks;
  // Items keep their order, so the first that differs was changed or added, unless one before it was removed.
  const std::size_t first =
      (std::mismatch(now.begin(), now.end(), then.begin(), then.end()).first - now.begin()) / mark_size;
  const bool only_removed = now.size() < then.size() && then.ends_with(now.substr(first * mark_size));
  if (first < items_.size() && !only_removed) {
    const Item& item = items_[first];
    if (item.kind == Item::Kind::file) return "file " + item.argument->texts[0] + " changed";
    const bool is_node = item.kind == Item::Kind::input && !plan[item.input].is_given();
    return is_node ? "input " + plan[item.input].label + " changed" : "key " + item.argument->key->name + " changed";
  }
  if (now.size() != then.size()) return "a key was removed";
  return before->key == key(true) || before->key == key(false) ? "no earlier result"
                                                               : "the op or the graph's tolerance changed";
}

}  // namespace planeflow::engine
