#include "nodes/import/svg/abridged.hpp"

#include <array>
#include <bit>
#include <cstdint>

#include "nodes/import/scanner.hpp"

namespace planeflow::io::svg {
namespace {

/// Shorter values cost Expat less than leaving them out would.
constexpr std::size_t least_omitted = 64;

bool is_plain_value(std::string_view value) {
  // A fixed count and no branches let the compiler use vector instructions.
  const auto has_special = [](const char* block) {
    std::array<std::uint8_t, least_omitted> special;
    for (std::size_t i = 0; i < least_omitted; ++i) {
      const auto byte = static_cast<signed char>(block[i]);
      const auto is = [byte](char c) { return static_cast<std::uint8_t>(byte == c); };
      special[i] = (static_cast<std::uint8_t>(byte < ' ') ^ (is('\n') | is('\r') | is('\t'))) | is('<') | is('&');
    }
    std::uint64_t any = 0;
    for (const std::uint64_t eight : std::bit_cast<std::array<std::uint64_t, least_omitted / 8>>(special)) any |= eight;
    return any != 0;
  };
  for (; value.size() >= 2 * least_omitted; value.remove_prefix(least_omitted)) {
    if (has_special(value.data())) return false;
  }
  return !has_special(value.data()) && !has_special(&value[value.size() - least_omitted]);
}

/// Whether a tag, up to a quote, ends with the name `d` and its `=`.
bool leads_to_data(std::string_view tag) {
  return tag.ends_with("d=") && tag.size() > 3 && is_space(tag[tag.size() - 3]);
}

}  // namespace

Abridged::Abridged(std::string_view whole) : whole_(whole) {
  for (std::size_t at = whole.find('<'); at < whole.size(); at = whole.find('<', at)) {
    const std::string_view rest = whole.substr(at);
    at = rest.starts_with("<!--")        ? whole.find("-->", at + 4)
         : rest.starts_with("<![CDATA[") ? whole.find("]]>", at)
         : rest.starts_with("<?")        ? whole.find("?>", at)
                                         : read_tag(at);
  }
  if (!omissions_.empty()) text_ += whole.substr(copied_);
}

std::size_t Abridged::read_tag(std::size_t start) {
  const bool is_declaration = whole_.substr(start).starts_with("<!");
  const std::size_t tag = start - (omissions_.empty() ? 0 : omissions_.back().omitted);
  std::size_t at = start + 1;
  // A DOCTYPE holds declarations and comments of its own.
  for (; at < whole_.size() && whole_[at] != '>' && whole_[at] != '<'; ++at) {
    if (whole_[at] != '"' && whole_[at] != '\'') continue;
    const std::size_t end = whole_.find(whole_[at], at + 1);
    if (end == std::string_view::npos) return end;
    const std::string_view value = whole_.substr(at + 1, end - at - 1);
    if (!is_declaration && value.size() >= least_omitted && leads_to_data(whole_.substr(start, at - start)) &&
        is_plain_value(value))
      omit(tag, value);
    at = end;
  }
  return at;
}

void Abridged::omit(std::size_t tag, std::string_view value) {
  const auto first = static_cast<std::size_t>(value.data() - whole_.data());
  text_ += whole_.substr(copied_, first - copied_);
  copied_ = first + value.size();
  omissions_.push_back({tag, text_.size(), copied_ - text_.size(), value});
}

std::vector<Abridged::Omission>::const_iterator Abridged::after(std::size_t offset) const {
  while (next_ > 0 && omissions_[next_ - 1].place > offset) --next_;
  while (next_ < omissions_.size() && omissions_[next_].place <= offset) ++next_;
  return omissions_.begin() + static_cast<std::ptrdiff_t>(next_);
}

std::size_t Abridged::offset_in_whole(std::size_t offset) const {
  const auto next = after(offset);
  return next == omissions_.begin() ? offset : offset + next[-1].omitted;
}

std::optional<std::string_view> Abridged::data_of(std::size_t tag) const {
  const auto next = after(tag);
  return next != omissions_.end() && next->tag == tag ? std::optional(next->value) : std::nullopt;
}

}  // namespace planeflow::io::svg
