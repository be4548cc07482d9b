// The graph files of one run, each read once.
#include "engine/graph/loader.hpp"

#include "engine/cache/cache.hpp"
#include "engine/encoding.hpp"
#include "engine/support/buffers.hpp"
#include "engine/support/files.hpp"

namespace planeflow::engine {
namespace {

/// Below this, parsing takes a few milliseconds, and a cache entry for every saved state would be a waste.
constexpr std::size_t worth_caching = 16 << 10;

}  // namespace

const GraphFile& Loader::load(const std::string& path, Place asked_at) {
  const GraphFile*& as_asked = by_path_[path];
  if (as_asked) return *as_asked;
  const GraphFile*& real = by_path_[real_path(path)];
  if (real) return *(as_asked = real);

  Document& document = documents_.emplace_back();
  document.source.name = path;
  std::string bytes;
  try {
    bytes = files_.read(path, limits::graph_bytes);
  } catch (const std::runtime_error& error) {
    throw Mistake(asked_at, error.what());
  }
  try {
    document.source.text = decode_text(bytes);
  } catch (const std::runtime_error& error) {
    throw Mistake({&document.source, 0}, error.what());
  }
  parse(document);
  return *(as_asked = real = &graphs_.emplace_back(document, registry_));
}

void Loader::parse(Document& document) {
  if (!cache_ || document.source.text.size() < worth_caching) return document.parse();
  const Hash name = combine(program_identity(), hash_of(document.source.text));
  if (const auto tree = cache_->read(Cache::Kind::tree, name)) {
    StringReader in(*tree);
    return document.read_tree(in);
  }
  document.parse();
  if (!document.warnings.empty()) return;  // they must come again
  StringWriter out;
  document.write_tree(out);
  cache_->write(Cache::Kind::tree, name, out.view());
}

Yaml Loader::parse_value(std::string origin, std::string text, Document::Kind bare) {
  Document& document = documents_.emplace_back();
  document.source = {std::move(origin), std::move(text)};
  if (document.source.text.find_first_of("[\"'") == 0) {
    document.parse();
  } else {
    document.take_literally(bare);
  }
  return document.root();
}

Yaml Loader::take_expression(std::string origin, std::string text) {
  Document& document = documents_.emplace_back();
  document.source = {std::move(origin), std::move(text)};
  document.take_literally(Document::Kind::plain);
  return document.root();
}

std::vector<Diagnostic> Loader::warnings() const {
  std::vector<Diagnostic> all;
  for (const Document& document : documents_) all.insert(all.end(), document.warnings.begin(), document.warnings.end());
  return all;
}

}  // namespace planeflow::engine
