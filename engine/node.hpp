// Declaring a type of node, and what a node sees when it runs.
#pragma once

#include <deque>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/element_expression.hpp"
#include "engine/expression.hpp"
#include "engine/key.hpp"
#include "engine/value.hpp"

namespace planeflow::engine {

class Picture;
struct Task;

/// A node's keys, with params and expressions worked out. Asking for a key that is not declared, or for the single
/// value of one that is absent, throws; an absent list is empty.
class Arguments {
 public:
  explicit Arguments(const Task& task) : task_(task) {}

  /// Whether the key is given or has a default.
  bool has(std::string_view key) const;

  double number(std::string_view key) const;
  std::optional<double> optional_number(std::string_view key) const;
  int integer(std::string_view key) const;
  bool flag(std::string_view key) const;
  const std::string& text(std::string_view key) const;
  Pair point(std::string_view key) const;
  std::span<const double> numbers(std::string_view key) const;
  std::span<const std::string> texts(std::string_view key) const;
  const Expression& expression(std::string_view key) const;
  /// The two coordinates of an expression that gives a point.
  std::span<const Expression> expressions(std::string_view key) const;
  const ElementExpression& element_expression(std::string_view key) const;
  std::span<const ElementExpression> element_expressions(std::string_view key) const;
  /// Which of Key::or_words was given; empty if none.
  std::string_view word(std::string_view key) const;
  /// Which of Key::units followed the number; empty if none.
  std::string_view unit(std::string_view key) const;
  /// The type that an input will have; null if it is absent.
  const ValueType* input_type(std::string_view key) const;
  /// The graph's top-level `y_up`.
  bool y_up() const;
  /// The graph's top-level `units`: mm, cm, in, pt or px; empty if it has none.
  std::string_view units() const;

  /// Stops with an error whose caret is at this key, or at the node if the key is absent.
  [[noreturn]] void fail(std::string_view key, const std::string& message) const;
  /// Fails unless exactly one of these keys is given.
  void require_one_of(std::initializer_list<std::string_view> keys) const;

 private:
  friend class Context;
  const Task& task_;
};

struct InputFile {
  std::string name;  ///< as the graph spells it; for messages
  std::string bytes;
};

struct NamedLayer {
  std::string name;
  std::span<const ValuePtr> values;
};

/// What a running node may ask. Its result must depend on nothing else. Any std::exception that it throws becomes its
/// error. Call these from the node's own thread.
class Context : public Arguments {
 public:
  /// An input, converted and joined; null if it is absent.
  virtual const ValuePtr& value(std::string_view key) const = 0;
  /// The same as its class. Throws if it is absent or of another class.
  template <class T>
  const T& input(std::string_view key = "in") const {
    const T* found = input_if<T>(key);
    if (!found) fail(key, "this input is missing or of the wrong type");
    return *found;
  }
  /// Null if the input is absent or of another class.
  template <class T>
  const T* input_if(std::string_view key = "in") const {
    return dynamic_cast<const T*>(value(key).get());
  }
  virtual std::span<const ValuePtr> layers(std::string_view key) const = 0;
  std::vector<NamedLayer> named_layers(std::string_view key) const;

  virtual const InputFile& file(std::string_view key) const = 0;
  /// The path that NodeType::locate gives for `query`. The node runs again when that file's contents change, or when
  /// the query leads to another file.
  virtual std::string locate(const std::string& query) = 0;

  /// The graph's top-level `tolerance`. Only nodes that ask run again when it changes.
  virtual std::optional<double> graph_tolerance() = 0;
  /// The node's own `tolerance` if it declares and has one, else the graph's.
  std::optional<double> tolerance();

  /// Hands over the contents of the file that is at `index` in the node's Key::outputs. The engine writes it.
  virtual void output(std::size_t index, std::string bytes) = 0;

  /// Kept with the result, and repeated when that comes from the cache.
  virtual void warn(std::string_view key, std::string message) = 0;
  void warn(std::string message) { warn({}, std::move(message)); }

 protected:
  using Arguments::Arguments;
  virtual ~Context() = default;
};

/// A type of node, declared once.
///
///     registry.add({
///         .op = "scale",
///         .family = "Samples",
///         .help = "Multiplies every sample.",
///         .result = &Samples::kind,
///         .keys = {Key::input("in", "The samples.", {&Samples::kind}),
///                  Key::number("by", "The factor.").by_default(2)},
///         .run = [](Context& node) -> ValuePtr {
///           std::vector<double> numbers = node.input<Samples>().numbers;
///           for (double& number : numbers) number *= node.number("by");
///           return std::make_shared<Samples>(std::move(numbers));
///         }});
struct NodeType {
  std::string op;
  /// Its heading in the reference.
  std::string family;
  /// The first sentence is the summary.
  std::string help;
  /// With neither `result` nor `result_like`, the node only writes files, and `run` returns null.
  const ValueType* result = nullptr;
  /// The input whose type the result has.
  std::string result_like;
  /// For a result whose type depends on the keys: picks one of `results`, before anything runs.
  std::function<const ValueType*(const Arguments&)> choose_result;
  std::vector<const ValueType*> results;
  std::vector<Key> keys;
  /// Checks the keys together before anything runs. What it throws is a mistake in the graph.
  std::function<void(const Arguments&)> check;
  /// Finds a file that the graph does not name, such as the one behind a font's name; empty if there is none.
  /// Called from any thread, by Context::locate and again before a cached result is trusted.
  std::function<std::string(const std::string& query)> locate;
  std::function<ValuePtr(Context&)> run;
  /// Whether its result's elements may have attributes that its inputs' lack. Where none can, `check` finds a
  /// misspelt field of an element.
  bool adds_attributes = false;
  /// What other tools call it. These are no names of the op, but the error for one of them points here.
  std::vector<std::string> also_known_as = {};
  /// What `serve` shows in place of the files of a node that has no result. Only the standard nodes can have one.
  std::function<std::shared_ptr<const Picture>(Context&)> picture = {};
};

struct PreviewRequest {
  std::string file;
  bool y_up = false;                               ///< the graph's
  std::optional<std::array<double, 4>> view = {};  ///< x0, y0, x1, y1
  std::vector<ValuePtr> beneath = {};  ///< where the value is the top layer of a node that writes files: the others
};

/// The types of node that a program knows.
class Registry {
 public:
  /// Draws any value for `planeflow preview`: returns the contents of a file called `file`.
  using Preview = std::function<std::string(const ValuePtr& value, const std::string& file)>;
  /// The same, told more about the picture.
  using Previewer = std::function<std::string(const ValuePtr& value, const PreviewRequest& request)>;
  /// The same for `serve`, of layers.
  using Painter = std::function<std::shared_ptr<const Picture>(std::span<const ValuePtr> layers, bool y_up)>;

  /// Replaces an op that came with add_defaults(). Throws std::logic_error if the op is taken otherwise, or if the
  /// declaration contradicts itself.
  void add(NodeType type);
  /// Takes over the ops and the preview of a library. A program's own win, whichever come first, so that the library
  /// can grow without breaking it.
  void add_defaults(Registry library);
  void set_preview(Preview preview);
  void set_previewer(Previewer previewer);
  void set_painter(Painter painter) { painter_ = std::move(painter); }

  const NodeType* find(std::string_view op) const;
  const std::deque<NodeType>& types() const { return types_; }
  const Preview& preview() const { return preview_; }
  const Previewer& previewer() const { return previewer_; }
  const Painter& painter() const { return painter_; }

 private:
  std::deque<NodeType> types_;
  std::vector<std::string> default_ops_;
  Preview preview_;  // previewer_, with the usual request
  Previewer previewer_;
  Painter painter_;
};

}  // namespace planeflow::engine
