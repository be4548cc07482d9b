#include "nodes/geometry/map/validate.hpp"

#include <fmt/core.h>

#include "nodes/geometry/map/census.hpp"
#include "nodes/geometry/map/face_shape.hpp"

namespace planeflow::geometry::map {
namespace {

struct Fault {
  std::string text;
};

void require(bool holds, const char* what, std::uint32_t index) {
  if (!holds) throw Fault{fmt::format("{} (index {})", what, index)};
}

class Validator {
 public:
  Validator(const Subdivision& map, Effort effort)
      : map_(map), topology_(map.topology), effort_(effort), doubt_(map.exact() ? map.working_tolerance() : 0) {
    for (EdgeId edge(0); edge.index < topology_.edge_slots(); ++edge.index) {
      if (!topology_.alive(edge)) continue;
      halves_.push_back(forward(edge));
      halves_.push_back(twin(forward(edge)));
    }
  }

  void check() const {
    check_links();
    check_contours();
    const Census census = take_census(map_);
    require(census.vertices + census.faces == census.edges + census.components, "Euler's formula fails", 0);
    check_order_around_nodes();
    check_inclusion();
    check_crossings();
  }

 private:
  void check_links() const {
    std::vector<bool> reached(topology_.half_edges.size());
    for (const HalfEdgeId half : halves_) {
      const HalfEdgeId next = topology_.next(half);
      require(next.index < reached.size() && topology_.alive(edge_of(next)), "a half-edge leads to a dead one",
              half.index);
      require(!reached[next.index], "two half-edges lead to one", next.index);
      reached[next.index] = true;
      require(map_.origin(next) == map_.origin(twin(half)), "a half-edge does not end where the next starts",
              half.index);
      require(topology_.contour(half) && topology_.contour(next) == topology_.contour(half), "a contour is broken",
              half.index);
    }
  }

  void check_contours() const {
    std::size_t sides = 0;
    for (FaceId face(0); face.index < topology_.faces.size(); ++face.index) {
      if (!topology_.alive(face)) continue;
      double area = 0, scale = 0;
      const auto check_contour = [&](ContourId id) {
        const Topology::Contour& contour = topology_.contours[id];
        require(contour.face == face && topology_.contours[contour.after].before == id, "a face's ring is broken",
                face.index);
        require(topology_.contour(contour.start) == id, "a contour starts elsewhere", id.index);
        const double measured = map_.contour_area(contour.start);
        const bool wound_rightly = topology_.is_hole(id) ? measured <= doubt_ * doubt_ : measured > -doubt_ * doubt_;
        require(wound_rightly, "a contour winds the wrong way", id.index);
        area += measured;
        scale += std::abs(measured);
        topology_.walk(contour.start, [&](HalfEdgeId) { ++sides; });
      };
      std::size_t holes = 0;
      topology_.for_each_hole(face, [&](ContourId hole) {
        check_contour(hole);
        ++holes;
      });
      require(holes == topology_.hole_count(face), "a face's count of holes is stale", face.index);
      if (face == unbounded_face) continue;
      check_contour(topology_.faces[face].outer);
      const double slack = 1e-9 * scale + std::max(doubt_ * doubt_, map_.tolerance * map_.tolerance);
      require(std::abs(area - topology_.faces[face].area) <= slack, "a face's area is stale", face.index);
    }
    require(sides == halves_.size(), "some half-edges are in no face", 0);
  }

  Stretch first_stretch(HalfEdgeId half) const {
    const auto [sheet, track] = map_.shape(edge_of(half));
    return is_forward(half) ? map_.stretch(sheet, edge_of(half), track.first)
                            : map_.stretch(sheet, edge_of(half), track.last - 1).reversed();
  }

  Chord on_grid(const Stretch& stretch) const { return {map_.grid().round(stretch.a), map_.grid().round(stretch.b)}; }

  /// The angle at which a stretch leaves a circle of this radius around its start.
  static double leaving_angle(const Stretch& stretch, double radius) {
    const Point tangent =
        stretch.straight() ? stretch.b - stretch.a : stretch.radius * perpendicular(stretch.a - stretch.center);
    const double bend = stretch.straight() ? 0 : std::asin(radius / (2 * stretch.radius));
    return std::remainder(std::atan2(tangent.y, tangent.x) + bend, 2 * pi);
  }

  /// Going round a node, the directions pass +x (or -x) just once.
  void check_order_around_nodes() const {
    std::vector<bool> seen(topology_.half_edges.size());
    std::vector<Point> nodes;
    for (const HalfEdgeId start : halves_) {
      if (seen[start.index]) continue;
      std::vector<Stretch> spokes;
      double shortest = infinity;
      topology_.for_each_around(start, [&](HalfEdgeId half) {
        seen[half.index] = true;
        spokes.push_back(first_stretch(half));
        shortest = std::min(shortest, distance(spokes.back().a, spokes.back().b));
      });
      nodes.push_back(spokes.front().a);
      if (shortest < 100 * doubt_) continue;
      int wraps = 0;
      for (std::size_t i = 0; i < spokes.size(); ++i) {
        const Stretch &here = spokes[i], &next = spokes[(i + 1) % spokes.size()];
        const bool turns_back = map_.exact() ? leaving_angle(next, shortest / 2) < leaving_angle(here, shortest / 2)
                                             : turns_before(on_grid(next).vector(), on_grid(here).vector());
        wraps += turns_back ? 0 : 1;
      }
      require(wraps == 1, "the edges around a node are out of order", start.index);
    }
    std::sort(nodes.begin(), nodes.end(), [](Point a, Point b) { return std::pair(a.x, a.y) < std::pair(b.x, b.y); });
    require(map_.exact() || std::adjacent_find(nodes.begin(), nodes.end()) == nodes.end(), "two nodes are in one place",
            0);
  }

  /// Whether a contour winds around a point that is not on it.
  bool encloses(ContourId contour, Point p) const {
    bool inside = false;
    topology_.walk(topology_.contours[contour].start, [&](HalfEdgeId half) {
      map_.for_each_stretch(half, [&](const Stretch& stretch) {
        if (!stretch.spans(p.y)) return;
        inside ^= map_.exact() ? stretch.x_at(p.y) < p.x
                               : (on_grid(stretch).side(map_.grid().round(p)) < 0) == (stretch.b.y > stretch.a.y);
      });
    });
    return inside;
  }

  /// A hole belongs to the smallest face of another component whose outer contour encloses it.
  void check_inclusion() const {
    const std::vector<FaceId> faces = bounded_faces(map_);
    std::vector<Box> boxes(faces.size());
    for (std::size_t i = 0; i < faces.size(); ++i) {
      topology_.walk(topology_.contours[topology_.faces[faces[i]].outer].start, [&](HalfEdgeId half) {
        map_.for_each_stretch(half, [&](const Stretch& stretch) { boxes[i].add(stretch.a); });
      });
    }
    const BoxTree tree(boxes);
    for (ContourId hole(1); hole.index < topology_.contours.size(); ++hole.index) {
      if (!topology_.contours[hole].start || !topology_.is_hole(hole)) continue;
      const HalfEdgeId start = topology_.contours[hole].start;
      std::vector<FaceId> own;
      topology_.for_each_around(start, [&](HalfEdgeId half) { own.push_back(topology_.face(half)); });
      const FaceId claimed = topology_.contours[hole].face;
      const Point p = map_.origin(start);
      FaceId smallest = unbounded_face;
      const auto outer_area = [&](FaceId face) { return topology_.contours[topology_.faces[face].outer].area; };
      const auto offer = [&](std::size_t i) {
        const bool is_own = faces[i] != claimed && std::find(own.begin(), own.end(), faces[i]) != own.end();
        if (!is_own && outer_area(faces[i]) < outer_area(smallest) && encloses(topology_.faces[faces[i]].outer, p))
          smallest = faces[i];
      };
      if (effort_ == Effort::indexed) tree.search({p, p}, offer);
      for (std::size_t i = 0; effort_ == Effort::brute_force && i < faces.size(); ++i) offer(i);
      require(smallest == claimed, "a hole is in the wrong face", hole.index);
    }
  }

  /// A stretch, and which of its ends are nodes.
  struct Part {
    Stretch stretch;
    EdgeId edge;
    std::uint32_t position;
    bool from_node, to_node;
  };

  bool chords_clash(const Part& p, const Part& q) const {
    const Chord s = on_grid(p.stretch), t = on_grid(q.stretch);
    const auto has_inside = [](const Chord& c, GridPoint x) {
      return c.side(x) == 0 && c.along(x) > 0 && c.along(x) < c.along(c.b);
    };
    if (cross_properly(s, t) || has_inside(s, t.a) || has_inside(s, t.b) || has_inside(t, s.a) || has_inside(t, s.b))
      return true;
    if ((s.a == t.a && s.b == t.b) || (s.a == t.b && s.b == t.a)) return true;
    const bool follows = p.edge == q.edge && p.position + 1 == q.position;
    return (s.a == t.a && !(p.from_node && q.from_node)) || (s.a == t.b && !(p.from_node && q.to_node)) ||
           (s.b == t.b && !(p.to_node && q.to_node)) || (s.b == t.a && !follows && !(p.to_node && q.from_node));
  }

  /// Whether one passes clearly from one side of the other to its other side, away from their ends.
  bool arcs_clash(const Stretch& s, const Stretch& t) const {
    constexpr int samples = 16;
    std::vector<double> cuts;
    for (int i = 0; i < samples; ++i) {
      const Point from = s.nearest(lerp(s.a, s.b, 1.0 * i / samples)),
                  to = s.nearest(lerp(s.a, s.b, (i + 1.0) / samples));
      const auto side = [&](Point p) {
        return t.straight() ? cross(normalized(t.b - t.a), p - t.a) : distance(p, t.center) - std::abs(t.radius);
      };
      if (std::min(side(from), side(to)) > -doubt_ || std::max(side(from), side(to)) < doubt_) continue;
      cuts.clear();
      t.crossings(from, to, cuts);
      const double margin = 2 * distance(from, to);
      for (const double cut : cuts) {
        if (std::min(distance(lerp(from, to, cut), t.a), distance(lerp(from, to, cut), t.b)) > margin) return true;
      }
    }
    return false;
  }

  void check_crossings() const {
    std::vector<Part> parts;
    std::vector<Box> boxes;
    for (const HalfEdgeId half : halves_) {
      if (!is_forward(half)) continue;
      std::uint32_t position = 0;
      map_.for_each_stretch(half, [&](const Stretch& stretch) {
        require(map_.exact() || stretch.a != stretch.b, "a chord has no length", half.index);
        parts.push_back({stretch, edge_of(half), position, position == 0, false});
        boxes.push_back(stretch.bounds());
        ++position;
      });
      parts.back().to_node = true;
    }
    const BoxTree tree(boxes);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const auto check_pair = [&](std::size_t j) {
        if (j <= i || !boxes[i].meets(boxes[j])) return;
        const bool clash =
            map_.exact() ? arcs_clash(parts[i].stretch, parts[j].stretch) : chords_clash(parts[i], parts[j]);
        require(!clash, "two edges meet away from a node", parts[i].edge.index);
      };
      if (effort_ == Effort::indexed) tree.search(boxes[i], check_pair);
      for (std::size_t j = i; effort_ == Effort::brute_force && j < parts.size(); ++j) check_pair(j);
    }
  }

  const Subdivision& map_;
  const Topology& topology_;
  Effort effort_;
  double doubt_;  // distances under it prove nothing
  std::vector<HalfEdgeId> halves_;
};

}  // namespace

std::optional<std::string> find_fault(const Subdivision& map, Effort effort) {
  try {
    Validator(map, effort).check();
    return std::nullopt;
  } catch (const Fault& fault) {
    return fault.text;
  }
}

}  // namespace planeflow::geometry::map
