// The text of an SVG, GeoJSON or DXF file, and messages that point into it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace planeflow::io {

/// Once unpacked.
inline constexpr std::size_t max_text_bytes = std::size_t{256} << 20;

/// From a byte-order mark or the XML declaration, in lower case; empty if neither says.
std::string declared_encoding(std::string_view bytes);

bool is_utf8(std::string_view bytes);

/// Throws a geometry::Error if iconv does not know the encoding.
std::string convert_to_utf8(std::string bytes, const std::string& encoding);

class TextFile {
 public:
  /// A file whose places are bytes is binary, and is not decoded.
  enum class Places : std::uint8_t { lines, with_columns, bytes };
  /// What a file says about its encoding; empty to have it guessed.
  using EncodingOf = std::string (*)(std::string_view bytes);

  /// Unpacks gzip and turns any encoding into UTF-8. `bytes` must outlive it. Throws a geometry::Error.
  TextFile(std::string_view bytes, std::string name, Places places = Places::lines,
           EncodingOf encoding_of = declared_encoding);
  TextFile(const TextFile&) = delete;
  TextFile& operator=(const TextFile&) = delete;

  std::string_view text() const { return text_; }
  /// A line feed, unless the file has only carriage returns.
  char line_end() const { return text_.find('\n') == std::string_view::npos ? '\r' : '\n'; }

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

  void decode(const std::string& encoding);
  std::string place(std::size_t offset) const;

  std::string name_;
  Places places_;
  std::string storage_;  // empty if the file's own bytes will do
  std::string_view text_;
  std::vector<Warning> warnings_;
};

}  // namespace planeflow::io
