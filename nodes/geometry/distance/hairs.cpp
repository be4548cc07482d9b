// Cuts the pieces that the union changed at the union's new vertices. Each stretch between them is either on the
// outline or off it; of those that are off it, the hairs have the region on just one side, seen from as near as
// rounding allows.
#include "nodes/geometry/distance/hairs.hpp"

#include <bit>
#include <mutex>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/curve/roots.hpp"
#include "nodes/geometry/distance/budget.hpp"
#include "nodes/geometry/distance/exact_interior.hpp"
#include "nodes/geometry/distance/inputs.hpp"
#include "nodes/geometry/regions/boolean.hpp"

namespace planeflow::geometry::distances {
namespace {

/// The cosine of the widest corner from which a crack may go on: 30 degrees. A map cuts a wider one by little.
constexpr double sharp_corner = 0.866;
/// A hair is seen if it is this many rounding margins wide.
constexpr double least_width = 64;
/// A stretch is examined at so many even places, and ever more closely towards its ends.
constexpr int even_samples = 8;
/// The very end of a tip is thinner than rounding. It belongs to the hair if it is at most this share of the stretch.
constexpr double unseen_share = 1.0 / 64;

/// A hash of each piece of some paths, which is the same whichever way the piece runs.
class PieceKeys {
 public:
  explicit PieceKeys(std::span<const Path* const> paths) : firsts_{0} {
    for (const Path* path : paths) firsts_.push_back(firsts_.back() + path->pieces.size());
    keys_.resize(firsts_.back());
    parallel_for(paths.size(), 64, [&](std::size_t i) {
      std::ranges::transform(paths[i]->pieces, keys_.data() + firsts_[i],
                             [](const Piece& each) { return key_of(each); });
    });
    table_.resize(std::bit_ceil(3 * keys_.size() / 2 + 1));
    for (const std::uint64_t key : keys_) table_[place_of(key)] = key;
  }

  /// The positions in a path of the pieces that `other` lacks.
  std::vector<std::size_t> missing_from(const PieceKeys& other, std::size_t path) const {
    std::vector<std::size_t> missing;
    for (std::size_t i = firsts_[path]; i < firsts_[path + 1]; ++i) {
      if (other.table_[other.place_of(keys_[i])] == vacant) missing.push_back(i - firsts_[path]);
    }
    return missing;
  }

 private:
  static constexpr std::uint64_t vacant = 0;

  static std::uint64_t mixed(double value, std::uint64_t seed) {
    const std::uint64_t product = (std::bit_cast<std::uint64_t>(value + 0.0) ^ seed) * 0x9e3779b97f4a7c15;
    return (product ^ product >> 29) * 0xbf58476d1ce4e5b9;
  }
  static std::uint64_t key_of(Point p) { return mixed(p.y, std::rotl(mixed(p.x, 1), 32)); }
  static std::uint64_t key_of(const Piece& piece) {
    std::uint64_t key = 0;
    if (const auto* bezier = std::get_if<Bezier>(&piece)) {
      for (const Point p : bezier->points()) key += key_of(p);
    } else if (const auto* arc = std::get_if<Arc>(&piece)) {
      const double area = cross(arc->u, arc->v) * arc->sweep;
      key = mixed(std::abs(area), key_of(arc->center)) + key_of(area > 0 ? arc->from : arc->to);
    }
    return key | 1;
  }

  std::size_t place_of(std::uint64_t key) const {
    std::size_t place = (key >> 32) & (table_.size() - 1);
    while (table_[place] != vacant && table_[place] != key) place = (place + 1) & (table_.size() - 1);
    return place;
  }

  std::vector<std::size_t> firsts_;  // of each path, in the keys
  std::vector<std::uint64_t> keys_, table_;
};

/// Points, and whether one is near.
class PointSet {
 public:
  PointSet(std::span<const Point> points, double reach) {
    for (const Point p : points) boxes_.push_back(Box{p, p}.grown(reach));
    tree_ = BoxTree(boxes_);
  }

  bool is_near(const Box& box) const {
    bool is_met = false;
    tree_.search(box, [&](std::uint32_t i) { is_met = is_met || boxes_[i].meets(box); });
    return is_met;
  }

 private:
  std::vector<Box> boxes_;
  BoxTree tree_;
};

std::vector<Point> sharp_corners(std::span<const Path* const> outline) {
  std::vector<Point> corners;
  for (const Path* path : outline) {
    const Piece* before = &path->pieces.back();
    for (const Piece& piece : path->pieces) {
      // Which way it turns is left open, as the sides of a tip may cross by a hair.
      if (dot(tangent_at(*before, 1), tangent_at(piece, 0)) < -sharp_corner) corners.push_back(start(piece));
      before = &piece;
    }
  }
  return corners;
}

/// What the union made anew of the region's pieces.
struct Changes {
  Curves pieces = Curves(1);
  std::vector<Point> vertices;

  Changes(std::span<const Path* const> outline, const PieceKeys& own, const PieceKeys& source) {
    Path& all = pieces.front().paths.emplace_back();
    for (std::size_t path = 0; path < outline.size(); ++path) {
      for (const std::size_t i : own.missing_from(source, path)) {
        const Piece& piece = all.pieces.emplace_back(outline[path]->pieces[i]);
        if (vertices.empty() || vertices.back() != start(piece)) vertices.push_back(start(piece));
        vertices.push_back(end(piece));
      }
    }
  }
};

struct Stretch {
  const Piece* piece;
  double from, to;

  Point at(double t) const { return point_at(*piece, t); }
  /// About how far t goes in a length.
  double span_of(double length) const {
    const Point middle = at((from + to) / 2);
    return length * (to - from) / (distance(at(from), middle) + distance(middle, at(to)));
  }
};

class HairFinder {
 public:
  HairFinder(const Curves& region, const Changes& changes, std::span<const Point> corners, Hair kind, double tolerance)
      : kind_(kind),
        tolerance_(tolerance),
        moved_(hair_budget::moved * tolerance),
        shapes_(region),
        changed_(changes.pieces, hair_budget::source * tolerance),
        vertices_(changes.vertices, moved_),
        corners_(corners, hair_budget::overlap * tolerance) {}

  void add_hairs(const Path& path, std::span<const std::size_t> changed, std::vector<Path>& out) const {
    std::vector<Stretch> lost;
    for (const std::size_t i : changed) add_lost(path.pieces[i], lost);
    std::vector<Stretch> hairs;
    for_each_run(lost, [&](std::span<const Stretch> run) {
      if (kind_ == Hair::crack && !is_at_corner(run.front().at(run.front().from)) &&
          !is_at_corner(run.back().at(run.back().to)))
        return;
      for (const Stretch& stretch : run) add_boundary(stretch, hairs);
    });
    for_each_run(hairs, [&](std::span<Stretch> run) {
      run.front().from = overlapping(run.front(), run.front().from, -1);
      run.back().to = overlapping(run.back(), run.back().to, 1);
      Path& hair = out.emplace_back();
      for (const Stretch& stretch : run) hair.pieces.push_back(part(*stretch.piece, stretch.from, stretch.to));
      hair.closed = start(hair.pieces.front()) == end(hair.pieces.back());
    });
  }

 private:
  /// Made when it is first needed: most changed pieces are plainly on the outline.
  const ExactInterior& region() const {
    std::call_once(has_region_, [&] { region_.emplace(shapes_, hair_budget::source * tolerance_); });
    return *region_;
  }

  double step_aside() const { return least_width * rounding_margin(region().bounds()); }
  bool is_at_corner(Point p) const { return corners_.is_near({p, p}); }

  /// Calls visit(run) for the stretches of a closed path that follow each other, around its end too.
  static void for_each_run(std::vector<Stretch>& stretches, const std::function<void(std::span<Stretch>)>& visit) {
    const auto is_break = [](const Stretch& a, const Stretch& b) { return a.at(a.to) != b.at(b.from); };
    const auto first_break = std::adjacent_find(stretches.begin(), stretches.end(), is_break);
    if (first_break != stretches.end()) std::rotate(stretches.begin(), first_break + 1, stretches.end());
    for (auto first = stretches.begin(); first != stretches.end();) {
      const auto last = std::adjacent_find(first, stretches.end(), is_break);
      const auto end = last == stretches.end() ? last : last + 1;
      visit({std::exchange(first, end), end});
    }
  }

  /// The stretches that come near no new vertex.
  void add_between_vertices(const Piece& piece, double from, double to, std::vector<Stretch>& out) const {
    const Box box = bounds(part(piece, from, to));
    if (!vertices_.is_near(box)) {
      const bool goes_on = !out.empty() && out.back().piece == &piece && out.back().to == from;
      if (!goes_on) out.push_back({&piece, from, to});
      out.back().to = to;
    } else if (box.size() > hair_budget::resolution * tolerance_) {
      add_between_vertices(piece, from, (from + to) / 2, out);
      add_between_vertices(piece, (from + to) / 2, to, out);
    }
  }

  void add_lost(const Piece& piece, std::vector<Stretch>& out) const {
    const auto first = static_cast<std::ptrdiff_t>(out.size());
    add_between_vertices(piece, 0, 1, out);
    const auto is_no_hair = [&](const Stretch& stretch) {
      const double t = (stretch.from + stretch.to) / 2;
      return tangent_at(piece, t) == Point{} || changed_.is_within(stretch.at(t), moved_) ||
             (kind_ == Hair::spike && covered_sides(stretch, t, moved_) == 2);
    };
    out.erase(std::remove_if(out.begin() + first, out.end(), is_no_hair), out.end());
  }

  int covered_sides(const Stretch& stretch, double t, double step) const {
    const Point at = stretch.at(t), aside = step * perpendicular(tangent_at(*stretch.piece, t));
    return (region().contains(at + aside) ? 1 : 0) + (region().contains(at - aside) ? 1 : 0);
  }

  std::vector<double> samples_of(const Stretch& stretch) const {
    const double even = (stretch.to - stretch.from) / even_samples;
    std::vector<double> samples;
    for (double inset = even / 2, least = stretch.span_of(hair_budget::resolution * tolerance_); inset > least;) {
      inset /= 2;
      samples.insert(samples.end(), {stretch.from + inset, stretch.to - inset});
    }
    for (int i = 0; i < even_samples; ++i) samples.push_back(stretch.from + (i + 0.5) * even);
    std::sort(samples.begin(), samples.end());
    return samples;
  }

  /// The parts of a stretch that have the region on one side only.
  void add_boundary(const Stretch& stretch, std::vector<Stretch>& out) const {
    const auto bounds_region = [&](double t) { return covered_sides(stretch, t, step_aside()) == 1; };
    const auto change = [&, narrow = stretch.span_of(hair_budget::resolution * tolerance_)](double yes, double no) {
      const auto is_narrow = [&](const Bracket<double>& left) { return std::abs(left.yes - left.no) <= narrow; };
      return bisect(Bracket<double>{yes, no}, bounds_region, is_narrow).yes;
    };
    const std::vector<double> samples = samples_of(stretch);
    const auto hair_end = [&](double yes, double no) {
      const double seen = change(yes, no), tip = no < yes ? 0 : 1;
      const bool is_too_thin = std::abs(tip - seen) <= unseen_share * (stretch.to - stretch.from) &&
                               covered_sides(stretch, no, step_aside()) == (kind_ == Hair::spike ? 0 : 2);
      return is_too_thin ? tip : seen;
    };
    bool held = false;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const bool holds = bounds_region(samples[i]);
      if (holds && !held) {
        out.push_back({stretch.piece, i == 0 ? stretch.from : hair_end(samples[i], samples[i - 1]), stretch.to});
      }
      if (held && !holds) out.back().to = hair_end(samples[i - 1], samples[i]);
      held = holds;
    }
  }

  /// An end of a hair, moved on by as much again if the outline goes that way.
  double overlapping(const Stretch& hair, double end, double way) const {
    if (hair.from == hair.to) return end;
    const double least = hair.span_of(hair_budget::overlap * tolerance_);
    for (const double further : {std::max(hair.to - hair.from, least), least}) {
      const double t = std::clamp(end + way * further, 0.0, 1.0);
      if (changed_.is_within(hair.at(t), moved_)) return t;
    }
    return end;
  }

  Hair kind_;
  double tolerance_;
  double moved_;
  const Curves& shapes_;
  mutable std::once_flag has_region_;
  mutable std::optional<ExactInterior> region_;
  Proximity changed_;
  PointSet vertices_, corners_;
};

}  // namespace

std::vector<Path> lost_hairs(const Curves& region, const Curves& outline, Hair kind, double tolerance) {
  if (!is_plain_region(region)) {
    return lost_hairs(plain_region(region, hair_budget::source * tolerance), outline, kind, tolerance);
  }
  const std::vector<const Path*> paths = bounded_paths(region, "inside"), united = bounded_paths(outline, "inside");
  const std::vector<Point> corners = kind == Hair::crack ? sharp_corners(united) : std::vector<Point>();
  if (kind == Hair::crack && corners.empty()) return {};

  const PieceKeys before(paths), after(united);
  std::vector<std::vector<std::size_t>> changed(paths.size());
  parallel_for(paths.size(), 64, [&](std::size_t i) { changed[i] = before.missing_from(after, i); });
  if (std::ranges::all_of(changed, [](const auto& pieces) { return pieces.empty(); })) return {};
  const HairFinder finder(region, Changes(united, after, before), corners, kind, tolerance);
  return parallel_collect<Path>(
      paths.size(), 16, [&](std::size_t i, std::vector<Path>& out) { finder.add_hairs(*paths[i], changed[i], out); });
}

Boundary boundary_of(const Curves& region, double tolerance) {
  if (bounded_paths(region, "inside").empty()) return {};
  Boundary boundary{regions::unite(region, tolerance), {}};
  boundary.curves = boundary.outline;
  for (const Hair kind : {Hair::spike, Hair::crack}) {
    boundary.curves.push_back({.paths = lost_hairs(region, boundary.outline, kind, tolerance)});
  }
  return boundary;
}

}  // namespace planeflow::geometry::distances
