#include "nodes/geometry/arrange/layout.hpp"

#include <atomic>
#include <numeric>
#include <set>

#include <fmt/core.h>

#include "nodes/geometry/arrange/budget.hpp"
#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/fans.hpp"
#include "nodes/geometry/core/limits.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/slant_tree.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/core/union_find.hpp"
#include "nodes/geometry/curve/constructions.hpp"

namespace planeflow::geometry::arrange {
namespace {

using map::Source;
using map::SourceId;
using map::Sources;

/// A sweep this near to nothing or to a full turn is that: rounding could put its two ends in either order.
constexpr double least_sweep = 1e-14;

/// A source piece, or a weld, with its own carrier.
struct Stroke {
  const Source* source;
  SourceId id;
  Carrier carrier;
  Box box;
  double way = 0;  // roughly how far along its path its middle is

  const Arc* arc() const { return source != nullptr ? std::get_if<Arc>(source->piece) : nullptr; }
  const Line* line() const { return source != nullptr ? std::get_if<Line>(source->piece) : nullptr; }
  bool is_full_circle() const {
    return !carrier.is_line() && (source == nullptr || std::abs(arc()->sweep) > 2 * pi - least_sweep);
  }
};

using Pair = std::array<std::uint32_t, 2>;

Point offset_at(const Arc& arc, double angle) { return direction(angle).x * arc.u + direction(angle).y * arc.v; }

double distance_to_carrier(const Carrier& carrier, Point p) {
  if (carrier.is_line()) return std::abs(cross(normalized(carrier.q - carrier.p), p - carrier.p));
  return std::abs(distance(carrier.p, p) - carrier.radius);
}

double distance_to(const Stroke& stroke, Point p) {
  const Carrier& carrier = stroke.carrier;
  if (const Line* line = stroke.line()) {
    return line->ray && dot(p - line->a, line->b - line->a) < 0 ? distance(line->a, p)
                                                                : distance_to_carrier(carrier, p);
  }
  if (carrier.is_line()) return distance_to_segment(p, carrier.p, carrier.q);
  const Arc& arc = *stroke.arc();
  const Point middle = offset_at(arc, arc.angle + arc.sweep / 2), out = p - arc.center;
  if (std::abs(turn_between(middle, out)) <= std::abs(arc.sweep) / 2) return distance_to_carrier(carrier, p);
  return std::min(distance(arc.from, p), distance(arc.to, p));
}

std::vector<Stroke> strokes_of(const Sources& sources) {
  std::vector<Stroke> strokes;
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
    strokes.push_back({&source, SourceId(&source - sources.pieces().data()), carrier, bounds(piece)});
    if (strokes.size() > 1) {
      const Stroke& before = strokes[strokes.size() - 2];
      if (before.source->path == source.path)
        strokes.back().way = before.way + (before.box.size() + strokes.back().box.size()) / 2;
    }
  }
  return strokes;
}

/// The pairs whose boxes come within `margin`, and those with an unbounded line that passes as near.
/// Of a fan's, only its close_pairs().
std::vector<Pair> nearby_pairs(std::span<const Stroke> strokes, const Fans& fans, double margin) {
  std::vector<Box> boxes(strokes.size());
  std::vector<std::uint32_t> lines;
  for (std::uint32_t i = 0; i < strokes.size(); ++i) {
    if (strokes[i].line() != nullptr) {
      lines.push_back(i);
    } else {
      boxes[i] = strokes[i].box.grown(margin);
    }
  }
  check_count(0.5 * static_cast<double>(lines.size() * lines.size()), "crossings", "arrange fewer lines");
  const auto capsule = [&](std::uint32_t i) {
    const Carrier& carrier = strokes[i].carrier;
    return Capsule{carrier.p, carrier.is_line() ? carrier.q : carrier.p, carrier.radius + margin};
  };
  const SlantTree slanted(boxes, capsule);
  const BoxTree& tree = slanted.boxes();
  const auto passes = [&](const Stroke& straight, const Box& box) {
    return Line{straight.carrier.p, straight.carrier.q}.range_in(box.grown(margin)).has_value();
  };
  const auto may_meet = [&](const Stroke& a, const Stroke& b) {
    if (a.carrier.is_line()) return passes(a, b.box);
    return b.carrier.is_line() || distance_to_carrier(a.carrier, b.carrier.p) <= b.carrier.radius + margin;
  };
  std::atomic<std::size_t> total = 0;
  const std::vector<Fan> common =
      fans.empty() ? std::vector<Fan>() : tree.common_marks([&](std::uint32_t i) { return fans.of(i); });
  std::vector<Pair> pairs = parallel_collect<Pair>(strokes.size(), 64, [&](std::size_t k, std::vector<Pair>& out) {
    const std::size_t before = out.size();
    if (k < tree.order().size()) {
      const std::uint32_t i = tree.order()[k];
      slanted.search_from(
          k + 1, boxes[i], capsule(i),
          [&](std::uint32_t j) {
            if (!fans.share(i, j) && capsule(i).may_meet(capsule(j)) && may_meet(strokes[i], strokes[j]) &&
                may_meet(strokes[j], strokes[i]))
              out.push_back({i, j});
          },
          [&](std::uint32_t branch) { return fans.of(i) == Fan::none || common[branch] != fans.of(i); });
    } else {
      const std::size_t n = k - tree.order().size();
      for (std::size_t earlier = 0; earlier < n; ++earlier) out.push_back({lines[earlier], lines[n]});
      tree.search_best([&](const Box& box) { return passes(strokes[lines[n]], box) ? 0 : infinity; }, 0.0,
                       [&](std::uint32_t j) { out.push_back({lines[n], j}); });
    }
    check_count(static_cast<double>(total += out.size() - before), "pairs of curves that may cross",
                "arrange fewer curves");
  });
  std::ranges::copy(fans.close_pairs(), std::back_inserter(pairs));
  return pairs;
}

/// Of two carriers that are nearly one, the longer stroke's is the better known.
double reach_of(const Stroke& stroke) { return stroke.line() != nullptr ? infinity : stroke.box.size(); }

bool share_carrier(const Stroke& a, const Stroke& b, double tolerance) {
  const Carrier &s = reach_of(a) >= reach_of(b) ? a.carrier : b.carrier, &t = &s == &a.carrier ? b.carrier : a.carrier;
  if (s.is_line() != t.is_line()) return false;
  if (!s.is_line()) return distance(s.p, t.p) + std::abs(s.radius - t.radius) <= tolerance;
  const auto is_on = [&](Point p) { return distance_to_carrier(s, p) < tolerance || Kernel::is_on_line(s, p); };
  return is_on(t.p) && is_on(t.q);
}

class Builder {
 public:
  Builder(const Sources& sources, double tolerance) : strokes_(strokes_of(sources)), tolerance_(tolerance) {
    for (const Stroke& stroke : strokes_) {
      layout_.bounds.add(stroke.box);
      const Point far{std::abs(stroke.carrier.p.x), std::abs(stroke.carrier.p.y)};
      magnitude_ =
          std::max({magnitude_, far.x + stroke.carrier.radius, far.y + stroke.carrier.radius, stroke.box.size()});
    }
    // The predicates' estimates take fourth powers.
    if (magnitude_ > 1e60) throw Error("the drawing's coordinates are too large to arrange; scale it down");
    if (!strokes_.empty() && magnitude_ < 1e-60) throw Error("the drawing is too small to arrange; scale it up");
  }

  Layout build() && {
    const Fans fans(strokes_.size(), blades(), margin());
    std::vector<Pair> pairs = nearby_pairs(strokes_, fans, margin());
    const auto search_again = [&] {
      pairs = nearby_pairs(strokes_, Fans(strokes_.size(), blades(), margin()), margin());
    };
    assign_carriers(pairs);
    for (std::uint32_t i = 0; i < strokes_.size(); ++i) add_range(i);
    if (!fans.empty()) search_again();
    const std::size_t unwelded = strokes_.size();
    weld_joints();
    if (tolerance_ > 0) weld_near_misses(pairs);
    if (strokes_.size() > unwelded) search_again();
    list_pairs(pairs);
    return std::move(layout_);
  }

 private:
  double rounding() const { return 16 * Estimate::rounding * magnitude_; }
  double margin() const { return budget::pairing * tolerance_ + 4 * rounding(); }
  CarrierId carrier_of(std::uint32_t stroke) const { return carriers_[stroke]; }

  /// The ends of segments; once they have ranges, without those that have moved to another segment's carrier.
  std::vector<Fans::Blade> blades() const {
    std::vector<Fans::Blade> all;
    for (std::uint32_t i = 0; i < strokes_.size(); ++i) {
      const Carrier& own = strokes_[i].carrier;
      if (!own.is_line() || strokes_[i].line() != nullptr) continue;
      const auto has_stayed = [&](bool is_start) {
        if (layout_.ranges.empty()) return true;
        const Range& range = layout_.ranges[i];
        return layout_.sites[is_start != range.reversed ? range.from : range.to].kind == Site::Kind::typed;
      };
      if (has_stayed(true)) all.push_back({own.p, own.q, i});
      if (has_stayed(false)) all.push_back({own.q, own.p, i});
    }
    return all;
  }

  void assign_carriers(std::span<const Pair> pairs) {
    UnionFind same(strokes_.size());
    const auto shared = parallel_collect<Pair>(pairs.size(), 4096, [&](std::size_t k, std::vector<Pair>& out) {
      if (share_carrier(strokes_[pairs[k][0]], strokes_[pairs[k][1]], tolerance_)) out.push_back(pairs[k]);
    });
    for (const auto [i, j] : shared) same.unite(i, j);
    std::vector<std::uint32_t> longest(strokes_.size());
    std::iota(longest.begin(), longest.end(), 0U);
    for (std::uint32_t i = 0; i < strokes_.size(); ++i) {
      if (reach_of(strokes_[i]) > reach_of(strokes_[longest[same.find(i)]])) longest[same.find(i)] = i;
    }
    for (std::uint32_t i = 0; i < strokes_.size(); ++i) {
      const std::uint32_t leader = longest[same.find(i)];
      // Nearness is not transitive: a gently curving polyline must not become one line.
      const bool follows = leader != i && (tolerance_ == 0 || share_carrier(strokes_[leader], strokes_[i], tolerance_));
      leaders_.push_back(follows ? leader : i);
    }
    // Strokes that exactly share a carrier must never be told apart.
    for (const auto [i, j] : shared) {
      if (leaders_[i] != leaders_[j] && share_carrier(strokes_[i], strokes_[j], 0)) {
        std::replace(leaders_.begin(), leaders_.end(), std::uint32_t{leaders_[j]}, std::uint32_t{leaders_[i]});
      }
    }
    number_carriers();
  }

  /// By place, as sites and edges follow the order of their carriers: neighbours are then near in memory.
  void number_carriers() {
    std::vector<Box> boxes(strokes_.size());
    for (const std::uint32_t leader : leaders_) boxes[leader] = strokes_[leader].box;
    const BoxTree by_place(boxes);
    std::vector<CarrierId> of_leader(strokes_.size());
    for (const std::uint32_t leader : by_place.order())
      of_leader[leader] = layout_.kernel.carriers.add(strokes_[leader].carrier);
    for (const std::uint32_t leader : leaders_) carriers_.push_back(of_leader[leader]);
  }

  SiteId site_on_line(CarrierId id, Point p) {
    const Carrier& line = layout_.kernel.carriers[id];
    if (Kernel::is_on_line(line, p)) return layout_.sites.add(Kernel::typed(p));
    const Point u = line.q - line.p;
    return layout_.sites.add(layout_.kernel.along(id, dot(p - line.p, u) / dot(u, u)));
  }

  SiteId site_on_circle(CarrierId id, Point offset) {
    int quarter_turns = 0;
    for (; quarter_turns < 3 && !(offset.x > 0 && offset.y >= 0); ++quarter_turns) offset = -perpendicular(offset);
    return layout_.sites.add(layout_.kernel.along(id, offset.y / (norm(offset) + offset.x), quarter_turns));
  }

  void add_range(std::uint32_t i) {
    const Stroke& stroke = strokes_[i];
    Range range{carrier_of(i), stroke.id};
    const Carrier carrier = layout_.kernel.carriers[range.carrier];
    if (const Arc* arc = stroke.arc()) {
      range.reversed = cross(arc->u, arc->v) * arc->sweep < 0;
      range.from = site_on_circle(range.carrier, offset_at(*arc, arc->angle));
      range.to = stroke.is_full_circle() ? range.from
                                         : site_on_circle(range.carrier, offset_at(*arc, arc->angle + arc->sweep));
    } else if (carrier.is_line()) {
      range.reversed = dot(stroke.carrier.q - stroke.carrier.p, carrier.q - carrier.p) < 0;
      if (stroke.line() == nullptr || stroke.line()->ray) range.from = site_on_line(range.carrier, stroke.carrier.p);
      if (stroke.line() == nullptr) range.to = site_on_line(range.carrier, stroke.carrier.q);
    } else {
      range.from = range.to = site_on_circle(range.carrier, {1, 0});
    }
    if (range.reversed) std::swap(range.from, range.to);
    layout_.ranges.push_back(range);
  }

  /// Unless an earlier weld covers the middle half of this one.
  void add_weld(Point center, double radius) {
    const double cell = std::ldexp(1.0, std::ilogb(radius) - 2);
    if (!welded_.insert({std::floor(center.x / cell), std::floor(center.y / cell), cell}).second) return;
    strokes_.push_back({nullptr, {}, {center, {}, radius}, Box{center, center}.grown(radius)});
    carriers_.push_back(layout_.kernel.carriers.add(strokes_.back().carrier));
    layout_.welds.push_back(carriers_.back());
    add_range(static_cast<std::uint32_t>(strokes_.size() - 1));
  }

  bool coincide(const Site& a, const Site& b) const {
    return layout_.kernel.compare(Axis::x, a, b) == 0 && layout_.kernel.compare(Axis::y, a, b) == 0;
  }

  /// A path stays connected at any tolerance, although the ends of its arcs are rounded.
  void weld_joints() {
    const std::size_t count = strokes_.size();
    for (std::size_t i = 0, first = 0; i < count; ++i) {
      const Path* path = strokes_[i].source->path;
      if (strokes_[first].source->path != path) first = i;
      const bool is_last = i + 1 == count || strokes_[i + 1].source->path != path;
      if (is_last && !path->closed) continue;
      const Range before = layout_.ranges[i], after = layout_.ranges[is_last ? first : i + 1];
      const SiteId stop = before.reversed ? before.from : before.to, resume = after.reversed ? after.to : after.from;
      if (!stop || !resume || coincide(layout_.sites[stop], layout_.sites[resume])) continue;
      const Point p = layout_.sites[stop].point();
      add_weld(p, 2 * std::max(distance(p, layout_.sites[resume].point()) + rounding(), tolerance_));
    }
  }

  /// Nothing if they are exactly tangent, or far from it. Its reach is 0 if they just miss each other.
  std::optional<Tangency> near_tangency(std::uint32_t i, std::uint32_t j) const {
    if (strokes_[j].carrier.radius < strokes_[i].carrier.radius) std::swap(i, j);
    const Carrier &s = layout_.kernel.carriers[carrier_of(i)], &t = layout_.kernel.carriers[carrier_of(j)];
    if (t.is_line()) return std::nullopt;
    const Point normal = normalized(perpendicular(s.q - s.p));
    const Point towards = s.is_line() ? (dot(normal, s.p - t.p) < 0 ? -normal : normal) : normalized(s.p - t.p);
    const Point contact = t.p + t.radius * towards;
    if (distance_to_carrier(s, contact) > tolerance_ || towards == Point{}) return std::nullopt;
    if (std::max(distance_to(strokes_[i], contact), distance_to(strokes_[j], contact)) > budget::on_piece * tolerance_)
      return std::nullopt;
    std::vector<Site> crossings;
    layout_.kernel.cross(carrier_of(i), carrier_of(j), crossings);
    if (crossings.size() == 1) return std::nullopt;
    // Circles that are nearly one overlap thinly for a long way; that is a sliver to absorb, not a point.
    const double reach = crossings.empty() ? 0 : distance(crossings[0].point(), contact) + tolerance_;
    if (reach * reach > budget::longest_overlap * tolerance_ * t.radius) return std::nullopt;
    return Tangency{{carrier_of(i), carrier_of(j)}, contact, reach};
  }

  /// The joints of a path in tiny steps are all near its next pieces, and must not weld it into one lump.
  bool are_steps_in_a_row(const Stroke& a, const Stroke& b) const {
    return a.source->path == b.source->path && std::abs(a.way - b.way) < budget::along_path * tolerance_;
  }

  /// The ends of stroke i that come near stroke j without being one of its own.
  void collect_near_ends(std::uint32_t i, std::uint32_t j, std::vector<Point>& out) const {
    const Stroke &a = strokes_[i], &b = strokes_[j];
    if (a.is_full_circle() || are_steps_in_a_row(a, b)) return;
    const Range &own = layout_.ranges[i], &other = layout_.ranges[j];
    for (const SiteId id : {own.from, own.to}) {
      if (!id) continue;
      const Site& site = layout_.sites[id];
      if (distance_to(b, site.point()) > tolerance_) continue;
      const auto is_shared = [&](SiteId end) { return end && coincide(site, layout_.sites[end]); };
      if (!is_shared(other.from) && !is_shared(other.to)) out.push_back(site.point());
    }
  }

  void weld_near_misses(std::span<const Pair> pairs) {
    layout_.tangencies = parallel_collect<Tangency>(pairs.size(), 1024, [&](std::size_t k, std::vector<Tangency>& out) {
      const auto [i, j] = pairs[k];
      if (carrier_of(i) == carrier_of(j)) return;
      if (const auto tangency = near_tangency(i, j)) out.push_back(*tangency);
    });
    std::vector<Point> centers =
        parallel_collect<Point>(pairs.size(), 1024, [&](std::size_t k, std::vector<Point>& out) {
          collect_near_ends(pairs[k][0], pairs[k][1], out);
          collect_near_ends(pairs[k][1], pairs[k][0], out);
        });
    for (const Tangency& tangency : layout_.tangencies) {
      if (tangency.reach == 0) centers.push_back(tangency.point);
    }
    for (const Point center : centers) add_weld(center, budget::weld * tolerance_ + rounding());
  }

  void list_pairs(std::span<const Pair> pairs) {
    std::vector<Keyed> keys;
    keys.reserve(pairs.size());
    for (const auto [i, j] : pairs) {
      const auto [a, b] = std::minmax({carrier_of(i).index, carrier_of(j).index});
      if (a != b) keys.push_back({std::uint64_t{a} << 32 | b, 0});
    }
    sort_by_key(keys);
    for (std::size_t k = 0; k < keys.size(); ++k) {
      if (k == 0 || keys[k].key != keys[k - 1].key)
        layout_.pairs.push_back({CarrierId(keys[k].key >> 32), CarrierId(keys[k].key & UINT32_MAX)});
    }
  }

  std::vector<Stroke> strokes_;  // each has the range of the same index
  std::vector<std::uint32_t> leaders_;
  std::vector<CarrierId> carriers_;
  std::set<std::array<double, 3>> welded_;
  double tolerance_, magnitude_ = 0;
  Layout layout_;
};

}  // namespace

bool is_line_or_circle(const Piece& piece) {
  const auto* arc = std::get_if<Arc>(&piece);
  return arc != nullptr ? arc->is_circular() : is_segment(piece) || std::holds_alternative<Line>(piece);
}

Layout lay_out(const Sources& sources, double tolerance) { return Builder(sources, tolerance).build(); }

}  // namespace planeflow::geometry::arrange
