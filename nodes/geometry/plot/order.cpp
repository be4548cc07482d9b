#include "nodes/geometry/plot/order.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/plot/entry.hpp"
#include "nodes/geometry/plot/join.hpp"
#include "nodes/geometry/plot/passes.hpp"
#include "nodes/geometry/plot/tour.hpp"

namespace planeflow::geometry::plot {
namespace {

/// Of the drawing's size: ends this near coincide, but for rounding.
constexpr double coinciding = 1e-9;

/// The best entries depend on the tour, and it on them. A fourth round gains under a percent.
constexpr int rounds_with_loops = 3;

/// The shakes for each stroke of a drawing. A small one needs them to be sure of a good tour, and in a large one luck
/// evens out.
double shakes_per_stroke(std::size_t strokes) {
  constexpr std::size_t most_shaken_strokes = 20'000;
  constexpr double most_each = 4, most_in_all = 2000;
  return strokes > most_shaken_strokes ? 0 : std::min(most_each, most_in_all / static_cast<double>(strokes));
}

/// Paths, and the shape that each came from.
struct Strokes {
  std::vector<Path> paths;
  std::vector<std::uint32_t> shapes;

  void add(Path path, std::uint32_t shape) {
    paths.push_back(std::move(path));
    shapes.push_back(shape);
  }
};

Strokes take_strokes(Curves& lines) {
  Strokes strokes;
  for (std::uint32_t shape = 0; shape < lines.size(); ++shape) {
    for (Path& path : lines[shape].paths) {
      if (!path.pieces.empty()) strokes.add(std::move(path), shape);
    }
  }
  return strokes;
}

Strokes joined(Strokes strokes, std::span<const Tool> tools, double reach, double size, bool may_reverse) {
  std::vector<Strokes> by_look(tools.size());
  for (std::size_t i = 0; i < strokes.paths.size(); ++i)
    by_look[tools[strokes.shapes[i]].look].add(std::move(strokes.paths[i]), strokes.shapes[i]);
  Strokes all;
  for (Strokes& alike : by_look) {
    if (alike.paths.empty()) continue;
    for (Chain& chain : join_paths(std::move(alike.paths), reach, coinciding * size, may_reverse))
      all.add(std::move(chain.path), alike.shapes[chain.first]);
  }
  return all;
}

/// One pen's way through some of the strokes.
class Route {
 public:
  Route(std::vector<Path>& paths, Pass pass, bool may_reverse, std::optional<Point> from, double shakes_each)
      : paths_(paths), strokes_(std::move(pass.strokes)), stops_{.later = std::move(pass.later), .from = from} {
    bool has_loops = false;
    stops_.ends.reserve(2 * strokes_.size());
    for (const std::uint32_t stroke : strokes_) {
      const Path& path = paths[stroke];
      const Point first = start(path.pieces.front()), last = end(path.pieces.back());
      stops_.ends.insert(stops_.ends.end(), {first, last});
      has_loops = has_loops || path.closed;
      if (first != last && !may_reverse) stops_.may_reverse = false;
    }
    for (std::uint32_t i = 0; has_loops && i < strokes_.size(); ++i)
      entries_.push_back({.at = stops_.ends[start_of(i)]});
    const auto shakes = static_cast<std::size_t>(shakes_each * static_cast<double>(strokes_.size()));
    for (int left = has_loops ? rounds_with_loops : 1; left > 0; --left) {
      shorten(tour_, stops_, left == 1 ? shakes : 0);
      if (has_loops) choose_entries();
    }
  }

  /// Turns each path the way it is drawn, and returns their positions in order.
  std::vector<std::uint32_t> finish() && {
    std::vector<std::uint32_t> in_order(tour_.size());
    parallel_for(tour_.size(), 1024, [&](std::size_t i) {
      const std::uint32_t stop = stroke_of(tour_[i]);
      Path& path = paths_[in_order[i] = strokes_[stop]];
      if (path.closed) {
        path = entered_at(std::move(path), entries_[stop]);
      } else if (!is_start(tour_[i]) && stops_.ends[tour_[i]] != stops_.ends[other(tour_[i])]) {
        path = reversed(path);
      }
    });
    return in_order;
  }

 private:
  /// Every second loop at once, since each depends only on its two neighbours.
  void choose_entries() {
    for (const std::size_t parity : {0, 1, 0}) {
      parallel_for((tour_.size() + 1 - parity) / 2, 64, [&](std::size_t i) { choose_entry(2 * i + parity); });
    }
  }

  void choose_entry(std::size_t position) {
    const End entry = tour_[position];
    const std::uint32_t stop = stroke_of(entry);
    if (!paths_[strokes_[stop]].closed) return;
    const auto from = position > 0 ? stops_.ends[other(tour_[position - 1])] : stops_.from;
    const auto to = position + 1 < tour_.size() ? std::optional(stops_.ends[tour_[position + 1]]) : std::nullopt;
    entries_[stop] = best_entry(paths_[strokes_[stop]], entries_[stop], from, to);
    stops_.ends[entry] = stops_.ends[other(entry)] = entries_[stop].at;
  }

  std::vector<Path>& paths_;
  std::vector<std::uint32_t> strokes_;  // the path of each stop
  Stops stops_;
  std::vector<Entry> entries_;  // of each stop, if any is a loop
  Tour tour_;
};

}  // namespace

Curves order(Curves lines, std::span<const Tool> tools, const OrderOptions& options) {
  const bool joins = options.join || options.inner_first;
  const Box box = joins ? bounds(lines) : Box{};
  Strokes strokes = take_strokes(lines);
  if (joins) strokes = joined(std::move(strokes), tools, options.join.value_or(0), box.size(), options.may_reverse);
  const Precedence later = options.inner_first ? loops_around(strokes.paths, default_tolerance(box)) : Precedence();
  std::vector<std::uint32_t> pens;
  pens.reserve(strokes.shapes.size());
  for (const std::uint32_t shape : strokes.shapes) pens.push_back(tools[shape].pen);

  Curves ordered;
  ordered.reserve(pens.size());
  std::optional<Point> pen;
  for (Pass& pass : passes_of(pens, later)) {
    Route route(strokes.paths, std::move(pass), options.may_reverse, pen, shakes_per_stroke(pens.size()));
    for (const std::uint32_t stroke : std::move(route).finish()) {
      const Shape& source = lines[strokes.shapes[stroke]];
      ordered.push_back({{}, source.rule, source.style});
      ordered.back().paths.push_back(std::move(strokes.paths[stroke]));
    }
    pen = end(ordered.back().paths.back().pieces.back());
  }
  return ordered;
}

double travel(const Curves& curves) {
  double sum = 0;
  std::optional<Point> pen;
  for (const Shape& shape : curves) {
    for (const Path& path : shape.paths) {
      if (path.pieces.empty()) continue;
      if (pen) sum += distance(*pen, start(path.pieces.front()));
      pen = end(path.pieces.back());
    }
  }
  return sum;
}

}  // namespace planeflow::geometry::plot
