// The attributes of elements: named numbers, points and texts, kept as columns.
#pragma once

#include "engine/bytes.hpp"
#include "nodes/values/style.hpp"

namespace planeflow::nodes {

/// One attribute of every row.
struct AttributeColumn {
  /// All but `any` are compact, for what nodes find out about millions of points.
  enum class Form : std::uint8_t {
    any,         ///< in `cells`
    number,      ///< null if not finite
    index,       ///< a whole number, or -1, which JSON shows as null
    flag,        ///< 1 or 0
    word,        ///< an index into `words`
    pair,        ///< two numbers a row
    index_pair,  ///< two indices a row
  };

  std::string name;
  Form form = Form::any;
  std::vector<double> values;
  std::vector<std::string> words;
  std::vector<engine::Datum> cells;
  /// Found out about a point where it is now. `inspect` shows these beside its place.
  bool is_finding = false;

  std::size_t size() const;
  engine::Datum operator[](std::size_t row) const;
  engine::Json json(std::size_t row) const;
};

/// Every column has `rows` cells and a name of its own.
struct AttributeTable {
  /// Among the rows to choose, one of nulls.
  static constexpr std::size_t no_row = -1;

  std::size_t rows = 0;
  std::vector<AttributeColumn> columns;

  /// Null if there is none.
  const AttributeColumn* find(std::string_view name) const;
  /// Empty if there is no such column.
  std::optional<engine::Datum> cell(std::size_t row, std::string_view name) const;
  std::vector<std::string> names() const;

  AttributeTable chosen(std::span<const std::size_t> wanted) const;
  /// Takes the columns of a table with as many rows. Where both have a name, `more` wins unless its cell is null.
  void overlay(AttributeTable more);
};

/// One after another. Where a table lacks a column, its cells are null.
AttributeTable concatenated(std::span<const AttributeTable* const> tables);
/// Likewise of single rows, which may be empty.
AttributeTable tabulated(std::span<const AttributeRow> rows);
std::vector<AttributeRow> rows_of(AttributeTable table);

std::optional<engine::Datum> find_attribute(const AttributeRow& row, std::string_view name);
std::vector<std::string> attribute_names(const AttributeRow& row);

bool has_attributes(const geometry::Curves& curves);
/// Gives shapes that were made of several the attributes of the first of those, and no other style.
geometry::Curves with_attributes_of(const geometry::Curves& sources, geometry::Curves made);
/// Gives each shape its row. With no columns, the shapes stay as they are.
void set_attributes(geometry::Curves& curves, AttributeTable table);

/// Sets "attributes" to those that are no findings, if there are any.
void describe_attributes(engine::Json& json, const AttributeTable& table, std::size_t row);
void describe_attributes(engine::Json& json, const AttributeRow& row);

void write_datum(engine::Writer& out, const engine::Datum& datum);
engine::Datum read_datum(engine::Reader& in);
void write_table(engine::Writer& out, const AttributeTable& table);
AttributeTable read_table(engine::Reader& in);

}  // namespace planeflow::nodes
