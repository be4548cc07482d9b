// Cache trees (Oliveira and de Figueiredo): the enclosures of a piece's halves, quarters and so on, each computed once.
#pragma once

#include <atomic>

#include "nodes/geometry/curve/piece.hpp"
#include "nodes/geometry/formula/enclose.hpp"

namespace planeflow::geometry::distances {

/// A range of a piece's parameter, and what holds the piece over it. Many threads may refine one tree.
class CacheNode {
 public:
  /// The piece must outlive the node.
  CacheNode(const Piece& piece, formula::Arithmetic arithmetic, formula::Interval t = {0, 1});
  CacheNode(const CacheNode&) = delete;
  CacheNode& operator=(const CacheNode&) = delete;
  ~CacheNode();

  const Piece& piece() const { return *piece_; }
  formula::Interval range() const { return t_; }
  /// Where the piece would be nearest to `p` if it ran along its chord at an even speed.
  double parameter_near(Point p) const { return std::lerp(t_.low, t_.high, project_on_segment(p, from_, to_)); }
  /// Where it really has come as far along its chord as the nearest point of that.
  double parameter_abreast(Point p) const;

  /// Holds the distance from every point of `cell` to this stretch of the piece.
  formula::Interval distance_from(const Box& cell) const;
  /// How much of that interval's width is the enclosure's doing; infinite if it is unbounded.
  double looseness() const { return looseness_; }
  bool can_be_halved() const { return t_.low < t_.middle() && t_.middle() < t_.high; }
  /// Computes them if no thread has, and then adds 2 to `computed`.
  std::span<const CacheNode, 2> halves(std::size_t& computed) const;

 private:
  struct Halves;

  const Piece* piece_;
  formula::Interval t_;
  Box box_;
  Point from_, to_;                // the chord
  double chord_error_ = infinity;  // known with affine arithmetic only
  double looseness_;
  formula::Arithmetic arithmetic_;
  mutable std::atomic<const Halves*> halves_ = nullptr;  // owned
};

}  // namespace planeflow::geometry::distances
