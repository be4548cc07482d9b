// What flows between nodes: immutable values, and the types that are checked before anything runs.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

namespace planeflow::engine {

class Json;
class Reader;
class Value;
class Writer;

using ValuePtr = std::shared_ptr<const Value>;

/// A point as a graph writes it: `[x, y]`.
using Pair = std::array<double, 2>;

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

}  // namespace planeflow::engine
