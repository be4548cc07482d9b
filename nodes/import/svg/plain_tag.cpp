#include "nodes/import/svg/plain_tag.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>

#include "nodes/import/scanner.hpp"

namespace planeflow::io::svg {
namespace {

/// The first byte; 0 if there is none.
char front_of(std::string_view text) { return text.empty() ? '\0' : text.front(); }

bool take(std::string_view& text, char wanted) {
  if (front_of(text) != wanted) return false;
  text.remove_prefix(1);
  return true;
}

/// Takes a name from the start of `text`, if one is there.
std::string_view take_name(std::string_view& text) {
  static constexpr auto goes_on = [] {
    std::array<bool, 256> table{};
    for (char c = '-'; c <= 'z'; ++c) table[c] = is_letter(c) || is_digit(c) || c == '-' || c == ':' || c == '_';
    return table;
  }();
  if (!is_letter(front_of(text))) return {};
  std::size_t size = 1;
  while (size < text.size() && goes_on[static_cast<unsigned char>(text[size])]) ++size;
  const std::string_view name = text.substr(0, size);
  text.remove_prefix(size);
  return name;
}

constexpr bool is_xml_space(char c) { return is_space(c) && c != '\f'; }

bool take_space(std::string_view& text) {
  const std::size_t before = text.size();
  while (is_xml_space(front_of(text))) text.remove_prefix(1);
  return text.size() < before;
}

/// How many bytes from the start of `text` are printable ASCII other than `quote`, `<` and `&`.
std::size_t count_plain(std::string_view text, char quote) {
  using Bytes = signed char __attribute__((vector_size(16)));
  const auto is_special = [quote](auto c) {
    return (c < ' ') | (c == '<') | (c == '&') | (c == static_cast<signed char>(quote));
  };
  std::size_t count = 0;
  for (Bytes block; std::endian::native == std::endian::little && count + sizeof block <= text.size();
       count += sizeof block) {
    std::memcpy(&block, &text[count], sizeof block);
    const auto [low, high] = std::bit_cast<std::array<std::uint64_t, 2>>(is_special(block));
    if ((low | high) != 0) return count + (low != 0 ? std::countr_zero(low) : 64 + std::countr_zero(high)) / 8;
  }
  while (count < text.size() && is_special(static_cast<signed char>(text[count])) == 0) ++count;
  return count;
}

bool take_attribute(std::string_view& text, RawAttribute& attribute) {
  attribute.name = take_name(text);
  if (attribute.name.empty() || !take(text, '=')) return false;
  const char quote = front_of(text);
  if (!take(text, '"') && !take(text, '\'')) return false;
  const std::string_view from_value = text;
  const bool is_data = attribute.name.size() == 1 && attribute.name.front() == 'd';
  do {
    text.remove_prefix(count_plain(text, quote));
  } while (is_data && take_space(text));
  attribute.value = from_value.substr(0, from_value.size() - text.size());
  return take(text, quote);
}

}  // namespace

[[gnu::flatten]] bool PlainTag::read(std::string_view text) {
  std::string_view rest = text;
  if (!take(rest, '<')) return false;
  name_ = take_name(rest);
  if (name_.empty()) return false;
  for (count_ = 0; take_space(rest) && is_letter(front_of(rest)); ++count_) {
    if (count_ == attributes_.size() || !take_attribute(rest, attributes_[count_])) return false;
    if (std::ranges::count(attributes(), attributes_[count_].name, &RawAttribute::name) > 0) return false;
  }
  is_empty_ = take(rest, '/');
  size_ = text.size() - rest.size() + 1;
  return take(rest, '>');
}

}  // namespace planeflow::io::svg
