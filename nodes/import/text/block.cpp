#include "nodes/import/text/block.hpp"

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/ruler.hpp"

namespace planeflow::io {
namespace {

using geometry::Affine;
using geometry::Heading;
using geometry::Path;
using geometry::Point;
using geometry::Ruler;

/// The distance along the path to its point nearest to `p`.
double distance_to_nearest(const Ruler& ruler, Point p) {
  const std::vector<geometry::Piece>& pieces = ruler.path().pieces;
  const double tolerance = geometry::default_tolerance(bounds(ruler.path()));
  double least = geometry::infinity, guess = 0;
  std::size_t nearest = 0;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    const std::vector<double> cuts = flatten(pieces[i], tolerance);
    for (std::size_t k = 1; k < cuts.size(); ++k) {
      const Point a = point_at(pieces[i], cuts[k - 1]), b = point_at(pieces[i], cuts[k]);
      if (distance_to_segment(p, a, b) >= least) continue;
      least = distance_to_segment(p, a, b);
      nearest = i;
      guess = std::lerp(cuts[k - 1], cuts[k], project_on_segment(p, a, b));
    }
  }
  return ruler.distance_to(static_cast<double>(nearest) + project(pieces[nearest], p, guess));
}

/// A polyline at a distance below a path. A later line is measured on this, or its letters would crowd inside a bend.
Path parallel_to(const Ruler& ruler, double drop, double em) {
  constexpr double steps_per_em = 16, fewest_steps = 256, most_steps = 100'000;
  const int steps = static_cast<int>(std::clamp(steps_per_em * ruler.length() / em, fewest_steps, most_steps));
  std::vector<Point> corners;
  for (int i = 0; i <= steps; ++i) {
    const auto [at, tangent] = ruler.heading_at(ruler.length() * i / steps);
    const Point corner = at + drop * perpendicular(tangent);
    if (corners.empty() || dot(corner - corners.back(), tangent) > 0) corners.push_back(corner);
  }
  if (corners.size() < 2) throw geometry::Error("the curve bends too tightly for so many lines; use a smaller `size`");
  return geometry::polyline(corners, ruler.path().closed);
}

/// Goes round a closed path again, and straight on beyond the ends of an open one.
Heading heading_on(const Ruler& ruler, double along) {
  const double length = ruler.length();
  if (ruler.path().closed) return ruler.heading_at(along - length * std::floor(along / length));
  Heading heading = ruler.heading_at(along);
  heading.at += (along - std::clamp(along, 0.0, length)) * heading.tangent;
  return heading;
}

/// Takes the start of a letter's advance to the origin. Its middle is on the path, and it is turned as the chord under
/// it, which unlike the tangent does not jump at corners.
Affine frame_on(const Ruler& ruler, double from, double advance) {
  const Heading middle = heading_on(ruler, from + advance / 2);
  const Point chord = heading_on(ruler, from + advance).at - heading_on(ruler, from).at;
  const Point way = advance > 0 && norm(chord) > advance / 4 ? normalized(chord) : middle.tangent;
  const Point origin = middle.at - advance / 2 * way;
  return {way.x, way.y, -way.y, way.x, origin.x, origin.y};
}

/// The glyphs of one character, or of a ligature, which stay together. In ems.
struct Cluster {
  std::span<const Glyph> glyphs;
  double start = 0, advance = 0;
};

std::vector<Cluster> clusters_of(std::span<const Glyph> glyphs, double spacing) {
  std::vector<Cluster> clusters;
  double pen = 0;
  for (std::size_t first = 0, end = 0; first < glyphs.size(); first = end) {
    double advance = 0;
    while (end < glyphs.size() && glyphs[end].cluster == glyphs[first].cluster) advance += glyphs[end++].advance;
    clusters.push_back({glyphs.subspan(first, end - first), pen, advance});
    pen += advance + spacing;
  }
  return clusters;
}

/// How far the first line stands below the anchor, in ems.
double first_drop(const TextBlock& block, std::size_t lines, Typesetter& typesetter) {
  if (block.baseline == BlockBaseline::alphabetic) return 0;
  const FontMetrics font = typesetter.metrics(block.font);
  const double to_last = static_cast<double>(lines - 1) * block.line_height;
  if (block.baseline == BlockBaseline::top) return font.ascent;
  return block.baseline == BlockBaseline::middle ? (font.cap_height - to_last) / 2 : -font.descent - to_last;
}

class Compositor {
 public:
  explicit Compositor(const TextBlock& block) : block_(block) {
    if (block.along == nullptr) return;
    ruler_.emplace(*block.along);
    anchor_ = block.at ? distance_to_nearest(*ruler_, *block.at) : block.anchor * ruler_->length();
  }

  /// The line stands `drop` ems below the anchor. Along a path, it is measured `track` ems below that.
  void add_line(std::span<const Glyph> glyphs, double drop, double track) {
    if (glyphs.empty()) return;
    const std::vector<Cluster> clusters = clusters_of(glyphs, block_.letter_spacing);
    const double width = clusters.back().start + clusters.back().advance;
    if (!ruler_) {
      const Affine frame = Affine::translation(block_.at.value_or(Point{}));
      for (const Cluster& cluster : clusters) add(cluster, frame, {cluster.start - block_.anchor * width, drop});
    } else if (track == 0) {
      add_along(*ruler_, anchor_, clusters, width, drop);
    } else {
      const Path parallel = parallel_to(*ruler_, track * block_.size, block_.size);
      const Ruler ruler(parallel);
      const auto [at, tangent] = ruler_->heading_at(anchor_);
      const double anchor = distance_to_nearest(ruler, at + track * block_.size * perpendicular(tangent));
      add_along(ruler, anchor, clusters, width, drop - track);
    }
  }

  SetText finish() && { return std::move(text_); }

 private:
  void add_along(const Ruler& ruler, double anchor, std::span<const Cluster> clusters, double width, double drop) {
    const double em = block_.size, begin = anchor - block_.anchor * width * em, end = begin + width * em;
    const double overrun =
        ruler.path().closed ? width * em - ruler.length() : std::max(-begin, 0.0) + std::max(end - ruler.length(), 0.0);
    text_.overrun = std::max(text_.overrun, overrun);
    for (const Cluster& cluster : clusters)
      add(cluster, frame_on(ruler, begin + cluster.start * em, cluster.advance * em), {0, drop});
  }

  void add(const Cluster& cluster, const Affine& frame, Point pen) {
    const Affine from_ems = frame * Affine::scaling(block_.size, block_.size);
    for (const Glyph& glyph : cluster.glyphs) {
      if (!glyph.outline->empty()) {
        glyph.draw(from_ems * Affine::translation(pen), text_.glyphs.emplace_back().paths);
        text_.is_strokes.push_back(glyph.is_strokes);
      }
      pen.x += glyph.advance;
    }
  }

  const TextBlock& block_;
  std::optional<Ruler> ruler_;
  double anchor_ = 0;  // along the ruler
  SetText text_;
};

}  // namespace

SetText set_text(std::string_view text, const TextBlock& block, Typesetter& typesetter) {
  std::u32string characters = decode_utf8(text);
  if (characters.size() > max_characters) {
    throw geometry::Error(fmt::format("the text is longer than the limit of {} characters", max_characters));
  }
  std::erase(characters, U'\r');
  std::replace(characters.begin(), characters.end(), U'\t', U' ');
  std::vector<std::u32string_view> lines;
  for (std::size_t begin = 0; begin < characters.size(); begin += lines.back().size() + 1)
    lines.push_back(std::u32string_view(characters).substr(begin, characters.find(U'\n', begin) - begin));
  if (lines.empty()) return {};

  const double drop = first_drop(block, lines.size(), typesetter);
  // The line that the anchor is at, or the place between two.
  const auto last = static_cast<double>(lines.size() - 1);
  const double home = block.baseline == BlockBaseline::bottom   ? last
                      : block.baseline == BlockBaseline::middle ? last / 2
                                                                : 0;
  const bool ligatures = block.letter_spacing == 0;
  Compositor compositor(block);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const auto row = static_cast<double>(i);
    compositor.add_line(typesetter.shape(lines[i], block.font, starts_right_to_left(lines[i]), ligatures),
                        drop + row * block.line_height, (row - home) * block.line_height);
  }
  return std::move(compositor).finish();
}

}  // namespace planeflow::io
