#include "nodes/geometry/map/face_shape.hpp"

#include "nodes/geometry/curve/constructions.hpp"
#include "nodes/geometry/map/budget.hpp"

namespace planeflow::geometry::map {
namespace {

/// Scanning all stretches is faster than building a tree, up to this many of them or this many times.
constexpr std::size_t scan_limit = 128;
constexpr int most_scans = 8;

/// Probes stand this many radii off the boundary: a little over one, so that their own stretch does not stop them.
constexpr double standoff = 1.001;

Point left_normal(const Stretch& stretch, Point on) {
  if (stretch.straight()) return normalized(perpendicular(stretch.b - stretch.a));
  return (stretch.center - on) / stretch.radius;
}

/// Whether a face on the grid holds the disc of this radius around `p`.
bool holds_disc(const Subdivision& map, FaceId face, GridPoint p, std::int32_t radius) {
  bool inside = false, clear = true;
  map.topology.for_each_side(face, [&](HalfEdgeId half) {
    const auto [sheet, track] = map.shape(edge_of(half));
    if (const auto [low, high] = sheet.box(track); low.y - p.y > radius || p.y - high.y > radius) return;
    for (std::uint32_t i = track.first; i < track.last; ++i) {
      const Chord chord = sheet.chord(i);
      if (std::min(chord.a.y, chord.b.y) - p.y > radius || p.y - std::max(chord.a.y, chord.b.y) > radius) continue;
      inside ^= (chord.a.y <= p.y) != (chord.b.y <= p.y) && (chord.side(p) > 0) == (chord.a.y < chord.b.y);
      clear = clear && !chord.is_within(p, radius);
    }
  });
  return inside && clear;
}

}  // namespace

FaceShape::FaceShape(const Subdivision& map, FaceId face)
    : area_(map.topology.faces[face].area), tolerance_(map.tolerance) {
  const auto add_contour = [&](ContourId contour) {
    map.topology.walk(map.topology.contours[contour].start, [&](HalfEdgeId half) {
      map.for_each_stretch(half, [&](const Stretch& stretch) { boundary_.push_back(stretch); });
    });
    contour_ends_.push_back(static_cast<std::uint32_t>(boundary_.size()));
  };
  boundary_.reserve(32);
  add_contour(map.topology.faces[face].outer);
  map.topology.for_each_hole(face, add_contour);

  for (const Stretch& stretch : boundary_) {
    perimeter_ += stretch.length();
    bounds_.add(stretch.bounds());
  }
}

bool FaceShape::contains(Point p) const {
  bool inside = false;
  for (const Stretch& stretch : boundary_) inside ^= stretch.spans(p.y) && stretch.x_at(p.y) < p.x;
  return inside;
}

FaceShape::Nearest FaceShape::nearest(Point p) const {
  Nearest best;
  const auto offer = [&](std::size_t i) {
    if (const double away = boundary_[i].distance(p); away < best.distance) best = {&boundary_[i], away};
  };
  const bool is_scanning = boundary_.size() > scan_limit && scans_ <= most_scans;
  if (is_scanning) ++scans_;
  if (is_scanning && scans_ > most_scans) {
    std::vector<Box> boxes(boundary_.size());
    std::ranges::transform(boundary_, boxes.begin(), &Stretch::bounds);
    tree_ = BoxTree(boxes);
  }
  if (scans_ > most_scans) {
    tree_.search_best([&](const Box& box) { return distance(box, p); }, best.distance, offer);
  } else {
    for (std::size_t i = 0; i < boundary_.size(); ++i) {
      if (boundary_[i].bounds().grown(best.distance).contains(p)) offer(i);
    }
  }
  return best;
}

double FaceShape::sure_radius() const {
  // The points within r of the boundary cover at most r P + π r² for each hole.
  const auto holes = static_cast<double>(contour_ends_.size() - 1);
  return 2 * area_ / (perimeter_ + std::sqrt(perimeter_ * perimeter_ + 4 * pi * holes * std::max(area_, 0.0)));
}

std::optional<Point> FaceShape::probe(Point from, Point to, double radius, const Stretch*& obstacle) const {
  // The distance from a chord is convex along the probe, so one that is near both ends is near all of it.
  const auto is_near = [&](const Stretch* stretch, Point p) {
    const Point off = stretch->nearest(p) - p;
    return dot(off, off) < radius * radius;
  };
  if (is_near(obstacle, from) && is_near(obstacle, to)) return std::nullopt;
  const Point middle = 0.5 * (from + to);
  // In a thin face the far side is the obstacle, and it runs the other way.
  if (!is_near(obstacle, middle) && obstacle > boundary_.data()) --obstacle;
  if (!is_near(obstacle, middle)) {
    const Nearest found = nearest(middle);
    if (found.distance >= radius) return contains(middle) ? std::optional(middle) : std::nullopt;
    obstacle = found.stretch;
  }
  if (distance(from, to) < radius / 10) return std::nullopt;
  if (const auto found = probe(from, middle, radius, obstacle)) return found;
  return probe(middle, to, radius, obstacle);
}

std::optional<Point> FaceShape::probe_fan(Point corner, Point from, Point to, double radius,
                                          const Stretch*& obstacle) const {
  if (cross(from, to) > 0 || dot(from, to) > 0.99) return std::nullopt;  // no room opens up at this corner
  const double turn = std::abs(turn_between(from, to));
  const int steps = 2 + static_cast<int>(turn * 5);
  for (int i = 1; i < steps; ++i) {
    const Point p = corner + standoff * radius * Affine::rotation(-turn * i / steps).linear(from);
    if (const auto found = probe(p, p, radius, obstacle)) return found;
  }
  return std::nullopt;
}

std::optional<Point> FaceShape::find_disc(double radius) const {
  if (!(area_ >= pi * radius * radius)) return std::nullopt;
  // A disc that fits can slide until it touches the boundary: try the places one radius off it.
  const Stretch* obstacle = &boundary_.back();
  std::uint32_t first = 0;
  for (const std::uint32_t end : contour_ends_) {
    for (std::uint32_t i = first; i < end; ++i) {
      const Stretch &stretch = boundary_[i], &next = boundary_[i + 1 < end ? i + 1 : first];
      const auto beside = [&](Point on) { return on + standoff * radius * left_normal(stretch, on); };
      if (stretch.straight()) {
        if (const auto found = probe(beside(stretch.a), beside(stretch.b), radius, obstacle)) return found;
      } else {
        for (const double t : {0.5, 0.25, 0.75, 0.05, 0.95}) {
          const Point p = beside(stretch.nearest(lerp(stretch.a, stretch.b, t)));
          if (const auto found = probe(p, p, radius, obstacle)) return found;
        }
      }
      const auto found =
          probe_fan(stretch.b, left_normal(stretch, stretch.b), left_normal(next, next.a), radius, obstacle);
      if (found) return found;
    }
    first = end;
  }
  return std::nullopt;
}

std::optional<Point> FaceShape::middle_of_widest_gap(double y) const {
  thread_local std::vector<double> xs;
  xs.clear();
  for (const Stretch& stretch : boundary_) {
    if (stretch.spans(y)) xs.push_back(stretch.x_at(y));
  }
  if (xs.size() < 2) return std::nullopt;
  std::sort(xs.begin(), xs.end());
  std::size_t widest = 0;
  for (std::size_t i = 2; i + 1 < xs.size(); i += 2) {
    if (xs[i + 1] - xs[i] > xs[widest + 1] - xs[widest]) widest = i;
  }
  return Point{(xs[widest] + xs[widest + 1]) / 2, y};
}

Point FaceShape::inner_point() const {
  const double wanted = std::max(0.8 * sure_radius(), budget::safe_clearance * tolerance_);
  Point best = boundary_.front().a;
  double clearance = -1;
  for (const double share : {0.5, 0.25, 0.75, 0.375, 0.625, 0.125, 0.875}) {
    const auto p = middle_of_widest_gap(bounds_.min.y + share * bounds_.height());
    if (const double away = p ? nearest(*p).distance : -1; away > clearance) {
      best = *p;
      clearance = away;
    }
    if (clearance >= wanted) return best;
  }
  double radius = wanted;
  for (int attempt = 0; attempt < 4 && radius > 1.5 * clearance; ++attempt, radius /= 2) {
    if (const auto found = find_disc(radius)) return *found;
  }
  return best;
}

Point clear_point(const Subdivision& map, FaceId face, double clearance) {
  if (!map.exact() && clearance < Grid::limit * map.grid().unit) {
    const HalfEdgeId half = map.topology.contours[map.topology.faces[face].outer].start;
    const auto [sheet, track] = map.shape(edge_of(half));
    const Stretch side = map.stretch(sheet, edge_of(half), (track.first + track.last - 1) / 2);
    const Point middle = 0.5 * (side.a + side.b);
    const GridPoint p = map.grid().round(middle + (is_forward(half) ? 2 : -2) * clearance * left_normal(side, middle));
    if (holds_disc(map, face, p, static_cast<std::int32_t>(clearance / map.grid().unit) + 1))
      return map.grid().point(p);
  }
  return FaceShape(map, face).inner_point();
}

Point centroid(const Subdivision& map, FaceId face) {
  const Point base = map.origin(map.topology.contours[map.topology.faces[face].outer].start);
  Point moment;
  double area = 0;
  map.topology.for_each_side(face, [&](HalfEdgeId half) {
    map.for_each_stretch(half, [&](const Stretch& stretch) {
      const Point a = stretch.a - base, b = stretch.b - base;
      area += cross(a, b) / 2 + stretch.bulge();
      moment += cross(a, b) / 6 * (a + b) + stretch.bulge_moment(base);
    });
  });
  return area > 0 ? base + moment / area : base;
}

double perimeter(const Subdivision& map, FaceId face) {
  double sum = 0;
  map.topology.for_each_side(face, [&](HalfEdgeId half) {
    if (!map.topology.is_dangling(edge_of(half))) sum += map.length(edge_of(half));
  });
  return sum;
}

}  // namespace planeflow::geometry::map
