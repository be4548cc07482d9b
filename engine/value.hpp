// What flows between nodes: immutable values, and the types that are checked before anything runs.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace planeflow::engine {

class Elements;
class Json;
class Reader;
class Value;
class Writer;

using ValuePtr = std::shared_ptr<const Value>;

/// A point as a graph writes it: `[x, y]`.
using Pair = std::array<double, 2>;

/// What an expression gives, and what a field or an attribute holds: nothing, a number, a point or a text.
using Datum = std::variant<std::monostate, double, Pair, std::string>;

/// What expressions can read of a value, as in `word.width`.
struct Field {
  enum class Kind { number, point, text };

  std::string_view name;
  Kind kind = Kind::number;
  /// Gives nothing, or throws with the reason, for a value that has none. If it is null, the field is the number of
  /// this name that Value::describe sets.
  Datum (*of)(const Value& value) = nullptr;
};

/// One kind of value. Types are told apart by their address.
struct ValueType {
  struct Conversion {
    const ValueType* to;
    ValuePtr (*convert)(const Value& value);
  };

  std::string_view name;
  /// The inverse of Value::write.
  ValuePtr (*read)(Reader& in) = nullptr;
  /// Makes one value of a list or a `repeat`; of none, the empty value. Null if values of this type cannot be joined.
  ValuePtr (*join)(std::span<const ValuePtr> values) = nullptr;
  /// If set, an input that accepts this type also accepts `[x, y]` and lists of these.
  ValuePtr (*from_pairs)(std::span<const Pair> points) = nullptr;
  /// What it can stand for, as a map stands for its edges.
  std::vector<Conversion> conversions;
  /// A value with the fields `x` and `y` can stand for a point.
  std::vector<Field> fields = {};
  /// For loops, `count` and `item`. Both are null if it has no elements.
  const ValueType* element_type = nullptr;
  std::shared_ptr<const Elements> (*elements)(const ValuePtr& value) = nullptr;
  /// How many small things, such as pieces or points, a value is made of. `iterate` watches how this grows.
  std::size_t (*weight)(const Value& value) = nullptr;
};

/// The elements of one value, which it keeps alive. Many threads ask at once.
class Elements {
 public:
  virtual ~Elements() = default;

  const ValueType& type() const { return *type_; }

  virtual std::size_t size() const = 0;
  /// It has the element's attributes, but must not depend on its index or on the others: then a turn of a loop stays
  /// cached when they change.
  virtual ValuePtr value(std::size_t index) const = 0;
  /// One of type()'s fields. Override it where there is a quicker way than through value().
  virtual Datum field(std::size_t index, const Field& field) const;

  /// Empty if the element has no attribute of this name; std::monostate if that is null.
  virtual std::optional<Datum> attribute(std::size_t /*index*/, std::string_view /*name*/) const { return {}; }
  virtual std::vector<std::string> attribute_names(std::size_t /*index*/) const { return {}; }

 protected:
  explicit Elements(const ValueType& element_type) : type_(&element_type) {}

 private:
  const ValueType* type_;
};

/// A node's result. It never changes, so threads share it freely.
///
///     struct Samples final : Value {
///       static const ValueType kind;
///       std::vector<double> numbers;
///
///       explicit Samples(std::vector<double> n) : Value(kind), numbers(std::move(n)) {}
///       void write(Writer& out) const override { out.array(numbers); }
///       void describe(Json& json, bool) const override { json.set("count", numbers.size()); }
///     };
///     const ValueType Samples::kind{
///         .name = "samples",
///         .read = [](Reader& in) -> ValuePtr { return std::make_shared<Samples>(in.array<double>()); }};
class Value {
 public:
  virtual ~Value() = default;

  const ValueType& type() const { return *type_; }

  /// Writes everything that a later node can observe. Equal values should give equal bytes: that is what stops a
  /// change from spreading.
  virtual void write(Writer& out) const = 0;

  /// Adds the fields that `inspect` shows to an object that already has "type".
  virtual void describe(Json& json, bool full) const = 0;

 protected:
  explicit Value(const ValueType& type) : type_(&type) {}

 private:
  const ValueType* type_;
};

/// Null if the type has none of this name.
const Field* find_field(const ValueType& type, std::string_view name);
Datum read_field(const Value& value, const Field& field);

}  // namespace planeflow::engine
