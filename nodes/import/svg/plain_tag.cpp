#include "nodes/import/svg/plain_tag.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>

#include "nodes/import/scanner.hpp"

namespace planeflow::io::svg {
namespace {

/// Takes a name from the start of `text`, if one is there.
std::string_view take_name(std::string_view& text) {
  std::size_t size = !text.empty() && is_letter(text[0]) ? 1 : 0;
  const auto goes_on = [](char c) { return is_letter(c) || is_digit(c) || c == '-' || c == ':' || c == '_'; };
  while (size > 0 && size < text.size() && goes_on(text[size])) ++size;
  const std::string_view name = text.substr(0, size);
  text.remove_prefix(size);
  return name;
}

bool take_space(std::string_view& text) {
  const std::size_t before = text.size();
  while (!text.empty() && is_space(text[0]) && text[0] != '\f') text.remove_prefix(1);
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
  if (attribute.name.empty() || !(text.starts_with("=\"") || text.starts_with("='"))) return false;
  const char quote = text[1];
  text.remove_prefix(2);
  std::size_t size = count_plain(text, quote);
  while (attribute.name == "d" && size < text.size() &&
         (text[size] == '\n' || text[size] == '\r' || text[size] == '\t'))
    size += 1 + count_plain(text.substr(size + 1), quote);
  if (size == text.size() || text[size] != quote) return false;
  attribute.value = text.substr(0, size);
  text.remove_prefix(size + 1);
  return true;
}

}  // namespace

bool PlainTag::read(std::string_view text) {
  if (!text.starts_with('<')) return false;
  std::string_view rest = text.substr(1);
  name_ = take_name(rest);
  if (name_.empty()) return false;
  for (count_ = 0; take_space(rest) && !rest.starts_with('/') && !rest.starts_with('>'); ++count_) {
    if (count_ == attributes_.size() || !take_attribute(rest, attributes_[count_])) return false;
    if (std::ranges::count(attributes(), attributes_[count_].name, &RawAttribute::name) > 0) return false;
  }
  is_empty_ = rest.starts_with("/>");
  size_ = text.size() - rest.size() + (is_empty_ ? 2 : 1);
  return is_empty_ || rest.starts_with('>');
}

}  // namespace planeflow::io::svg
