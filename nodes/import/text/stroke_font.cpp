#include "nodes/import/text/stroke_font.hpp"

#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/import/scanner.hpp"

namespace planeflow::io {
namespace {

using geometry::Affine;
using geometry::Box;
using geometry::Path;
using geometry::Point;

struct Family {
  std::string_view name;
  std::array<std::string_view, 4> files;  ///< regular, bold, italic, bold italic
};

constexpr auto families = std::to_array<Family>({{"Hershey Sans", {"futural", "futuram", "futural", "futuram"}},
                                                 {"Hershey Script", {"scripts", "scriptc", "scripts", "scriptc"}},
                                                 {"Hershey Serif", {"timesr", "timesrb", "timesi", "timesib"}}});
constexpr std::string_view extension = ".jhf";

// In the files' units, with y down. Capitals are 21 high, which makes them 0.7 em.
constexpr double em = 30, baseline = 9, ascent = 25, descent = 7;

/// Accents, in the files' units and notation, around the middle of the letter's top or foot.
struct Accent {
  char32_t mark;
  std::string_view strokes;
  bool below = false;
};

constexpr auto accents = std::to_array<Accent>({{0x300, "PKTO"},                    // grave
                                                {0x301, "TKPO"},                    // acute
                                                {0x302, "NORKVO"},                  // circumflex
                                                {0x303, "NOOMQMSOUOVM"},            // tilde
                                                {0x304, "NNVN"},                    // macron
                                                {0x306, "NLONQOSOUNVL"},            // breve
                                                {0x307, "RMQNROSNRM"},              // dot
                                                {0x308, "OMNNOOPNOM RUMTNUOVNUM"},  // diaeresis
                                                {0x30a, "QLPMPOQPSPTOTMSLQL"},      // ring
                                                {0x30b, "RKOO RWKTO"},              // double acute
                                                {0x30c, "NKROVK"},                  // caron
                                                {0x326, "SUSWQY", true},            // comma
                                                {0x327, "RRQUSUTVTXSYPY", true},    // cedilla
                                                {0x328, "VRSUSWTXVX", true}});      // ogonek

/// Whole letters in the same notation, each after its left and right side.
constexpr auto signs =
    std::to_array<std::pair<char32_t, std::string_view>>({{U'°', "KYQFOGNINKOMQNSNUMVKVIUGSFQF"},
                                                          {U'±', "H\\RJRV RLPXP RL[X["},
                                                          {U'×', "H\\MMWW RWMMW"},
                                                          {U'·', "NVRQQRRSSRRQ"},
                                                          {U'ß', "I\\M[MKNHPFSFUGVIVKUMRO RROUPWRXTXWWYUZS[Q["},
                                                          {U'µ', "I\\MMMb RMWNZP[S[UZXW RXMX["},
                                                          {U'€', "F\\YHWGTFRFOHMKLOLRMVOYR[T[WZYY RINUN RISTS"}});

/// Letters that are another with a stroke across it, and characters that look like others.
constexpr std::u32string_view slashed = U"Øø⌀", unslashed = U"OoO";
constexpr std::u32string_view lookalikes = U"‘’“”′″‐‑–—−\u00a0\u2009\u202f", originals = U"''\"\"'\"-----   ";

/// A coordinate is a character's distance from R.
double coordinate(char c) { return c - 'R'; }

/// Pairs of coordinates, where " R" lifts the pen. It stays down if the next stroke starts where it is.
std::vector<Path> read_strokes(std::string_view pairs, Point origin) {
  std::vector<std::vector<Point>> lines;
  bool lifted = true;
  for (; pairs.size() >= 2; pairs.remove_prefix(2)) {
    if (pairs.starts_with(" R")) {
      lifted = true;
      continue;
    }
    const Point p = (Point{coordinate(pairs[0]), coordinate(pairs[1])} - origin) / em;
    if (lines.empty() || lines.back().back() != p) (lifted ? lines.emplace_back() : lines.back()).push_back(p);
    lifted = false;
  }
  std::vector<Path> strokes;
  for (const std::vector<Point>& line : lines) {
    if (line.size() < 2) continue;
    strokes.push_back(geometry::polyline(line));
    strokes.back().closed = line.front() == line.back();
  }
  return strokes;
}

/// The first pair is the letter's left and right side.
template <class Letter>
Letter read_letter(std::string_view pairs) {
  const double left = coordinate(pairs[0]), right = coordinate(pairs[1]);
  return {read_strokes(pairs.substr(2), {left, baseline}), (right - left) / em};
}

std::string environment(const char* name, const std::string& otherwise) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing sets it
  return value != nullptr && *value != '\0' ? value : otherwise;
}

}  // namespace

std::string stroke_font_names(std::string_view quote) {
  std::string names;
  for (const Family& family : families) {
    names += fmt::format("{0}{1}{2}{1}",
                         names.empty()                 ? ""
                         : &family == &families.back() ? " and "
                                                       : ", ",
                         quote, family.name);
  }
  return names;
}

std::optional<std::string> stroke_font_query(std::string_view family, const Font& style) {
  constexpr int least_bold = 600;
  for (const auto& [name, files] : families) {
    if (equal_ignoring_case(name, family))
      return fmt::format("{}{}", files[(style.weight >= least_bold ? 1 : 0) + (style.italic ? 2 : 0)], extension);
  }
  return std::nullopt;
}

bool is_stroke_font_query(std::string_view query) { return query.ends_with(extension); }

std::string find_stroke_font(const std::string& query) {
  const std::string folders = environment("XDG_DATA_HOME", environment("HOME", "") + "/.local/share") + ":" +
                              environment("XDG_DATA_DIRS", "/usr/local/share") + ":/usr/share";
  for (const std::string_view folder : split(folders, ":")) {
    const std::filesystem::path file = std::filesystem::path(folder) / "hershey-fonts" / query;
    if (std::error_code ignored; is_regular_file(file, ignored)) return file;
  }
  return {};
}

// A record is a number in five columns, a count of pairs in three, and the pairs, which may run on over several lines.
StrokeFont::StrokeFont(const std::string& file) {
  constexpr std::size_t count_column = 5, pairs_column = 8;
  std::ifstream in(file);
  for (char32_t character = U' '; character <= U'~'; ++character) {
    std::string record;
    double count = 1;
    for (std::string line; static_cast<double>(record.size()) < pairs_column + 2 * count;) {
      if (!std::getline(in, line)) throw geometry::Error(fmt::format("the font {} is cut short", file));
      std::erase(line, '\r');
      record += line;
      if (record.size() >= pairs_column)
        count = parse_number(record.substr(count_column, pairs_column - count_column)).value_or(0);
      if (count < 1) throw geometry::Error(fmt::format("{} is not a Hershey font", file));
    }
    letters_[character] = read_letter<Letter>(std::string_view(record).substr(pairs_column));
  }
  for (const auto& [character, pairs] : signs) letters_[character] = read_letter<Letter>(pairs);
}

std::optional<Glyph> StrokeFont::glyph(char32_t character) {
  const Letter* letter = find(character);
  if (letter == nullptr) return std::nullopt;
  return Glyph{.outline = &letter->strokes, .advance = letter->advance, .is_strokes = true};
}

FontMetrics StrokeFont::metrics() const {
  const auto height = [&](char32_t character) { return -bounds_of_all(letters_.at(character).strokes).min.y; };
  return {ascent / em, descent / em, height(U'x'), height(U'H')};
}

const StrokeFont::Letter* StrokeFont::find(char32_t character) {
  if (const auto known = letters_.find(character); known != letters_.end()) return &known->second;
  std::optional<Letter> made = compose(character);
  return made ? &(letters_[character] = std::move(*made)) : nullptr;
}

std::optional<StrokeFont::Letter> StrokeFont::compose(char32_t character) {
  if (const std::size_t i = lookalikes.find(character); i != lookalikes.npos) return letters_.at(originals[i]);
  if (const std::size_t i = slashed.find(character); i != slashed.npos) {
    Letter letter = letters_.at(unslashed[i]);
    const Box box = bounds_of_all(letter.strokes);
    letter.strokes.push_back(geometry::polyline(std::array{Point{box.max.x, box.min.y}, Point{box.min.x, box.max.y}}));
    return letter;
  }
  const auto [base, mark] = decomposed(character);
  const auto accent = std::ranges::find(accents, mark, &Accent::mark);
  const Letter* bare = accent != accents.end() ? find(base) : nullptr;
  if (bare == nullptr) return std::nullopt;
  Letter letter = *bare;
  if (!accent->below && (base == U'i' || base == U'j')) {
    const double above_stem = -metrics().x_height - 1 / em;
    std::erase_if(letter.strokes, [&](const Path& stroke) { return bounds(stroke).max.y < above_stem; });
  }
  const Box box = bounds_of_all(letter.strokes);
  const Affine into_place = Affine::translation({box.center().x, accent->below ? box.max.y : box.min.y});
  for (const Path& stroke : read_strokes(accent->strokes, {}))
    letter.strokes.push_back(transformed(stroke, into_place));
  return letter;
}

}  // namespace planeflow::io
