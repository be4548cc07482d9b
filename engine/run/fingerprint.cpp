// Everything that a task's result depends on.
#include "engine/run/fingerprint.hpp"

#include <bit>

namespace planeflow::engine {

Fingerprint::Fingerprint(const Task& task, std::span<const Hash> values, std::span<const InputFile> files)
    : task_(task) {
  const auto add = [&](const Item& item, const Hash& hash) {
    items_.push_back(item);
    hashes_.push_back(hash);
  };
  items_.reserve(2 * task.arguments.size());
  hashes_.reserve(2 * task.arguments.size());
  for (std::size_t i = 0; i < task.arguments.size(); ++i) {
    const Argument& argument = task.arguments[i];
    add({&argument, Item::Kind::key}, argument.digest);
    if (argument.key->kind == Key::Kind::file) add({&argument, Item::Kind::file}, hash_of(files[i].bytes));
    for (const TaskId input : argument.inputs) add({&argument, Item::Kind::input, input}, values[input]);
  }
  const Hash items = hash_of({reinterpret_cast<const char*>(hashes_.data()), hashes_.size() * sizeof(Hash)});
  key_ = combine(combine(program_identity(), task.recipe), items);
}

Hash Fingerprint::key(bool with_tolerance) const {
  return with_tolerance ? combine(key_, {std::bit_cast<std::uint64_t>(task_.graph_tolerance.value_or(-1)), 0}) : key_;
}

std::vector<std::uint32_t> Fingerprint::marks() const {
  std::vector<std::uint32_t> marks;
  marks.reserve(hashes_.size());
  for (const Hash& hash : hashes_) marks.push_back(static_cast<std::uint32_t>(hash.low));
  return marks;
}

std::string Fingerprint::difference(const Journal& journal, const Plan& plan) const {
  if (journal.from_other_program()) return "the program changed";
  const Journal::Entry* before = journal.find_label(label_of(task_));
  if (!before) return "no earlier result";
  const std::vector<std::uint32_t> now = marks();
  // Items keep their order, so the first that differs was changed or added, unless one before it was removed.
  for (std::size_t i = 0; i < now.size(); ++i) {
    if (i < before->marks.size() && now[i] == before->marks[i]) continue;
    if (before->marks.size() > now.size() && now[i] == before->marks[i + before->marks.size() - now.size()]) break;
    const Item& item = items_[i];
    if (item.kind == Item::Kind::file) return "file " + item.argument->texts[0] + " changed";
    const bool is_node = item.kind == Item::Kind::input && plan[item.input].type != &literal_node();
    return is_node ? "input " + plan[item.input].label + " changed" : "key " + item.argument->key->name + " changed";
  }
  if (now.size() != before->marks.size()) return "a key was removed";
  return before->key == key(true) || before->key == key(false) ? "no earlier result"
                                                               : "the op or the graph's tolerance changed";
}

}  // namespace planeflow::engine
