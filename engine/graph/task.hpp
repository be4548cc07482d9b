// A node that is ready to run: loops and parts are expanded, keys worked out and types checked.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "engine/graph/ids.hpp"
#include "engine/node.hpp"
#include "engine/support/diagnostic.hpp"
#include "engine/support/hash.hpp"

namespace planeflow::engine {

/// The value of one key. Which members are filled depends on its kind.
struct Argument {
  const Key::Rules* key = nullptr;
  Place place;
  std::vector<double> numbers;
  std::vector<std::string> texts;
  std::vector<std::string> paths;       ///< for files: where each of `texts` leads from the working folder
  std::string_view word, unit;          ///< in the key's declaration
  std::vector<Expression> expressions;  ///< a number's, or a point's two
  std::vector<ElementExpression> element_expressions;  ///< with names, these are in `texts`
  TaskIds inputs;
  const ValueType* type = nullptr;  ///< what the inputs are converted to and joined as
  Hash digest;                      ///< of the key's name and value, but not of the inputs or the files' contents
  bool undecided = false;           ///< it waits for a result; such a task never runs
};

/// What the top of a graph file says to all its nodes.
struct GraphSettings {
  std::optional<double> tolerance;
  bool y_up = false;
  std::string units;  ///< empty if the graph does not say
};

class Result;

/// What the planner may ask of the run.
class Results {
 public:
  /// Whether it has finished, and its value can be had.
  virtual bool is_there(TaskId task) const = 0;
  // These are for tasks that are there.
  /// Of a pending one; none of them is pending.
  virtual const TaskIds& became(TaskId task) const = 0;
  virtual std::shared_ptr<const Result> read(TaskId task, std::string_view name) = 0;
  virtual std::size_t weight(TaskId task) const = 0;

 protected:
  ~Results() = default;
};

struct Progress {
  TaskIds tasks;  ///< what was planned, if that is `done`; else what to wait for
  bool done = false;
};

/// Goes on planning a node. It is called when the task's inputs are there, and again after each wait. Throws Mistake.
using Resume = std::function<Progress(Results&)>;

struct Task {
  static constexpr NodeIndex no_owner = ~NodeIndex{0};

  const NodeType* type = nullptr;
  const ValueType* result = nullptr;  ///< null if it only writes files
  std::vector<Argument> arguments;    ///< those given or defaulted, in the order declared
  GraphSettings settings;
  bool may_have_attributes = false;
  bool is_unique = false;             ///< it is no other task's twin
  std::shared_ptr<Resume> resume;     ///< of a pending task
  std::function<ValuePtr()> element;  ///< of an element_node()
  Hash recipe;                        ///< of the op and the arguments' digests

  // For messages. None of these affects the result.
  std::string label;
  Place place;
  std::shared_ptr<const Trail> trail;
  std::string_view form;       ///< the op that the graph has here, if the task is the engine's own
  NodeIndex owner = no_owner;  ///< the named node of the main graph that it is a part of

  std::string_view op() const { return form.empty() ? type->op : form; }
  /// Whether it is points written in place or an element: too cheap to cache, and to the user just a key.
  bool is_given() const;
  const Argument* find(std::string_view key) const;
  /// The argument that lists files to write, if any.
  const Argument* outputs() const;
  /// A diagnostic at this key, or at the node if the key is absent.
  Diagnostic diagnose(Diagnostic::Severity severity, std::string_view key, std::string text) const;

  TaskIds inputs() const;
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

/// The engine's own tasks: the turns of a loop joined, points written in place, one element of a result, and a node
/// that cannot be planned until some results are there.
const NodeType& join_node();
const NodeType& literal_node();
const NodeType& element_node();
const NodeType& pending_node();

/// The result of a pending task, and in a rehearsal of one whose type depends on what has not run.
const ValueType& unknown_type();

/// The type that values of the `given` types are converted to, and joined as if they are not exactly one; null if none
/// of the `accepted` will do.
const ValueType* common_type(std::span<const ValueType* const> given, std::span<const ValueType* const> accepted);
/// The type that several values of a list are as one; null if they cannot be joined. Of none it is the registry's first
/// type that can be.
const ValueType* joined_type(std::span<const ValueType* const> given, const Registry& registry);
ValuePtr convert_and_join(std::span<const ValuePtr> values, const ValueType& type);

}  // namespace planeflow::engine
