// The text of an SVG or GeoJSON file, and messages that point into it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace planeflow::io {

/// Once unpacked.
inline constexpr std::size_t max_text_bytes = std::size_t{256} << 20;

class TextFile {
 public:
  enum class Places : std::uint8_t { lines, with_columns };

  /// Unpacks gzip and turns any encoding into UTF-8. `bytes` must outlive it. Throws a geometry::Error.
  TextFile(std::string_view bytes, std::string name, Places places = Places::lines);
  TextFile(const TextFile&) = delete;
  TextFile& operator=(const TextFile&) = delete;

  std::string_view text() const { return text_; }

  /// Throws a geometry::Error about the file, or about the line that holds this offset of text().
  [[noreturn]] void fail(std::string_view message) const;
  [[noreturn]] void fail(std::size_t offset, std::string_view message) const;

  /// Of the warnings of one `kind` only the first is kept.
  void warn(std::size_t offset, std::string_view kind, std::string_view message);
  /// For a warning whose message is its kind.
  void warn(std::size_t offset, std::string_view message) { warn(offset, message, message); }
  /// One for each kind, as "name:line: message".
  std::vector<std::string> warnings() const;

 private:
  struct Warning {
    std::string kind, message;
    std::size_t offset = 0;
    bool repeated = false;
  };

  void decode();
  std::string place(std::size_t offset) const;

  std::string name_;
  Places places_;
  std::string storage_;  // empty if the file's own bytes will do
  std::string_view text_;
  std::vector<Warning> warnings_;
};

}  // namespace planeflow::io
