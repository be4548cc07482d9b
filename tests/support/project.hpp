// Runs graphs in this process, with the standard nodes, in a folder that is removed afterwards.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "engine/value.hpp"

namespace planeflow::test {

/// Where a file of the repository is.
std::string source_path(const std::string& file);

struct Outcome {
  int status = 0;
  std::string out, err;
};

class Project {
 public:
  Project();
  Project(const Project&) = delete;
  Project& operator=(const Project&) = delete;
  ~Project();

  std::string path(const std::string& file) const { return folder_ + "/" + file; }
  void write(const std::string& file, std::string_view bytes) const;
  std::string read(const std::string& file) const;

  /// The command line. Name files by path(), and say which cache to use.
  Outcome run(const std::vector<std::string>& arguments) const;
  /// Writes `graph` as g.yaml and renders it without a cache.
  Outcome render(std::string_view graph) const;

  /// The value of a node written in flow style, such as "{op: circle, center: [0, 0], radius: 1}". It may use the
  /// project's files. Throws with the messages if it fails.
  engine::ValuePtr evaluate(std::string_view node);
  /// The same value as it comes back from the cache.
  engine::ValuePtr evaluate_cached(std::string_view node);
  /// What the last evaluation warned of.
  const std::string& messages() const { return messages_; }
  /// The messages of a node that should fail. Throws if it does not.
  std::string failure(std::string_view node);

 private:
  /// Null if it fails. Runs with different `round`s share all nodes but the one that hands the value over.
  engine::ValuePtr capture(std::string_view node, const std::vector<std::string>& options, int round);

  std::string folder_;
  std::string messages_;
};

/// Project::evaluate, for a node that needs no files and whose value has the class T.
template <class T = engine::Value>
std::shared_ptr<const T> evaluate(std::string_view node) {
  auto value = std::dynamic_pointer_cast<const T>(Project().evaluate(node));
  if (!value) throw std::runtime_error("the value has another type");
  return value;
}

inline std::string failure(std::string_view node) { return Project().failure(node); }

/// What `inspect --json` prints, without the type and on one line.
std::string described(const engine::ValuePtr& value, bool full = true);
/// One number of that, such as "area".
double number(const engine::ValuePtr& value, std::string_view field);

}  // namespace planeflow::test
