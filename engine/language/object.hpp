// What an expression may stand for while it is worked out.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "engine/graph/ids.hpp"
#include "engine/support/diagnostic.hpp"
#include "engine/value.hpp"

namespace planeflow::engine {

class Binding;
class Host;
class Result;
struct Instruction;

using BindingPtr = std::shared_ptr<const Binding>;
using ResultPtr = std::shared_ptr<const Result>;
/// In postfix order.
using Program = std::vector<Instruction>;

struct Text {
  std::string text;
  std::optional<double> number;  ///< what a quoted param also comes to
};

/// A list, or a record. A list of two numbers can stand for a point.
struct List {
  std::vector<BindingPtr> items;
  std::vector<std::string_view> names;  ///< of a record's items

  bool is_record() const { return !names.empty(); }
  /// Null if there is no item of this name.
  BindingPtr find(std::string_view name) const;
};
using ListPtr = std::shared_ptr<const List>;

/// A node whose result has not been asked for. It is one of the host's named nodes, or else these tasks.
struct NodeName {
  Host* host = nullptr;
  std::string_view name;
  std::optional<NodeIndex> index;
  TaskIds tasks;
};

struct Element {
  const Elements* elements = nullptr;
  std::size_t index = 0;
  ResultPtr of;  ///< null for `it`
};

/// What depends on a result that is not there yet, with what is known of it.
struct Unknown {
  enum class Kind { anything, number, point, text, result, element };

  Kind kind = Kind::anything;
  const ValueType* type = nullptr;  ///< of the result or the element
  bool may_have_attributes = false;
  std::string_view name;  ///< of the node
};

/// What depends on a variable or on `it`: the program that is left when all else is worked out.
struct Open {
  std::shared_ptr<Program> program;
};

using Object = std::variant<double, Pair, Text, BindingPtr, ListPtr, NodeName, ResultPtr, Element, Unknown, Open>;

/// Thrown where a key needs the value of an Unknown. The host has noted what to wait for.
struct Undecided {};

/// A mistake whose place only the caller knows.
struct Misuse : std::runtime_error {
  explicit Misuse(const std::string& text, bool is_certain = false) : std::runtime_error(text), certain(is_certain) {}
  Mistake at(Place place) const;

  bool certain;  ///< as Mistake::certain
};

/// Counts one list within others while its items are read. They are worked out only then, so a param such as
/// `size: [size, 1]` has no cycle to find, and nests without end. Throws Misuse past the limit.
class WithinList {
 public:
  WithinList();

 private:
  Nesting nesting_;
};

// These throw Misuse, or a Mistake in a param that they read.

/// Neither a binding nor a node's name, but what these stand for.
Object settled(Object object);
/// A number, a point, an Unknown or an Open.
Object as_quantity(Object object);
/// A number, an Unknown or an Open.
Object as_number(Object object);
/// A point, an Unknown or an Open.
Object as_point(Object object);
/// A text, an Unknown or an Open. `format` is what follows the colon in `${v:.2f}`.
Object as_text(Object object, std::string_view format = {});
/// Settled to any depth, so that many threads can read it. Unknown if any part is.
Object frozen(Object object);

/// `datum` must not be null.
Object to_object(Datum datum);

/// For messages: "a point", "the text 'Ayr'".
std::string describe(const Object& object);

/// Throws Misuse for NaN and infinity.
double finite(double number);

/// Throws Undecided for an Unknown.
template <class T>
T known(Object object) {
  if (!std::holds_alternative<T>(object)) throw Undecided();
  return std::get<T>(std::move(object));
}

}  // namespace planeflow::engine
