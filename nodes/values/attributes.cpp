#include "nodes/values/attributes.hpp"

#include <unordered_map>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/values/json.hpp"

namespace planeflow::nodes {
namespace {

using engine::Datum;
using engine::Json;
using engine::Pair;
using Form = AttributeColumn::Form;

std::size_t values_per_row(Form form) { return form == Form::pair || form == Form::index_pair ? 2 : 1; }

bool is_null(const Datum& datum) { return std::holds_alternative<std::monostate>(datum); }

Json index_json(double value) { return value < 0 ? Json() : Json(static_cast<std::int64_t>(value)); }

/// The same name and form, and no rows.
AttributeColumn heading_of(const AttributeColumn& column) {
  return {.name = column.name, .form = column.form, .words = column.words, .is_finding = column.is_finding};
}

AttributeColumn chosen_cells(const AttributeColumn& column, std::span<const std::size_t> rows, bool with_nulls) {
  if (column.form == Form::any || with_nulls) {
    AttributeColumn result{.name = column.name};
    result.cells.reserve(rows.size());
    for (const std::size_t row : rows) result.cells.push_back(row == AttributeTable::no_row ? Datum() : column[row]);
    return result;
  }
  AttributeColumn result = heading_of(column);
  const std::size_t width = values_per_row(column.form);
  for (const std::size_t row : rows) {
    for (std::size_t i = 0; i < width; ++i) result.values.push_back(column.values[row * width + i]);
  }
  return result;
}

/// Columns by name, in the order in which they are first asked for.
class ColumnIndex {
 public:
  /// The name must outlive this.
  std::size_t operator()(std::string_view name) { return places_.try_emplace(name, places_.size()).first->second; }

 private:
  std::unordered_map<std::string_view, std::size_t> places_;
};

/// `parts` has the column of each table, or null.
AttributeColumn concatenated(std::span<const AttributeColumn* const> parts,
                             std::span<const AttributeTable* const> tables) {
  const AttributeColumn& first = **std::ranges::find_if(parts, std::identity());
  const bool is_compact = first.form != Form::any && std::ranges::all_of(parts, [&](const AttributeColumn* part) {
                            return part && part->form == first.form && part->words == first.words;
                          });
  AttributeColumn all = is_compact ? heading_of(first) : AttributeColumn{.name = first.name};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (is_compact) {
      all.values.insert(all.values.end(), parts[i]->values.begin(), parts[i]->values.end());
      all.is_finding &= parts[i]->is_finding;
      continue;
    }
    for (std::size_t row = 0; row < tables[i]->rows; ++row) all.cells.push_back(parts[i] ? (*parts[i])[row] : Datum());
  }
  return all;
}

}  // namespace

std::size_t AttributeColumn::size() const {
  return form == Form::any ? cells.size() : values.size() / values_per_row(form);
}

Datum AttributeColumn::operator[](std::size_t row) const {
  if (form == Form::any) return cells[row];
  if (form == Form::word) return words.at(static_cast<std::size_t>(values[row]));
  if (values_per_row(form) == 1) return std::isfinite(values[row]) ? Datum(values[row]) : Datum();
  const Pair pair{values[2 * row], values[2 * row + 1]};
  return std::isfinite(pair[0] + pair[1]) ? Datum(pair) : Datum();
}

Json AttributeColumn::json(std::size_t row) const {
  switch (form) {
    case Form::index:
      return index_json(values[row]);
    case Form::flag:
      return values[row] != 0;
    case Form::pair:
      return Json::array({values[2 * row], values[2 * row + 1]});
    case Form::index_pair:
      return Json::array({index_json(values[2 * row]), index_json(values[2 * row + 1])});
    default:
      return to_json((*this)[row]);
  }
}

const AttributeColumn* AttributeTable::find(std::string_view name) const {
  const auto found = std::ranges::find(columns, name, &AttributeColumn::name);
  return found == columns.end() ? nullptr : &*found;
}

std::optional<Datum> AttributeTable::cell(std::size_t row, std::string_view name) const {
  const AttributeColumn* column = find(name);
  return column ? std::optional((*column)[row]) : std::nullopt;
}

std::vector<std::string> AttributeTable::names() const {
  std::vector<std::string> all;
  all.reserve(columns.size());
  for (const AttributeColumn& column : columns) all.push_back(column.name);
  return all;
}

AttributeTable AttributeTable::chosen(std::span<const std::size_t> wanted) const {
  const bool with_nulls = std::ranges::count(wanted, no_row) > 0;
  AttributeTable result{wanted.size()};
  for (const AttributeColumn& column : columns) result.columns.push_back(chosen_cells(column, wanted, with_nulls));
  return result;
}

void AttributeTable::overlay(AttributeTable more) {
  for (AttributeColumn& column : more.columns) {
    const auto old = std::ranges::find(columns, column.name, &AttributeColumn::name);
    if (old == columns.end()) {
      columns.push_back(std::move(column));
      continue;
    }
    for (std::size_t row = 0; row < column.cells.size(); ++row) {
      if (is_null(column.cells[row])) column.cells[row] = (*old)[row];
    }
    *old = std::move(column);
  }
}

AttributeTable concatenated(std::span<const AttributeTable* const> tables) {
  std::vector<const AttributeTable*> filled;
  std::ranges::copy_if(tables, std::back_inserter(filled), [](const AttributeTable* each) { return each->rows > 0; });
  if (filled.empty()) return tables.empty() ? AttributeTable() : *tables.front();
  AttributeTable all;
  ColumnIndex place_of;
  std::vector<std::vector<const AttributeColumn*>> parts;
  for (std::size_t i = 0; i < filled.size(); ++i) {
    all.rows += filled[i]->rows;
    for (const AttributeColumn& column : filled[i]->columns) {
      const std::size_t place = place_of(column.name);
      if (place == parts.size()) parts.emplace_back(filled.size());
      parts[place][i] = &column;
    }
  }
  for (const auto& column : parts) all.columns.push_back(concatenated(column, filled));
  return all;
}

AttributeTable tabulated(std::span<const AttributeRow> rows) {
  AttributeTable all{rows.size()};
  ColumnIndex place_of;
  const AttributeTable* table = nullptr;
  std::vector<std::size_t> places;  // of that table's columns
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (!rows[i].table) continue;
    if (rows[i].table.get() != table) {
      table = rows[i].table.get();
      places.clear();
      for (const AttributeColumn& column : table->columns) {
        if (places.emplace_back(place_of(column.name)) < all.columns.size()) continue;
        all.columns.push_back({.name = column.name, .cells = std::vector<Datum>(rows.size())});
      }
    }
    for (std::size_t k = 0; k < places.size(); ++k) all.columns[places[k]].cells[i] = table->columns[k][rows[i].index];
  }
  return all;
}

std::vector<AttributeRow> rows_of(AttributeTable table) {
  std::vector<AttributeRow> rows(table.rows);
  if (table.columns.empty()) return rows;
  const auto shared = std::make_shared<const AttributeTable>(std::move(table));
  for (std::size_t i = 0; i < rows.size(); ++i) rows[i] = {shared, i};
  return rows;
}

std::optional<Datum> find_attribute(const AttributeRow& row, std::string_view name) {
  return row.table ? row.table->cell(row.index, name) : std::nullopt;
}

std::vector<std::string> attribute_names(const AttributeRow& row) {
  return row.table ? row.table->names() : std::vector<std::string>();
}

bool has_attributes(const geometry::Curves& curves) {
  return std::ranges::any_of(curves, [](const auto& shape) { return shape.style && shape.style->attributes.table; });
}

geometry::Curves with_attributes_of(const geometry::Curves& sources, geometry::Curves made) {
  if (sources.empty()) return made;
  const StylePtr plain = with_attributes(nullptr, style_or_default(sources.front().style).attributes);
  for (geometry::Shape& shape : made) {
    if (!shape.style) shape.style = plain;
  }
  return made;
}

void set_attributes(geometry::Curves& curves, AttributeTable table) {
  if (table.columns.empty()) return;
  std::vector<AttributeRow> rows = rows_of(std::move(table));
  geometry::parallel_for(curves.size(), 1024, [&](std::size_t i) {
    curves[i].style = with_attributes(curves[i].style, std::move(rows[i]));
  });
}

void describe_attributes(Json& json, const AttributeTable& table, std::size_t row) {
  if (std::ranges::all_of(table.columns, &AttributeColumn::is_finding)) return;
  Json attributes = Json::object();
  for (const AttributeColumn& column : table.columns) {
    if (!column.is_finding) attributes.set(column.name, to_json(column[row]));
  }
  json.set("attributes", std::move(attributes));
}

void describe_attributes(Json& json, const AttributeRow& row) {
  if (row.table) describe_attributes(json, *row.table, row.index);
}

void write_datum(engine::Writer& out, const Datum& datum) {
  out.put(static_cast<std::uint8_t>(datum.index()));
  if (const auto* number = std::get_if<double>(&datum)) out.put(*number);
  if (const auto* point = std::get_if<Pair>(&datum)) out.put(*point);
  if (const auto* text = std::get_if<std::string>(&datum)) out.text(*text);
}

Datum read_datum(engine::Reader& in) {
  const auto kind = in.get<std::uint8_t>();
  if (kind == Datum(0.0).index()) return in.get<double>();
  if (kind == Datum(Pair()).index()) return in.get<Pair>();
  if (kind == Datum().index()) return {};
  return in.text();
}

void write_table(engine::Writer& out, const AttributeTable& table) {
  out.put(table.rows);
  out.count(table.columns.size());
  for (const AttributeColumn& column : table.columns) {
    out.text(column.name);
    out.put(column.form);
    out.array(column.values);
    out.count(column.words.size());
    for (const std::string& word : column.words) out.text(word);
    out.count(column.cells.size());
    for (const Datum& cell : column.cells) write_datum(out, cell);
    out.put(column.is_finding);
  }
}

AttributeTable read_table(engine::Reader& in) {
  AttributeTable table{in.get<std::size_t>(), std::vector<AttributeColumn>(in.count())};
  for (AttributeColumn& column : table.columns) {
    column = {in.text(), in.get<Form>(), in.array<double>(), std::vector<std::string>(in.count())};
    for (std::string& word : column.words) word = in.text();
    column.cells.resize(in.count());
    for (Datum& cell : column.cells) cell = read_datum(in);
    column.is_finding = in.get<bool>();
  }
  return table;
}

}  // namespace planeflow::nodes
