#include "nodes/import/csv/sheet.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/encoding.hpp"
#include "nodes/geometry/core/error.hpp"
#include "nodes/import/scanner.hpp"
#include "nodes/import/text_file.hpp"

namespace planeflow::io::csv {
namespace {

/// Whether it is wrapped as XML or JSON is. A table's first heading may be in brackets, and so may its last cell.
bool is_markup(std::string_view text) {
  text = trimmed(text);
  if (text.empty()) return false;
  if (text.front() == '<') return text.back() == '>';
  if (text.front() == '{') return text.back() == '}';
  return text.front() == '[' && text.back() == ']' && !is_letter(text[1]);
}

bool is_single_bytes_but_not_utf8(std::string_view bytes) { return bytes.find('\0') == bytes.npos && !is_utf8(bytes); }

}  // namespace

Sheet::Sheet(std::string_view bytes, std::string name) : name_(std::move(name)) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xd0\xcf\x11\xe0")) {
    fail(1, "this is a workbook; save its sheet as CSV");
  }
  if (bytes.starts_with("\x1f\x8b")) fail(1, "this file is gzipped; unpack it");
  try {
    text_ = engine::decode_text(bytes);
  } catch (const std::runtime_error& error) {
    fail(1, error.what());
  }
  if (is_markup(text_)) fail(1, "this is XML or JSON, not a table");
  if (text_.ends_with('\x1a')) text_.pop_back();  // the end-of-file mark of DOS
  has_code_page_ = is_single_bytes_but_not_utf8(bytes);
}

void Sheet::fail(std::size_t line, std::string_view message) const {
  throw geometry::Error(fmt::format("{}:{}: {}", name_, line, message));
}

void Sheet::warn(std::size_t line, std::string_view kind, std::string_view message) {
  if (std::ranges::find(kinds_, kind) != kinds_.end()) return;
  kinds_.emplace_back(kind);
  warnings_.push_back(fmt::format("{}:{}: {}", name_, line, message));
}

}  // namespace planeflow::io::csv
