#include "nodes/import/text/font.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <mutex>
#include <optional>
#include <span>

#include <fmt/core.h>
#include <fontconfig/fontconfig.h>

#include "nodes/import/scanner.hpp"

namespace planeflow::io {
namespace {

struct Keyword {
  std::string_view word;
  int value;
};

constexpr auto weights = std::to_array<Keyword>({{"thin", 100},
                                                 {"hairline", 100},
                                                 {"extralight", 200},
                                                 {"ultralight", 200},
                                                 {"light", 300},
                                                 {"semilight", 350},
                                                 {"demilight", 350},
                                                 {"regular", 400},
                                                 {"book", 400},
                                                 {"medium", 500},
                                                 {"semibold", 600},
                                                 {"demibold", 600},
                                                 {"bold", 700},
                                                 {"extrabold", 800},
                                                 {"ultrabold", 800},
                                                 {"black", 900},
                                                 {"heavy", 900},
                                                 {"extrablack", 950},
                                                 {"ultrablack", 950}});
constexpr auto slants = std::to_array<Keyword>({{"italic", 1}, {"oblique", 1}});
constexpr auto stretches = std::to_array<Keyword>({{"ultracondensed", 50},
                                                   {"extracondensed", 63},
                                                   {"condensed", 75},
                                                   {"semicondensed", 87},
                                                   {"semiexpanded", 113},
                                                   {"expanded", 125},
                                                   {"extraexpanded", 150},
                                                   {"ultraexpanded", 200}});
constexpr auto generic_families = std::to_array<std::string_view>(
    {"serif", "sansserif", "sans", "monospace", "mono", "cursive", "fantasy", "systemui"});

/// Names differ in case, spaces and hyphens from program to program.
std::string plain_name(std::string_view name) {
  std::string plain = to_lower(name);
  std::erase_if(plain, [](char c) { return c == ' ' || c == '-'; });
  return plain;
}

std::vector<std::string> strings(const FcPattern* pattern, const char* property) {
  std::vector<std::string> all;
  for (FcChar8* text = nullptr;
       FcPatternGetString(pattern, property, static_cast<int>(all.size()), &text) == FcResultMatch;) {
    all.emplace_back(reinterpret_cast<const char*>(text));
  }
  return all;
}

/// HarfBuzz reads neither Type 1 nor bitmap fonts.
bool is_outline_font(const FcPattern* font) {
  FcBool outline = FcFalse;
  FcPatternGetBool(font, FC_OUTLINE, 0, &outline);
  const auto format = strings(font, FC_FONTFORMAT);
  return outline == FcTrue && !format.empty() && (format.front() == "TrueType" || format.front() == "CFF");
}

bool has_name(std::span<const std::string> names, std::string_view wanted) {
  return std::ranges::any_of(names,
                             [plain = plain_name(wanted)](const auto& name) { return plain_name(name) == plain; });
}

bool is_of_family(const FcPattern* font, std::span<const std::string> wanted) {
  return std::ranges::any_of(
      wanted, [families = strings(font, FC_FAMILY)](const auto& family) { return has_name(families, family); });
}

bool is_generic(std::string_view family) { return std::ranges::count(generic_families, plain_name(family)) > 0; }

/// By its PostScript name, or its family and a style of any wording, as in "Fira Code Retina".
bool is_face_called(const FcPattern* font, std::string_view wanted) {
  std::vector<std::string> names = strings(font, FC_POSTSCRIPT_NAME);
  for (const std::string& family : strings(font, FC_FAMILY)) {
    for (const std::string& style : strings(font, FC_STYLE)) names.push_back(family + style);
  }
  return has_name(names, wanted);
}

FontMatch describe(const FcPattern* font) {
  const auto files = strings(font, FC_FILE), families = strings(font, FC_FAMILY);
  if (files.empty() || families.empty()) return {};
  FontMatch match{.file = files.front(), .family = families.front()};
  FcPatternGetInteger(font, FC_INDEX, 0, &match.index);
  return match;
}

/// From the fonts as Fontconfig ranks them.
FontMatch choose(std::span<FcPattern* const> fonts, std::span<const std::string> wanted) {
  const auto best = std::ranges::find_if(fonts, is_outline_font);
  if (best == fonts.end()) return {};
  if (wanted.empty() || is_of_family(*best, wanted) || std::ranges::any_of(wanted, is_generic)) return describe(*best);
  for (const FcPattern* font : fonts) {
    if (is_outline_font(font) && is_face_called(font, wanted.front())) return describe(font);
  }
  FontMatch match = describe(*best);
  match.substitute = true;
  match.lacks_outlines = std::ranges::any_of(fonts, [&](const FcPattern* font) { return is_of_family(font, wanted); });
  return match;
}

/// Takes a keyword from the end of the text.
bool take_last(std::string_view& text, std::span<const Keyword> keywords, int& value) {
  const Keyword* longest = nullptr;
  for (const Keyword& keyword : keywords) {
    if (text.ends_with(keyword.word) && (longest == nullptr || keyword.word.size() > longest->word.size()))
      longest = &keyword;
  }
  if (longest == nullptr) return false;
  text.remove_suffix(longest->word.size());
  value = longest->value;
  return true;
}

/// Takes the last style of a name into the font, and returns what comes before it; nothing if it ends in none.
std::optional<std::string_view> take_style(std::string_view name, Font& font) {
  const std::size_t last = name.find_last_of(" -");
  if (last == name.npos || last == 0) return {};
  // "Semi Bold" is one style, and "Bold Italic" two.
  const std::size_t before = name.find_last_of(" -", last - 1);
  const bool is_pair = before != name.npos && !Font().apply_style(name.substr(before + 1, last - before - 1));
  if (is_pair && font.apply_style(name.substr(before + 1))) return name.substr(0, before);
  return font.apply_style(name.substr(last + 1)) ? std::optional(name.substr(0, last)) : std::nullopt;
}

}  // namespace

Font Font::named(std::string_view name) {
  // fc-list prints "Family,Other name:style=Style,Other name", with a backslash before each hyphen.
  constexpr std::string_view style_mark = ":style=";
  std::string listed(name);
  std::erase(listed, '\\');
  std::string style;
  if (const std::size_t mark = listed.find(style_mark); mark != listed.npos) {
    const std::size_t first = mark + style_mark.size();
    style = " " + listed.substr(first, listed.find(',', first) - first);
    listed.resize(std::min(mark, listed.find(',')));
  }
  listed += style;
  Font font;
  for (const std::string_view whole : split(listed, ",")) {
    for (std::optional family = whole; family; family = take_style(*family, font)) font.families.emplace_back(*family);
  }
  return font;
}

bool Font::apply_style(std::string_view word) {
  const std::string plain = plain_name(word);
  int new_weight = weight, new_stretch = stretch, slant = 0;
  std::string_view rest = plain;
  while (take_last(rest, slants, slant) || take_last(rest, weights, new_weight) ||
         take_last(rest, stretches, new_stretch)) {
  }
  if (plain.empty() || !rest.empty()) return false;
  weight = new_weight;
  stretch = new_stretch;
  italic = italic || slant != 0;
  return true;
}

std::string Font::query(char32_t character) const {
  std::string text;
  for (const std::string& family : families) {
    if (!text.empty()) text += ',';
    for (const char c : family) {
      if (std::string_view("\\-:,").find(c) != std::string_view::npos) text += '\\';
      text += c;
    }
  }
  // The language is said, or the user's locale would choose among the fonts.
  text += fmt::format(":weight={}:width={}:slant={}:lang=en", FcWeightFromOpenType(weight), stretch,
                      italic ? FC_SLANT_ITALIC : FC_SLANT_ROMAN);
  return character == 0 ? text : text + fmt::format(":charset={:x}", static_cast<unsigned>(character));
}

FontMatch find_font(const std::string& query) {
  static std::mutex mutex;  // FcInitBringUptoDate replaces the fonts that another thread may be reading
  const std::scoped_lock lock(mutex);
  FcInitBringUptoDate();
  const std::unique_ptr<FcPattern, void (*)(FcPattern*)> pattern(
      FcNameParse(reinterpret_cast<const FcChar8*>(query.c_str())), FcPatternDestroy);
  if (!pattern) return {};
  const std::vector<std::string> wanted = strings(pattern.get(), FC_FAMILY);
  FcConfigSubstitute(nullptr, pattern.get(), FcMatchPattern);
  FcDefaultSubstitute(pattern.get());
  FcResult result{};
  const std::unique_ptr<FcFontSet, void (*)(FcFontSet*)> sorted(
      FcFontSort(nullptr, pattern.get(), FcFalse, nullptr, &result), FcFontSetDestroy);
  if (!sorted) return {};
  // For a character that a font lacks, any other will do.
  FcCharSet* needed = nullptr;
  const bool is_fallback = FcPatternGetCharSet(pattern.get(), FC_CHARSET, 0, &needed) == FcResultMatch;
  return choose(std::span(sorted->fonts, sorted->nfont), is_fallback ? std::span<const std::string>() : wanted);
}

}  // namespace planeflow::io
