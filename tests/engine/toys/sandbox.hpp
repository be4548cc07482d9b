// Runs the command line on the toy nodes, with a fresh folder as the working folder.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "tests/engine/toys/nodes.hpp"

namespace planeflow::test {

using Words = std::vector<std::string>;

struct Answer {
  int status = 0;
  std::string out, err;
};

void write(const std::string& path, std::string_view bytes);
/// Throws if there is no such file.
std::string read(const std::string& path);
bool exists(const std::string& path);
/// Every file under a folder, sorted.
Words files_in(const std::string& folder);
std::uintmax_t bytes_in(const std::string& folder);

/// Only one may exist at a time. The cache is the folder "cache".
class Sandbox {
 public:
  Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox();

  engine::Registry registry = toy_nodes();

  Answer run(const Words& arguments) const;
  /// Renders g.yaml, which must end with this exit status, and returns each node's "status", or another field.
  std::map<std::string, std::string> report(const Words& options = {}, int status = 0,
                                            const std::string& field = "status") const;
  /// The names of the nodes that rendering g.yaml computes, sorted and with spaces between.
  std::string computed(const Words& options = {}) const;
  /// The numbers in the node `it` of this graph. Throws with the messages if it fails.
  std::vector<double> numbers(std::string_view graph, const Words& options = {}) const;
  /// The messages of `check` on this graph. Throws unless it finds a mistake.
  std::string mistake(std::string_view graph) const;

 private:
  std::string before_, folder_;
};

}  // namespace planeflow::test
