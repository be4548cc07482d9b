#include "nodes/import/text_file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

#include <fmt/core.h>
#include <iconv.h>
#include <libdeflate.h>

#include "engine/encoding.hpp"
#include "nodes/geometry/core/error.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view gzip_mark = "\x1f\x8b";
constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

/// Kinds that name something from the file, such as a font, could otherwise be as many as its elements.
constexpr std::size_t max_warnings = 50;

std::string too_large() { return fmt::format("it holds more than the limit of {} MB of text", max_text_bytes >> 20); }

std::string gunzip(std::string_view packed) {
  const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> decompressor(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  // The size in the trailer is not to be trusted. Room that is not written to costs nothing.
  const auto room = std::make_unique_for_overwrite<char[]>(max_text_bytes);
  std::size_t size = 0;
  while (packed.starts_with(gzip_mark)) {
    std::size_t read = 0, written = 0;
    const auto result = libdeflate_gzip_decompress_ex(decompressor.get(), packed.data(), packed.size(),
                                                      room.get() + size, max_text_bytes - size, &read, &written);
    if (result == LIBDEFLATE_INSUFFICIENT_SPACE) throw geometry::Error(too_large());
    if (result != LIBDEFLATE_SUCCESS) throw geometry::Error("its gzip data is damaged or cut short");
    packed.remove_prefix(read);
    size += written;
  }
  return {room.get(), size};
}

/// Without the zero bytes of UTF-16. Nearly every file is, and needs no copy.
bool is_plain_ascii(std::string_view bytes) {
  // A fixed count and no early exit let the compiler use vector instructions.
  constexpr std::size_t block = 64;
  const auto plain = [](char c) { return static_cast<signed char>(c) > 0; };
  for (; bytes.size() >= block; bytes.remove_prefix(block)) {
    unsigned char others = 0;
    for (std::size_t i = 0; i < block; ++i) others |= static_cast<unsigned char>(!plain(bytes[i]));
    if (others != 0) return false;
  }
  return std::all_of(bytes.begin(), bytes.end(), plain);
}

}  // namespace

std::string declared_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) return "utf-32";
  bytes = trimmed(bytes);
  if (!bytes.starts_with("<?xml")) return {};
  const std::string_view declaration = bytes.substr(0, bytes.find('>'));
  const std::size_t key = declaration.find("encoding");
  if (key == std::string_view::npos) return {};
  const auto words = split(declaration.substr(key), "=\"' ");
  std::string encoding = words.size() > 1 ? to_lower(words[1]) : "";
  // A declaration that could be read byte by byte is wrong about being wide: the file was saved again.
  return encoding.starts_with("utf") || encoding == "us-ascii" ? "" : encoding;
}

bool is_utf8(std::string_view bytes) {
  for (std::size_t length = 0; !bytes.empty(); bytes.remove_prefix(length)) {
    length = (bytes[0] & 0x80) == 0 ? 1 : engine::utf8_length(bytes);
    if (length == 0) return false;
  }
  return true;
}

std::string convert_to_utf8(std::string bytes, const std::string& encoding) {
  const bool plain_name = std::all_of(encoding.begin(), encoding.end(), [](char c) { return c != '/' && c > ' '; });
  // As in browsers, Latin-1 means its superset.
  iconv_t opened = plain_name ? iconv_open("UTF-8", encoding == "iso-8859-1" ? "CP1252" : encoding.c_str()) : nullptr;
  if (opened == nullptr || reinterpret_cast<std::intptr_t>(opened) == -1) {
    throw geometry::Error(fmt::format("its encoding, '{}', is not known; save it as UTF-8", excerpt(encoding)));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  char* in = bytes.data();
  for (std::size_t in_left = bytes.size(); in_left > 0;) {
    std::array<char, 4096> buffer;
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    const bool stopped = iconv(converter.get(), &in, &in_left, &out, &out_left) == SIZE_MAX && errno != E2BIG;
    text.append(buffer.data(), out);
    if (!stopped) continue;
    text += "\ufffd";  // in place of a byte that the encoding does not have
    ++in;
    --in_left;
  }
  return text;
}

TextFile::TextFile(std::string_view bytes, std::string name, Places places, EncodingOf encoding_of)
    : name_(std::move(name)), places_(places), text_(bytes) {
  try {
    if (text_.starts_with(gzip_mark)) text_ = storage_ = gunzip(text_);
    if (text_.size() > max_text_bytes) throw geometry::Error(too_large());
    if (places != Places::bytes) decode(encoding_of(text_));
  } catch (const std::runtime_error& error) {
    fail(error.what());
  }
}

void TextFile::decode(const std::string& encoding) {
  if (is_plain_ascii(text_) && !encoding.starts_with("iso-2022")) return;
  if (!encoding.empty()) {
    text_ = storage_ = convert_to_utf8(std::string(text_), encoding);
    return;
  }
  // Some programs pad their files with zero bytes.
  if (const std::size_t zero = text_.find('\0'); zero > utf8_mark.size() && zero != std::string_view::npos) {
    if (text_.find_first_not_of('\0', zero) == std::string_view::npos) text_ = text_.substr(0, zero);
  }
  text_ = storage_ = engine::decode_text(text_);
}

std::string TextFile::place(std::size_t offset) const {
  if (places_ == Places::bytes) return fmt::format("{}: byte {}", name_, offset);
  const std::string_view before = text_.substr(0, offset);
  const std::string line = fmt::format("{}:{}", name_, 1 + std::count(before.begin(), before.end(), line_end()));
  const auto starts_character = [](char byte) { return (byte & 0xc0) != 0x80; };
  const auto column = 1 + std::ranges::count_if(before.substr(before.rfind(line_end()) + 1), starts_character);
  return places_ == Places::lines ? line : fmt::format("{}:{}", line, column);
}

void TextFile::fail(std::string_view message) const { throw geometry::Error(fmt::format("{}: {}", name_, message)); }

void TextFile::fail(std::size_t offset, std::string_view message) const {
  throw geometry::Error(fmt::format("{}: {}", place(offset), message));
}

void TextFile::warn(std::size_t offset, std::string_view kind, std::string_view message) {
  const auto found = std::find_if(warnings_.begin(), warnings_.end(), [&](const Warning& w) { return w.kind == kind; });
  if (found != warnings_.end()) {
    found->repeated = found->repeated || found->offset != offset;
  } else if (warnings_.size() < max_warnings) {
    warnings_.push_back({std::string(kind), std::string(message), offset});
  }
}

std::vector<std::string> TextFile::warnings() const {
  std::vector<std::string> lines;
  lines.reserve(warnings_.size());
  for (const Warning& warning : warnings_) {
    lines.push_back(fmt::format("{}: {}{}", place(warning.offset), warning.message,
                                warning.repeated ? " (here and elsewhere)" : ""));
  }
  return lines;
}

}  // namespace planeflow::io
