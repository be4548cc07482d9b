// A node that is ready to run: loops and parts are expanded, keys worked out and types checked.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "engine/node.hpp"
#include "engine/support/diagnostic.hpp"
#include "engine/support/hash.hpp"

namespace planeflow::engine {

/// An index into a plan's tasks. A task's inputs have smaller ones.
using TaskId = std::uint32_t;
using TaskIds = std::vector<TaskId>;

/// The value of one key. Which members are filled depends on its kind.
struct Argument {
  const Key::Rules* key = nullptr;
  Place place;
  std::vector<double> numbers;
  std::vector<std::string> texts;
  std::vector<std::string> paths;  ///< for files: where each of `texts` leads from the working folder
  std::string_view word, unit;     ///< in the key's declaration
  std::shared_ptr<const Expression> expression;
  TaskIds inputs;
  const ValueType* type = nullptr;  ///< what the inputs are converted to and joined as
  Hash digest;                      ///< of the key's name and value, but not of the inputs or the files' contents
};

struct Task {
  const NodeType* type = nullptr;
  const ValueType* result = nullptr;  ///< null if it only writes files
  std::vector<Argument> arguments;    ///< those given or defaulted, in the order declared
  std::optional<double> graph_tolerance;
  Hash recipe;  ///< of the op and the arguments' digests

  // For messages. None of these affects the result.
  std::string label;
  Place place;
  std::shared_ptr<const Trail> trail;

  const Argument* find(std::string_view key) const;
  /// The argument that lists files to write, if any.
  const Argument* outputs() const;
  /// A diagnostic at this key, or at the node if the key is absent.
  Diagnostic diagnose(Diagnostic::Severity severity, std::string_view key, std::string text) const;

  template <class Visit>
  void for_each_input(Visit visit) const {
    for (const Argument& argument : arguments) {
      for (const TaskId input : argument.inputs) visit(input);
    }
  }
};

/// What Arguments::fail throws.
struct KeyError : std::runtime_error {
  KeyError(std::string_view at, const std::string& message) : std::runtime_error(message), key(at) {}
  std::string key;
};

/// The engine's own tasks. One joins the turns of a `repeat`; one stands for points written in place, and is too cheap
/// to cache.
const NodeType& join_node();
const NodeType& literal_node();

/// The type that values of the `given` types are converted to, and joined as if they are not exactly one; null if none
/// of the `accepted` will do.
const ValueType* common_type(std::span<const ValueType* const> given, std::span<const ValueType* const> accepted);
ValuePtr convert_and_join(std::span<const ValuePtr> values, const ValueType& type);

}  // namespace planeflow::engine
