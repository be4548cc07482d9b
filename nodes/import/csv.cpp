#include "nodes/import/csv.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "engine/encoding.hpp"
#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/import/csv/numbers.hpp"
#include "nodes/import/csv/rows.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io {
namespace {

using csv::parse_cell;
using csv::Rows;

/// The rarest first, as commas also turn up inside numbers. Spaces are a last resort: a title's words are no headings.
constexpr std::array<std::string_view, 2> separator_ranks{"\t;|,", " "};

/// How many rows of titles and notes may stand above the table.
constexpr int max_preamble = 100;

/// Where the points are.
struct Table {
  Rows rows;  // just before the first row of data
  char separator = ',';
  std::size_t x = 0, y = 1;
  std::size_t columns = 2;
};

bool is_number(std::string_view cell) { return parse_cell(cell, '.') || parse_cell(cell, ','); }

/// The columns that are headed `axis`; failing that, those like "X (mm)", "x_pos" or "Position X".
std::vector<std::size_t> columns_named(const Rows& header, std::string_view axis) {
  std::vector<std::size_t> exact, loose;
  for (std::size_t i = 0; i < header.cells().size(); ++i) {
    const std::string name = to_lower(header.cell(i));
    const auto words = split(name, " _-./([");
    if (name == axis) exact.push_back(i);
    if (std::count(words.begin(), words.end(), axis) > 0) loose.push_back(i);
  }
  return exact.empty() ? loose : exact;
}

/// Whether the row is labelled as the sum or mean of those above.
bool is_summary(const Rows& row) {
  constexpr auto labels =
      std::to_array<std::string_view>({"total", "totals", "grand total", "subtotal", "sum", "mean", "average"});
  const auto label = std::find_if(row.cells().begin(), row.cells().end(), [](auto cell) { return !cell.empty(); });
  if (label == row.cells().end()) return false;
  return std::any_of(labels.begin(), labels.end(),
                     [&](auto word) { return equal_ignoring_case(label->substr(0, label->find(':')), word); });
}

/// Whether a cell could be a slip in typing a number.
bool starts_like_number(std::string_view cell) {
  return cell.substr(0, 2).find_first_of("0123456789") != std::string_view::npos;
}

class PointReader {
 public:
  PointReader(std::string_view bytes, const std::string& name) : name_(name) {
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xd0\xcf\x11\xe0"))
      fail(1, "this is a workbook; save its sheet as CSV");
    try {
      text_ = engine::decode_text(bytes);
    } catch (const std::runtime_error& error) {
      fail(1, error.what());
    }
    if (trimmed(text_).find_first_of("<{[") == 0 && trimmed(text_).find_last_of(">}]") == trimmed(text_).size() - 1) {
      fail(1, "this is XML or JSON, not a table");
    }
    if (text_.ends_with('\x1a')) text_.pop_back();  // the end-of-file mark of DOS
  }

  CsvPoints read() && {
    if (!Rows(text_, ',').next()) return {{}, {name_ + " is empty, so there are no points"}};
    const Table table = find_table();
    read_points(table, decimal_mark(table));
    return std::move(result_);
  }

 private:
  Table find_table() {
    for (const std::string_view separators : separator_ranks) {
      for (const char separator : separators) {
        if (const auto table = table_under_header(separator)) return *table;
      }
      for (const char separator : separators) {
        if (const auto table = bare_table(separator)) return *table;
      }
    }
    fail(1, "no points were found; the table needs columns headed x and y, or just two columns of numbers");
  }

  std::optional<Table> table_under_header(char separator) const {
    std::optional<Table> table;
    Rows rows(text_, separator);
    // The last candidate before the numbers start: a title may mention x and y, too.
    for (int count = 0; count < max_preamble && rows.next(); ++count) {
      if (table && (is_number(rows.cell(table->x)) || is_number(rows.cell(table->y)))) return checked(*table);
      const auto x = columns_named(rows, "x"), y = columns_named(rows, "y");
      if (x.empty() || y.empty() || x.front() == y.front()) continue;
      table = {rows, separator, x.front(), y.front(), rows.cells().size()};
    }
    return table;
  }

  Table checked(Table table) const {
    for (const std::string_view axis : {"x", "y"}) {
      if (const auto found = columns_named(table.rows, axis); found.size() > 1) {
        fail(table.rows.line(),
             fmt::format("both '{}' and '{}' could be {}; rename one", excerpt(table.rows.cell(found[0])),
                         excerpt(table.rows.cell(found[1])), axis));
      }
    }
    return table;
  }

  /// Two neighbouring columns of numbers, under no header or one with other names.
  std::optional<Table> bare_table(char separator) {
    Rows rows(text_, separator), before = rows;
    std::size_t stray_number = 0;  // the line of the first
    for (int count = 0; count < max_preamble && rows.next(); ++count, before = rows) {
      const auto& cells = rows.cells();
      const auto first = std::find_if(cells.begin(), cells.end(), is_number);
      const auto second =
          first == cells.end() ? first : std::find_if(first + 1, cells.end(), [](auto cell) { return !cell.empty(); });
      const auto numbers = std::count_if(cells.begin(), cells.end(), is_number);
      if (second == cells.end() || !is_number(*second)) {
        if (numbers > 0 && cells.size() > 1 && stray_number == 0) stray_number = rows.line();
        continue;
      }
      if (numbers > 2) {
        fail(rows.line(),
             fmt::format(
                 "this row has {} numbers; head two columns x and y{}", numbers,
                 separator == ',' ? ", or, if these are decimal commas, separate the columns with semicolons" : ""));
      }
      const auto x = static_cast<std::size_t>(first - cells.begin()),
                 y = static_cast<std::size_t>(second - cells.begin());
      if (stray_number != 0) {
        warn(stray_number, "this row has no two numbers side by side, and is taken for a title");
      } else if (!before.cell(x).empty() && !before.cell(y).empty() && before.cells().size() == cells.size()) {
        warn(before.line(), fmt::format("no columns are headed x and y; '{}' is taken for x and '{}' for y",
                                        excerpt(before.cell(x)), excerpt(before.cell(y))));
      }
      return Table{before, separator, x, y, cells.size()};
    }
    return std::nullopt;
  }

  /// That of the first number that can be read in only one way, else the one that goes with the separator.
  char decimal_mark(Table table) {
    std::string_view doubtful;
    std::size_t line = 0;
    while (table.rows.next()) {
      for (const std::string_view cell : {table.rows.cell(table.x), table.rows.cell(table.y)}) {
        const auto with_point = parse_cell(cell, '.'), with_comma = parse_cell(cell, ',');
        if (with_point.has_value() != with_comma.has_value()) return with_point ? '.' : ',';
        if (with_point == with_comma || line != 0) continue;
        doubtful = cell;
        line = table.rows.line();
      }
    }
    const char mark = doubtful.find(',') == std::string_view::npos ? '.' : ',';
    if (line == 0 || (mark == ',') == (table.separator == ';')) return mark;
    fail(line, fmt::format("'{}' could be {} or {}; write the numbers with another count of decimals, or with no mark "
                           "between thousands",
                           doubtful, *parse_cell(doubtful, mark), *parse_cell(doubtful, mark == '.' ? ',' : '.')));
  }

  void read_points(Table table, char mark) {
    Rows& rows = table.rows;
    const std::vector<std::string_view> header = rows.cells();
    bool skipped = false;
    while (rows.next()) {
      if (rows.unclosed()) fail(rows.line(), "a quote is never closed");
      if (rows.cells() == header) continue;  // as where files were joined
      const std::string_view x = rows.cell(table.x), y = rows.cell(table.y);
      if (!is_point(rows, x, y)) {
        if (!std::exchange(skipped, true)) warn(rows.line(), "rows that are no points, like this one, are skipped");
        continue;
      }
      if (rows.cells().size() > table.columns &&
          std::any_of(rows.cells().begin() + table.columns, rows.cells().end(), is_number)) {
        fail(rows.line(),
             fmt::format("this row has {} cells, but the table has {} columns{}", rows.cells().size(), table.columns,
                         table.separator == ',' ? "; with decimal commas, separate the columns with semicolons" : ""));
      }
      result_.points.push_back({number(x, "x", mark, rows.line()), number(y, "y", mark, rows.line())});
      geometry::check_count(static_cast<double>(result_.points.size()), "points", "split the file");
    }
  }

  /// Not a remark, a sum, or the units under the header.
  bool is_point(const Rows& row, std::string_view x, std::string_view y) const {
    if ((x.empty() && y.empty()) || is_summary(row)) return false;
    return starts_like_number(x) || starts_like_number(y) || (row.cells().size() > 1 && !result_.points.empty());
  }

  double number(std::string_view cell, std::string_view axis, char mark, std::size_t line) const {
    if (const auto value = parse_cell(cell, mark)) return *value;
    if (cell.empty()) fail(line, fmt::format("{} is missing", axis));
    if (is_number(cell))
      fail(line, fmt::format("{} is '{}', but the numbers before it have '{}' as their decimal mark", axis,
                             excerpt(cell), mark));
    fail(line, fmt::format("{} is '{}', which is not a number", axis, excerpt(cell)));
  }

  void warn(std::size_t line, std::string_view message) {
    result_.warnings.push_back(fmt::format("{}:{}: {}", name_, line, message));
  }

  [[noreturn]] void fail(std::size_t line, std::string_view message) const {
    throw geometry::Error(fmt::format("{}:{}: {}", name_, line, message));
  }

  const std::string& name_;
  std::string text_;
  CsvPoints result_;
};

}  // namespace

CsvPoints read_csv_points(std::string_view bytes, const std::string& name) { return PointReader(bytes, name).read(); }

}  // namespace planeflow::io
