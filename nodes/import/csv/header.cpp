// A header is told from data by having words where the rows below have values, and from a title by its width.
#include "nodes/import/csv/header.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "nodes/import/csv/cells.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io::csv {
namespace {

bool is_year(std::string_view cell) {
  return cell.size() == 4 && std::ranges::all_of(cell, is_digit) && cell >= "1500" && cell < "2200";
}

class HeaderFinder {
 public:
  HeaderFinder(Sheet& sheet, char separator) : sheet_(sheet), start_(sheet.text(), separator) {
    if (equal_ignoring_case(sheet.text().substr(sheet.text().starts_with('"'), 4), "sep=")) start_.next();
    Rows rows = start_;
    while (sample_.size() < 3 * max_preamble && rows.next_certain()) sample_.push_back(rows.row());
    if (!sample_.empty()) survey();
  }

  Layout layout() {
    if (sample_.empty()) return only_hashed_rows();
    const std::optional<std::size_t> data = first_data();
    if (!data) return among_words();
    const std::optional<std::size_t> header = fullest_before(*data);
    if (heads_with_numbers(*data) && (!header || sample_[*header].filled() < sample_[*data].filled()))
      return under(*data);
    return header ? under(*header) : without_header(*data);
  }

 private:
  /// Finds how full a usual row is, and which columns mostly hold values.
  void survey() {
    std::vector<std::size_t> counts;
    for (const Row& row : sample_) {
      if (row.filled() > 1) counts.push_back(row.filled());
    }
    std::ranges::sort(counts);
    usual_ = counts.empty() ? 1 : counts[counts.size() / 2];
    std::vector<int> balance;
    std::vector<bool> has_value;
    for (const Row& row : sample_) {
      if (!is_wide(row)) continue;
      balance.resize(std::max(balance.size(), row.cells.size()));
      has_value.resize(balance.size());
      for (std::size_t i = 0; i < row.cells.size(); ++i) {
        if (is_missing(row.cells[i])) continue;
        balance[i] += is_value(row.cells[i]) ? 1 : -1;
        has_value[i] = has_value[i] || is_value(row.cells[i]);
      }
    }
    // A title and a header may outnumber the rows of a small table.
    constexpr int words_above = 2;
    for (std::size_t i = 0; i < balance.size(); ++i)
      holds_values_.push_back(has_value[i] && balance[i] >= -words_above);
  }

  /// A title is not. A header may leave its first cell empty.
  bool is_wide(const Row& row) const {
    return 2 * row.filled() > usual_ || (row.cell(0).empty() && row.cells.size() == usual_);
  }

  /// Whether one of the row's cells passes the test, among the columns of values.
  template <class Test>
  bool any_over_values(const Row& row, Test test) const {
    for (std::size_t i = 0; i < std::min(row.cells.size(), holds_values_.size()); ++i) {
      if (holds_values_[i] && test(row.cells[i])) return true;
    }
    return false;
  }
  bool has_values(const Row& row) const { return any_over_values(row, is_value); }
  bool has_headings(const Row& row) const {
    return any_over_values(row, [](std::string_view cell) { return !is_value(cell) && !is_missing(cell); });
  }

  /// The row after lines such as "Year,2024", if a header follows them; else 0.
  std::size_t after_particulars() const {
    for (std::size_t i = 1; i + 1 < sample_.size() && i < max_preamble && sample_[i - 1].filled() <= 2; ++i) {
      const Row& row = sample_[i];
      const bool stands_out = row.filled() > 2 || (row.after_gap && 2 * i < sample_.size());
      if (stands_out && row.filled() >= usual_ && has_headings(row) && !has_values(row)) return i;
    }
    return 0;
  }

  std::optional<std::size_t> first_data() {
    top_ = after_particulars();
    for (std::size_t i = top_; i < sample_.size(); ++i) {
      if (is_wide(sample_[i]) && has_values(sample_[i])) return i;
    }
    return {};
  }

  /// Of rows that are equally full the first, since units may follow it; unless that reads as a title.
  std::optional<std::size_t> fullest_before(std::size_t data) const {
    std::optional<std::size_t> best;
    for (std::size_t i = top_; i < data; ++i) {
      const Row& row = sample_[i];
      if (!is_wide(row)) continue;
      const bool follows_title =
          best && (usual_ == 1 || row.after_gap || (sample_[*best].has_sentence() && !row.has_sentence()));
      const bool has_claim =
          best && has_headings(row) && row.filled() + (follows_title ? 1 : 0) > sample_[*best].filled();
      if (!best || has_claim) best = i;
    }
    return best;
  }

  /// As "country,2019,2020" does, or the ",0,1" of a data frame.
  bool heads_with_numbers(std::size_t index) const {
    if (index + 1 == sample_.size()) return false;
    const Row &row = sample_[index], &next = sample_[index + 1];
    if (has_headings(row) || (row.cell(0).empty() && !next.cell(0).empty())) return true;
    const auto is_other_value = [](std::string_view cell) { return is_value(cell) && !is_year(cell); };
    return !any_over_values(row, is_other_value) && any_over_values(next, is_other_value);
  }

  /// Where all is words, the first wide row that does not read as a title.
  Layout among_words() const {
    const auto is_title = [&](std::size_t i) {
      if (i + 2 >= sample_.size()) return false;
      const bool set_off = sample_[i + 1].after_gap && !sample_[i + 2].after_gap;
      return sample_[i].has_sentence() && usual_ > 1 ? set_off || !sample_[i + 1].has_sentence()
                                                     : set_off && usual_ == 1;
    };
    std::size_t first = 0;
    while (first + 1 < sample_.size() && !is_wide(sample_[first])) ++first;
    if (is_title(first) && is_wide(sample_[first + 1])) ++first;
    // A comment is taken for the header only if it is written as tightly as a row.
    const std::vector<Row> comments = comments_before(first);
    if (usual_ > 1 && !comments.empty() &&
        trimmed(comments.back().text.substr(1)).find(' ') == std::string_view::npos) {
      if (const auto header = header_in_comment(comments.back(), sample_[first].width)) {
        return {after_line(header->line), *header, header->width};
      }
    }
    return under(first);
  }

  /// The first line is the header, as in "#id,name" above "#1,Ayr".
  Layout only_hashed_rows() const {
    Rows rows = start_;
    while (rows.next() && rows.row().text.starts_with("# ")) {
    }
    return {rows, rows.row(), rows.row().cells.size()};
  }

  Layout under(std::size_t index) const {
    const Row& header = sample_[index];
    if (header.unclosed) sheet_.fail(header.line, "a quote is never closed");
    return {after_line(header.line), header, header.width};
  }

  Layout without_header(std::size_t data) const {
    // Sparse rows may come before the first wide one.
    while (data > 0 && has_values(sample_[data - 1])) --data;
    std::size_t width = 0;
    for (std::size_t i = data; i < sample_.size(); ++i) width = std::max(width, sample_[i].width);
    const std::vector<Row> comments = comments_before(data);
    for (auto comment = comments.rbegin(); comment != comments.rend(); ++comment) {
      if (const auto header = header_in_comment(*comment, width)) return {after_line(comment->line), *header, width};
    }
    const auto is_word = [](std::string_view cell) { return !is_value(cell) && !is_missing(cell); };
    if (std::ranges::any_of(sample_[data].cells, is_word)) {
      sheet_.warn(sample_[data].line,
                  "this row is taken for data and not for a header, so the columns are column1, column2 and so on");
    }
    return {after_line(data == 0 ? 0 : sample_[data - 1].line), {}, width};
  }

  Rows after_line(std::size_t line) const {
    Rows rows = start_;
    while (rows.row().line < line && rows.next()) {
    }
    return rows;
  }

  std::vector<Row> comments_before(std::size_t index) const {
    std::vector<Row> comments;
    for (Rows rows = after_line(index == 0 ? 0 : sample_[index - 1].line);
         rows.next() && rows.row().may_be_comment();) {
      if (comments.size() == max_preamble) comments.erase(comments.begin());
      comments.push_back(rows.row());
    }
    return comments;
  }

  Sheet& sheet_;
  Rows start_;
  std::vector<Row> sample_;  // the first rows, without what may be comments
  std::size_t usual_ = 1;    // how many cells a row fills
  std::vector<bool> holds_values_;
  std::size_t top_ = 0;  // no row before this is the header
};

}  // namespace

Layout find_layout(Sheet& sheet, char separator) { return HeaderFinder(sheet, separator).layout(); }

}  // namespace planeflow::io::csv
