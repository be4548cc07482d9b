// Dart throwing on a grid whose cells hold one point each, after Wei, "Parallel Poisson Disk Sampling".
#include "nodes/geometry/ornament/scatter.hpp"

#include <array>
#include <map>
#include <numbers>
#include <numeric>

#include <fmt/core.h>

#include "nodes/geometry/core/error.hpp"
#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/interior.hpp"
#include "nodes/geometry/curve/measure.hpp"
#include "nodes/geometry/curve/proximity.hpp"
#include "nodes/geometry/regions/boolean.hpp"

namespace planeflow::geometry::ornament {
namespace {

constexpr double max_points = 5e6;
/// Darts at each cell. One would keep the promises; this many leave few gaps that a point would still fit.
constexpr int rounds = 8;

/// SplitMix64. The standard library's distributions differ from one implementation to the next.
class Dice {
 public:
  Dice(std::initializer_list<std::uint64_t> seeds) {
    for (const std::uint64_t seed : seeds) state_ = next() ^ seed;
  }

  double fraction() { return static_cast<double>(next() >> 11) * 0x1p-53; }
  std::size_t below(std::size_t count) { return next() % count; }
  Point in_unit_square() { return {fraction(), fraction()}; }

 private:
  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  std::uint64_t state_ = 0;
};

/// A square of a grid through the origin: its row, and its column.
using Square = std::array<std::int64_t, 2>;

Point corner_of(Square square, double size) {
  return size * Point{static_cast<double>(square[1]), static_cast<double>(square[0])};
}

Square square_at(Point p, double size) {
  return {static_cast<std::int64_t>(std::floor(p.y / size)), static_cast<std::int64_t>(std::floor(p.x / size))};
}

class Region {
 public:
  struct Tile {
    Square square;
    bool is_inside;  ///< wholly
  };

  explicit Region(const Curves& shapes)
      : tolerance_(regions::own_tolerance(bounds(shapes))),
        outline_(regions::unite(shapes, tolerance_)),
        interior_(outline_, tolerance_),
        proximity_(outline_, tolerance_) {}

  const Curves& outline() const { return outline_; }
  double tolerance() const { return tolerance_; }
  bool contains(Point p) const { return interior_.contains(p); }

  /// The squares of this size that may meet it. The time goes with their number, however far apart they are.
  std::vector<Tile> tiles(double size) const {
    const Box box = bounds(outline_);
    if (std::max(norm(box.min), norm(box.max)) / size > 0x1p40) {
      throw Error("the points would be too close together to tell apart this far from the origin");
    }
    const Square first = square_at(box.min, size);
    std::int64_t side = 1;
    while (static_cast<double>(side - 1) * size < box.size()) side *= 2;
    std::vector<Tile> found;
    add_tiles(first, side, size, found);
    return found;
  }

 private:
  void add_tiles(Square first, std::int64_t side, double size, std::vector<Tile>& found) const {
    const double half = static_cast<double>(side) * size / 2;
    const Point middle = corner_of(first, size) + Point{half, half};
    const bool is_crossed = proximity_.is_within(middle, std::numbers::sqrt2 * half + tolerance_);
    if (!is_crossed && !contains(middle)) return;
    if (side == 1) return found.push_back({first, !is_crossed});
    for (const std::int64_t row : {first[0], first[0] + side / 2}) {
      for (const std::int64_t column : {first[1], first[1] + side / 2}) add_tiles({row, column}, side / 2, size, found);
    }
  }

  double tolerance_;
  Curves outline_;
  Interior interior_;
  Proximity proximity_;
};

/// Cells whose diagonal is the spacing, in tiles. A dart that lands in the region is refused only for a point within
/// the spacing, so each cell that is wholly inside has a point within two spacings of all of it.
class Board {
 public:
  Board(const Region& region, double spacing)
      : region_(region), spacing_(spacing), cell_(spacing / std::numbers::sqrt2) {
    for (const Region::Tile& tile : region.tiles(side * cell_)) tiles_[tile.square].is_inside = tile.is_inside;
  }

  /// Tiles of one parity are too far apart to see each other's darts.
  void throw_darts(std::uint64_t seed) {
    std::array<std::vector<Square>, 4> by_parity;
    for (const auto& [square, tile] : tiles_) by_parity[2 * (square[0] & 1) + (square[1] & 1)].push_back(square);
    for (std::uint64_t round = 0; round < rounds; ++round) {
      for (const std::vector<Square>& squares : by_parity) {
        parallel_for(squares.size(), 1, [&](std::size_t i) {
          const auto [row, column] = squares[i];
          throw_at(squares[i], {seed, round, static_cast<std::uint64_t>(row), static_cast<std::uint64_t>(column)});
        });
      }
    }
  }

  /// Darts may miss a thin part altogether. So wherever the outline is far from all points, one goes just inside it.
  void line_outline() {
    constexpr double far = 1.4;  // spacings; as far as the cells within `reach` can tell
    for (const Path& path : region_.outline().front().paths) {
      const std::vector<Point> corners = flatten(path, region_.tolerance() / 4);
      for (std::size_t i = 1; i < corners.size(); ++i) {
        const Point step = corners[i] - corners[i - 1], inward = region_.tolerance() * normalized(perpendicular(step));
        const auto count = static_cast<std::size_t>(std::ceil(2 * norm(step) / spacing_));
        for (std::size_t k = 0; k < count; ++k) {
          const Point p = corners[i - 1] + (static_cast<double>(k) + 0.5) / static_cast<double>(count) * step + inward;
          const Square cell = square_at(p, cell_);
          const auto held = [&](std::int64_t row, std::int64_t column) {
            return at({cell[0] + row, cell[1] + column});
          };
          if (is_clear(p, far * spacing_, held) && region_.contains(p)) tiles_[tile_of(cell)].cells[index_of(cell)] = p;
        }
      }
    }
  }

  std::vector<Point> points() const {
    std::vector<Point> all;
    for (const auto& [square, tile] : tiles_) std::ranges::copy_if(tile.cells, std::back_inserter(all), is_finite);
    return all;
  }

 private:
  static constexpr int side_bits = 4;
  static constexpr std::int64_t side = 1 << side_bits, reach = 2, padded = side + 2 * reach;
  static constexpr Point nowhere{infinity, infinity};

  struct Tile {
    Tile() { cells.fill(nowhere); }
    std::array<Point, side * side> cells;
    bool is_inside = false;
  };

  static Square tile_of(Square cell) { return {cell[0] >> side_bits, cell[1] >> side_bits}; }
  static std::size_t index_of(Square cell) { return (cell[0] & (side - 1)) * side + (cell[1] & (side - 1)); }

  Point at(Square cell) const {
    const auto tile = tiles_.find(tile_of(cell));
    return tile == tiles_.end() ? nowhere : tile->second.cells[index_of(cell)];
  }

  /// held(row, column) is the point of a cell, counted from that of `p`.
  static bool is_clear(Point p, double radius, const auto& held) {
    for (std::int64_t row = -reach; row <= reach; ++row) {
      for (std::int64_t column = -reach; column <= reach; ++column) {
        if (const Point away = held(row, column) - p; dot(away, away) < radius * radius) return false;
      }
    }
    return true;
  }

  void throw_at(Square square, Dice dice) {
    Tile& tile = tiles_.find(square)->second;
    const Square first{square[0] * side, square[1] * side};
    std::array<std::array<Point, padded>, padded> near;
    for (std::int64_t row = 0; row < padded; ++row) {
      for (std::int64_t column = 0; column < padded; ++column) {
        const Square cell{first[0] + row - reach, first[1] + column - reach};
        near[row][column] = tile_of(cell) == square ? tile.cells[index_of(cell)] : at(cell);
      }
    }
    std::array<std::int64_t, side * side> order{};
    std::iota(order.begin(), order.end(), 0);
    for (std::size_t left = order.size(); left > 0; --left) {
      const std::int64_t index = std::exchange(order[dice.below(left)], order[left - 1]), row = index / side,
                         column = index % side;
      const Point p = corner_of({first[0] + row, first[1] + column}, cell_) + cell_ * dice.in_unit_square();
      const auto held = [&](std::int64_t up, std::int64_t right) {
        return near[row + reach + up][column + reach + right];
      };
      if (is_finite(tile.cells[index]) || !is_clear(p, spacing_, held) || !(tile.is_inside || region_.contains(p)))
        continue;
      tile.cells[index] = near[row + reach][column + reach] = p;
    }
  }

  const Region& region_;
  double spacing_, cell_;
  std::map<Square, Tile> tiles_;
};

}  // namespace

std::vector<Point> scatter_apart(const Curves& shapes, double spacing, std::uint64_t seed) {
  const Region region(shapes);
  if (region.outline().empty()) return {};
  // The second term is for the tiles along the outline.
  const double estimate = 0.65 * area(region.outline()) / (spacing * spacing) + 10 * length(region.outline()) / spacing;
  if (!(estimate <= max_points)) {
    throw Error(fmt::format("this would make about {:.2g} points, past the limit of {:.0f}; use a larger spacing",
                            estimate, max_points));
  }
  Board board(region, spacing);
  board.throw_darts(seed);
  board.line_outline();
  return board.points();
}

std::vector<Point> scatter_freely(const Curves& shapes, std::size_t count, std::uint64_t seed) {
  if (static_cast<double>(count) > max_points)
    throw Error(fmt::format("this is past the limit of {:.0f} points", max_points));
  const Region region(shapes);
  const double covered = area(region.outline());
  if (covered == 0) return {};
  constexpr double least_share = 1.0 / 8;  // of the darts that hit
  double size = std::exp2(std::ceil(std::log2(bounds(region.outline()).size())));
  std::vector<Region::Tile> tiles = region.tiles(size);
  while (least_share * static_cast<double>(tiles.size()) * size * size > covered &&
         static_cast<double>(tiles.size()) < max_points) {
    tiles = region.tiles(size /= 2);
  }
  std::vector<Point> points(count);
  parallel_for(count, 256, [&](std::size_t i) {
    constexpr int max_darts = 100'000;
    Dice dice{seed, i};
    for (int dart = 0; dart < max_darts; ++dart) {
      const Region::Tile& tile = tiles[dice.below(tiles.size())];
      points[i] = corner_of(tile.square, size) + size * dice.in_unit_square();
      if (tile.is_inside || region.contains(points[i])) return;
    }
    throw Error("the region is too thin to hold points");
  });
  return points;
}

}  // namespace planeflow::geometry::ornament
