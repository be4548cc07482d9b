// The value `table`: rows that have attributes and nothing else.
#pragma once

#include "nodes/values/attributes.hpp"

namespace planeflow::nodes {

class TableValue final : public engine::Value {
 public:
  static const engine::ValueType kind;

  explicit TableValue(AttributeTable table) : Value(kind), table_(std::move(table)) {}

  const AttributeTable& table() const { return table_; }

  void write(engine::Writer& out) const override { write_table(out, table_); }
  void describe(engine::Json& json, bool full) const override;

 private:
  AttributeTable table_;
};

engine::ValuePtr make_table(AttributeTable table);

}  // namespace planeflow::nodes
