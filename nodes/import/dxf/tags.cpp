#include "nodes/import/dxf/tags.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>

#include <fmt/core.h>

#include "nodes/import/dxf/limits.hpp"
#include "nodes/import/dxf/names.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io::dxf {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view binary_mark = "AutoCAD Binary DXF\r\n\x1a\0"sv;
constexpr std::int32_t comment_code = 999;

/// How a binary file holds a value.
enum class Storage : std::uint8_t { text, chunk, real, int8, int16, int32, int64 };

Storage storage_of(std::int32_t code) {
  const auto in = [code](int first, int last) { return first <= code && code <= last; };
  if (in(10, 59) || in(110, 149) || in(210, 239) || in(460, 469) || in(1010, 1059)) return Storage::real;
  if (in(60, 79) || in(170, 179) || in(270, 289) || in(370, 389) || in(400, 409) || in(1060, 1070))
    return Storage::int16;
  if (in(90, 99) || in(420, 429) || in(440, 459) || code == 1071) return Storage::int32;
  if (in(160, 169)) return Storage::int64;
  if (in(290, 299)) return Storage::int8;
  return in(310, 319) || code == 1004 ? Storage::chunk : Storage::text;
}

/// Little-endian, with a sign.
std::int64_t integer_in(std::string_view bytes) {
  std::uint64_t bits = 0;
  for (const char byte : bytes) bits = bits >> 8 | std::uint64_t{static_cast<unsigned char>(byte)} << 56;
  return static_cast<std::int64_t>(bits) >> (64 - 8 * bytes.size());
}

/// Programs that follow their user's locale write a decimal comma.
std::optional<double> number_in(std::string_view text) {
  if (text.find(',') == std::string_view::npos) return parse_number(text);
  std::string mended(text);
  std::ranges::replace(mended, ',', '.');
  return parse_number(mended);
}

std::string_view unless_dwg(std::string_view bytes, const std::string& name) {
  if (bytes.starts_with("AC10")) TextFile({}, name).fail("this is a DWG file; save it as DXF");
  return bytes;
}

}  // namespace

TagFile::TagFile(std::string_view bytes, const std::string& name)
    : is_binary_(bytes.starts_with(binary_mark)),
      file_(unless_dwg(bytes, name), name, is_binary_ ? TextFile::Places::bytes : TextFile::Places::lines,
            encoding_of_text) {
  is_binary_ ? read_binary() : read_text();
  if (tags_.empty()) file_.fail("it is empty");
  if (tags_.front().code != 0) fail(tags_.front(), "this is not a DXF file, which begins with the group code 0");
}

bool TagFile::add(std::int32_t code, std::string_view value) {
  if (code == comment_code) return true;
  tags_.push_back(
      {code, static_cast<std::uint32_t>(value.data() - file_.text().data()), static_cast<std::uint32_t>(value.size())});
  return code != 0 || !value.starts_with("EOF");
}

void TagFile::read_text() {
  std::string_view rest = file_.text();
  const char line_end = file_.line_end();
  const auto take_line = [&] {
    const std::string_view line = rest.substr(0, rest.find(line_end));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    return trimmed(line);
  };
  while (!rest.empty()) {
    const std::string_view line = take_line();
    if (line.empty()) continue;
    std::int32_t code = 0;
    const auto [end, error] = std::from_chars(line.data(), line.data() + line.size(), code);
    if (error != std::errc() || end != line.data() + line.size()) {
      file_.fail(line.data() - file_.text().data(),
                 fmt::format("{}expected a group code, which is a whole number, but found '{}'",
                             tags_.empty() ? "this is not a DXF file: " : "", excerpt(line)));
    }
    if (rest.empty()) fail_at_end("the file is cut short after a group code");
    if (!add(code, take_line())) return;
  }
}

void TagFile::read_binary() {
  code_page_ = code_page_of(file_.text());
  std::string_view rest = file_.text().substr(binary_mark.size());
  const auto take = [&](std::size_t size) {
    if (size > rest.size()) fail_at_end("the file is cut short in the middle of a value");
    const std::string_view taken = rest.substr(0, size);
    rest.remove_prefix(size);
    return taken;
  };
  const auto take_byte = [&] { return static_cast<unsigned char>(take(1).front()); };
  // Up to R12 a code is one byte, or 255 and then two. The first code is 0, and a letter follows it.
  const bool has_short_codes = rest.size() > 1 && rest[0] == '\0' && rest[1] != '\0';
  for (bool goes_on = true; goes_on && !rest.empty();) {
    std::int32_t code = has_short_codes ? take_byte() : UINT8_MAX;
    if (code == UINT8_MAX) code = static_cast<std::int32_t>(integer_in(take(2)));
    const Storage storage = storage_of(code);
    const std::size_t size = storage == Storage::text    ? rest.find('\0')
                             : storage == Storage::chunk ? take_byte()
                             : storage == Storage::int8  ? 1
                             : storage == Storage::int16 ? 2
                             : storage == Storage::int32 ? 4
                                                         : 8;
    goes_on = add(code, take(size));
    if (storage == Storage::text) take(1);
  }
}

std::string TagFile::name(Tag tag) const { return decode_name(word(tag), code_page_); }

double TagFile::number(Tag tag) const {
  std::optional<double> number;
  if (!is_binary_) {
    number = number_in(word(tag));
    if (!number) fail(tag, fmt::format("group code {} needs a number, not '{}'", tag.code, excerpt(word(tag))));
  } else if (const Storage storage = storage_of(tag.code); storage == Storage::real) {
    number = std::bit_cast<double>(integer_in(word(tag)));
  } else if (storage != Storage::text && storage != Storage::chunk) {
    number = static_cast<double>(integer_in(word(tag)));
  }
  if (!number || !(std::abs(*number) <= max_coordinate))
    fail(tag, fmt::format("group code {} needs a number within the limit of {:g}", tag.code, max_coordinate));
  return *number;
}

std::int32_t TagFile::integer(Tag tag) const {
  // Some programs write a colour's 32 bits without a sign.
  const double value = number(tag);
  if (std::abs(value) > UINT32_MAX) fail(tag, fmt::format("{:g} is too large for group code {}", value, tag.code));
  return static_cast<std::int32_t>(static_cast<std::int64_t>(value));
}

void TagFile::fail_at_end(std::string_view message) const {
  file_.fail(std::max<std::size_t>(file_.text().size(), 1) - 1, message);
}

}  // namespace planeflow::io::dxf
