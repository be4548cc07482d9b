// What expressions ask of the graph around them.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <unordered_map>

#include "engine/language/functions.hpp"
#include "engine/language/scope.hpp"

namespace planeflow::engine {

/// What all the expressions of one plan share.
class Reading {
 public:
  /// Each text is parsed once, however many turns read it. Throws Mistake.
  const Program& program(const Excerpt& excerpt);

  /// The names of the fields of all types of value.
  Words fields;
  /// No result will come: the graph is only being checked, in all its branches.
  bool rehearsing = false;
  /// This part of a rehearsal may never be reached with these params, so they count as unknown.
  bool guessing = false;
  /// Changes whenever results may have come in, so that an Unknown is remembered only for so long.
  std::uint64_t attempt = 0;
  /// Something was passed over or put off, and only a rehearsal can check it.
  bool incomplete = false;
  /// Further mistakes will only be counted, so they need no advice, which takes time in the size of the graph.
  bool has_many_mistakes = false;

 private:
  std::unordered_map<const char*, Program> programs_;  // by where the text starts
};

/// One use of a graph file.
class Host {
 public:
  virtual ~Host() = default;

  virtual Reading& reading() const = 0;
  virtual const Scope& params() const = 0;
  virtual const Functions& functions() const = 0;
  /// What one drawing unit is.
  virtual std::string_view unit() const = 0;

  virtual std::optional<NodeIndex> find_node(std::string_view name) const = 0;
  virtual Words node_names() const = 0;
  /// A ResultPtr; or an Unknown, and then the host has noted what to wait for.
  virtual Object read(const NodeName& node) = 0;
};

}  // namespace planeflow::engine
