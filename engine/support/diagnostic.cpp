// Errors and warnings that point at a place in a file.
#include "engine/support/diagnostic.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/support/invisible.hpp"
#include "engine/support/limits.hpp"
#include "engine/support/words.hpp"

namespace planeflow::engine {
namespace {

/// Of a long line, this many bytes are shown on either side of the caret.
constexpr std::size_t reach = 100;
constexpr std::size_t most_notes = 6;

std::size_t characters(std::string_view text) { return std::count_if(text.begin(), text.end(), starts_character); }

std::string format_remark(const Remark& remark, std::string_view label, std::string_view escape, bool colour) {
  const auto painted = [&](std::string_view text) {
    return colour ? fmt::format("\x1b[1;{}m{}\x1b[0m", escape, text) : std::string(text);
  };
  const std::string message = fmt::format("{} {}\n", painted(label), printable(remark.text));
  if (!remark.place.source) return "planeflow: " + message;

  const std::string_view text = remark.place.source->text;
  // What is missing at the end of a file is missing from its last line.
  const std::size_t at = std::min(remark.place.offset, text.find_last_not_of(" \t\n") + 1);
  const std::size_t line_start = text.substr(0, at).rfind('\n') + 1;
  const std::size_t line_end = std::min(text.find('\n', at), text.size());
  const std::string line = std::to_string(std::count(text.begin(), text.begin() + line_start, '\n') + 1);

  std::size_t from = at - std::min(at - line_start, reach), to = std::min(line_end, at + reach);
  while (from < at && !starts_character(text[from])) ++from;
  while (to < line_end && !starts_character(text[to])) ++to;
  const std::string before = (from > line_start ? "..." : "") + printable(text.substr(from, at - from));
  const std::string after = printable(text.substr(at, to - at)) + (to < line_end ? "..." : "");

  return fmt::format("{}:{}:{}: {}{:>5} | {}{}\n{:>{}} | {}{}\n", printable(remark.place.source->name), line,
                     characters(text.substr(line_start, at - line_start)) + 1, message, line, before, after, "",
                     std::max<std::size_t>(line.size(), 5), std::string(characters(before), ' '), painted("^"));
}

/// What cannot be seen on the line of an error is likely to be its cause.
std::optional<Remark> point_out_invisible(const Remark& error) {
  if (!error.place.source) return {};
  const std::string_view text = error.place.source->text;
  const std::size_t at = std::min(error.place.offset, text.size()), line_start = text.substr(0, at).rfind('\n') + 1;
  const std::string_view line = text.substr(line_start, text.find('\n', at) - line_start);
  std::size_t from = at - line_start;
  if (!find_invisible(line.substr(from))) from = 0;
  const std::optional<Invisible> found = find_invisible(line.substr(from));
  if (!found || found->advice == error.text) return {};
  return Remark{{error.place.source, line_start + from + found->offset}, found->advice};
}

}  // namespace

void Diagnostic::add_notes(const Trail* trail) {
  for (; trail; trail = trail->outer.get()) notes.push_back(trail->remark);
}

std::string Diagnostic::format(bool colour) const {
  std::string text = severity == Severity::error ? format_remark(remark, "error:", "31", colour)
                                                 : format_remark(remark, "warning:", "35", colour);
  if (const auto invisible = severity == Severity::error ? point_out_invisible(remark) : std::nullopt) {
    text += format_remark(*invisible, "note:", "36", colour);
  }
  for (std::size_t i = 0; i < notes.size(); ++i) {
    if (i + 1 < most_notes || i + 1 == notes.size()) text += format_remark(notes[i], "note:", "36", colour);
  }
  return text;
}

bool has_error(std::span<const Diagnostic> diagnostics) {
  return std::ranges::count(diagnostics, Diagnostic::Severity::error, &Diagnostic::severity) > 0;
}

void Mistake::add_trail(const Trail* trail) {
  if (!has_trail) diagnostic.add_notes(trail);
  has_trail = certain = true;
}

bool Nesting::too_deep() const { return depth_ > limits::nesting; }

std::string Nesting::refusal(const std::string& what) {
  return fmt::format("{} nest deeper than the limit of {} levels", what, limits::nesting);
}

}  // namespace planeflow::engine
