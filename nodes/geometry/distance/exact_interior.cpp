#include "nodes/geometry/distance/exact_interior.hpp"

#include "nodes/geometry/core/parallel.hpp"
#include "nodes/geometry/curve/approximate.hpp"
#include "nodes/geometry/curve/loose_bounds.hpp"

namespace planeflow::geometry::distances {
namespace {

constexpr std::size_t block_length = 8;
/// By then a part is as short as rounding.
constexpr int max_splits = 52;

bool is_plain(const Piece& piece) {
  return std::holds_alternative<Bezier>(piece) || std::holds_alternative<Arc>(piece);
}

/// How often a piece crosses the ray from `p` to the right, upwards less downwards. If its box does not hold `p`, it
/// crosses as its chord does.
int crossings(const Piece& piece, Point p, int halvings) {
  const Point from = start(piece), to = end(piece);
  const int rise = (to.y > p.y ? 1 : 0) - (from.y > p.y ? 1 : 0);
  if (is_segment(piece) || halvings == max_splits || !loose_bounds(piece).contains(p)) {
    return rise * cross(to - from, p - from) > 0 ? rise : 0;
  }
  if (const auto* bezier = std::get_if<Bezier>(&piece)) {
    const auto [head, tail] = bezier->split(0.5);
    return crossings(head, p, halvings + 1) + crossings(tail, p, halvings + 1);
  }
  return crossings(part(piece, 0, 0.5), p, halvings + 1) + crossings(part(piece, 0.5, 1), p, halvings + 1);
}

}  // namespace

bool is_plain_region(const Curves& curves) {
  const auto is_plain_path = [](const Path& path) {
    return path.closed && std::all_of(path.pieces.begin(), path.pieces.end(), is_plain);
  };
  return std::all_of(curves.begin(), curves.end(), [&](const Shape& shape) {
    return std::all_of(shape.paths.begin(), shape.paths.end(), is_plain_path);
  });
}

Curves plain_region(const Curves& curves, double tolerance) {
  return parallel_collect<Shape>(curves.size(), 64, [&](std::size_t i, Curves& out) {
    Shape& shape = out.emplace_back(Shape{.rule = curves[i].rule});
    for (const Path& path : curves[i].paths) {
      if (path.pieces.empty()) continue;
      Path& plain = shape.paths.emplace_back();
      for (const Piece& piece : path.pieces) {
        if (is_plain(piece)) {
          plain.pieces.push_back(piece);
        } else {
          for (Bezier& curve : to_beziers(piece, tolerance)) plain.pieces.emplace_back(std::move(curve));
        }
      }
      plain.close();
    }
  });
}

ExactInterior::ExactInterior(const Curves& curves, double tolerance)
    : plain_(is_plain_region(curves) ? Curves() : plain_region(curves, tolerance)) {
  for (const Shape& shape : plain_.empty() ? curves : plain_) {
    for (const Path& path : shape.paths) {
      for (std::size_t first = 0; first < path.pieces.size(); first += block_length) {
        const std::size_t count = std::min(block_length, path.pieces.size() - first);
        blocks_.push_back(
            {std::span(path.pieces).subspan(first, count), &shape, static_cast<std::uint32_t>(path_bounds_.size())});
      }
      path_bounds_.emplace_back();
    }
  }
  std::vector<Box> boxes(blocks_.size());
  parallel_for(blocks_.size(), 512, [&](std::size_t i) {
    for (const Piece& piece : blocks_[i].pieces) boxes[i].add(loose_bounds(piece));
  });
  for (std::size_t i = 0; i < blocks_.size(); ++i) path_bounds_[blocks_[i].path].add(boxes[i]);
  tree_ = BoxTree(boxes);
}

bool ExactInterior::contains(Point p) const {
  thread_local std::vector<std::uint32_t> met;
  met.clear();
  tree_.search({p, {infinity, p.y}}, [&](std::uint32_t block) {
    if (path_bounds_[blocks_[block].path].contains(p)) met.push_back(block);
  });
  std::sort(met.begin(), met.end());
  int turns = 0;
  for (std::size_t i = 0; i < met.size(); ++i) {
    const Block& block = blocks_[met[i]];
    for (const Piece& piece : block.pieces) turns += crossings(piece, p, 0);
    if (i + 1 < met.size() && blocks_[met[i + 1]].shape == block.shape) continue;
    if (block.shape->rule == FillRule::nonzero ? turns != 0 : turns % 2 != 0) return true;
    turns = 0;
  }
  return false;
}

}  // namespace planeflow::geometry::distances
