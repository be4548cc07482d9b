#include "nodes/import/text/runs.hpp"

#include <algorithm>
#include <new>

#include <fribidi.h>
#include <hb.h>

#include "engine/encoding.hpp"

namespace planeflow::io {
namespace {

hb_script_t script_of(char32_t character) { return hb_unicode_script(hb_unicode_funcs_get_default(), character); }

hb_unicode_general_category_t category_of(char32_t character) {
  return hb_unicode_general_category(hb_unicode_funcs_get_default(), character);
}

bool is_shared(hb_script_t script) {
  return script == HB_SCRIPT_COMMON || script == HB_SCRIPT_INHERITED || script == HB_SCRIPT_UNKNOWN;
}

std::vector<FriBidiCharType> bidi_types(std::u32string_view text) {
  std::vector<FriBidiCharType> types(text.size());
  std::ranges::transform(text, types.begin(), [](char32_t character) { return fribidi_get_bidi_type(character); });
  return types;
}

/// Even levels run rightwards, odd ones leftwards, and each is set inside the one below it.
std::vector<FriBidiLevel> embedding_levels(std::u32string_view text, bool right_to_left) {
  const std::vector<FriBidiCharType> types = bidi_types(text);
  std::vector<FriBidiLevel> levels(text.size());
  // Most lines have nothing that could turn them.
  const auto may_turn = [](FriBidiCharType type) { return FRIBIDI_IS_RTL(type) || FRIBIDI_IS_ARABIC(type); };
  if (text.empty() || (!right_to_left && std::ranges::none_of(types, may_turn))) return levels;

  std::vector<FriBidiBracketType> brackets(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    brackets[i] = types[i] == FRIBIDI_TYPE_ON ? fribidi_get_bracket(text[i]) : FRIBIDI_NO_BRACKET;
  }
  FriBidiParType base = right_to_left ? FRIBIDI_PAR_RTL : FRIBIDI_PAR_LTR;
  const auto length = static_cast<FriBidiStrIndex>(text.size());
  if (fribidi_get_par_embedding_levels_ex(types.data(), brackets.data(), length, &base, levels.data()) == 0) {
    throw std::bad_alloc();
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
  const std::vector<FriBidiCharType> types = bidi_types(text);
  return !types.empty() &&
         fribidi_get_par_direction(types.data(), static_cast<FriBidiStrIndex>(types.size())) == FRIBIDI_PAR_RTL;
}

std::vector<TextRun> split_into_runs(std::u32string_view text, bool right_to_left) {
  const std::vector<FriBidiLevel> levels = embedding_levels(text, right_to_left);
  std::vector<TextRun> runs;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const hb_script_t script = is_shared(script_of(text[i])) ? HB_SCRIPT_COMMON : script_of(text[i]);
    const bool goes_on =
        i > 0 && levels[i] == levels[i - 1] &&
        (script == HB_SCRIPT_COMMON || runs.back().script == HB_SCRIPT_COMMON || runs.back().script == script);
    if (!goes_on) runs.push_back({i, i, HB_SCRIPT_COMMON, levels[i] % 2 == 1});
    if (script != HB_SCRIPT_COMMON) runs.back().script = script;
    ++runs.back().end;
  }
  for (FriBidiLevel level = text.empty() ? FriBidiLevel{0} : std::ranges::max(levels); level > 0; --level) {
    const auto inside = [&](const TextRun& run) { return levels[run.begin] >= level; };
    for (auto end = runs.begin(); end != runs.end();) {
      const auto begin = std::find_if(end, runs.end(), inside);
      end = std::find_if_not(begin, runs.end(), inside);
      std::reverse(begin, end);
    }
  }
  return runs;
}

bool is_graphic(char32_t character) {
  constexpr std::u32string_view blank_all_the_same = U"\u115f\u1160\u2800\u3164\uffa0\ufffc";
  const auto category = category_of(character);
  const bool is_letter = category >= HB_UNICODE_GENERAL_CATEGORY_LOWERCASE_LETTER &&
                         category <= HB_UNICODE_GENERAL_CATEGORY_UPPERCASE_LETTER;
  return (is_letter || category == HB_UNICODE_GENERAL_CATEGORY_DECIMAL_NUMBER ||
          category == HB_UNICODE_GENERAL_CATEGORY_OTHER_SYMBOL) &&
         blank_all_the_same.find(character) == blank_all_the_same.npos;
}

bool is_mark_or_format(char32_t character) {
  const auto category = category_of(character);
  return category == HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK ||
         category == HB_UNICODE_GENERAL_CATEGORY_SPACING_MARK ||
         category == HB_UNICODE_GENERAL_CATEGORY_ENCLOSING_MARK || category == HB_UNICODE_GENERAL_CATEGORY_FORMAT;
}

std::pair<char32_t, char32_t> decomposed(char32_t character) {
  hb_codepoint_t letter = 0, accent = 0;
  hb_unicode_decompose(hb_unicode_funcs_get_default(), character, &letter, &accent);
  return {letter, accent};
}

char32_t composed(char32_t letter, char32_t accent) {
  hb_codepoint_t both = 0;
  return hb_unicode_compose(hb_unicode_funcs_get_default(), letter, accent, &both) != 0 ? both : 0;
}

}  // namespace planeflow::io
