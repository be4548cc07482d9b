#include "nodes/ops/sources/files.hpp"

namespace planeflow::nodes {

void warn_all(Context& node, std::string_view key, const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) node.warn(key, warning);
}

AttributeTable to_attributes(io::Table table) {
  AttributeTable attributes{table.rows};
  for (io::Column& column : table.columns) {
    std::vector<engine::Datum> cells(table.rows);
    for (std::size_t i = 0; i < table.rows; ++i) {
      io::Cell& cell = column.cells[i];
      if (cell.kind == io::Cell::Kind::number) cells[i] = cell.number;
      if (cell.kind == io::Cell::Kind::text) cells[i] = std::move(cell.text);
    }
    column.cells = std::vector<io::Cell>();
    attributes.columns.push_back({.name = std::move(column.name), .cells = std::move(cells)});
  }
  return attributes;
}

}  // namespace planeflow::nodes
