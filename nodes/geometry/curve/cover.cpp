#include "nodes/geometry/curve/cover.hpp"

#include <bit>
#include <utility>

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/core/slant_tree.hpp"
#include "nodes/geometry/core/wide.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/interior.hpp"

namespace planeflow::geometry {
namespace {

/// The chords of a drawing, in a frame where all coordinates are whole numbers below 2^52. One wrong crossing would
/// spoil the rest of a walk, so the tests are exact.
class Outlines {
 public:
  /// `box` holds the curves and all points that will be asked about.
  Outlines(const Curves& curves, double tolerance, const Box& box)
      : origin_(box.min), scale_(std::ldexp(1.0, std::min(50 - std::ilogb(box.size()), 1000))) {
    for (std::uint32_t shape = 0; shape < curves.size(); ++shape) {
      for (const Path& path : curves[shape].paths) {
        if (!path.pieces.empty()) rings_.push_back({&path, shape, {}});
      }
    }
    blocks_ = parallel_collect<Block>(rings_.size(), 8, [&](std::size_t k, std::vector<Block>& out) {
      flatten_ring(rings_[k], Interior::flattening * tolerance, out);
    });
    std::vector<Box> boxes(blocks_.size());
    parallel_for(blocks_.size(), 1024, [&](std::size_t k) {
      for (std::uint32_t i = blocks_[k].first; i <= blocks_[k].last; ++i) boxes[k].add(blocks_[k].ring->corners[i]);
    });
    tree_ = SlantTree(boxes, [&](std::uint32_t k) {
      return Capsule::around(blocks_[k].first, blocks_[k].last,
                             [&](std::size_t i) { return blocks_[k].ring->corners[i]; });
    });
  }

  Point in_frame(Point p) const {
    return {std::floor((p.x - origin_.x) * scale_), std::floor((p.y - origin_.y) * scale_)};
  }

  /// A move in the frame that leaves the coordinate `fixed` as it is.
  void move(Point from, Point to, double Point::* fixed, Windings& windings) const {
    tree_.search_from(0, Box::around(from, to), {from, to}, [&](std::uint32_t k) {
      const auto [ring, first, last] = blocks_[k];
      for (std::uint32_t i = first; i < last; ++i) {
        const Point a = ring->corners[i], b = ring->corners[i + 1];
        if ((a.*fixed <= from.*fixed) == (b.*fixed <= from.*fixed)) continue;
        if (const bool left = is_left(a, b, to); left != is_left(a, b, from))
          windings.cross(ring->shape, left ? 1 : -1);
      }
    });
  }

 private:
  struct Ring {
    const Path* path;
    std::uint32_t shape;
    std::vector<Point> corners;  // the last is the first again
  };
  /// Corners of one piece. A block that turned the corner of a polygon would have much of its inside in its box.
  struct Block {
    const Ring* ring;
    std::uint32_t first, last;
  };

  /// As if `p` lay a little towards +x, and far less towards +y.
  static bool is_left(Point a, Point b, Point p) {
    const auto times = [](double s, double t) {
      return Wide{static_cast<std::int64_t>(s)} * static_cast<std::int64_t>(t);
    };
    const Point u = b - a, v = p - a;
    const Wide side = times(u.x, v.y) - times(u.y, v.x);
    return side != 0 ? side > 0 : u.y != 0 ? u.y < 0 : u.x > 0;
  }

  void flatten_ring(Ring& ring, double tolerance, std::vector<Block>& blocks) const {
    constexpr std::uint32_t block_length = 16;
    std::uint32_t first = 0;
    const auto add = [&](Point p, bool ends_piece) {
      const auto last = static_cast<std::uint32_t>(ring.corners.size());
      ring.corners.push_back(in_frame(p));
      if (ends_piece || last - first == block_length) blocks.push_back({&ring, std::exchange(first, last), last});
    };
    add(start(ring.path->pieces.front()), false);
    for (const Piece& piece : ring.path->pieces) {
      const std::vector<double> steps = flatten(piece, tolerance);
      for (std::size_t i = 1; i < steps.size(); ++i) add(point_at(piece, steps[i]), i + 1 == steps.size());
    }
    add(start(ring.path->pieces.front()), true);
  }

  Point origin_;
  double scale_;
  std::vector<Ring> rings_;
  std::vector<Block> blocks_;
  SlantTree tree_;
};

}  // namespace

Windings::Windings(const Curves& curves) {
  counts_.reserve(curves.size());
  for (const Shape& shape : curves) counts_.push_back({0, shape.rule == FillRule::nonzero ? -1 : 1});
  for (std::size_t bits = curves.size(); levels_.empty() || bits > 1; bits = levels_.back().size())
    levels_.emplace_back(bits / 64 + 1);
}

bool Windings::cross(std::uint32_t shape, int step) {
  Count& count = counts_[shape];
  const bool covered = (count.turns & count.mask) != 0;
  count.turns += step;
  if (covered == ((count.turns & count.mask) != 0)) return false;
  std::uint32_t bit = shape;
  for (std::vector<std::uint64_t>& level : levels_) {
    const std::uint64_t mask = std::uint64_t{1} << bit % 64;
    bit /= 64;
    level[bit] ^= mask;
    if ((level[bit] & ~mask) != 0) break;
  }
  return true;
}

std::optional<std::uint32_t> Windings::last_before(std::uint32_t end) const {
  for (auto level = levels_.begin(); level != levels_.end(); ++level, end /= 64) {
    const std::uint64_t earlier = (*level)[end / 64] & ((std::uint64_t{1} << end % 64) - 1);
    if (earlier == 0) continue;
    std::uint32_t last = end / 64 * 64 + 63 - std::countl_zero(earlier);
    while (level != levels_.begin()) last = 64 * last + 63 - std::countl_zero((*--level)[last]);
    return last;
  }
  return std::nullopt;
}

Cover Windings::cover() const {
  if (levels_.back().front() == 0) return {};
  Cover cover{0, 0};
  for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
    cover.bottom = 64 * cover.bottom + std::countr_zero((*level)[cover.bottom]);
    cover.top = 64 * cover.top + 63 - std::countl_zero((*level)[cover.top]);
  }
  return cover;
}

std::vector<Cover> covers_at(std::span<const Point> points, const Curves& curves, double tolerance) {
  std::vector<Cover> covers(points.size());
  const Box box = bounds(curves);
  if (points.empty() || !(box.size() > 0)) return covers;
  // Points outside the bounds are left out of the walk, and all that is inside is well inside the frame.
  std::vector<Box> places(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (box.contains(points[i])) places[i] = {points[i], points[i]};
  }
  const Outlines outlines(curves, tolerance, box.grown(box.size() / 4));
  const BoxTree tour(places);
  // Each walk comes in from outside, across everything; so there are few.
  constexpr std::size_t most_walks = 16, least_points = 512;
  parallel_chunks(tour.order().size(), std::max(least_points, points.size() / most_walks),
                  [&](std::size_t begin, std::size_t end) {
                    Windings windings(curves);
                    Point at{-1, outlines.in_frame(points[tour.order()[begin]]).y};
                    for (const std::uint32_t i : tour.order().subspan(begin, end - begin)) {
                      const Point next = outlines.in_frame(points[i]), corner{next.x, at.y};
                      outlines.move(at, corner, &Point::y, windings);
                      outlines.move(corner, next, &Point::x, windings);
                      covers[i] = windings.cover();
                      at = next;
                    }
                  });
  return covers;
}

}  // namespace planeflow::geometry
