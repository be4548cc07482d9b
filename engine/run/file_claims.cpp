#include "engine/run/file_claims.hpp"

#include <fmt/core.h>

#include "engine/support/files.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {
namespace {

Mistake overwriting(const Task& writer, const std::string& path) {
  return {writer.outputs()->place,
          fmt::format("this would overwrite {}, which the graph reads; choose another name", quote_path(path))};
}

}  // namespace

void FileClaims::claim(const TaskIds& tasks) {
  for (const TaskId id : tasks) claim_to_read(plan_[id]);
  for (const TaskId id : tasks) {
    if (plan_[id].outputs() && !claimed_.contains(id)) claim_to_write(id);
  }
}

void FileClaims::claim_to_read(const std::string& path) {
  if (spellings_.contains(path)) return;
  std::string real = real_path(path);
  if (const auto writer = writers_.find(real); writer != writers_.end()) throw overwriting(plan_[writer->second], path);
  spellings_.insert(path);
  read_.insert(std::move(real));
}

void FileClaims::claim_to_read(const Task& task) {
  for (const Argument& argument : task.arguments) {
    if (argument.key->kind == Key::Kind::file && !argument.undecided) claim_to_read(argument.paths[0]);
  }
}

void FileClaims::claim_to_write(TaskId id) {
  const Task& task = plan_[id];
  for (const std::string& path : task.outputs()->paths) {
    const std::string real = real_path(path);
    if (read_.contains(real)) throw overwriting(task, path);
    const auto [first, is_new] = writers_.try_emplace(real, id);
    if (is_new) continue;
    const Task& other = plan_[first->second];
    const bool same_line = first->second != id && other.place.offset == task.place.offset;
    throw Mistake(
        task.outputs()->place,
        fmt::format("{} would be written twice, by {} and by {}; {}", quote_path(path), other.label, task.label,
                    same_line ? "put the value that changes into the name, as in \"out-${i}.png\"" : "rename one"));
  }
  claimed_.insert(id);
}

}  // namespace planeflow::engine
