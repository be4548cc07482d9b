#include "nodes/geometry/map/insert/noding/flatten.hpp"

#include <atomic>

#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/repeats.hpp"
#include "nodes/geometry/core/vectorized.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/map/budget.hpp"
#include "nodes/geometry/map/insert/noding/forward_differences.hpp"
#include "nodes/geometry/map/insert/noding/rings.hpp"

namespace planeflow::geometry::map {
namespace {

/// Where to put the corners of one piece: by `stepping` if it is a Bézier, in even steps if it is an arc, else at
/// `parameters`.
struct Plan {
  Stepping stepping;
  std::uint32_t chord_count = 0;
  GridPoint from, to;
  std::unique_ptr<const std::vector<double>> parameters;
};

/// Pieces that follow each other in a path.
struct Row {
  std::uint32_t first, end;
};

void check_chords(double count) { check_count(count, "chords", "use a larger tolerance"); }

constexpr std::uint32_t longest_arc_row = 64;

/// The points center + u cos + v sin for some turns, as Grid::round() gives them; all in grid units.
PLANEFLOW_VECTORIZED void round_turns(Point center, Point u, Point v, std::span<const Point> turns, GridPoint* out) {
  // Raised by the limit, so that truncating rounds down.
  const auto nearest = [](double value) {
    return static_cast<std::int32_t>(std::min(std::max(value + (Grid::limit + 0.5), 1.0), 2.0 * Grid::limit - 1)) -
           Grid::limit;
  };
  for (std::size_t k = 0; k < turns.size(); ++k) {
    const Point p = center + (turns[k].x * u + turns[k].y * v);
    out[k] = {nearest(p.x), nearest(p.y)};
  }
}

/// Sines are taken once for each row of corners, and once for the turns within a row.
void write_arc(const Arc& arc, std::uint32_t steps, const Grid grid, PolylineWriter& writer) {
  PolylineWriter out = writer;  // a copy that nothing else can point to stays in registers
  const double step = 1.0 / steps;
  const bool has_long_chords = arc.is_circular() && arc.radius() * std::abs(arc.sweep) * step > 4 * grid.unit;
  out.add(grid.round(arc.from), 0);
  std::array<Point, longest_arc_row> turns;
  std::array<GridPoint, longest_arc_row> corners;
  const auto row = std::min(longest_arc_row, static_cast<std::uint32_t>(std::sqrt(steps)));
  for (std::uint32_t k = 0; k < row; ++k) turns[k] = direction(arc.sweep * k / steps);
  for (std::uint32_t first = 1; first < steps; first += row) {
    const Point base = direction(arc.angle + arc.sweep * first / steps) / grid.unit;
    const std::uint32_t count = std::min(row, steps - first);
    round_turns(grid.local(arc.center), base.x * arc.u + base.y * arc.v, base.x * arc.v - base.y * arc.u,
                std::span(turns).first(count), corners.data());
    if (has_long_chords) out.add_distinct(std::span(corners).first(count), static_cast<std::int32_t>(first), step);
    for (std::uint32_t k = 0; !has_long_chords && k < count; ++k) out.add(corners[k], (first + k) * step);
  }
  out.add(grid.round(arc.to), 1);
  writer = out;
}

Plan plan_for(const Piece& piece, const Grid& grid, double tolerance) {
  Plan plan{.from = grid.round(start(piece)), .to = grid.round(end(piece))};
  double count = 0;
  if (const auto* bezier = std::get_if<Bezier>(&piece)) {
    plan.stepping = Stepping(*bezier, tolerance);
    count = plan.stepping.chord_count();
  } else if (const auto* arc = std::get_if<Arc>(&piece)) {
    count = static_cast<double>(chord_count(*arc, tolerance));
  } else {
    const auto* line = std::get_if<Line>(&piece);
    const auto range = line != nullptr ? line->range_in(grid.extent()) : std::nullopt;
    plan.parameters = std::make_unique<const std::vector<double>>(line == nullptr ? flatten(piece, tolerance)
                                                                  : range ? std::vector{range->first, range->second}
                                                                          : std::vector{0.0});
    count = static_cast<double>(plan.parameters->size() - 1);
  }
  if (count > max_pieces) check_chords(count);
  plan.chord_count = static_cast<std::uint32_t>(count);
  return plan;
}

std::vector<Plan> plans_for(std::span<const Source> pieces, const Grid& grid, double tolerance) {
  std::vector<Plan> plans(pieces.size());
  std::atomic<std::size_t> planned = 0;  // the plans of formulas take room too, so they are counted as they are made
  parallel_for(pieces.size(), 256, [&](std::size_t i) {
    plans[i] = plan_for(*pieces[i].piece, grid, tolerance);
    if (plans[i].parameters) check_chords(static_cast<double>(planned += plans[i].chord_count));
  });
  return plans;
}

void write_piece(const Piece& piece, const Plan& plan, const Grid& grid, PolylineWriter& out) {
  if (plan.parameters) {
    for (const double t : *plan.parameters) out.add(grid.round(point_at(piece, t)), t);
  } else if (is_segment(piece)) {
    out.add(plan.from, 0);
    out.add(plan.to, 1);
  } else if (const auto* arc = std::get_if<Arc>(&piece)) {
    write_arc(*arc, plan.chord_count, grid, out);
  } else {
    write_steps(std::get<Bezier>(piece), plan.stepping, grid, out);
  }
}

void write_polyline(std::span<const Source> row, const Plan* plans, const Grid& grid, Polylines& polylines,
                    Polyline& polyline) {
  PolylineWriter out(polylines, polyline.first);
  for (std::size_t k = 0; k < row.size(); ++k) {
    if (k > 0) out.begin_next_piece();
    write_piece(*row[k].piece, plans[k], grid, out);
  }
  polyline.last = out.last();
  const auto* line = std::get_if<Line>(row.front().piece);
  polylines.marks[polyline.first] = {
      .stop = true, .path_end = row.front().starts_open_path(), .far = line != nullptr && !line->ray};
  polylines.marks[polyline.last] = {.stop = true, .path_end = row.back().ends_open_path(), .far = line != nullptr};
}

/// Along the Hilbert curve. Pieces in a row of one path are near each other already, and stay together.
std::vector<Row> rows_by_place(std::span<const Source> pieces, std::span<const Plan> plans) {
  constexpr std::uint32_t longest_row = 32;
  std::vector<Row> rows;
  std::vector<Box> places;
  for (std::uint32_t i = 0; i < pieces.size(); ++i) {
    if (i == 0 || pieces[i].path != pieces[i - 1].path || i - rows.back().first == longest_row) {
      rows.push_back({i, i});
      places.push_back(Box::around(real(plans[i].from), real(plans[i].to)));
    }
    ++rows.back().end;
  }
  const BoxTree tree(places);
  std::vector<Row> ordered(rows.size());
  std::ranges::transform(tree.order(), ordered.begin(), [&](std::uint32_t k) { return rows[k]; });
  return ordered;
}

/// Cuts the rows into those that make one polyline each. The tolerance is the map's, in grid units.
Buffer<Row> cut_at_stops(std::span<const Row> rows, std::span<const Plan> plans, Joints joints, double tolerance) {
  // A polyline that turns corners has the inside of its polygon in its box, so it must be too small for very many
  // others to nest in.
  const auto short_piece = static_cast<std::int64_t>(budget::surely_apart * tolerance),
             long_row = static_cast<std::int64_t>(4096 * tolerance);
  Repeats starts(joints == Joints::shared_stop ? plans.size() : 0);
  if (joints == Joints::shared_stop) {
    for (const Plan& plan : plans) starts.add(hash_of(plan.from));
  }
  const auto runs_on = [&](const Plan& before, const Plan& plan) {
    return joints == Joints::shared_stop && before.to == plan.from && !starts.may_repeat(hash_of(plan.from)) &&
           std::min(taxicab(before.to - before.from), taxicab(plan.to - plan.from)) > short_piece;
  };
  return parallel_buffer<Row>(rows.size(), 512, [&](std::size_t k, std::vector<Row>& out) {
    for (std::uint32_t i = rows[k].first; i < rows[k].end; ++i) {
      const auto is_small = [&](const Plan& first) {
        return std::max(taxicab(first.to - first.from), taxicab(plans[i].to - first.from)) <= long_row;
      };
      if (i == rows[k].first || !runs_on(plans[i - 1], plans[i]) || !is_small(plans[out.back().first]))
        out.push_back({i, i});
      ++out.back().end;
    }
  });
}

}  // namespace

Polylines flatten_to_grid(std::span<const Source> pieces, std::uint32_t first_source, const Grid& grid,
                          double tolerance, Joints joints) {
  const std::vector<Plan> plans = plans_for(pieces, grid, tolerance);
  const Buffer<Row> rows =
      cut_at_stops(rows_by_place(pieces, plans), plans, joints, tolerance / budget::flattening / grid.unit);
  Polylines polylines;
  polylines.list.reserve(rows.size());
  std::size_t total = 0;
  for (const auto [first, end] : rows) {
    const auto start = static_cast<std::uint32_t>(total++);
    polylines.list.push_back({start, start, SourceId(first_source + first), {}, pieces[first].ink});
    for (std::uint32_t i = first; i < end; ++i) total += plans[i].chord_count;
  }
  check_chords(static_cast<double>(total));
  polylines.reserve(total);
  polylines.resize(total);
  parallel_for(rows.size(), 128, [&](std::size_t k) {
    const auto [first, end] = rows[k];
    write_polyline(pieces.subspan(first, end - first), &plans[first], grid, polylines, polylines.list[k]);
  });
  find_rings(pieces, first_source, budget::surely_apart / budget::flattening * tolerance, polylines);
  return polylines;
}

}  // namespace planeflow::geometry::map
