// The text of a CSV file, and messages that point into it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace planeflow::io::csv {

/// How many rows of titles and notes may stand above the table.
inline constexpr std::size_t max_preamble = 100;

class Sheet {
 public:
  /// Throws a geometry::Error for what is no table.
  Sheet(std::string_view bytes, std::string name);

  /// UTF-8, with lines that end in "\n".
  std::string_view text() const { return text_; }
  /// The bytes were no Unicode, and were read as Windows-1252.
  bool has_code_page() const { return has_code_page_; }

  [[noreturn]] void fail(std::size_t line, std::string_view message) const;
  /// Of the warnings of one `kind` only the first is kept.
  void warn(std::size_t line, std::string_view kind, std::string_view message);
  void warn(std::size_t line, std::string_view message) { warn(line, message, message); }
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  std::string name_, text_;
  bool has_code_page_ = false;
  std::vector<std::string> kinds_, warnings_;
};

}  // namespace planeflow::io::csv
