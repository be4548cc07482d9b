#include "nodes/import/text/font.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <mutex>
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
                                                 {"extralight", 200},
                                                 {"light", 300},
                                                 {"regular", 400},
                                                 {"book", 400},
                                                 {"medium", 500},
                                                 {"semibold", 600},
                                                 {"bold", 700},
                                                 {"extrabold", 800},
                                                 {"black", 900}});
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
bool has_outlines(const FcPattern* font) {
  FcBool outline = FcFalse;
  FcPatternGetBool(font, FC_OUTLINE, 0, &outline);
  const auto format = strings(font, FC_FONTFORMAT);
  return outline == FcTrue && !format.empty() && (format.front() == "TrueType" || format.front() == "CFF");
}

FontMatch describe(const FcPattern* font, std::span<const std::string> wanted) {
  const auto files = strings(font, FC_FILE), families = strings(font, FC_FAMILY);
  if (files.empty() || families.empty()) return {};
  FontMatch match{.file = files.front(), .family = families.front()};
  FcPatternGetInteger(font, FC_INDEX, 0, &match.index);
  match.substitute = !wanted.empty() && std::none_of(wanted.begin(), wanted.end(), [&](const std::string& family) {
    const auto same = [plain = plain_name(family)](std::string_view other) { return plain_name(other) == plain; };
    return std::any_of(families.begin(), families.end(), same) ||
           std::any_of(generic_families.begin(), generic_families.end(), same);
  });
  return match;
}

}  // namespace

Font Font::named(std::string_view name) {
  Font font;
  for (const std::string_view whole : split(name, ",")) {
    font.families.emplace_back(whole);
    std::string_view family = whole;
    for (std::size_t gap = 0;
         (gap = family.find_last_of(" -")) != family.npos && font.apply_style(family.substr(gap + 1));) {
      font.families.emplace_back(family = family.substr(0, gap));
    }
  }
  return font;
}

bool Font::apply_style(std::string_view word) {
  const std::string plain = plain_name(word);
  const auto look_up = [&](std::span<const Keyword> keywords, int& value) {
    const auto found = std::find_if(keywords.begin(), keywords.end(), [&](Keyword k) { return k.word == plain; });
    if (found != keywords.end()) value = found->value;
    return found != keywords.end();
  };
  const bool slanted = plain == "italic" || plain == "oblique";
  italic = italic || slanted;
  return slanted || look_up(weights, weight) || look_up(stretches, stretch);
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
  for (const FcPattern* font : std::span(sorted->fonts, sorted->nfont)) {
    if (has_outlines(font)) return describe(font, wanted);
  }
  return {};
}

}  // namespace planeflow::io
