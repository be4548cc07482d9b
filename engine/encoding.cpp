// Text files as people save them, turned into UTF-8.
#include "engine/encoding.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace planeflow::engine {
namespace {

using namespace std::string_view_literals;

std::string from_utf16(std::string_view bytes, bool big_endian) {
  if (bytes.size() % 2 != 0) throw std::runtime_error("this UTF-16 text ends in the middle of a character");
  const auto unit = [&](std::size_t at) -> char32_t {
    const auto first = static_cast<unsigned char>(bytes[at]), second = static_cast<unsigned char>(bytes[at + 1]);
    return big_endian ? first << 8 | second : second << 8 | first;
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if ((code & 0xfc00) == 0xd800 && at + 2 < bytes.size() && (unit(at + 2) & 0xfc00) == 0xdc00) {
      at += 2;
      code = 0x10000 + ((code & 0x3ff) << 10 | (unit(at) & 0x3ff));
    } else if ((code & 0xf800) == 0xd800) {
      throw std::runtime_error("this UTF-16 text has half a character in it; save it again as UTF-8");
    }
    append_utf8(text, code);
  }
  return text;
}

char32_t from_windows_1252(char letter) {
  constexpr std::u32string_view from_0x80 = U"€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
  static_assert(from_0x80.size() == 32);
  const auto byte = static_cast<unsigned char>(letter);
  return byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80] : byte;
}

/// UTF-8, Windows-1252, or UTF-8 into which an editor has put a few bytes of Windows-1252.
std::string from_single_bytes(std::string_view bytes) {
  std::size_t sequences = 0, strays = 0;
  for (std::string_view rest = bytes; !rest.empty();) {
    const std::size_t length = utf8_length(rest);
    strays += length == 0;
    sequences += length > 1 && rest[0] != '\xdf';  // in Windows-1252, ß and a closing quotation mark pass for UTF-8
    rest.remove_prefix(std::max<std::size_t>(length, 1));
  }
  if (strays == 0) return std::string(bytes);
  std::string text;
  while (!bytes.empty()) {
    const std::size_t length = sequences >= strays ? utf8_length(bytes) : 0;
    text += bytes.substr(0, length);
    if (length == 0) append_utf8(text, from_windows_1252(bytes[0]));
    bytes.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

std::string to_utf8(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) {
    throw std::runtime_error("this text is in UTF-32; save it as UTF-8");
  }
  if (bytes.starts_with("\xff\xfe")) return from_utf16(bytes.substr(2), false);
  if (bytes.starts_with("\xfe\xff")) return from_utf16(bytes.substr(2), true);
  // Without a mark, UTF-16 shows by the zero half of its first ASCII character.
  if (const std::size_t zero = bytes.find('\0'); zero != bytes.npos && bytes.size() % 2 == 0) {
    const auto zeros = static_cast<std::size_t>(std::count(bytes.begin(), bytes.end(), '\0'));
    if (4 * zeros >= bytes.size()) return from_utf16(bytes, zero % 2 == 0);
  }
  if (bytes.starts_with("\xef\xbb\xbf")) bytes.remove_prefix(3);
  return from_single_bytes(bytes);
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == text.npos) return;
  for (std::size_t at = kept; at < text.size(); ++at) {
    if (text[at] == '\r' && text[at + 1] == '\n') continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
}

}  // namespace

void append_utf8(std::string& text, char32_t code) {
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<char32_t, 4> lead{0, 0xc0, 0xe0, 0xf0};
  text += static_cast<char>(lead[more] | code >> 6 * more);
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3f));
}

std::size_t utf8_length(std::string_view text) {
  if (text.empty()) return 0;
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const std::size_t length = lead < 0xc0 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf8 ? 4 : 0;
  if (length == 0 || length > text.size()) return 0;
  char32_t code = lead & 0x7f >> length;
  for (std::size_t i = 1; i < length; ++i) {
    if ((text[i] & 0xc0) != 0x80) return 0;
    code = code << 6 | (text[i] & 0x3f);
  }
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xd800 && code < 0xe000;
  return code >= least[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

std::string decode_text(std::string_view bytes) {
  std::string text = to_utf8(bytes);
  if (text.find('\0') != text.npos) throw std::runtime_error("this is not a text file: it has zero bytes in it");
  unify_line_ends(text);
  return text;
}

}  // namespace planeflow::engine
