// The graph files of one run, each read once. Every Place and Yaml points into here.
#pragma once

#include <deque>
#include <string>
#include <unordered_map>

#include "engine/graph/graph_file.hpp"

namespace planeflow::engine {

class Cache;
class FileLog;

class Loader {
 public:
  /// Large files are parsed once for each change, if there is a `cache`.
  Loader(const Registry& registry, FileLog& files, Cache* cache) : registry_(registry), files_(files), cache_(cache) {}

  const Registry& registry() const { return registry_; }

  /// One object for all the paths of a file. Throws Mistake, at `asked_at` if the file cannot be read.
  const GraphFile& load(const std::string& path, Place asked_at = {});

  /// A value from the command line: a YAML list or quoted text, or else the text as it stands, as a scalar of the
  /// kind `bare`. Throws Mistake.
  Yaml parse_value(std::string origin, std::string text, Document::Kind bare = Document::Kind::plain);
  /// The text as it stands, whatever it starts with.
  Yaml take_expression(std::string origin, std::string text);

  /// About the YAML of all that was read so far.
  std::vector<Diagnostic> warnings() const;

 private:
  void parse(Document& document);

  const Registry& registry_;
  FileLog& files_;
  Cache* cache_;
  std::deque<Document> documents_;
  std::deque<GraphFile> graphs_;
  std::unordered_map<std::string, const GraphFile*> by_path_;  // as asked for, and real
};

}  // namespace planeflow::engine
