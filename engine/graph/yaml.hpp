// A YAML document as a small tree that knows where everything stands in the file.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/support/diagnostic.hpp"

namespace planeflow::engine {

class Reader;
class Writer;
class Yaml;

/// Aliases and `<<` are resolved, keys are unique texts, no value is empty, and nesting is within the limit.
struct Document {
  enum class Kind : std::uint32_t { plain, quoted, list, mapping };
  struct Node {
    Kind kind = Kind::plain;
    std::uint32_t offset = 0;            ///< in the source
    std::uint32_t first = 0, count = 0;  ///< in `texts` or `children`; a mapping alternates keys and values
  };

  SourceText source;
  std::vector<Node> nodes;  ///< the root is last
  std::vector<std::uint32_t> children;
  std::string texts;
  std::vector<Diagnostic> warnings;  ///< from `parse`; no part of the tree

  /// Fills the tree from the source's text. Throws Mistake.
  void parse();
  /// Makes the whole text one scalar.
  void take_literally(Kind kind);
  void write_tree(Writer& out) const;
  void read_tree(Reader& in);

  Yaml root() const;
};

/// A value in a document, which must outlive it and not move.
class Yaml {
 public:
  Yaml() = default;
  Yaml(const Document& document, std::uint32_t index) : document_(&document), node_(&document.nodes[index]) {}

  bool is_scalar() const { return node_->kind <= Document::Kind::quoted; }
  bool is_quoted() const { return node_->kind == Document::Kind::quoted; }
  bool is_list() const { return node_->kind == Document::Kind::list; }
  bool is_mapping() const { return node_->kind == Document::Kind::mapping; }

  /// Empty unless it is a scalar.
  std::string_view text() const {
    return is_scalar() ? std::string_view(document_->texts).substr(node_->first, node_->count) : std::string_view();
  }

  /// The number of a list's items or a mapping's entries.
  std::size_t size() const { return is_scalar() ? 0 : is_list() ? node_->count : node_->count / 2; }
  Yaml item(std::size_t i) const { return {*document_, document_->children[node_->first + i]}; }
  Yaml key(std::size_t i) const { return item(2 * i); }
  Yaml value(std::size_t i) const { return item(2 * i + 1); }
  /// By linear search. Nothing unless it is a mapping with this key.
  std::optional<Yaml> find(std::string_view key) const;

  Place place() const { return {&document_->source, node_->offset}; }
  /// Of a byte of a scalar's text; of the scalar if escapes or folded lines come before that byte.
  Place place(std::size_t offset) const;
  /// For messages: "a list", "a mapping", or the text in quotation marks.
  std::string describe() const;

 private:
  const Document* document_ = nullptr;
  const Document::Node* node_ = nullptr;
};

inline Yaml Document::root() const { return {*this, static_cast<std::uint32_t>(nodes.size() - 1)}; }

}  // namespace planeflow::engine
