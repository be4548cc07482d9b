#include "nodes/geometry/arrange/strokes.hpp"

#include <fmt/core.h>

#include "nodes/geometry/arrange/layout.hpp"
#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/curve/constructions.hpp"

namespace planeflow::geometry::arrange {
namespace {

using map::Source;
using map::SourceId;
using map::Sources;

bool is_copy(const Stroke& a, const Stroke& b) {
  if (a.arc() != nullptr || b.arc() != nullptr) return a.arc() != nullptr && b.arc() != nullptr && *a.arc() == *b.arc();
  return a.from == b.from && a.to == b.to && a.starts() == b.starts() && a.stops() == b.stops();
}

void find_originals(std::span<Stroke> strokes) {
  std::vector<Keyed> by_hash(strokes.size());
  for (std::uint32_t i = 0; i < strokes.size(); ++i) {
    std::uint64_t hash = 0;
    const Stroke& stroke = strokes[i];
    for (const double number : {stroke.from.x, stroke.from.y, stroke.to.x, stroke.to.y, stroke.carrier.radius})
      hash = (std::rotl(hash, 32) ^ std::rotl(std::bit_cast<std::uint64_t>(number), 32)) * 0x9e3779b97f4a7c15;
    by_hash[i] = {hash, i};
  }
  sort_by_key(by_hash);
  for (std::size_t first = 0, i = 1; i < by_hash.size(); ++i) {
    if (by_hash[i].key != by_hash[first].key) {
      first = i;
    } else if (is_copy(strokes[by_hash[first].item], strokes[by_hash[i].item])) {
      strokes[by_hash[i].item].original = by_hash[first].item;
    }
  }
}

}  // namespace

std::vector<Stroke> strokes_of(const Sources& sources) {
  std::vector<Stroke> strokes;
  strokes.reserve(sources.pieces().size());
  for (const Source& source : sources.pieces()) {
    const Piece& piece = *source.piece;
    if (!is_line_or_circle(piece)) {
      const char* kind = std::holds_alternative<Arc>(piece)      ? "an ellipse"
                         : std::holds_alternative<Bezier>(piece) ? "a Bézier curve"
                                                                 : "a formula";
      throw Error(
          fmt::format("`arrange` takes only lines and circles, and the piece from ({:g}, {:g}) is {}; use `insert`, "
                      "which takes any curve",
                      start(piece).x, start(piece).y, kind));
    }
    const auto* arc = std::get_if<Arc>(&piece);
    if (arc != nullptr ? arc->radius() == 0 || std::abs(arc->sweep) < least_sweep : start(piece) == end(piece))
      continue;
    const Carrier carrier =
        arc != nullptr ? Carrier{arc->center, {}, arc->radius()} : Carrier{start(piece), end(piece)};
    strokes.push_back({.carrier = carrier,
                       .from = start(piece),
                       .to = end(piece),
                       .source = &source,
                       .id = SourceId(&source - sources.pieces().data()),
                       .box = bounds(piece)});
    if (strokes.size() > 1) {
      const Stroke& before = strokes[strokes.size() - 2];
      if (before.source->path == source.path)
        strokes.back().way = before.way + (before.box.size() + strokes.back().box.size()) / 2;
    }
  }
  find_originals(strokes);
  return strokes;
}

Point offset_at(const Arc& arc, double angle) { return direction(angle).x * arc.u + direction(angle).y * arc.v; }

double distance_to_carrier(const Carrier& carrier, Point p) {
  if (carrier.is_line()) return std::abs(cross(normalized(carrier.q - carrier.p), p - carrier.p));
  return std::abs(distance(carrier.p, p) - carrier.radius);
}

double distance_to(const Stroke& stroke, Point p) {
  const Carrier& carrier = stroke.carrier;
  if (stroke.line() != nullptr) {
    const bool is_behind = stroke.starts() && dot(p - stroke.from, stroke.to - stroke.from) < 0;
    return is_behind ? distance(stroke.from, p) : distance_to_carrier(carrier, p);
  }
  if (carrier.is_line()) return distance_to_segment(p, stroke.from, stroke.to);
  const Arc& arc = *stroke.arc();
  const Point middle = offset_at(arc, arc.angle + arc.sweep / 2), out = p - arc.center;
  if (std::abs(turn_between(middle, out)) <= std::abs(arc.sweep) / 2) return distance_to_carrier(carrier, p);
  return std::min(distance(arc.from, p), distance(arc.to, p));
}

}  // namespace planeflow::geometry::arrange
