// The planar map, for programs of your own: draw curves, erase pieces, colour faces.
//
//     PlanarMap map(0.01);
//     map.insert(as_curves(circle({0, 0}, 40)));
//     map.insert(as_curves(circle({40, 0}, 40)));
//     map.fill({20, 0}, 0xff6347ff);
//     for (const PlanarMap::Face& face : map.faces()) use(face.outline, face.color);
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "nodes/geometry/curve/curves.hpp"

namespace planeflow::geometry {

namespace map {
struct Subdivision;
}

/// Const calls may run side by side. Input that cannot be handled throws a std::runtime_error that says why.
class PlanarMap {
 public:
  /// Any number that you like; 0 is no colour.
  using Color = std::uint32_t;

  /// Unbounded faces and edges are left out.
  struct Counts {
    std::size_t vertices = 0, edges = 0, faces = 0, components = 0;
  };

  struct Face {
    double area = 0;
    Point point;    ///< Well inside it.
    Shape outline;  ///< Pieces of the curves that were drawn; holes wind the other way.
    Color color = 0;
  };

  struct Location {
    enum class Kind : std::uint8_t { outside, face, edge, vertex };
    Kind kind = Kind::outside;
    Point point;      ///< On the edge or at the vertex, where a new curve may end.
    Color color = 0;  ///< Of the face.
  };

  /// An empty map. Curves that touch within the tolerance touch in it.
  explicit PlanarMap(double tolerance);
  /// The map of true lines and circles; exact at tolerance 0. Inserting into it flattens it.
  static PlanarMap arrange(Curves curves, double tolerance);

  PlanarMap(const PlanarMap& other);
  PlanarMap(PlanarMap&& other) noexcept;
  PlanarMap& operator=(PlanarMap other) noexcept;
  ~PlanarMap();

  /// Takes time in what the curves come near, not in the size of the map. A split face gives both parts its colour.
  void insert(Curves curves);
  /// Joins each free end to what is nearer than `gap`, by an edge that is not drawn.
  void bridge_gaps(double gap);
  /// Erases the edge nearest to a point, from vertex to vertex. Merged faces take the larger one's colour.
  void erase(Point near);
  /// Erases the edges that have the same face on both sides.
  void clean();
  /// Inserts the outline of a region, and removes what is outside it, or else what is inside.
  void cut(const Curves& region, bool keep_inside = true);
  /// False if the point is in no bounded face.
  bool fill(Point inside, Color color);

  /// As given, unless the map has grown to some ten million times that.
  double tolerance() const;
  Counts counts() const;
  Location locate(Point point) const;
  /// The bounded faces, by position.
  std::vector<Face> faces() const;
  /// What is left of the curves, in their styles.
  Curves edges() const;
  /// Checks the whole structure against its geometry; describes the first fault, if there is one.
  std::optional<std::string> validate() const;

 private:
  std::unique_ptr<map::Subdivision> map_;
};

}  // namespace planeflow::geometry
