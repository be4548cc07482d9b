// Reads SVG that is written in a test, and spells out tables.
#pragma once

#include <string>

#include <fmt/core.h>

#include "nodes/import/svg.hpp"
#include "tests/support/catch.hpp"

namespace planeflow::test {

inline io::SvgDrawing read_file(const std::string& bytes, const std::string& select = "") {
  return io::read_svg(bytes, {"art.svg", select});
}

/// The content of a page of 200 by 100.
inline io::SvgDrawing read_body(const std::string& body, const std::string& select = "") {
  return read_file("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 200 100'>" + body + "</svg>", select);
}

inline geometry::Box bounds_of(const std::string& body, const std::string& select = "") {
  return bounds(read_body(body, select).curves);
}

inline void check_near(const geometry::Box& found, const geometry::Box& wanted, double within = 1e-9) {
  CAPTURE(found.min.x, found.min.y, found.max.x, found.max.y);
  CHECK_THAT(distance(found.min, wanted.min) + distance(found.max, wanted.max), near(0, within));
}

/// As in "name: 'Ayr' _; size: 1 2.5", where _ is null.
inline std::string spelled(const io::Table& table) {
  std::string text;
  for (const io::Column& column : table.columns) {
    CHECK(column.cells.size() == table.rows);
    text += (text.empty() ? "" : "; ") + column.name + ":";
    for (const io::Cell& cell : column.cells) {
      text += cell.kind == io::Cell::Kind::null     ? " _"
              : cell.kind == io::Cell::Kind::number ? fmt::format(" {}", cell.number)
                                                    : " '" + cell.text + "'";
    }
  }
  return text;
}

}  // namespace planeflow::test
