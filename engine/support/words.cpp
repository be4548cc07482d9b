// Names, numbers and lists as they appear in graphs and in messages.
#include "engine/support/words.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "engine/encoding.hpp"

namespace planeflow::engine {
namespace {

char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Insertions, deletions, replacements and swaps of neighbours, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1), old(b.size() + 1), row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (lower(a[i - 1]) != lower(b[j - 1]))});
      if (i > 1 && j > 1 && lower(a[i - 1]) == lower(b[j - 2]) && lower(a[i - 2]) == lower(b[j - 1])) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::size_t identifier_length(std::string_view text) {
  if (text.empty() || is_digit(text[0])) return 0;
  const auto is_part = [](char c) { return c == '_' || is_digit(c) || (lower(c) >= 'a' && lower(c) <= 'z'); };
  return std::find_if_not(text.begin(), text.end(), is_part) - text.begin();
}

std::optional<double> parse_number(std::string_view text) {
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(number)) return {};
  return number;
}

std::string format_number(double number) { return fmt::format("{}", number + 0.0); }  // the sum turns -0 into 0

std::string_view trim(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n");
  return first == text.npos ? text.substr(text.size()) : text.substr(first, text.find_last_not_of(" \t\n") + 1 - first);
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const std::size_t length = utf8_length(text);
    const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(text[at]); };
    const bool control = byte(0) < 0x20 || byte(0) == 0x7f || (length == 2 && byte(0) == 0xc2 && byte(1) < 0xa0);
    shown += text[0] == '\t' || text[0] == '\n' ? " " : control || length == 0 ? "\ufffd" : text.substr(0, length);
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return shown;
}

std::string quote(std::string_view text, std::size_t longest) {
  if (text.size() <= longest) return "'" + printable(text) + "'";
  while (longest > 0 && !starts_character(text[longest])) --longest;
  return "'" + printable(text.substr(0, longest)) + "...'";
}

std::string join(const Words& words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) text.append(&word == words.data() ? "" : separator).append(word);
  return text;
}

std::string list_of(const Words& words, std::string_view conjunction) {
  if (words.size() < 2) return join(words, "");
  return fmt::format("{} {} {}", join({words.begin(), words.end() - 1}, ", "), conjunction, words.back());
}

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string suggest(std::string_view wrong, const Words& known, std::string_view plural) {
  constexpr std::size_t longest_name = 64, longest_list = 16;
  const std::string* best = nullptr;
  std::size_t best_distance = wrong.size() < 3 ? 1 : wrong.size() / 3 + 1;
  for (const std::string& name : known) {
    if (wrong.size() > longest_name || name.size() > longest_name) continue;
    // Each turn of a loop may come here, with a colour that turns out to be an expression.
    if (std::max(wrong.size(), name.size()) - std::min(wrong.size(), name.size()) >= best_distance) continue;
    if (const std::size_t distance = edit_distance(wrong, name); distance < best_distance) {
      best = &name;
      best_distance = distance;
    }
  }
  if (best) return fmt::format("; did you mean {}?", quote(*best));
  if (known.empty() || known.size() > longest_list || plural.empty()) return "";
  return fmt::format("; the {} are {}", plural, list_of(known, "and"));
}

}  // namespace planeflow::engine
