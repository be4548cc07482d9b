#include "nodes/geometry/curve/ruler.hpp"

#include <numeric>

#include <boost/math/quadrature/gauss.hpp>

#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/roots.hpp"

namespace planeflow::geometry {
namespace {

/// They run out only at a cusp or where the speed is infinite, and the chord is then as good as the curve.
constexpr int most_mark_halvings = 24;
/// A share of the length: a place this near to a joint is at the joint.
constexpr double rounding = 1e-13;

bool has_even_speed(const Piece& piece) {
  const auto* arc = std::get_if<Arc>(&piece);
  return is_segment(piece) || (arc != nullptr && arc->is_circular());
}

double length_between(const Piece& piece, double from, double to) {
  if (has_even_speed(piece)) return (to - from) * length(piece);
  if (from == to) return 0;
  return boost::math::quadrature::gauss<double, 7>::integrate([&](double t) { return norm(velocity_at(piece, t)); },
                                                              from, to);
}

}  // namespace

Ruler::Ruler(const Path& path) : path_(&path) {
  marks_.reserve(2 * path.pieces.size());
  for (std::uint32_t i = 0; i < path.pieces.size(); ++i) {
    const Piece& piece = path.pieces[i];
    marks_.push_back({{i, 0}, i == 0 ? 0 : length()});
    if (has_even_speed(piece)) {
      marks_.push_back({{i, 1}, length() + geometry::length(piece)});
      continue;
    }
    // Quadrature alone could step over a formula's spike.
    const double size = bounds(piece).size();
    const std::vector<double> cuts = std::holds_alternative<FormulaPiece>(piece) && size > 0
                                         ? flatten(piece, 1e-4 * size)
                                         : std::vector<double>{0, 1};
    for (std::size_t k = 1; k < cuts.size(); ++k) {
      add_marks(i, cuts[k - 1], cuts[k], length_between(piece, cuts[k - 1], cuts[k]),
                1e-11 * size + 1e-15 * norm(start(piece)), 0);
    }
  }
}

void Ruler::add_marks(std::uint32_t index, double from, double to, double rough, double error, int halvings) {
  const Piece& piece = path_->pieces[index];
  if (halvings == most_mark_halvings)
    return marks_.push_back({{index, to}, length() + distance(point_at(piece, from), point_at(piece, to))});
  const double middle = (from + to) / 2, head = length_between(piece, from, middle),
               tail = length_between(piece, middle, to);
  if (!(std::abs(head + tail - rough) > error)) {
    marks_.push_back({{index, middle}, length() + head});
    marks_.push_back({{index, to}, length() + tail});
    return;
  }
  add_marks(index, from, middle, head, error, halvings + 1);
  add_marks(index, middle, to, tail, error, halvings + 1);
}

Ruler::Place Ruler::place_at(double distance, bool arriving) const {
  const double slack = rounding * length();
  if (length() == 0) return marks_.front();
  distance = std::clamp(distance, 0.0, length());
  arriving = distance >= length() - slack || (arriving && distance > slack);
  const auto next = arriving ? std::ranges::lower_bound(marks_, distance - slack, {}, &Mark::distance)
                             : std::ranges::upper_bound(marks_, distance + slack, {}, &Mark::distance);
  const Mark &from = next[-1], &to = *next;
  if (distance - from.distance <= slack) return from;
  if (to.distance - distance <= slack) return to;
  const Piece& piece = path_->pieces[from.piece];
  const auto t_at = [&](double share) { return from.t + share * (to.t - from.t); };
  const double guess = (distance - from.distance) / (to.distance - from.distance);
  if (has_even_speed(piece)) return {from.piece, t_at(guess)};
  const auto excess = [&](double share) {
    return ValueAndSlope{from.distance + length_between(piece, from.t, t_at(share)) - distance,
                         (to.t - from.t) * norm(velocity_at(piece, t_at(share)))};
  };
  return {from.piece, t_at(rising_root(excess, guess, 1e-8))};
}

Heading Ruler::heading_at(double distance) const {
  const auto [piece, t] = place_at(distance, false);
  return {point_at(path_->pieces[piece], t), tangent_at(path_->pieces[piece], t)};
}

double Ruler::distance_to(double place) const {
  const auto next = std::ranges::upper_bound(marks_, place, {}, [](const Mark& mark) { return mark.piece + mark.t; });
  if (next == marks_.begin() || next == marks_.end()) return next == marks_.end() ? length() : 0;
  const Mark& from = next[-1];
  return from.distance + length_between(path_->pieces[from.piece], from.t, place - from.piece);
}

void Ruler::append_stretch(double from, double to, Path& out) const {
  const Place first = place_at(from, false), last = place_at(to, true);
  for (std::uint32_t i = first.piece; i <= last.piece; ++i) {
    const double t0 = i == first.piece ? first.t : 0, t1 = i == last.piece ? last.t : 1;
    if (t0 < t1) out.pieces.push_back(t1 - t0 == 1 ? path_->pieces[i] : part(path_->pieces[i], t0, t1));
  }
}

Path Ruler::stretch(double from, double to) const {
  Path out;
  const double lap = length();
  for (const double shift : {lap, 0.0, -lap}) {
    const double begin = std::max(from + shift, 0.0), end = std::min(to + shift, lap);
    if ((path_->closed || shift == 0) && end - begin > rounding * lap) append_stretch(begin, end, out);
  }
  if (out.pieces.empty()) {
    const Point at = heading_at(path_->closed && lap > 0 ? from - lap * std::floor(from / lap) : from).at;
    out.pieces.emplace_back(Bezier{at, at});
  }
  return out;
}

std::vector<Path> dashes_of(const Path& path, std::span<const double> pattern, double offset) {
  const Ruler ruler(path);
  const std::size_t steps = pattern.size() % 2 == 0 ? pattern.size() : 2 * pattern.size();
  const double period = std::accumulate(pattern.begin(), pattern.end(), 0.0) * (steps == pattern.size() ? 1 : 2);
  const double length = ruler.length(), slack = 1e-9 * std::min(length, period);
  check_count(length / period * static_cast<double>(steps), "dashes", "make them longer");

  std::vector<std::pair<double, double>> ranges;
  const double first = period * std::floor(offset / period) - offset;
  for (double round = 0; first + round * period <= length; ++round) {
    double from = first + round * period;
    for (std::size_t i = 0; i < steps; i += 2) {
      const double on = pattern[i % pattern.size()];
      const bool shows = on == 0 || length == 0 ? from + on >= -slack && from <= length + slack
                                                : from + on > slack && from < length - slack;
      if (shows) ranges.emplace_back(std::max(from, 0.0), std::min(from + on, length));
      from += on + pattern[(i + 1) % pattern.size()];
    }
  }
  if (path.closed && !ranges.empty() && ranges.front().first <= slack && ranges.back().second >= length - slack) {
    if (ranges.size() == 1) return {path};
    ranges.front().first = ranges.back().first - length;
    ranges.pop_back();
  }
  std::vector<Path> dashes;
  dashes.reserve(ranges.size());
  for (const auto& [from, to] : ranges) {
    if (to - from > slack) {
      dashes.push_back(ruler.stretch(from, to));
      continue;
    }
    const Heading dot = ruler.heading_at(to);
    dashes.push_back({{Bezier{dot.at, dot.at + 1e-9 * (period + norm(dot.at)) * dot.tangent}}, false});
  }
  return dashes;
}

}  // namespace planeflow::geometry
