#include "nodes/import/svg/text_layout.hpp"

#include <deque>

#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/import/scanner.hpp"
#include "nodes/import/svg/limits.hpp"
#include "nodes/import/svg/selection.hpp"
#include "nodes/import/svg/shapes.hpp"

namespace planeflow::io::svg {
namespace {

using geometry::Affine;
using geometry::Point;

/// The path of a <textPath>, as chords that are measured along.
class Track {
 public:
  explicit Track(const geometry::Shape& shape) {
    const double tolerance = geometry::default_tolerance(bounds(shape));
    for (const geometry::Path& path : shape.paths) {
      const std::vector<Point> corners = flatten(path, tolerance);
      for (std::size_t i = 1; i < corners.size(); ++i) {
        if (corners[i - 1] == corners[i]) continue;
        chords_.push_back({length_, corners[i - 1], normalized(corners[i] - corners[i - 1])});
        length_ += distance(corners[i - 1], corners[i]);
      }
    }
  }

  double length() const { return length_; }

  /// Takes the origin to the point this far along, and +x to the way on. Nothing beyond the ends.
  std::optional<Affine> frame(double along) const {
    if (chords_.empty() || !(along >= 0 && along <= length_)) return std::nullopt;
    const Chord& chord = *std::prev(
        std::partition_point(chords_.begin(), chords_.end(), [&](const Chord& c) { return c.along <= along; }));
    const Point way = chord.direction, at = chord.start + (along - chord.along) * way;
    return Affine{way.x, way.y, -way.y, way.x, at.x, at.y};
  }

 private:
  struct Chord {
    double along;
    Point start, direction;
  };

  std::vector<Chord> chords_;
  double length_ = 0;
};

/// What the attributes say about one character.
struct Letter {
  std::size_t span = 0;
  std::optional<double> x, y, dx, dy, degrees;
};

struct Span : TextSpan {
  double rise = 0;  // of its baseline
  const Track* track = nullptr;
};

/// A glyph on a straight baseline.
struct SetGlyph {
  Glyph glyph;
  Point pen;
};

Font font_of(const TextProperties& text) {
  Font font{.weight = text.weight, .stretch = text.stretch, .italic = text.italic};
  for (const std::string_view family : split(text.families, ",")) font.families.emplace_back(unquoted(family));
  return font;
}

bool same_font(const TextProperties& a, const TextProperties& b) {
  return a.families == b.families && a.size == b.size && a.weight == b.weight && a.stretch == b.stretch &&
         a.italic == b.italic;
}

/// How far the alphabetic baseline lies below the dominant one, in ems.
double baseline_drop(Baseline baseline, const FontMetrics& font) {
  constexpr double hanging_height = 0.8;  // of the ascent, as browsers have it
  switch (baseline) {
    case Baseline::middle:
      return font.x_height / 2;
    case Baseline::central:
      return (font.ascent - font.descent) / 2;
    case Baseline::hanging:
      return hanging_height * font.ascent;
    case Baseline::top:
      return font.ascent;
    case Baseline::bottom:
      return -font.descent;
    default:
      return 0;
  }
}

class TextLayout {
 public:
  TextLayout(Point viewport, Stylist& stylist, Budget& budget, Typesetter& typesetter)
      : viewport_(viewport),
        document_(stylist.document()),
        stylist_(stylist),
        budget_(budget),
        typesetter_(typesetter) {}

  std::vector<TextSpan> run(const Element& text, const Properties& properties) && {
    collect(Span{{&text, properties}});
    if (!text_.empty() && text_.back() == ' ' && !style_at(text_.size() - 1).keeps_spaces) text_.pop_back();
    for (std::size_t begin = 0, end = 0; begin < text_.size(); begin = end) {
      for (++end; end < text_.size() && !starts_chunk(end);) ++end;
      set_chunk(begin, end);
    }
    return {std::make_move_iterator(spans_.begin()), std::make_move_iterator(spans_.end())};
  }

 private:
  const Span& span_at(std::size_t letter) const { return spans_[letters_[letter].span]; }
  const TextProperties& style_at(std::size_t letter) const { return span_at(letter).properties.text; }

  bool starts_chunk(std::size_t letter) const {
    return letters_[letter].x || letters_[letter].y || span_at(letter).track != span_at(letter - 1).track;
  }

  /// Gathers the characters of an element. Positions are given out innermost first, and the first one holds.
  void collect(Span&& fresh) {
    const std::size_t index = spans_.size(), first = text_.size();
    Span& span = spans_.emplace_back(std::move(fresh));
    const Element& element = *span.element;
    if (element.tag == Tag::text_path) span.track = &tracks_.emplace_back(path_of(element));
    if (const Element* quoted = element.tag == Tag::tref ? document_.target(element) : nullptr) {
      budget_.spend(quoted->subtree, element);
      add_characters(*quoted, index);
    }
    for (const Element* child = element.first_child(); child != nullptr; child = child->next()) {
      if (child->tag == Tag::characters) add_characters(*child, index);
      const bool spans =
          child->tag == Tag::tspan || child->tag == Tag::text_path || child->tag == Tag::tref || child->tag == Tag::a;
      if (!spans || !meets_conditions(document_, *child)) continue;
      const Properties inner = stylist_.compute(*child, stylist_.declarations(*child), span.properties);
      if (inner.displayed) collect({{child, inner}, span.rise + inner.baseline_shift.value, span.track});
    }
    if (first < text_.size()) give_positions(span, std::span(letters_).subspan(first));
  }

  geometry::Shape path_of(const Element& text_path) {
    const Element* target = document_.target(text_path);
    if (target == nullptr || !is_shape(target->tag)) {
      stylist_.warn(text_path, "textPath", "a textPath names no shape of this file, and is skipped");
      return {};
    }
    budget_.spend(document_.weight(*target), text_path);
    const Properties& properties = stylist_.in_place(*target);
    geometry::Shape shape{outline(*target, {viewport_, properties.text.size}, stylist_)};
    return place(shape.paths, properties.transform) ? shape : geometry::Shape{};
  }

  void add_characters(const Element& holder, std::size_t span) {
    const bool keeps_spaces = spans_[span].properties.text.keeps_spaces;
    for (char32_t character : decode_utf8(document_.characters(holder))) {
      if (character < ' ') character = ' ';
      if (character == ' ' && !keeps_spaces && (text_.empty() || text_.back() == ' ')) continue;
      budget_.spend(bytes_per_letter, holder);
      text_ += character;
      letters_.push_back({span});
    }
  }

  void give_positions(const Span& span, std::span<Letter> letters) {
    const Element& element = *span.element;
    const Measures measures{viewport_, span.properties.text.size};
    if (element.tag == Tag::text_path) {
      letters.front().x =
          stylist_.length(element, Name::start_offset, {{span.track->length(), 0}, measures.font_size}, Axis::x)
              .value_or(0);
      letters.front().y = 0;
      return;
    }
    const auto give = [&](Name name, Axis axis, std::optional<double> Letter::* position) {
      const std::string_view value = document_.attribute(element, name).value_or("");
      const auto list = parse_lengths(value);
      if (!list) return stylist_.warn_malformed(element, name, value);
      const bool last_goes_on = name == Name::rotate && !list->empty();
      for (std::size_t i = 0; i < letters.size() && (i < list->size() || last_goes_on); ++i) {
        if (!(letters[i].*position))
          letters[i].*position = (*list)[std::min(i, list->size() - 1)].resolved(measures, axis);
      }
    };
    give(Name::x, Axis::x, &Letter::x);
    give(Name::y, Axis::y, &Letter::y);
    give(Name::dx, Axis::x, &Letter::dx);
    give(Name::dy, Axis::y, &Letter::dy);
    give(Name::rotate, Axis::x, &Letter::degrees);
  }

  /// From left to right, with clusters counted from the start of the whole text.
  std::vector<Glyph> shape_chunk(std::size_t begin, std::size_t end) {
    const bool right_to_left = style_at(begin).right_to_left;
    std::vector<std::vector<Glyph>> runs;
    for (std::size_t from = begin, to = begin; from < end; from = to) {
      const TextProperties& style = style_at(from);
      bool ligatures = true;
      for (; to < end && same_font(style_at(to), style); ++to) {
        const Letter& letter = letters_[to];
        ligatures = ligatures && style_at(to).letter_spacing.value == 0 && !letter.degrees &&
                    (to == from || (!letter.dx && !letter.dy));
      }
      runs.push_back(typesetter_.shape(std::u32string_view(text_).substr(from, to - from), font_of(style),
                                       right_to_left, ligatures));
      for (Glyph& glyph : runs.back()) glyph.cluster += from;
    }
    if (right_to_left) std::reverse(runs.begin(), runs.end());
    std::vector<Glyph> glyphs;
    for (const auto& run : runs) glyphs.insert(glyphs.end(), run.begin(), run.end());
    return glyphs;
  }

  /// A chunk is a stretch that has one position and is anchored as a whole.
  void set_chunk(std::size_t begin, std::size_t end) {
    pen_ = {letters_[begin].x.value_or(pen_.x), letters_[begin].y.value_or(pen_.y)};
    const double start = pen_.x + letters_[begin].dx.value_or(0);
    const std::vector<Glyph> glyphs = shape_chunk(begin, end);
    std::vector<SetGlyph> line;
    for (std::size_t i = 0; i < glyphs.size(); ++i) {
      const std::size_t letter = glyphs[i].cluster;
      const TextProperties& style = style_at(letter);
      if (i == 0 || glyphs[i - 1].cluster != letter)
        pen_ += {letters_[letter].dx.value_or(0), letters_[letter].dy.value_or(0)};
      line.push_back({glyphs[i], pen_});
      pen_.x += glyphs[i].advance * style.size;
      if (i + 1 < glyphs.size() && glyphs[i + 1].cluster == letter) continue;
      const Measures measures{{style.size, 0}};
      pen_.x += style.letter_spacing.resolved(measures, Axis::x) +
                (text_[letter] == ' ' ? style.word_spacing.resolved(measures, Axis::x) : 0);
    }
    const double stretch = end - begin == text_.size() ? fit_to_length(line, start) : 1;
    const TextProperties& first = style_at(begin);
    const double shift = (first.right_to_left ? 1 - first.anchor : first.anchor) * (pen_.x - start);
    for (const SetGlyph& set : line) draw(set.glyph, set.pen - Point{shift, 0}, stretch);
    pen_.x -= shift;
  }

  /// Spreads a line to the text's `textLength`. Returns by how much its glyphs are to be widened.
  double fit_to_length(std::vector<SetGlyph>& line, double start) {
    const Element& text = *spans_.front().element;
    const auto wanted =
        stylist_.length(text, Name::text_length, {viewport_, spans_.front().properties.text.size}, Axis::x);
    const double width = pen_.x - start;
    if (!(wanted > 0.0 && width > 0) || line.size() < 2) return 1;
    const bool widens = document_.attribute(text, "lengthAdjust") == "spacingAndGlyphs";
    for (std::size_t i = 0; i < line.size(); ++i) {
      const double share =
          widens ? (line[i].pen.x - start) / width : static_cast<double>(i) / static_cast<double>(line.size() - 1);
      line[i].pen.x += share * (*wanted - width);
    }
    pen_.x = start + *wanted;
    return widens ? *wanted / width : 1;
  }

  void draw(const Glyph& glyph, Point pen, double stretch) {
    const Letter& letter = letters_[glyph.cluster];
    Span& span = spans_[letter.span];
    const TextProperties& style = span.properties.text;
    pen.y -= span.rise;
    if (style.baseline != Baseline::alphabetic)
      pen.y += style.size * baseline_drop(style.baseline, typesetter_.metrics(font_of(style)));
    Affine frame = Affine::translation(pen);
    if (span.track != nullptr) {
      const double half = glyph.advance * style.size * stretch / 2;
      const auto on_track = span.track->frame(pen.x + half);
      if (!on_track) return;
      frame = *on_track * Affine::translation({-half, pen.y});
    }
    const Affine turn = Affine::rotation(geometry::radians(std::fmod(letter.degrees.value_or(0), 360)));
    if (style.size > 0) glyph.draw(frame * turn * Affine::scaling(stretch * style.size, style.size), span.outlines);
  }

  Point viewport_;
  const Document& document_;
  Stylist& stylist_;
  Budget& budget_;
  Typesetter& typesetter_;
  std::deque<Span> spans_;
  std::deque<Track> tracks_;
  std::u32string text_;
  std::vector<Letter> letters_;
  Point pen_;
};

}  // namespace

std::vector<TextSpan> lay_out_text(const Element& text, const Properties& properties, Point viewport, Stylist& stylist,
                                   Budget& budget, Typesetter& typesetter) {
  return TextLayout(viewport, stylist, budget, typesetter).run(text, properties);
}

}  // namespace planeflow::io::svg
