// The places where YAML does not read what its writer meant.
#include "engine/graph/yaml_traps.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include <fmt/core.h>

#include "engine/support/words.hpp"

namespace planeflow::engine {
namespace {

/// Calls `visit(offset, depth)` for each byte up to `end` that is outside quotes and comments, and for the first byte
/// of each comment, until it returns true. `depth` counts open brackets and braces. A guess, for messages only.
template <class Visit>
void scan(std::string_view text, std::size_t end, Visit visit) {
  int depth = 0;
  for (std::size_t i = 0; i < std::min(end, text.size()); ++i) {
    const char c = text[i], before = i > 0 ? text[i - 1] : ' ';
    if (visit(i, depth)) return;
    if (c == '[' || c == '{') ++depth;
    if (c == ']' || c == '}') depth = std::max(depth - 1, 0);
    if (c == '#' && is_blank(before)) {
      i = std::min(text.find('\n', i), text.size());
    } else if ((c == '"' || c == '\'') && (is_blank(before) || is_one_of(before, "[{,"))) {
      i = std::min(text.find_first_of(c == '"' ? "\"\n" : "'\n", i + 1), text.size());
    }
  }
}

/// If a '#' at `at` stands where a value should and has a word attached, as a colour has: the advice to quote it.
std::optional<Mistake> comment_for_value(const SourceText& source, std::size_t at) {
  const std::string_view text = source.text;
  if (at + 1 >= text.size() || text[at] != '#' || is_blank(text[at + 1])) return {};
  const std::size_t before = text.substr(0, at).find_last_not_of(" \t");
  if (before == text.npos || !is_one_of(text[before], ":,[-")) return {};
  const std::string_view word = text.substr(at, std::min<std::size_t>(text.find_first_of(" \t\n,]}", at) - at, 40));
  return Mistake({&source, at},
                 fmt::format("YAML takes '#' for the start of a comment; quote the value: \"{}\"", word));
}

Mistake tab_at(const SourceText& source, std::size_t at) {
  return {{&source, at}, "YAML does not allow a tab here; indent with spaces"};
}

}  // namespace

Mistake explain_syntax_error(Place place, const std::string& parser_message) {
  const SourceText& source = *place.source;
  const std::string_view text = source.text;
  std::optional<Mistake> found;
  std::vector<std::size_t> open;
  scan(text, text.find('\n', place.offset), [&](std::size_t at, int depth) {
    const char c = text[at], before = at > 0 ? text[at - 1] : '\n';
    if (c == '[' || c == '{') open.push_back(at);
    if ((c == ']' || c == '}') && !open.empty() && text[open.back()] == (c == ']' ? '[' : '{')) open.pop_back();
    if (c == '#' && depth > 0) found = comment_for_value(source, at);
    if (c == '{' && depth > 0 && before == '$') {
      found = Mistake({&source, at - 1}, "inside brackets YAML takes this brace for its own; quote the whole value");
    }
    if (c == '\t' && before == '\n' && depth == 0 && text.find('\n', at) >= place.offset) {
      found = tab_at(source, at);
    }
    return found.has_value();
  });
  if (found) return *found;
  const bool in_brackets = parser_message.find("flow") != parser_message.npos;
  if (in_brackets && !open.empty()) {
    Mistake mistake(
        {&source, open.back()},
        fmt::format("this '{}' is not closed as it should be; look for a missing comma or bracket, and quote "
                    "any value with a comma, brace, colon or '#' in it",
                    text[open.back()]));
    mistake.diagnostic.notes.push_back({place, "YAML gave up here"});
    return mistake;
  }
  return {
      place,
      fmt::format("not valid YAML ({}); check the indentation and the commas, and quote any value with a colon, brace, "
                  "comma, '*', '?' or '#' in it",
                  printable(parser_message.substr(0, 100)))};
}

Mistake explain_empty_value(Place key_place, std::string_view key) {
  const std::string_view text = key_place.source->text;
  const std::size_t colon = text.find_first_not_of(" \t\"'", key_place.offset + key.size());
  if (colon == text.npos || text[colon] != ':') {
    if (const std::size_t inner = key.find(':'); inner != key.npos && is_identifier(key.substr(0, inner))) {
      return {{key_place.source, key_place.offset + inner}, "a space must follow this ':'"};
    }
    const std::string_view before = trim(text.substr(0, key_place.offset)),
                           line = before.substr(before.rfind('\n') + 1);
    if (before.ends_with('{'))
      return {key_place, "YAML takes this '{' for the start of a mapping; if it is a text, quote it"};
    if (std::count(line.begin(), line.end(), '(') > std::count(line.begin(), line.end(), ')')) {
      return {key_place, "a '(' before this is not closed, so the comma ends the value; close it, or quote the value"};
    }
    return {key_place, fmt::format("{} stands alone, since a comma ends the value before it; quote a value that has a "
                                   "comma in it, put a list in [brackets], and write decimals with a point",
                                   quote(key))};
  }
  const std::size_t next = std::min(text.find_first_not_of(" \t", colon + 1), text.size());
  if (auto mistake = comment_for_value(*key_place.source, next)) return *mistake;
  const std::size_t below = text.find_first_not_of(" \n", next);
  if (below != text.npos && text[below] == '\t') return tab_at(*key_place.source, below);
  return {key_place,
          fmt::format("{} has no value; give it one or remove it (and quote a text such as \"null\")", quote(key))};
}

Mistake explain_empty_item(Place place) {
  // The parser points at what follows the gap, which may be on the line after a comment.
  const std::string_view before = std::string_view(place.source->text).substr(0, place.offset);
  const std::size_t last = before.find_last_not_of(" \t\n");
  if (last != before.npos) {
    const std::size_t hash = before.find('#', before.rfind('\n', last) + 1);
    if (auto mistake = comment_for_value(*place.source, std::min(hash, before.size()))) return *mistake;
  }
  return {place, "a value is missing here; give one, or remove the extra ',' or '-'"};
}

}  // namespace planeflow::engine
