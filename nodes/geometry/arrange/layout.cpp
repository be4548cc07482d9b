#include "nodes/geometry/arrange/layout.hpp"

#include <numeric>
#include <set>

#include "nodes/geometry/arrange/budget.hpp"
#include "nodes/geometry/arrange/hubs.hpp"
#include "nodes/geometry/arrange/pairs.hpp"
#include "nodes/geometry/core/box_tree.hpp"
#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/sort.hpp"
#include "nodes/geometry/core/union_find.hpp"

namespace planeflow::geometry::arrange {
namespace {

using map::Sources;

/// Of two carriers that are nearly one, the longer stroke's is the better known.
double reach_of(const Stroke& stroke) { return stroke.line() != nullptr ? infinity : stroke.box.size(); }

bool share_carrier(const Stroke& a, const Stroke& b, double tolerance) {
  if (a.carrier.is_line() != b.carrier.is_line()) return false;
  if (!a.carrier.is_line()) {
    const double spare = tolerance - std::abs(a.carrier.radius - b.carrier.radius);
    return spare >= 0 && distance(a.carrier.p, b.carrier.p) <= spare;
  }
  const Stroke &leader = reach_of(a) >= reach_of(b) ? a : b, &other = &leader == &a ? b : a;
  const auto is_near = [&](Point p) { return distance_to_carrier(leader.carrier, p) < tolerance; };
  const auto is_on = [&](Point p) { return Kernel::is_on_line(leader.carrier, p); };
  const auto is_near_or_on = [&](Point p) { return is_near(p) || is_on(p); };
  return (is_near_or_on(other.from) && is_near_or_on(other.to)) ||
         (other.has_moved() && is_on(other.carrier.p) && is_on(other.carrier.q));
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
    hubs_ = make_hubs(strokes_, layout_.bounds, budget::hub * tolerance_, rounding(), margin());
    std::vector<Fans::Blade> blades = all_blades();
    Fans fans(strokes_.size(), blades, margin());
    std::vector<Pair> pairs = nearby_pairs(strokes_, fans, margin());
    assign_carriers(pairs);
    for (std::uint32_t i = 0; i < strokes_.size(); ++i) add_range(i);
    const auto has_left_fan = [&](const Fans::Blade& blade) {
      return fans.of(blade.item) != Fan::none && has_left(blade);
    };
    if (std::ranges::any_of(blades, has_left_fan)) {
      std::erase_if(blades, [&](const Fans::Blade& blade) { return has_left(blade); });
      fans = Fans(strokes_.size(), blades, margin());
      pairs = nearby_pairs(strokes_, fans, margin());
    }
    const std::size_t unwelded = strokes_.size();
    weld_joints();
    if (tolerance_ > 0) weld_near_misses(pairs);
    if (strokes_.size() > unwelded) pairs = nearby_pairs(strokes_, fans, margin());
    list_pairs(pairs);
    return std::move(layout_);
  }

 private:
  double rounding() const { return 16 * Estimate::rounding * magnitude_; }
  double margin() const { return budget::pairing * tolerance_ + 4 * rounding(); }
  CarrierId carrier_of(std::uint32_t stroke) const { return carriers_[stroke]; }

  /// The ends of segments, and the strokes through hubs.
  std::vector<Fans::Blade> all_blades() const {
    std::vector<Fans::Blade> all;
    for (std::uint32_t i = 0; i < strokes_.size(); ++i) {
      const Stroke& own = strokes_[i];
      if (!own.carrier.is_line() || own.original) continue;
      if (own.hub) all.push_back({hubs_[own.hub], tip_of(own), i, own.hub.index});
      const auto add_end = [&](Point end, Point other) {
        if (own.stops() && !is_at_hub(own, end) && (end == own.carrier.p || end == own.carrier.q))
          all.push_back({end, other, i});
      };
      add_end(own.from, own.to);
      add_end(own.to, own.from);
    }
    return all;
  }

  bool is_at_hub(const Stroke& stroke, Point p) const {
    return stroke.hub && distance(p, hubs_[stroke.hub]) < margin() / 2;
  }

  /// Of the two points of a stroke through a hub, the one that tells whether it comes near another line through there:
  /// the nearest end, as any may be welded; of a whole line the farther point, as both must be near to share a carrier.
  Point tip_of(const Stroke& stroke) const {
    const bool from_is_nearer = distance(stroke.from, hubs_[stroke.hub]) < distance(stroke.to, hubs_[stroke.hub]);
    const Point nearer = from_is_nearer ? stroke.from : stroke.to, farther = from_is_nearer ? stroke.to : stroke.from;
    const Point end = stroke.stops() ? nearer : stroke.from;
    return stroke.starts() && !is_at_hub(stroke, end) ? end : farther;
  }

  /// Whether a stroke has left a blade's hub, for another's carrier.
  bool has_left(const Fans::Blade& blade) const {
    const Stroke& stroke = strokes_[blade.item];
    if (HubId(blade.name)) return strokes_[leaders_[blade.item]].hub != stroke.hub;
    const Range& range = layout_.ranges[blade.item];
    return layout_.sites[(blade.hub == stroke.from) != range.reversed ? range.from : range.to].kind !=
           Site::Kind::typed;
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
      range.reversed = dot(stroke.to - stroke.from, carrier.q - carrier.p) < 0;
      if (stroke.starts()) range.from = site_on_line(range.carrier, stroke.from);
      if (stroke.stops()) range.to = site_on_line(range.carrier, stroke.to);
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
    strokes_.push_back({.carrier = {center, {}, radius}, .box = Box{center, center}.grown(radius)});
    carriers_.push_back(layout_.kernel.carriers.add(strokes_.back().carrier));
    layout_.welds.push_back(carriers_.back());
    add_range(static_cast<std::uint32_t>(strokes_.size() - 1));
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
      if (!stop || !resume || layout_.kernel.coincide(layout_.sites[stop], layout_.sites[resume])) continue;
      const Point p = layout_.sites[stop].point;
      add_weld(p, 2 * std::max(distance(p, layout_.sites[resume].point) + rounding(), tolerance_));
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
    const double reach = crossings.empty() ? 0 : distance(crossings[0].point, contact) + tolerance_;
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
      const Point drawn = !a.has_moved() ? site.point : (id == own.from) != own.reversed ? a.from : a.to;
      if (distance_to(b, drawn) > tolerance_) continue;
      const auto is_shared = [&](SiteId end) { return end && layout_.kernel.coincide(site, layout_.sites[end]); };
      if (!is_shared(other.from) && !is_shared(other.to)) out.push_back(site.point);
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
    if (layout_.kernel.carriers.size() == strokes_.size()) {  // so that no pair comes twice
      layout_.pairs.resize(pairs.size());
      std::ranges::transform(pairs, layout_.pairs.begin(), [&](Pair pair) {
        const auto [a, b] = std::minmax({carrier_of(pair[0]), carrier_of(pair[1])});
        return std::array{a, b};
      });
      return;
    }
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
  IdVector<HubId, Point> hubs_;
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
