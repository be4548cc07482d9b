#include "nodes/geometry/map/insert/noding/flatten.hpp"

#include <atomic>

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/map/insert/noding/forward_differences.hpp"

namespace planeflow::geometry::map {
namespace {

/// Where to put the corners of one piece: by `stepping` if it is a Bézier, in `even_steps` if it is an arc, else at
/// `parameters`.
struct Plan {
  Stepping stepping;
  std::uint32_t even_steps = 0;
  std::vector<double> parameters;

  double point_count() const {
    if (!parameters.empty()) return static_cast<double>(parameters.size());
    return (even_steps > 0 ? even_steps : stepping.chord_count()) + 1;
  }
};

/// Sines are taken once for each row of corners, and once for the turns within a row.
void write_arc(const Arc& arc, std::uint32_t steps, const Grid grid, PolylineWriter& out) {
  const double step = 1.0 / steps;
  out.add(grid.round(arc.from), 0);
  std::array<Point, 64> turns;
  const auto row = std::min<std::uint32_t>(turns.size(), static_cast<std::uint32_t>(std::sqrt(steps)));
  for (std::uint32_t k = 0; k < row; ++k) turns[k] = direction(arc.sweep * k / steps);
  for (std::uint32_t first = 1; first < steps; first += row) {
    const Point base = direction(arc.angle + arc.sweep * first / steps);
    const Point u = base.x * arc.u + base.y * arc.v, v = base.x * arc.v - base.y * arc.u;
    for (std::uint32_t k = 0; k < std::min(row, steps - first); ++k)
      out.add(grid.round(arc.center + (turns[k].x * u + turns[k].y * v)), (first + k) * step);
  }
  out.add(grid.round(arc.to), 1);
}

Plan plan_for(const Piece& piece, const Grid& grid, double tolerance) {
  if (const auto* bezier = std::get_if<Bezier>(&piece)) return {Stepping(*bezier, tolerance)};
  if (const auto* arc = std::get_if<Arc>(&piece))
    return {.even_steps = static_cast<std::uint32_t>(chord_count(*arc, tolerance))};
  if (const auto* line = std::get_if<Line>(&piece)) {
    const auto range = line->range_in(grid.extent());
    return {.parameters = range ? std::vector{range->first, range->second} : std::vector{0.0}};
  }
  return {.parameters = flatten(piece, tolerance)};
}

void write_polyline(const Source& source, const Plan& plan, const Grid& grid, Polylines& polylines,
                    Polyline& polyline) {
  PolylineWriter out(polylines, polyline.first);
  if (const auto* bezier = std::get_if<Bezier>(source.piece)) write_steps(*bezier, plan.stepping, grid, out);
  if (const auto* arc = std::get_if<Arc>(source.piece)) write_arc(*arc, plan.even_steps, grid, out);
  for (const double t : plan.parameters) out.add(grid.round(point_at(*source.piece, t)), t);
  polyline.last = out.last();

  const auto* line = std::get_if<Line>(source.piece);
  polylines.marks[polyline.first] = {
      .stop = true, .path_end = source.starts_open_path(), .far = line != nullptr && !line->ray};
  polylines.marks[polyline.last] = {.stop = true, .path_end = source.ends_open_path(), .far = line != nullptr};
}

/// Along the Hilbert curve. Pieces in a row of one path are near each other already, and stay together.
std::vector<std::uint32_t> order_by_place(std::span<const Source> pieces) {
  constexpr std::uint32_t longest_row = 32;
  std::vector<std::uint32_t> starts;
  std::vector<Box> places;
  for (std::uint32_t i = 0; i < pieces.size(); ++i) {
    if (i > 0 && pieces[i].path == pieces[i - 1].path && i - starts.back() < longest_row) continue;
    starts.push_back(i);
    places.push_back(Box::around(start(*pieces[i].piece), end(*pieces[i].piece)));
  }
  starts.push_back(static_cast<std::uint32_t>(pieces.size()));
  std::vector<std::uint32_t> order;
  order.reserve(pieces.size());
  const BoxTree rows(places);
  for (const std::uint32_t row : rows.order()) {
    for (std::uint32_t i = starts[row]; i < starts[row + 1]; ++i) order.push_back(i);
  }
  return order;
}

}  // namespace

Polylines flatten_to_grid(std::span<const Source> pieces, std::uint32_t first_source, const Grid& grid,
                          double tolerance) {
  constexpr std::size_t chunk = 128;
  std::vector<Plan> plans(pieces.size());
  std::atomic<std::size_t> planned = 0;  // the plans of formulas take room too, so they are counted as they are made
  parallel_for(pieces.size(), chunk, [&](std::size_t i) {
    plans[i] = plan_for(*pieces[i].piece, grid, tolerance);
    if (plans[i].parameters.empty()) return;
    check_count(static_cast<double>(planned += plans[i].parameters.size()), "chords", "use a larger tolerance");
  });

  Polylines polylines;
  polylines.list.reserve(pieces.size());
  double total = 0;
  for (const std::uint32_t i : order_by_place(pieces)) {
    const auto first = static_cast<std::uint32_t>(total);
    polylines.list.push_back({first, first, SourceId(first_source + i), {}, pieces[i].ink});
    total += plans[i].point_count();
    if (total > max_pieces) check_count(total, "chords", "use a larger tolerance");
  }
  polylines.allocate(static_cast<std::size_t>(total));
  parallel_for(polylines.list.size(), chunk, [&](std::size_t k) {
    const std::uint32_t i = polylines.list[k].source.index - first_source;
    write_polyline(pieces[i], plans[i], grid, polylines, polylines.list[k]);
  });
  return polylines;
}

}  // namespace planeflow::geometry::map
