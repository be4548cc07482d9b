#include "nodes/import/svg/cascade.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "nodes/import/scanner.hpp"
#include "nodes/import/svg/limits.hpp"
#include "nodes/import/svg/values.hpp"

namespace planeflow::io::svg {
namespace {

/// What applying a declaration costs, in time and memory, next to one test of a selector.
constexpr std::size_t steps_per_declaration = 8;

/// Removes from `css`, and returns, what comes before the first `stop` that is in no quotes or brackets.
std::string_view take_until(std::string_view& css, char stop, char other_stop = '\0') {
  std::size_t end = 0, depth = 0;
  for (char quote = 0; end < css.size(); ++end) {
    const char c = css[end];
    if (quote != 0) {
      if (c == '\\') ++end;
      if (c == quote) quote = 0;
    } else if (depth == 0 && (c == stop || c == other_stop)) {
      break;
    } else if (c == '"' || c == '\'') {
      quote = c;
    } else if (c == '(' || c == '[' || c == '{') {
      ++depth;
    } else if (depth > 0 && (c == ')' || c == ']' || c == '}')) {
      --depth;
    }
  }
  const std::string_view taken = css.substr(0, end);
  css.remove_prefix(taken.size());
  return taken;
}

/// As take_until(), and removes the stop as well.
std::string_view take_through(std::string_view& css, char stop) {
  const std::string_view taken = take_until(css, stop);
  if (!css.empty()) css.remove_prefix(1);
  return taken;
}

/// Whether a list of media queries plainly takes in a picture on a screen.
bool is_for_screen(std::string_view media) {
  const auto queries = split(media, ",");
  return queries.empty() || std::any_of(queries.begin(), queries.end(), [](std::string_view query) {
           return equal_ignoring_case(query, "all") || equal_ignoring_case(query, "screen");
         });
}

/// "font: [style] [weight] [stretch] size[/line height] families"
void expand_font(std::string_view value, bool important, std::vector<Declaration>& out) {
  std::string_view style = "normal", weight = "normal", stretch = "normal", size;
  while (size.empty() && !(value = trimmed(value)).empty()) {
    const std::string_view word = value.substr(0, value.find_first_of(" \t\n/", 1));
    value.remove_prefix(word.size());
    if (word == "italic" || word == "oblique") {
      style = word;
    } else if (has_word("bold bolder lighter", word) || parse_number(word)) {
      weight = word;
    } else if (word.ends_with("condensed") || word.ends_with("expanded")) {
      stretch = word;
    } else if (word != "normal" && word != "small-caps") {
      size = word;
    }
  }
  if (trimmed(value).starts_with('/')) {
    value = trimmed(trimmed(value).substr(1));
    take_until(value, ' ');
  }
  if (trimmed(value).empty()) return;
  out.insert(out.end(), {{Name::font_style, style, {}, important},
                         {Name::font_weight, weight, {}, important},
                         {Name::font_stretch, stretch, {}, important},
                         {Name::font_size, size, {}, important},
                         {Name::font_family, trimmed(value), {}, important}});
}

}  // namespace

Cascade::Cascade(const Document& document, TextFile& file) : document_(document), file_(file) {
  // Files that were pasted together repeat their sheets. Of equal ones only the last has any effect.
  std::vector<std::pair<std::string_view, const Element*>> sheets;
  std::unordered_map<std::string_view, const Element*> first, last;
  for (const Element& element : document.elements()) {
    if (element.tag != Tag::style) continue;
    const std::string_view type = document.attribute(element, Name::type).value_or("");
    if (!type.empty() && type != "text/css") continue;
    if (!is_for_screen(document.attribute(element, Name::media).value_or(""))) continue;
    sheets.emplace_back(texts_.emplace_back(document.characters(element)), &element);
    first.try_emplace(sheets.back().first, &element);
    last[sheets.back().first] = &element;
  }
  for (const auto& [css, element] : sheets) {
    if (last[css] == element) add_sheet(without_comments(css), first[css]->offset);
  }
}

std::string_view Cascade::without_comments(std::string_view css) {
  if (css.find("/*") == std::string_view::npos) return css;
  const auto [known, fresh] = stripped_.try_emplace(css.data());
  if (!fresh) return known->second;
  std::string& text = texts_.emplace_back();
  for (std::size_t begin = 0; (begin = css.find("/*")) != std::string_view::npos;) {
    text += css.substr(0, begin);
    const std::size_t end = css.find("*/", begin + 2);
    css = end == std::string_view::npos ? std::string_view() : css.substr(end + 2);
  }
  text += css;
  return known->second = text;
}

void Cascade::add_sheet(std::string_view css, std::size_t offset) {
  while (!(css = trimmed(css)).empty()) {
    if (css.starts_with('}')) {  // ends an @media block
      css.remove_prefix(1);
      continue;
    }
    const std::string_view head = trimmed(take_until(css, '{', css.starts_with('@') ? ';' : '{'));
    const bool has_block = css.starts_with('{');
    css = css.substr(css.empty() ? 0 : 1);
    if (head.starts_with("@import")) file_.warn(offset, "style sheets in other files are skipped");
    constexpr std::string_view media = "@media";
    if (!has_block || (head.starts_with(media) && is_for_screen(head.substr(media.size())))) continue;
    const std::string_view block = take_through(css, '}');
    if (!head.starts_with('@')) {
      add_rule(head, block, offset);
    } else if (!head.starts_with("@font-face")) {  // a font that is missed is reported where it is used
      file_.warn(offset, "at-rule", fmt::format("the CSS under '{}' is skipped", excerpt(head)));
    }
  }
}

void Cascade::add_rule(std::string_view selectors, std::string_view block, std::size_t offset) {
  add_declarations(block, offset, blocks_.emplace_back());
  while (!selectors.empty() && !blocks_.back().empty()) {
    const std::string_view text = trimmed(take_through(selectors, ','));
    auto selector = Selector::parse(text);
    if (!selector) {
      file_.warn(offset, "selector",
                 fmt::format("the CSS selector '{}' is not understood and is skipped", excerpt(text)));
      continue;
    }
    std::vector<std::size_t>* list = &general_;
    for (const SelectorTest& test : selector->subject()) {
      if (test.negated || list != &general_) continue;
      if (test.attribute == "id" && test.comparison == '=') list = &by_id_[test.value];
      if (test.attribute == "class" && test.comparison == '~') list = &by_class_[test.value];
    }
    list->push_back(rules_.size());
    rules_.push_back({std::move(*selector), blocks_.size() - 1});
  }
}

void Cascade::add_declarations(std::string_view block, std::size_t offset, std::vector<Declaration>& out) {
  while (!block.empty()) {
    Scanner scanner(take_through(block, ';'));
    const std::string_view key = trimmed(scanner.until(':').value_or(""));
    std::string_view value = trimmed(scanner.rest());
    const std::size_t mark = value.rfind('!');
    const bool important = mark != value.npos && equal_ignoring_case(trimmed(value.substr(mark + 1)), "important");
    if (important) value = trimmed(value.substr(0, mark));

    Name name = find_name(key);
    if (name == Name::unknown) name = find_name(to_lower(key));
    if (is_property(name)) {
      out.push_back({name, value, {}, important});
    } else if (key.starts_with("--")) {
      out.push_back({Name::unknown, value, key, important});
    } else if (key == "font") {
      expand_font(value, important, out);
    } else if (key == "marker") {
      for (const Name end : {Name::marker_start, Name::marker_mid, Name::marker_end})
        out.push_back({end, value, {}, important});
    } else if (name != Name::unknown && has_word("d x y cx cy r rx ry", key)) {
      file_.warn(offset, "geometry", fmt::format("'{}' is read only as an attribute, and is skipped in CSS", key));
    }
  }
}

void Cascade::check_steps(const Element& element) const {
  if (steps_ <= max_selector_steps) return;
  file_.fail(element.offset,
             fmt::format("applying the style sheet takes more than the limit of {} steps", max_selector_steps));
}

void Cascade::add_matching_rules(const Element& element) {
  matching_.clear();
  const auto try_rules = [&](const std::vector<std::size_t>& list) {
    for (const std::size_t rule : list) {
      if (rules_[rule].selector.matches(document_, element, steps_)) matching_.push_back(rule);
    }
  };
  const auto try_named = [&](const auto& lists, std::string_view name) {
    if (const auto found = lists.find(std::string(name)); found != lists.end()) try_rules(found->second);
    check_steps(element);
  };
  try_rules(general_);
  for (const auto name : split(document_.attribute(element, Name::class_).value_or(""), " \t\n"))
    try_named(by_class_, name);
  try_named(by_id_, document_.attribute(element, Name::id).value_or(""));

  const auto strength = [&](std::size_t rule) { return std::pair(rules_[rule].selector.specificity(), rule); };
  std::sort(matching_.begin(), matching_.end(),
            [&](std::size_t a, std::size_t b) { return strength(a) < strength(b); });
  matching_.erase(std::unique(matching_.begin(), matching_.end()), matching_.end());
  for (const std::size_t rule : matching_) {
    const std::vector<Declaration>& block = blocks_[rules_[rule].block];
    steps_ += steps_per_declaration * block.size();
    check_steps(element);
    result_.insert(result_.end(), block.begin(), block.end());
  }
}

const std::vector<Declaration>& Cascade::declarations(const Element& element) {
  result_.clear();
  if (!element.styled && rules_.empty()) return result_;
  for (const Attribute& attribute : document_.attributes(element)) {
    if (is_property(attribute.name)) result_.push_back({attribute.name, trimmed(document_.text(attribute.value))});
  }
  if (!rules_.empty()) add_matching_rules(element);
  if (const auto style = document_.attribute(element, Name::style)) {
    add_declarations(without_comments(*style), element.offset, result_);
  }
  // The important ones are said again, after all others.
  for (std::size_t i = 0, count = result_.size(); i < count; ++i) {
    if (result_[i].important) result_.push_back(result_[i]);
  }
  return result_;
}

}  // namespace planeflow::io::svg
