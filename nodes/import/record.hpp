// What a file says about its rows, features or shapes: named columns of cells.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace planeflow::io {

struct Cell {
  enum class Kind : std::uint8_t { null, number, text };

  Kind kind = Kind::null;
  double number = 0;  ///< Finite.
  std::string text;   ///< UTF-8. Of a number, as it was written; empty if null.

  static Cell of_text(std::string text) { return {Kind::text, 0, std::move(text)}; }
  static Cell of_number(double number, std::string written) { return {Kind::number, number, std::move(written)}; }

  bool operator==(const Cell&) const = default;
};

struct Column {
  std::string name;
  std::vector<Cell> cells;
};

/// Every column has `rows` cells, and a name of its own that is not empty.
struct Table {
  std::size_t rows = 0;
  std::vector<Column> columns;

  /// Null if there is none.
  const Column* find(std::string_view name) const {
    for (const Column& column : columns) {
      if (column.name == name) return &column;
    }
    return nullptr;
  }
};

/// Rows times columns of one table; about a gigabyte.
inline constexpr std::size_t max_cells = 20'000'000;

}  // namespace planeflow::io
