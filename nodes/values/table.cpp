#include "nodes/values/table.hpp"

#include "engine/json.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/values/collection.hpp"

namespace planeflow::nodes {
namespace {

using engine::Datum;
using engine::Json;
using engine::Value;
using engine::ValuePtr;

const AttributeTable& table_of(const Value& value) { return static_cast<const TableValue&>(value).table(); }

std::size_t count_cells(const Value& value) { return table_of(value).rows * table_of(value).columns.size(); }

ValuePtr join_tables(std::span<const ValuePtr> values) {
  if (values.size() == 1) return values.front();
  std::vector<const AttributeTable*> tables;
  double cells = 0;
  for (const ValuePtr& value : values) {
    tables.push_back(&table_of(*value));
    cells += static_cast<double>(count_cells(*value));
  }
  geometry::check_count(cells, "cells", "join fewer tables");
  return make_table(concatenated(tables));
}

class Rows final : public Collection {
 public:
  explicit Rows(ValuePtr value) : Collection(TableValue::kind), value_(std::move(value)), table_(table_of(*value_)) {}

  std::size_t size() const override { return table_.rows; }
  std::optional<Datum> attribute(std::size_t index, std::string_view name) const override {
    return table_.cell(index, name);
  }
  std::vector<std::string> attribute_names(std::size_t /*index*/) const override { return table_.names(); }

  ValuePtr chosen(std::span<const std::size_t> indices) const override { return make_table(table_.chosen(indices)); }
  ValuePtr with_attributes(AttributeTable more) const override {
    AttributeTable table = table_;
    table.overlay(std::move(more));
    return make_table(std::move(table));
  }

 private:
  ValuePtr value_;
  const AttributeTable& table_;
};

}  // namespace

const engine::ValueType TableValue::kind{
    .name = "table",
    .read = [](engine::Reader& in) { return make_table(read_table(in)); },
    .join = join_tables,
    .fields = {{.name = "count"},
               {.name = "columns",
                .of = [](const Value& value) -> Datum { return static_cast<double>(table_of(value).columns.size()); }}},
    .element_type = &kind,
    .elements = [](const ValuePtr& value) -> std::shared_ptr<const engine::Elements> {
      return std::make_shared<Rows>(value);
    },
    .weight = count_cells};

void TableValue::describe(Json& json, bool full) const {
  Json names = Json::array();
  for (const AttributeColumn& column : table_.columns) names.push(column.name);
  json.set("count", table_.rows).set("columns", std::move(names));
  if (!full) return;
  Json rows = Json::array();
  for (std::size_t i = 0; i < table_.rows; ++i) {
    Json row = Json::object();
    for (const AttributeColumn& column : table_.columns) row.set(column.name, column.json(i));
    rows.push(std::move(row));
  }
  json.set("rows", std::move(rows));
}

ValuePtr make_table(AttributeTable table) { return std::make_shared<const TableValue>(std::move(table)); }

}  // namespace planeflow::nodes
