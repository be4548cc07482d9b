// One call of a node's run function, and the files that it reads.
#pragma once

#include <map>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "engine/cache/record.hpp"
#include "engine/graph/task.hpp"
#include "engine/support/files.hpp"

namespace planeflow::engine {

/// Answers NodeType::locate once a run for each question. Safe for many threads.
class Locator {
 public:
  struct Found {
    std::string path;
    Hash contents;
  };

  Locator(FileLog& files, bool hash_contents) : files_(files), hash_contents_(hash_contents) {}
  const Found& locate(const NodeType& type, const std::string& query);

 private:
  FileLog& files_;
  bool hash_contents_;
  std::mutex mutex_;
  std::map<std::pair<const NodeType*, std::string>, Found> found_;
};

/// The files that a task's keys name, one for each argument; empty where that is no file. Throws KeyError.
std::vector<InputFile> read_input_files(const Task& task, FileLog& log);

/// What a call made.
struct Product {
  ValuePtr value;
  std::vector<std::string> outputs;
  Record record;  ///< with the warnings and located files, but no hashes of the above yet
  bool used_tolerance = false;
};

/// `inputs` follow Task::for_each_input. Throws whatever the node throws; its warnings so far are then in `product`.
void call_node(const Task& task, std::span<const ValuePtr> inputs, std::span<const InputFile> files, Locator& locator,
               Product& product);

/// The same for NodeType::picture.
std::shared_ptr<const Picture> call_for_picture(const Task& task, std::span<const ValuePtr> inputs,
                                                std::span<const InputFile> files, Locator& locator, Product& product);

}  // namespace planeflow::engine
