// Reads a table of points. Knowing that it has two columns of numbers settles its separator and its header.
#include <algorithm>
#include <array>
#include <optional>

#include <fmt/core.h>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/import/csv.hpp"
#include "nodes/import/csv/cells.hpp"
#include "nodes/import/csv/columns.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io {
namespace {

using namespace csv;

/// The rarest first, as commas also turn up inside numbers. Spaces are a last resort: a title's words are no headings.
constexpr std::array<std::string_view, 2> separator_ranks{"\t;|,", " "};

struct PointLayout : Layout {
  std::size_t x = 0, y = 1;
};

/// The columns that are headed `axis`; failing that, those like "X (mm)", "x_pos" or "Position X".
std::vector<std::size_t> columns_named(const Row& header, std::string_view axis) {
  std::vector<std::size_t> exact, loose;
  for (std::size_t i = 0; i < header.cells.size(); ++i) {
    const std::string name = to_lower(header.cells[i]);
    const auto words = split(name, " _-./([");
    if (name == axis) exact.push_back(i);
    if (std::count(words.begin(), words.end(), axis) > 0) loose.push_back(i);
  }
  return exact.empty() ? loose : exact;
}

/// If the header names both axes. `rows` is just before the data.
std::optional<PointLayout> layout_under(const Row& header, const Rows& rows) {
  const auto x = columns_named(header, "x"), y = columns_named(header, "y");
  if (x.empty() || y.empty() || x.front() == y.front()) return {};
  return PointLayout{{rows, header, header.cells.size()}, x.front(), y.front()};
}

/// The last header among the comments that `rows` is just before, for rows like `first`.
std::optional<PointLayout> layout_under_comment(Rows rows, const Row& first) {
  std::optional<PointLayout> last;
  while (rows.next() && rows.row().may_be_comment()) {
    const auto header = header_in_comment(rows.row(), first.cells.size());
    const auto layout = header ? layout_under(*header, rows) : std::nullopt;
    if (layout && is_number(first.cell(layout->x)) && is_number(first.cell(layout->y))) last = layout;
  }
  return last;
}

/// Whether a cell could be a slip in typing a number, or a formula that failed to give one.
bool stands_for_number(std::string_view cell) {
  return cell.substr(0, 2).find_first_of("0123456789") != std::string_view::npos || is_spreadsheet_error(cell);
}

class PointReader {
 public:
  PointReader(std::string_view bytes, const std::string& name) : sheet_(bytes, name) {}

  CsvPoints read() && {
    if (Rows(sheet_.text(), ',').next_certain()) {
      read_points(find_points());
    } else {
      sheet_.warn(1, "the file is empty, or all comments, so there are no points");
    }
    result_.warnings = sheet_.warnings();
    return std::move(result_);
  }

 private:
  PointLayout find_points() {
    for (const std::string_view separators : separator_ranks) {
      for (const char separator : separators) {
        if (const auto layout = under_header(separator)) return *layout;
      }
      for (const char separator : separators) {
        if (const auto layout = by_numbers(separator)) return *layout;
      }
    }
    sheet_.fail(1, "no points were found; the table needs columns headed x and y, or just two columns of numbers");
  }

  std::optional<PointLayout> under_header(char separator) const {
    std::optional<PointLayout> layout;
    Rows rows(sheet_.text(), separator);
    // The last candidate before the numbers start: a title may mention x and y, too.
    for (std::size_t count = 0; count < max_preamble && rows.next_certain(); ++count) {
      const Row& row = rows.row();
      if (layout && (is_number(row.cell(layout->x)) || is_number(row.cell(layout->y)))) return checked(*layout);
      if (auto candidate = layout_under(row, rows)) layout = std::move(candidate);
    }
    return layout;
  }

  PointLayout checked(PointLayout layout) const {
    const Row& header = layout.header;
    for (const std::string_view axis : {"x", "y"}) {
      if (const auto found = columns_named(header, axis); found.size() > 1) {
        sheet_.fail(header.line, fmt::format("both '{}' and '{}' could be {}; rename one",
                                             excerpt(header.cell(found[0])), excerpt(header.cell(found[1])), axis));
      }
    }
    return layout;
  }

  /// Two neighbouring columns of numbers, under no header, one in a comment, or one with other names.
  std::optional<PointLayout> by_numbers(char separator) {
    Rows rows(sheet_.text(), separator), before = rows;
    std::size_t stray_number = 0;  // the line of the first
    for (std::size_t count = 0; count < max_preamble && rows.next_certain(); ++count, before = rows) {
      const Row& row = rows.row();
      const auto numbers = std::ranges::count_if(row.cells, is_number);
      if (auto layout = numbers > 1 ? layout_under_comment(before, row) : std::nullopt) return layout;
      const auto first = std::ranges::find_if(row.cells, is_number), end = row.cells.end();
      const auto second = first == end ? end : std::find_if(first + 1, end, [](auto cell) { return !cell.empty(); });
      if (second == end || !is_number(*second)) {
        if (numbers > 0 && row.cells.size() > 1 && stray_number == 0) stray_number = row.line;
        continue;
      }
      if (numbers > 2) {
        sheet_.fail(
            row.line,
            fmt::format(
                "this row has {} numbers; head two columns x and y{}", numbers,
                separator == ',' ? ", or, if these are decimal commas, separate the columns with semicolons" : ""));
      }
      PointLayout layout{{before, {}, row.cells.size()},
                         static_cast<std::size_t>(first - row.cells.begin()),
                         static_cast<std::size_t>(second - row.cells.begin())};
      if (stray_number != 0) {
        sheet_.warn(stray_number, "this row has no two numbers side by side, and is taken for a title");
      } else {
        take_for_header(before.row(), layout);
      }
      return layout;
    }
    return std::nullopt;
  }

  void take_for_header(const Row& row, PointLayout& layout) {
    if (row.cell(layout.x).empty() || row.cell(layout.y).empty() || row.cells.size() != layout.width) return;
    layout.header = row;
    sheet_.warn(row.line, fmt::format("no columns are headed x and y; '{}' is taken for x and '{}' for y",
                                      excerpt(row.cell(layout.x)), excerpt(row.cell(layout.y))));
  }

  /// That of the first number that can be read in only one way, else the one that goes with the separator. Nothing if
  /// no number has a mark.
  std::optional<char> decimal_mark(const PointLayout& layout) {
    std::string_view doubtful;
    std::size_t line = 0;
    for (Body body(sheet_, layout); body.next();) {
      for (const std::string_view cell : {body.row().cell(layout.x), body.row().cell(layout.y)}) {
        const auto with_point = parse_cell(cell, '.'), with_comma = parse_cell(cell, ',');
        if (with_point.has_value() != with_comma.has_value()) return with_point ? '.' : ',';
        if (with_point == with_comma || line != 0) continue;
        doubtful = cell;
        line = body.row().line;
      }
    }
    if (line == 0) return {};
    const char mark = doubtful.find(',') == std::string_view::npos ? '.' : ',';
    if ((mark == ',') == (layout.rows.separator() == ';')) return mark;
    sheet_.fail(line,
                fmt::format("'{}' could be {} or {}; write the numbers with another count of decimals, or with no mark "
                            "between thousands",
                            doubtful, *parse_cell(doubtful, mark), *parse_cell(doubtful, mark == '.' ? ',' : '.')));
  }

  void read_points(const PointLayout& layout) {
    const std::optional<char> shown_mark = decimal_mark(layout);
    const char mark = shown_mark.value_or('.');
    ColumnBuilder others(sheet_, layout, {layout.x, layout.y});
    for (Body body(sheet_, layout); body.next();) {
      const Row& row = body.row();
      const std::string_view x = row.cell(layout.x), y = row.cell(layout.y);
      if (!is_point(row, x, y)) {
        sheet_.warn(row.line, "rows that are no points, like this one, are skipped");
        continue;
      }
      for (std::size_t i = layout.width; i < row.cells.size(); ++i) {
        if (is_number(row.cells[i])) body.refuse_width();
      }
      result_.points.push_back({number(x, "x", mark, row.line), number(y, "y", mark, row.line)});
      geometry::check_count(static_cast<double>(result_.points.size()), "points", "split the file");
      others.add(row);
    }
    if (result_.points.empty()) sheet_.warn(layout.header.line, "no rows follow this header, so there are no points");
    result_.others = others.finish(shown_mark);
  }

  /// Not a remark, a sum, or the units under the header.
  bool is_point(const Row& row, std::string_view x, std::string_view y) const {
    if ((x.empty() && y.empty()) || is_summary(row)) return false;
    return stands_for_number(x) || stands_for_number(y) || (row.cells.size() > 1 && !result_.points.empty());
  }

  double number(std::string_view cell, std::string_view axis, char mark, std::size_t line) const {
    if (const auto value = parse_cell(cell, mark)) return *value;
    if (cell.empty()) sheet_.fail(line, fmt::format("{} is missing", axis));
    if (is_number(cell)) {
      sheet_.fail(line, fmt::format("{} is '{}', but the numbers before it have '{}' as their decimal mark", axis,
                                    excerpt(cell), mark));
    }
    sheet_.fail(line, fmt::format("{} is '{}', which is not a number", axis, excerpt(cell)));
  }

  Sheet sheet_;
  CsvPoints result_;
};

}  // namespace

CsvPoints read_csv_points(std::string_view bytes, const std::string& name) { return PointReader(bytes, name).read(); }

}  // namespace planeflow::io
