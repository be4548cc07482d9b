// The nested lists of a geometry's "coordinates". They may come before its "type", so they are gathered first.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "nodes/geometry/curve/curves.hpp"
#include "nodes/import/geojson/events.hpp"

namespace planeflow::io::geojson {

/// What a geometry, or a collection of them, consists of.
struct Figure {
  std::vector<geometry::Path> paths;
  std::vector<geometry::Point> points;
};

struct GeometryType {
  enum class Makes : std::uint8_t { points, lines, polygons };

  std::string_view name;
  Makes makes;
  int depth;  ///< How many lists its numbers are inside.
};

/// Null if there is none of this name, in any case.
const GeometryType* find_geometry_type(std::string_view name);

class Coordinates {
 public:
  explicit Coordinates(TextFile& file) : file_(&file) {}

  /// Takes the events from the first '[' on. False once that is closed.
  bool add(const Event& event);
  /// Fails the file unless the lists are nested as the type needs.
  void add_to(Figure& figure, const GeometryType& type) const;

 private:
  /// Of positions or of lists, in the order of their ends.
  struct List {
    int depth;
    std::size_t end;  // in positions_
    std::size_t offset;
  };

  void add_number(const Event& event);
  void close();
  void add_path(std::vector<geometry::Path>& paths, std::span<const geometry::Point> positions, bool is_ring,
                std::size_t offset) const;

  TextFile* file_;
  std::vector<geometry::Point> positions_;
  std::vector<List> lists_;
  std::vector<std::size_t> open_;  // the offsets of the lists that are open
  int position_depth_ = 0;         // 0 until a number comes
  std::size_t first_number_ = 0;   // its offset
  int numbers_ = 0;                // in the innermost open list, counting up to 2
};

}  // namespace planeflow::io::geojson
