// Where the two inputs of a bisector touch.
//
// A point of contact is the nearest point of both inputs from all along its normal. One input is usually the nearer on
// either side of that line, so it divides nothing, and a Voronoi diagram shows it twice, in shreds, or not at all.
#pragma once

#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/distance/sites.hpp"

namespace planeflow::geometry::distances {

enum class Input : std::uint8_t { first, second };

/// The sites as the diagram is to have them.
struct Claims {
  std::vector<Point> points;
  std::vector<Input> owners;
};

class Contacts {
 public:
  /// Of bounded curves. The proximities must outlive it.
  Contacts(const Curves& first, const Curves& second, const Proximity& to_first, const Proximity& to_second,
           double tolerance);

  bool has_one_in(const Box& box) const { return tree_.meets(box); }

  /// The parts of the bisector that divide nothing, as far as `box` needs them. Changes the claims so that the diagram
  /// shows none of these.
  std::vector<Path> resolve(const Sites& sites, Claims& claims, const Box& box) const;

 private:
  class Resolver;

  const Proximity &to_first_, &to_second_;
  double tolerance_;
  std::vector<Point> points_;
  BoxTree tree_;
};

}  // namespace planeflow::geometry::distances
