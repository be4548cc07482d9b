#include "nodes/geometry/plot/entry.hpp"

#include <boost/math/tools/minima.hpp>

#include "nodes/geometry/curve/adjust.hpp"
#include "nodes/geometry/curve/loose_bounds.hpp"

namespace planeflow::geometry::plot {
namespace {

/// Of the way by the best joint: what a place within a piece must save. A pen or a beam leaves a mark where it enters,
/// which a corner hides, and the piece becomes two.
constexpr double least_saving = 0.02;

/// A curve is tried at so many even steps, and searched around the best of them.
constexpr int curve_steps = 8;

bool is_whole_arc(const Path& loop) {
  const auto* arc = std::get_if<Arc>(&loop.pieces.front());
  return loop.pieces.size() == 1 && arc && std::abs(arc->sweep) >= 2 * pi;
}

/// The parameter at which `way` is least. Along a segment it is convex, so one search will do.
double best_parameter(const Piece& piece, const auto& way) {
  constexpr int bits = 20;
  const auto way_at = [&](double t) { return way(point_at(piece, t)); };
  double best = 0.5, least = infinity;
  const double step = is_segment(piece) ? 0.5 : 1.0 / curve_steps;
  for (int i = 0; i < curve_steps && !is_segment(piece); ++i) {
    if (const double here = way_at((i + 0.5) * step); here < least) {
      least = here;
      best = (i + 0.5) * step;
    }
  }
  return boost::math::tools::brent_find_minima(way_at, std::max(best - step, 0.0), std::min(best + step, 1.0), bits)
      .first;
}

}  // namespace

Entry best_entry(const Path& loop, const Entry& known, std::optional<Point> from, std::optional<Point> to) {
  const auto way = [&](const auto& by) { return (from ? distance(by, *from) : 0) + (to ? distance(by, *to) : 0); };
  Entry best = known;
  double least = way(known.at);
  const auto offer = [&](const Entry& entry) {
    if (way(entry.at) >= least) return;
    best = entry;
    least = way(entry.at);
  };
  for (std::size_t i = 0; i < loop.pieces.size(); ++i) offer({i, 0, start(loop.pieces[i])});
  if (best.t == 0 && !is_whole_arc(loop)) least *= 1 - least_saving;
  const double straight = from && to ? distance(*from, *to) : 0;
  for (std::size_t i = 0; i < loop.pieces.size() && straight < least; ++i) {
    if (way(loose_bounds(loop.pieces[i])) >= least) continue;
    constexpr double least_share = 1e-3;  // of a piece: what is split off must not be a scrap
    const double t = best_parameter(loop.pieces[i], way);
    if (t > least_share && t < 1 - least_share) offer({i, t, point_at(loop.pieces[i], t)});
  }
  return best;
}

Path entered_at(Path loop, const Entry& entry) {
  std::vector<Piece>& pieces = loop.pieces;
  std::rotate(pieces.begin(), pieces.begin() + static_cast<std::ptrdiff_t>(entry.piece), pieces.end());
  if (entry.t == 0) return loop;
  if (is_whole_arc(loop)) {
    Arc& arc = std::get<Arc>(pieces.front());
    arc.angle += entry.t * arc.sweep;
    arc.from = arc.to = entry.at;
    return loop;
  }
  const Piece whole = pieces.front();
  pieces.front() = part(whole, entry.t, 1);
  append_with_ends(part(whole, 0, entry.t), start(whole), start(pieces.front()), pieces);
  return loop;
}

}  // namespace planeflow::geometry::plot
