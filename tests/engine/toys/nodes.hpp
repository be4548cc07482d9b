// Nodes that compute with lists of numbers, so that the engine is tested without any geometry.
#pragma once

#include <atomic>
#include <memory>
#include <vector>

#include "engine/node.hpp"

namespace planeflow::test {

/// Can be joined, and written in place as points.
struct Numbers final : engine::Value {
  static const engine::ValueType kind;
  std::vector<double> items;

  explicit Numbers(std::vector<double> numbers) : Value(kind), items(std::move(numbers)) {}
  void write(engine::Writer& out) const override;
  void describe(engine::Json& json, bool full) const override;
};

/// A large shared part and a small tag. Cannot be joined; converts to Numbers.
struct Table final : engine::Value {
  static const engine::ValueType kind;
  std::shared_ptr<const Numbers> rows;
  double tag;

  Table(std::shared_ptr<const Numbers> shared, double own) : Value(kind), rows(std::move(shared)), tag(own) {}
  void write(engine::Writer& out) const override;
  void describe(engine::Json& json, bool full) const override;
};

/// How often any Numbers were written and read.
inline std::atomic<int> numbers_written, numbers_read;

engine::Registry toy_nodes();

}  // namespace planeflow::test
