// What every reader promises of its table.
#pragma once

#include <cmath>
#include <cstdlib>
#include <set>

#include "nodes/import/record.hpp"

namespace planeflow::test {

inline void require_whole(const io::Table& table, std::size_t rows) {
  if (table.rows != rows) std::abort();
  std::set<std::string> names;
  for (const io::Column& column : table.columns) {
    if (column.name.empty() || !names.insert(column.name).second || column.cells.size() != rows) std::abort();
    for (const io::Cell& cell : column.cells) {
      if (!std::isfinite(cell.number)) std::abort();
    }
  }
}

}  // namespace planeflow::test
