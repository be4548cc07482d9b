#include "nodes/geometry/distance/contacts.hpp"

#include "nodes/geometry/curve/bounded.hpp"
#include "nodes/geometry/distance/budget.hpp"
#include "nodes/geometry/intersect/intersect.hpp"

namespace planeflow::geometry::distances {
namespace {

/// Two branches within this of a straight angle, in radians, make a smooth curve.
constexpr double straight_slack = 1e-3;

Input other_than(Input input) { return input == Input::first ? Input::second : Input::first; }

/// The directions from a contact that lead away from all its branches: a wedge, or one ray if both sides are the same.
struct Cone {
  Point right, left, middle;
};

/// `angles` are those of the branches.
std::vector<Cone> cones_between(std::vector<double> angles) {
  std::sort(angles.begin(), angles.end());
  std::vector<Cone> cones;
  for (std::size_t i = 0; i < angles.size(); ++i) {
    const double from = angles[i], to = i + 1 < angles.size() ? angles[i + 1] : angles.front() + 2 * pi;
    const Point middle = direction((from + to) / 2);
    if (to - from > pi + straight_slack) {
      cones.push_back({direction(from + pi / 2), direction(to - pi / 2), middle});
    } else if (to - from >= pi - straight_slack) {
      cones.push_back({middle, middle, middle});
    }
  }
  return cones;
}

void add_ends_on(const Curves& curves, const Proximity& other, double reach, std::vector<Point>& out) {
  for (const Path* path : bounded_paths(curves, "bisector")) {
    for (const Point p : {start(path->pieces.front()), end(path->pieces.back())}) {
      if (other.is_within(p, reach)) out.push_back(p);
    }
  }
}

}  // namespace

class Contacts::Resolver {
 public:
  Resolver(const Contacts& contacts, const Sites& sites, Claims& claims, const Box& box)
      : contacts_(contacts),
        sites_(sites),
        claims_(claims),
        box_(box),
        tolerance_(contacts.tolerance_),
        coincidence_(ridge_budget::coincidence * tolerance_),
        is_used_(sites.size()),
        is_hidden_(sites.size()) {
    const auto firsts = std::count(claims.owners.begin(), claims.owners.end(), Input::first);
    sparser_ = 2 * static_cast<std::size_t>(firsts) <= claims.owners.size() ? Input::first : Input::second;
  }

  /// `near` are the sites whose gaps may pass through the contact.
  void resolve(Point at, std::vector<std::uint32_t> near, std::vector<Path>& out) {
    std::erase_if(near, [&](std::uint32_t site) { return !passes_through(sites_.gap(site), at); });
    if (std::all_of(near.begin(), near.end(), [&](std::uint32_t site) { return is_used_[site]; })) return;
    for (const std::uint32_t site : near) is_used_[site] = true;

    std::array<bool, 2> is_dot{true, true};
    std::vector<double> angles;
    for (const std::uint32_t site : near) {
      if (add_branches(sites_.gap(site), at, angles)) is_dot[static_cast<std::size_t>(claims_.owners[site])] = false;
    }
    std::vector<Point> tips;
    for (const Cone& cone : cones_between(angles)) {
      const double right = reach(at, cone.right), left = reach(at, cone.left);
      const Input front = nearer_at(at + right / 4 * (cone.right - perpendicular(cone.right) / 2));
      if (front != nearer_at(at + left / 4 * (cone.left + perpendicular(cone.left) / 2))) continue;
      if (right > tolerance_) tips.push_back(at + right * cone.right);
      if (left > tolerance_ && cone.left != cone.right) tips.push_back(at + left * cone.left);
      if (!is_dot[0] && !is_dot[1]) hide(near, other_than(front), -cone.middle);
    }
    if (is_dot[0] || is_dot[1]) {
      const Input heir = is_dot[0] && is_dot[1] ? sparser_ : is_dot[0] ? Input::second : Input::first;
      for (const std::uint32_t site : near) claims_.owners[site] = heir;
      if (tips.empty() && !angles.empty()) tips.push_back(at);
    }
    if (tips.empty()) return;
    if (tips.size() == 1 || distance_to_segment(at, tips[0], tips[1]) > coincidence_) tips.insert(tips.begin() + 1, at);
    out.push_back(tips[0] == tips[1] ? Path{{Bezier{at, at}}} : polyline(tips));
  }

 private:
  const Proximity& to(Input input) const { return input == Input::first ? contacts_.to_first_ : contacts_.to_second_; }
  Input nearer_at(Point p) const {
    return to(Input::second).is_within(p, to(Input::first).nearest(p).distance) ? Input::second : Input::first;
  }

  bool passes_through(const Cubic& gap, Point p) const {
    Foot foot{gap.p0, distance(gap.p0, p)};
    gap.lower_to_nearest(p, foot);
    return foot.distance <= coincidence_;
  }

  /// False if it has none.
  bool add_branches(const Cubic& gap, Point at, std::vector<double>& angles) const {
    const Point tangent = gap.velocity(project_on_segment(at, gap.p0, gap.p3));
    const bool goes_on = distance(at, gap.p3) > coincidence_, goes_back = distance(at, gap.p0) > coincidence_;
    const auto add = [&](Point way) { angles.push_back(std::atan2(way.y, way.x)); };
    if (goes_on) add(goes_back ? tangent : gap.start_tangent());
    if (goes_back) add(goes_on ? -tangent : -gap.end_tangent());
    return goes_on || goes_back;
  }

  /// The radius of the largest empty disc that touches a contact from one direction, by shrinking one that is too
  /// large.
  double reach(Point at, Point way) const {
    double radius = distance(at, box_.center()) + box_.size();
    for (;;) {
      const Point center = at + radius * way;
      const Foot foot = to(Input::second).nearest(center, to(Input::first).nearest(center));
      if (foot.distance >= radius - ridge_budget::graze * tolerance_) return radius;
      radius = dot(foot.at - at, foot.at - at) / (2 * dot(foot.at - at, way));
    }
  }

  /// Moves an input's sites back for as long as it runs close behind the other, so that none shows through the gaps.
  void hide(std::span<const std::uint32_t> near, Input input, Point way) {
    const double step = ridge_budget::retreat * tolerance_;
    const auto retreat = [&](std::uint32_t site) {
      if (is_hidden_[site] || !to(other_than(input)).is_within(sites_.at(site), step)) return false;
      claims_.points[site] += step * way;
      is_hidden_[site] = true;
      return true;
    };
    for (const std::uint32_t first : near) {
      if (claims_.owners[first] != input) continue;
      for (std::uint32_t site = first; retreat(site);) site = sites_.previous(site);
      for (std::uint32_t site = sites_.next(first); retreat(site);) site = sites_.next(site);
    }
  }

  const Contacts& contacts_;
  const Sites& sites_;
  Claims& claims_;
  Box box_;
  double tolerance_, coincidence_;
  Input sparser_;  // it gets a point that both have, so that their order does not matter
  std::vector<bool> is_used_, is_hidden_;
};

Contacts::Contacts(const Curves& first, const Curves& second, const Proximity& to_first, const Proximity& to_second,
                   double tolerance)
    : to_first_(to_first), to_second_(to_second), tolerance_(tolerance) {
  const double reach = ridge_budget::coincidence * tolerance;
  add_ends_on(first, to_second, reach, points_);
  add_ends_on(second, to_first, reach, points_);
  for (const intersect::Meeting& meeting : intersect::intersect(first, second)) {
    if (meeting.kind == intersect::MeetingKind::touch) points_.push_back(meeting.at);
  }
  std::vector<Box> boxes;
  boxes.reserve(points_.size());
  for (const Point p : points_) boxes.push_back(Box{p, p}.grown(reach));
  tree_ = BoxTree(boxes);
}

std::vector<Path> Contacts::resolve(const Sites& sites, Claims& claims, const Box& box) const {
  std::vector<std::vector<std::uint32_t>> near(points_.size());
  for (std::uint32_t site = 0; site < sites.size(); ++site) {
    tree_.search(sites.gap(site).hull_bounds(), [&](std::uint32_t contact) { near[contact].push_back(site); });
  }
  Resolver resolver(*this, sites, claims, box);
  std::vector<Path> paths;
  for (std::size_t i = 0; i < points_.size(); ++i) resolver.resolve(points_[i], std::move(near[i]), paths);
  return paths;
}

}  // namespace planeflow::geometry::distances
