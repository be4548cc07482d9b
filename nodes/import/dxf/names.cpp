#include "nodes/import/dxf/names.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

#include "engine/encoding.hpp"
#include "nodes/import/scanner.hpp"
#include "nodes/import/text_file.hpp"

namespace planeflow::io::dxf {
namespace {

/// The four hexadecimal digits that follow `prefix`, and `skipped` more characters.
std::optional<char32_t> escaped(std::string_view text, std::string_view prefix, std::size_t skipped = 0) {
  const std::size_t first = prefix.size() + skipped, end = first + 4;
  std::uint32_t code = 0;
  if (text.size() < end || !text.starts_with(prefix)) return std::nullopt;
  if (std::from_chars(text.data() + first, text.data() + end, code, 16).ptr != text.data() + end) return std::nullopt;
  return code;
}

/// Undoes the escape that `rest` starts with, and returns its length; 0 if there is none.
std::size_t append_escape(std::string_view rest, std::string& out) {
  constexpr std::size_t unicode_length = 7, multibyte_length = 8;
  if (const auto code = escaped(rest, "\\U+")) {
    const char32_t low = escaped(rest.substr(unicode_length), "\\U+").value_or(0);
    if ((*code & 0xfc00) == 0xd800 && (low & 0xfc00) == 0xdc00) {
      engine::append_utf8(out, 0x10000 + ((*code & 0x3ff) << 10 | (low & 0x3ff)));
      return 2 * unicode_length;
    }
    engine::append_utf8(out, (*code & 0xf800) == 0xd800 || *code == 0 ? U'\ufffd' : *code);
    return unicode_length;
  }
  constexpr std::array pages{"CP932", "CP950", "CP949", "CP1361", "CP936"};
  const auto code = escaped(rest, "\\M+", 1);
  if (!code || rest[3] < '1' || rest[3] > '5') return 0;
  out += convert_to_utf8({static_cast<char>(*code >> 8), static_cast<char>(*code)}, pages[rest[3] - '1']);
  return multibyte_length;
}

}  // namespace

std::string code_page_of(std::string_view file) {
  constexpr std::string_view variable = "$DWGCODEPAGE";
  constexpr std::size_t reach = 32;  // holds the group code and the value
  const std::size_t at = file.find(variable);
  if (at == std::string_view::npos) return {};
  std::string_view rest = file.substr(at + variable.size(), reach);
  rest.remove_prefix(std::ranges::find_if(rest, is_letter) - rest.begin());
  const std::string name = to_lower(Scanner(rest).identifier());

  constexpr std::array<std::pair<std::string_view, const char*>, 5> named{
      {{"big5", "CP950"}, {"gb2312", "CP936"}, {"ksc5601", "CP949"}, {"johab", "CP1361"}, {"mac-roman", "MACINTOSH"}}};
  for (const auto& [word, page] : named) {
    if (name == word) return page;
  }
  constexpr std::array numbered{"437",  "850",  "852",  "855",  "857",  "860",  "861",  "863",  "864",
                                "865",  "866",  "869",  "874",  "932",  "936",  "949",  "950",  "1250",
                                "1251", "1252", "1253", "1254", "1255", "1256", "1257", "1258", "1361"};
  for (const std::string number : numbered) {
    if (name == "ansi_" + number || name == "dos" + number) return "CP" + number;
  }
  const bool is_iso = name.size() == 9 && name.starts_with("iso8859-") && name.back() >= '1' && name.back() <= '9';
  return is_iso ? "iso-8859-" + name.substr(8) : "";
}

std::string encoding_of_text(std::string_view file) {
  const std::string page = code_page_of(file);
  return page.empty() || is_utf8(file) ? "" : page;
}

std::string decode_name(std::string_view bytes, const std::string& code_page) {
  const std::string text = is_utf8(bytes)
                               ? std::string(bytes)
                               : convert_to_utf8(std::string(bytes), code_page.empty() ? "CP1252" : code_page);
  std::string name;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t length = rest.front() == '\\' ? append_escape(rest, name) : 0;
    if (length == 0) name += rest.front();
    rest.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return name;
}

}  // namespace planeflow::io::dxf
