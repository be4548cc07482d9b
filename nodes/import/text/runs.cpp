#include "nodes/import/text/runs.hpp"

#include <algorithm>

#include <hb.h>

#include "engine/encoding.hpp"

namespace planeflow::io {
namespace {

enum class Flow : std::uint8_t { neutral, rightwards, leftwards, number };

hb_script_t script_of(char32_t character) { return hb_unicode_script(hb_unicode_funcs_get_default(), character); }

hb_unicode_general_category_t category_of(char32_t character) {
  return hb_unicode_general_category(hb_unicode_funcs_get_default(), character);
}

bool is_shared(hb_script_t script) {
  return script == HB_SCRIPT_COMMON || script == HB_SCRIPT_INHERITED || script == HB_SCRIPT_UNKNOWN;
}

Flow flow_of(char32_t character) {
  if (category_of(character) == HB_UNICODE_GENERAL_CATEGORY_DECIMAL_NUMBER) return Flow::number;
  const hb_script_t script = script_of(character);
  if (is_shared(script)) return Flow::neutral;
  return hb_script_get_horizontal_direction(script) == HB_DIRECTION_RTL ? Flow::leftwards : Flow::rightwards;
}

/// With marks joined to their letters and punctuation to its number. A number stays one only amid leftward text.
std::vector<Flow> strong_flows(std::u32string_view text, Flow base) {
  std::vector<Flow> flows(text.size());
  std::transform(text.begin(), text.end(), flows.begin(), flow_of);
  for (std::size_t i = 1; i < text.size(); ++i) {
    const bool before_digit = i + 1 < text.size() && flows[i + 1] == Flow::number;
    const bool separator = before_digit && std::u32string_view(U".,:/").find(text[i]) != std::u32string_view::npos;
    if (is_mark_or_format(text[i]) || (flows[i - 1] == Flow::number && (separator || text[i] == '%'))) {
      flows[i] = flows[i - 1];
    }
  }
  Flow letters = base;
  for (Flow& flow : flows) {
    if (flow == Flow::number && letters == Flow::rightwards) flow = letters;
    if (flow == Flow::rightwards || flow == Flow::leftwards) letters = flow;
  }
  return flows;
}

/// Even levels run rightwards, odd ones leftwards, and each is set inside the one below it.
std::vector<int> embedding_levels(std::u32string_view text, bool right_to_left) {
  const Flow base = right_to_left ? Flow::leftwards : Flow::rightwards;
  const std::vector<Flow> flows = strong_flows(text, base);
  const auto side = [](Flow flow) { return flow == Flow::number ? Flow::leftwards : flow; };
  std::vector<int> levels(text.size());
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end) {
    Flow flow = flows[begin];
    while (end < text.size() && flows[end] == flow) ++end;
    if (flow == Flow::neutral) {
      const Flow before = begin == 0 ? base : side(flows[begin - 1]);
      flow = end < text.size() && side(flows[end]) == before ? before : base;
    }
    const int level = flow == Flow::leftwards ? 1 : flow == Flow::number || right_to_left ? 2 : 0;
    std::fill_n(&levels[begin], end - begin, level);
  }
  return levels;
}

}  // namespace

std::u32string decode_utf8(std::string_view text) {
  std::u32string characters;
  while (!text.empty()) {
    const std::size_t length = engine::utf8_length(text);
    char32_t code = length == 0 ? U'\ufffd' : text[0] & (length == 1 ? 0x7f : 0x7f >> length);
    for (std::size_t i = 1; i < length; ++i) code = code << 6 | (text[i] & 0x3f);
    characters += code;
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return characters;
}

bool starts_right_to_left(std::u32string_view text) {
  for (const char32_t character : text) {
    const Flow flow = flow_of(character);
    if (flow == Flow::leftwards || flow == Flow::rightwards) return flow == Flow::leftwards;
  }
  return false;
}

std::vector<TextRun> split_into_runs(std::u32string_view text, bool right_to_left) {
  const std::vector<int> levels = embedding_levels(text, right_to_left);
  std::vector<TextRun> runs;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const hb_script_t script = is_shared(script_of(text[i])) ? HB_SCRIPT_COMMON : script_of(text[i]);
    const bool goes_on =
        i > 0 && levels[i] == levels[i - 1] &&
        (script == HB_SCRIPT_COMMON || runs.back().script == HB_SCRIPT_COMMON || runs.back().script == script);
    if (!goes_on) runs.push_back({i, i, HB_SCRIPT_COMMON, levels[i] == 1});
    if (script != HB_SCRIPT_COMMON) runs.back().script = script;
    ++runs.back().end;
  }
  for (const int level : {2, 1}) {
    const auto inside = [&](const TextRun& run) { return levels[run.begin] >= level; };
    for (auto end = runs.begin(); end != runs.end();) {
      const auto begin = std::find_if(end, runs.end(), inside);
      end = std::find_if_not(begin, runs.end(), inside);
      std::reverse(begin, end);
    }
  }
  return runs;
}

bool is_mark_or_format(char32_t character) {
  const auto category = category_of(character);
  return category == HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK ||
         category == HB_UNICODE_GENERAL_CATEGORY_SPACING_MARK ||
         category == HB_UNICODE_GENERAL_CATEGORY_ENCLOSING_MARK || category == HB_UNICODE_GENERAL_CATEGORY_FORMAT;
}

}  // namespace planeflow::io
