#include "nodes/import/csv/separator.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "nodes/import/csv/cells.hpp"
#include "nodes/import/csv/rows.hpp"
#include "nodes/import/csv/sheet.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io::csv {
namespace {

/// The first rows of the file, as one separator splits them.
class Trial {
 public:
  Trial(std::string_view text, char separator) : separator_(separator) {
    for (Rows rows(text, separator); all_.size() < 3 * max_preamble && rows.next_certain();) {
      all_.push_back(rows.row());
      if (is_split(rows.row())) split_.push_back(rows.row());
    }
  }

  char separator() const { return separator_; }
  std::size_t score() const { return split_.size(); }

  /// Whether the separator only turns up inside the cells of one column: in numbers, or in sentences.
  bool is_one_column() const {
    if (split_.empty()) return true;
    const auto is_one_number = [](const Row& row) { return is_number(trimmed(row.text)); };
    if (std::ranges::all_of(split_, is_one_number)) return split_.size() < all_.size();
    return std::ranges::all_of(split_, &Row::has_sentence) && 2 * split_.size() <= all_.size();
  }

  /// Whether the table starts a row earlier for `other`, so that our separator is inside its cells.
  bool lacks_header_of(const Trial& other) const {
    const auto first = std::ranges::find(other.all_, split_.front().line, &Row::line);
    if (first == other.all_.end() || first == other.all_.begin() || first->after_gap) return false;
    const Row& above = *(first - 1);
    return above.width > 1 && above.width == first->width && !above.has_sentence();
  }

  /// Whether most rows have several numbers, and, if `only`, nothing else.
  bool has_rows_of_numbers(bool only) const {
    const auto counts = [&](const Row& row) {
      const auto numbers = static_cast<std::size_t>(
          std::ranges::count_if(row.cells, [](auto cell) { return is_number(cell) && !cell.ends_with(','); }));
      return numbers > 1 && (!only || numbers == row.cells.size());
    };
    return !is_one_column() && 2 * static_cast<std::size_t>(std::ranges::count_if(split_, counts)) >= all_.size();
  }

 private:
  /// A separator between quotes that do not start the cell leaves an odd one on either side.
  static bool is_split(const Row& row) {
    const auto is_torn = [](std::string_view cell) { return std::ranges::count(cell, '"') % 2 != 0; };
    return row.width > 1 && (row.unclosed || std::ranges::count_if(row.cells, is_torn) < 2);
  }

  char separator_;
  std::vector<Row> all_, split_;
};

/// From a first line such as "sep=;", which Excel obeys.
std::optional<char> declared_separator(std::string_view text) {
  if (text.starts_with('"')) text.remove_prefix(1);
  const bool declares = text.size() > 4 && equal_ignoring_case(text.substr(0, 4), "sep=") && text[4] != '"';
  return declares ? std::optional(text[4]) : std::nullopt;
}

}  // namespace

char find_separator(std::string_view text) {
  if (const auto declared = declared_separator(text)) return *declared;
  const Trial spaces(text, ' ');
  if (spaces.has_rows_of_numbers(true)) return ' ';

  // The rarest first, as commas also turn up inside numbers.
  std::vector<Trial> trials;
  for (const char separator : std::string_view("\t;|,")) trials.emplace_back(text, separator);
  std::erase_if(trials, [](const Trial& trial) { return trial.is_one_column(); });
  for (auto trial = trials.begin(); trial != trials.end(); ++trial) {
    const auto wins = [&](const Trial& other) {
      return other.score() >= 2 * trial->score() || trial->lacks_header_of(other);
    };
    if (std::none_of(trial + 1, trials.end(), wins)) return trial->separator();
  }
  return spaces.has_rows_of_numbers(false) ? ' ' : '\n';
}

}  // namespace planeflow::io::csv
